"""What design sheets and assignments share. Their page is `templates/sheet.html`."""

import base64
import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np

from pressmech.machine import Machine
from pressmech.text import phrase, tr
from pressmech_kit import papers
from pressmech_kit.typeset import capital, quantity

__all__: list[str] = []

_ALT = {
    "scheme": phrase(
        "The machine's kinematic scheme, in true proportion, with its symbols"
    ),
    "plots": phrase("Plots of the machine's motion"),
}


def release() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return f"pressmech {version('pressmech')}"
    except PackageNotFoundError:
        return "pressmech"


def input_row(machine: Machine, name: str) -> tuple[str, str]:
    """An input's meaning, and its value as `symbol = number unit`."""
    spec = next(spec for spec in machine.keys() if spec.name == name)
    value = quantity(getattr(machine, name), spec.unit, digits=12)
    return capital(tr(spec.doc).rstrip(".")), f"{spec.symbol} = {value}".removeprefix(
        " = "
    )


def figure(machine: Machine, name: str, **options: bool) -> dict[str, str]:
    """The machine's `scheme` or `plots`, for the macro `picture`."""
    from pressmech_kit.figures import export

    drawn = getattr(papers.part(machine.kind, "drawings"), name)(machine, **options)
    # A size must be legible whatever part lies under it.
    for label in drawn.axes[0].texts if options.get("values") else ():
        if " = " in label.get_text():
            label.set_bbox({"facecolor": "white", "linewidth": 0, "pad": 0.5})
    data = base64.b64encode(export.svg(drawn)).decode()
    return {
        "name": name,
        "alt": tr(_ALT[name]),
        "src": f"data:image/svg+xml;base64,{data}",
    }


def csv_bytes(head: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """A CSV file with ten significant digits."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(head)
    writer.writerows(
        [f"{x + 0.0:.10g}" if isinstance(x, float | np.floating) else x for x in row]
        for row in rows
    )
    return text.getvalue().encode()
