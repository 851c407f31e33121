"""Words in a figure, and the numbers that are filled into them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from pressmech.text import FIELD
from pressmech_kit.live.formulas import Program

__all__: list[str] = []


def template(
    program: Program, text: str, values: Mapping[str, Any], bound: Iterable[Any] = ()
) -> dict[str, Any]:
    """`text` as pieces, each followed by the decimals of the value that comes next."""
    if not values:
        return {"pieces": [[text]]}
    parts = re.split(f"(?<!_){FIELD.pattern}", text)  # R_{max} is a subscript
    pieces, shown = [], []
    for words, name, form in zip(parts[::3], parts[1::3], parts[2::3], strict=False):
        decimals = re.fullmatch(r"\.(\d)f|d", form or "")
        if not decimals or name not in values:
            raise ValueError(
                f"in {text!r}, write each number as {{name:.1f}}, and pass name=..."
            )
        pieces.append([words, int(decimals[1] or 0)])
        shown.append(values[name])
    return {"pieces": [*pieces, parts[-1:]], "values": program.compile(shown, bound)}
