"""Keep a number on one line with its unit, and with its own thousands."""

import re

from docutils import nodes
from sphinx.application import Sphinx

from pressmech.text import phrase, tr
from pressmech.units import UNITS

__all__: list[str] = []

# The prose also uses units in which no key ends.
_UNITS = (*UNITS.values(), phrase("m"), phrase("s"), phrase("kN"))


def bind(app: Sphinx, doctree: nodes.document, page: str) -> None:
    unit = rf"(?:{'|'.join(re.escape(tr(x)) for x in _UNITS)})(?!\w)"
    after_number = re.compile(rf"(?<=\d) (?={unit}|\d{{3}}\b)")
    after_formula = re.compile(rf"^ (?={unit})")
    for text in list(doctree.findall(nodes.Text)):
        parent = text.parent
        if isinstance(parent, nodes.FixedTextElement | nodes.literal | nodes.math):
            continue
        # Not `index`, which finds an equal text.
        place = next(n for n, child in enumerate(parent.children) if child is text)
        bound = after_number.sub("\u00a0", text)
        if place and isinstance(parent[place - 1], nodes.math):
            bound = after_formula.sub("\u00a0", bound)
        if bound != text:
            parent[place] = nodes.Text(bound)
