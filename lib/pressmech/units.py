"""The unit in which a key, a result or a column ends."""

from itertools import takewhile

from pressmech.text import phrase

__all__: list[str] = []

UNITS = {
    "mm": phrase("mm"),
    "deg": "°",
    "ms": phrase("ms"),
    "hz": phrase("Hz"),
    "percent": "%",
    "per_minute": phrase("/min"),
    "per_hour": phrase("/h"),
    "m_s": phrase("m/s"),
    "m_s2": phrase("m/s²"),
    "rad_s": phrase("rad/s"),
    "rad_s2": phrase("rad/s²"),
    "rpm": phrase("rpm"),
    "kg": phrase("kg"),
    "kg_m2": phrase("kg·m²"),
    "n": phrase("N"),
    "n_m": phrase("N·m"),
    "n_per_mm": phrase("N/mm"),
    "mpa": phrase("MPa"),
    "j": phrase("J"),
    "w": phrase("W"),
}
# Words that can only be part of a unit, so that an ending outside the table is noticed.
_WORDS = {word for ending in UNITS for word in ending.split("_")} | {
    *("cm", "um", "mm2", "mm3", "m3", "g", "kn", "nm", "kw", "kj", "pa", "kpa", "gpa"),
    *("min", "h", "sec", "second", "degrees", "inch", "lb", "bar", "khz"),
}


def _ending(name: str) -> str:
    words = takewhile(_WORDS.__contains__, reversed(name.split("_")[1:]))
    return "_".join(reversed(list(words)))


def stem(name: str) -> str:
    """A name without the unit that ends it."""
    return name.removesuffix(f"_{_ending(name)}")


def unit(name: str) -> str:
    """The unit that ends a name, or "" for a pure number."""
    return UNITS.get(_ending(name), "")


def check_unit(name: str, stated: str | None = None) -> None:
    """Refuse a name whose ending is no unit of the table, or is not the `stated` one."""
    ending = _ending(name)
    if (ending and ending not in UNITS) or stated not in (None, unit(name)):
        raise TypeError(
            f"{name} does not end in {stated or 'a known unit'}. End it in one of "
            f"_{', _'.join(UNITS)}, or add its unit to units.UNITS."
        )
