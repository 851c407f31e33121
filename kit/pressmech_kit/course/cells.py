"""Read an answer as a student or a teacher types it."""

import math
import re
import unicodedata

from pressmech.errors import refusal
from pressmech.text import tr

__all__: list[str] = []

_NUMBER = re.compile(
    r"[=≈~]? ?([-+]?) ?([.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]{3}))*)([eE][-+]?[0-9]+)? ?(.*)"
)
_MINUTES = re.compile(r"([-+]?)([0-9]+) ?° ?([0-5]?[0-9](?:[.,][0-9]+)?) ?['′’]")
_POWER = re.compile(r" ?[·⋅∙×*xх] ?10(?:\^\(?([-+]?[0-9]+)\)?|(⁻?[⁰¹²³⁴-⁹]+))")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_MINUS = str.maketrans("−–—‒‐‑", "------")
_CYRILLIC = {
    "дж": "j",
    "вт": "w",
    "кг": "kg",
    "рад": "rad",
    "сек": "s",
    "м": "m",
    "с": "s",
    "c": "s",
    "н": "n",
    "h": "n",  # a Latin letter that looks the same, as c does
}
_DEGREES = re.compile(r"[°º˚]|deg(rees?)?\.?|град(ус(и|а|ів)?)?\.?", re.IGNORECASE)


def readings(text: str, unit: str) -> tuple[float, ...]:
    """The cell's number: none for a blank, and two where its sign may mark thousands."""
    text = text.translate(_MINUS).removeprefix("'")
    if not text.strip("- "):
        return ()
    if unit == "°" and (angle := _MINUTES.fullmatch(text)):
        size = int(angle[2][:20]) + float(angle[3].replace(",", ".")) / 60
        return (-size if angle[1] == "-" else size,)
    text = _POWER.sub(lambda x: f"e{x[1] or x[2].translate(_RAISED)}", text)
    match = _NUMBER.fullmatch(text)
    digits = _digits(match[2]) if match else []
    numbers = tuple(float(match[1] + x + (match[3] or "")) for x in digits if match)
    if (
        not match
        or not numbers
        or not math.isfinite(numbers[0])
        or re.match(r"[-+/:(0-9]", match[4])
    ):
        raise refusal(
            "cell-not-number",
            "This is not one number. If the spreadsheet made it a date, type it again in a cell formatted as text.",
        )
    if match[4] and _spelling(match[4]) not in map(_spelling, (unit, tr(unit))):
        if not unit:
            raise refusal(
                "cell-has-unit", "This answer is a pure number, and has no unit."
            )
        raise refusal(
            "cell-other-unit", "This answer must be in {unit}.", unit=tr(unit)
        )
    return numbers


def _digits(text: str) -> list[str]:
    """Digits with a decimal point and no other sign, in each reading that they allow."""
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", text):
        thousands = re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text)
        return [
            text.replace(",", "."),
            *([re.sub("[.,]", "", text)] if thousands else []),
        ]
    grouped = re.fullmatch(
        r"([1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?",
        text,
    )
    return (
        [f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"] if grouped else []
    )


def _spelling(unit: str) -> str:
    """A unit without the differences of alphabet, case and signs of multiplication."""
    if _DEGREES.fullmatch(unit):
        return "°"
    bare = re.sub(r"[ .^*·⋅∙×-]", "", unicodedata.normalize("NFKC", unit).lower())
    return re.sub("|".join(_CYRILLIC), lambda word: _CYRILLIC[word[0]], bare)
