"""How a quantity, a symbol and a user's text are set, on every page and sheet."""

import re
from html import escape
from numbers import Real

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pressmech.text import decimals, language, symbols, tr, trn

__all__: list[str] = []

# φ_{max} anywhere, or i_c after a lone letter, so that crank_mm stays a key's name.
_SUBSCRIPT = re.compile(r"_\{([^{}]*)\}|(?<=\b\w)_([^\W_²³₀-₉]+)")


def plain(text: str) -> str:
    """A user's text on one line, with no control characters."""
    joiners = "\u200c\u200d"  # not printable, but part of Persian words and of emoji
    kept = (c if c.isprintable() or c in joiners else " " for c in text)
    return " ".join("".join(kept).split())


def capital(text: str) -> str:
    """`text` with a capital, unless it starts with a symbol."""
    word = text.partition(" ")[0]
    is_word = len(word) > 1 and not re.search(r"[_\d₀-₉α-ω]", word)
    return text[0].upper() + text[1:] if is_word else text


def minus(text: str) -> str:
    """Turn the hyphen before a number into a minus sign."""
    return re.sub(r"(?<![\w)}-])-(?=\d)", "−", text)


def subscripts(text: str) -> Markup:
    """`text` as HTML, with its subscripts lowered and all else escaped."""
    lowered = _SUBSCRIPT.sub(
        lambda m: f"<sub>{m[1] or m[2]}</sub>", escape(symbols(text), quote=False)
    )
    return Markup(lowered)


def typeset(text: str) -> Markup:
    """The book's own words as HTML: minus signs, subscripts, no break inside a formula."""
    text = re.sub(r"(?<!\S)(\w{1,3}) = (?=\d)", "\\1\u00a0=\u00a0", minus(text))
    return subscripts(re.sub(r"(sin|cos|tan) (?=[\w(−])", "\\1\u00a0", text))


def quantity(value: object, unit: str, *, digits: int = 5, space: str = " ") -> str:
    """A value with its unit, to so many significant digits, in the user's language."""
    if isinstance(value, bool | np.bool_):
        return tr("yes") if value else tr("no")
    if not isinstance(value, Real):
        return tr("worked out") if value is None else plain(str(value))
    number = round(float(value), 9) + 0.0  # rounding noise differs between processors
    if abs(number) < 1e12:
        digits = max(digits, len(f"{abs(number):.0f}"))
    gap = "" if unit[:1] in ("", "°", "/") else space
    return decimals(f"{number:.{digits}g}") + gap + tr(unit)


_TEMPLATES = Environment(
    loader=PackageLoader("pressmech_kit"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals |= {"tr": tr, "trn": trn, "language": language}
_TEMPLATES.filters |= {f.__name__: f for f in (capital, plain, subscripts, typeset)}
_TEMPLATES.filters["quantity"] = quantity


def render(template: str, /, **values: object) -> str:
    """Fill a file of `templates/`, with escaping on."""
    return _TEMPLATES.get_template(template).render(values)
