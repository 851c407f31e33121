"""What design sheets and assignments share: numbers, tables, figures, a printable page."""

import base64
import csv
import io
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from pressmech.machine import Machine
from pressmech_kit import papers
from pressmech_kit import typeset as setting
from pressmech_kit.typeset import capital, quantity

__all__: list[str] = []

_STYLE = """
@page { size: A4; margin: 14mm 16mm }
body { font: 16px/1.4 system-ui, sans-serif; color: #111; background: #fff;
  max-width: 46em; margin: 1.5em auto; padding: 0 1em; overflow-wrap: break-word }
article + article { break-before: page; margin-top: 4em }
h1 { font-size: 1.55em; line-height: 1.2; margin: 0 0 .3em }
h2 { font-size: 1.1em; margin: 1.2em 0 .3em; break-after: avoid }
p, ul { margin: .45em 0 }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .2em .6em .2em 0;
  border-bottom: 1px solid #ccc }
th { border-color: #111 }
.values :is(td, th):nth-child(2) { text-align: right; white-space: nowrap;
  font-variant-numeric: tabular-nums; padding-right: 0 }
small, .note { color: #555; font-size: .85em }
small { display: block }
sub { line-height: 0 }
.warnings { border-left: 4px solid #d55e00; padding: .1em 0 .1em 1.6em }
.blank { display: inline-block; width: 9em; border-bottom: 1px solid #111 }
ol { padding-left: 1.6em; margin: 0 }
ol > li { margin: .5em 0 }
.unit { display: inline-block; width: 3.5em; text-align: left }
.answer { text-align: right; margin: .2em 0 }
.working { margin: .2em 0; padding-left: .7em; border-left: 2px solid #ccc;
  white-space: pre-line }
img { display: block; max-width: 100%; margin: .5em auto }
tr, li, img { break-inside: avoid }
@media print {
  body { font-size: 10pt; max-width: none; margin: 0; padding: 0 }
  article + article { margin: 0 }
  img { max-height: 240mm }
  small { display: inline; margin-left: .7em }
  img.scheme { max-height: 160mm }
  .front { height: 248mm; display: flex; flex-direction: column }
  .front img { min-height: 0; object-fit: contain }
  .questions { break-before: page; min-height: 248mm; display: flex;
    flex-direction: column }
  .questions ol { flex: auto; display: grid }
}
"""
_ALT = {
    "scheme": "Kinematic scheme of the {}, in true proportion, with its symbols",
    "plots": "Plots of the motion of the {} through one cycle",
}


def release() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return f"pressmech {version('pressmech')}"
    except PackageNotFoundError:
        return "pressmech"


def typeset(name: str, text: str, style: str = "") -> str:
    """Like `tag`, for the book's own words: with minus signs, and i_c as a subscript."""
    return tag(name, "{}", style).format(setting.typeset(text))


def page(title: str, *articles: str) -> bytes:
    """One self-contained page. Each article, already HTML, starts a new sheet of paper."""
    body = "".join(f"<article>\n{article}\n</article>\n" for article in articles)
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n"
        f"<body>\n{body}</body>\n</html>\n"
    ).encode()


def tag(name: str, text: str, style: str = "") -> str:
    """An element that holds `text` as text."""
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{escape(text, quote=False)}</{name}>"


def bullets(items: Iterable[str], style: str = "") -> str:
    attribute = f' class="{style}"' if style else ""
    return f"<ul{attribute}>{''.join(typeset('li', item) for item in items)}</ul>"


def values_table(rows: Iterable[tuple[str, str, str]]) -> str:
    """A table from rows of (meaning, small print, value)."""
    body = "\n".join(
        f"<tr><td>{typeset('span', meaning)}{tag('small', note) if note else ''}</td>"
        f"{typeset('td', value)}</tr>"
        for meaning, note, value in rows
    )
    head = "<thead><tr><th>Quantity</th><th>Value</th></tr></thead>"
    return f'<table class="values">{head}<tbody>\n{body}\n</tbody></table>'


def input_row(machine: Machine, name: str) -> tuple[str, str]:
    """An input's meaning, and its value as `symbol = number unit`."""
    spec = next(spec for spec in machine.keys() if spec.name == name)
    value = quantity(getattr(machine, name), spec.unit, digits=12)
    return capital(spec.doc.rstrip(".")), f"{spec.symbol} = {value}".removeprefix(" = ")


def figure(machine: Machine, name: str) -> str:
    """The machine's `scheme` or `plots`, as an image held in the page."""
    import matplotlib

    drawing = papers.part(machine.kind, "drawings")
    svg = io.BytesIO()
    # A fixed salt and no date make the same machine give the same bytes.
    with matplotlib.rc_context({"svg.hashsalt": "pressmech", "svg.fonttype": "path"}):
        getattr(drawing, name)(machine).savefig(
            svg, format="svg", metadata={"Date": None}
        )
    alt = _ALT[name].format(machine.kind.replace("-", " "))
    data = base64.b64encode(svg.getvalue()).decode()
    return f'<img class="{name}" alt="{alt}" src="data:image/svg+xml;base64,{data}">'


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
