"""Words for the user, in the user's language. The catalogues are in `locale/`."""

import gettext
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, Self
from unicodedata import normalize

from pressmech.paths import source_root

__all__: list[str] = []

DECIMAL_SIGN = "decimal sign"  # the entry that the compiler fills in from Babel
MATHS = re.compile(r"((?<!\\)\$\$.+?\$\$|(?<!\\)\$.+?(?<!\\)\$)", re.DOTALL)
FIELD = re.compile(r"\{([^\W\d]\w*)(?::([^{}]*))?\}")
_LANGUAGE: ContextVar[str] = ContextVar("language", default="")


def phrase(text: str) -> str:
    """Mark a constant for the catalogue. Pass it to `tr` where it is shown."""
    return text


# The papers give these symbols Cyrillic subscripts, which a catalogue can restore.
_SYMBOLS = phrase("L_p L_a L_k H_r V_r φ_n φ_d R_g R_c i_c γ_d s_d")
_FUNCTIONS = phrase("tan cot arctan")
_IN_MATHS = re.compile(r"(\\[a-z]+|[A-Za-zφγ])(\}?)(_\{[a-z]\}|_[a-z](?!\w*:))")
_IN_WORDS = re.compile(r"(?<![\w`{])(\w)()(_\{[a-z]\}|_[a-z]\b|[ₐₖₙₚᵣ])")


def language() -> str:
    return _LANGUAGE.get() or os.environ.get("PRESSMECH_LANG") or "en"


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _LANGUAGE.set(code)
    try:
        yield
    finally:
        _LANGUAGE.reset(token)


@cache
def catalogue(code: str) -> gettext.NullTranslations:
    folder = source_root() / "locale"
    return gettext.translation("pressmech", folder, [code], fallback=True)


def decimal_sign() -> str:
    return catalogue(language()).gettext(DECIMAL_SIGN).replace(DECIMAL_SIGN, ".")


def decimals(text: str, *, maths: bool = False) -> str:
    """`text` with the language's decimal sign. In LaTeX, braces close the space after it."""
    sign = decimal_sign()
    if sign == ".":
        return text
    return re.sub(r"(?<=\d)\.(?=\d)", f"{{{sign}}}" if maths else sign, text)


def symbols(text: str, *, maths: bool = False) -> str:
    """`text` with the language's own subscripts and names of functions."""
    find = catalogue(language()).gettext
    latin, own = _SYMBOLS.split(), find(_SYMBOLS).split()

    def swap(match: re.Match[str]) -> str:
        letter = {r"\varphi": "φ", r"\gamma": "γ"}.get(match[1], match[1])
        if (name := f"{letter}_{normalize('NFKC', match[3]).strip('_{}')}") not in latin:
            return match[0]
        index = own[latin.index(name)][2:]
        return match[1] + match[2] + (rf"_{{\text{{{index}}}}}" if maths else f"_{{{index}}}")

    for name, local in zip(_FUNCTIONS.split(), find(_FUNCTIONS).split(), strict=True):
        if maths and local != name:
            text = re.sub(rf"\\{name}(?![a-z])", rf"\\operatorname{{{local}}}", text)
    return text if own == latin else (_IN_MATHS if maths else _IN_WORDS).sub(swap, text)


def notation(text: str, *, maths: bool = False) -> str:
    return symbols(decimals(text, maths=maths), maths=maths)


def tr(template: str, /, **values: Any) -> str:
    """`template` translated, with each `{name:.1f}` filled from `values`.

    Each paragraph is one entry of the catalogue. Between dollar signs a field needs its
    colon, as in `{slots:d}`, so LaTeX keeps its braces. Other braces stay as they are.
    """
    return _fill(_translated(template), values, "−")


def trn(singular: str, plural: str, n: int, /, **values: Any) -> str:
    """Like `tr`, in the plural form for the count `{n}`."""
    template = catalogue(language()).ngettext(singular, plural, n)
    return _fill(template, {"n": n, **values}, "−")


def paragraphs(text: str) -> list[str]:
    """The catalogue's entries for a text. How its lines are wrapped does not matter."""
    blocks = re.findall(r"(?s)```.*?\n```|\S(?:(?!\n\s*\n).)*", text)
    wrap = r"[ \t]*\n(?![ \t]*([-*>] |#+ |\d+\. |\|))[ \t]*"
    return [b if b[:3] == "```" else re.sub(wrap, " ", b.strip()) for b in blocks]


def _translated(template: str) -> str:
    if language() == "en" or not template.strip():
        return template
    find = catalogue(language()).gettext
    blocks = paragraphs(template)
    found = [find(block) for block in blocks]
    return template if found == blocks else "\n\n".join(found)


def _fill(template: str, values: dict[str, Any], minus: str) -> str:
    def part(text: str, maths: bool) -> str:
        def field(match: re.Match[str]) -> str:
            if match[1] not in values or (maths and match[2] is None):
                return match[0]
            value = values[match[1]]
            shown = format(value, match[2] or "")
            if isinstance(value, str) or not re.search(r"\d", shown):
                return shown
            shown = re.sub(r"^-(?=[0.]+$)", "", shown)  # no "−0.0"
            return shown if maths else decimals(shown).replace("-", minus)

        text = FIELD.sub(field, text)
        return notation(text, maths=True) if maths else text

    return "".join(part(x, i % 2 == 1) for i, x in enumerate(MATHS.split(template)))


class Message(str):
    """A warning or a refusal. `id` and `values` say what it is, in any language."""

    id: str
    values: dict[str, Any]

    def __new__(cls, id: str, template: str = "", /, **values: Any) -> Self:
        # A hyphen, because the user may copy a number from here into a file.
        message = super().__new__(cls, _fill(_translated(template), values, "-"))
        message.id, message.values = id, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return str.__new__, (type(self), str(self)), vars(self)
