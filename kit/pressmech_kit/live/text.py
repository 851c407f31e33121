"""Words in a figure, and the numbers that are filled into them."""

import html
import re
from collections.abc import Iterable, Mapping
from string import Formatter
from typing import Any

from pressmech_kit.live.formulas import Program

__all__: list[str] = []

_SUBSCRIPT = re.compile(r"_\{([^{}]*)\}")


def markup(text: str) -> str:
    """HTML that shows `text` as it was typed, but for its subscripts."""
    return _SUBSCRIPT.sub(r"<sub>\1</sub>", html.escape(text))


def template(
    program: Program, text: str, values: Mapping[str, Any], bound: Iterable[Any] = ()
) -> dict[str, Any]:
    """`text` as pieces, each followed by the decimals of the value that comes next."""
    if not values:
        return {"pieces": [[text]]}
    pieces: list[list[Any]] = []
    shown = []
    for words, name, form, _ in Formatter().parse(_SUBSCRIPT.sub(r"_{{\1}}", text)):
        pieces.append([words])
        if name is not None:
            decimals = re.fullmatch(r"\.(\d)f|d", form or "")
            if not decimals or name not in values:
                raise ValueError(
                    f"in {text!r}, write each number as {{name:.1f}}, and pass name=..."
                )
            pieces[-1].append(int(decimals[1] or 0))
            shown.append(values[name])
    return {"pieces": pieces, "values": program.compile(shown, bound)}
