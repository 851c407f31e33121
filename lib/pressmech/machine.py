"""What every machine record shares: checked keys, their units and their sources."""

import dataclasses
import inspect
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, field
from difflib import get_close_matches
from functools import cache
from numbers import Real
from typing import Any, ClassVar, NamedTuple, Self, get_args, get_type_hints

import numpy as np

from pressmech import laws
from pressmech.errors import DesignError, at, positive, refusal, reworded, suggest
from pressmech.motion import Array
from pressmech.text import Message, phrase, tr
from pressmech.units import check_unit, stem, unit

__all__ = ["Machine"]

DEFAULT_SOURCE = phrase("assumed: the default")
# Far outside any machine, and far inside what floating point can square and cube.
_SMALLEST, _LARGEST = 1e-9, 1e9
# A unit, the factor that would put a slip right, and the advice. The likeliest is first.
_SLIPS = (
    ("mm", 1000, phrase("If it is a size in metres, write {meant}.")),
    ("mm", 10, phrase("If it is a size in centimetres, write {meant}.")),
    ("mm", 25.4, phrase("If it is a size in inches, write {meant}.")),
    ("°", 180 / np.pi, phrase("If it is an angle in radians, write {meant}.")),
    ("/min", 1 / 60, phrase("If it is an hourly rate, write {meant}.")),
    ("/min", 60, phrase("If it is a rate per second, write {meant}.")),
    ("/h", 1000, phrase("If it is written with a point after the thousands, write {meant}.")),
    ("/h", 60, phrase("If it is a rate per minute, write {meant}.")),
    ("N", 1000, phrase("If it is a force in kN, or has a point after the thousands, write {meant}.")),
    ("kg", 1 / 1000, phrase("If it is a mass in grams, write {meant}.")),
    ("kg", 1000, phrase("If it is a mass in tonnes, write {meant}.")),
    ("kg·m²", 1e-4, phrase("If it is a moment of inertia in kg·cm², write {meant}.")),
    ("kg·m²", 1e-6, phrase("If it is a moment of inertia in kg·mm², write {meant}.")),
)  # fmt: skip


def _shown(value: object) -> str:
    """A rejected value as a machine file would spell it, cut short if it is long."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, int) and abs(value) > 1e20:
        return tr("a number of over 20 digits")
    return str(value).lower() if isinstance(value, bool) else reprlib.repr(value)


def _not_text(name: str, value: object) -> DesignError:
    return refusal(
        "not-text", "{name} must be text in quotes, not {value}", name=name, value=_shown(value)
    )


@dataclass(frozen=True)
class Key:
    """One key of a machine file. `default` is MISSING where the key is required."""

    name: str
    type: type
    doc: str
    symbol: str
    default: Any
    low: float | None
    high: float | None
    slider: tuple[float, float, float] | None
    table: int | None
    choices: tuple[str, ...]
    usual: tuple[float, float] | None = None

    @property
    def unit(self) -> str:
        return unit(self.name)

    @property
    def required(self) -> bool:
        return self.default is MISSING

    def unusual(self, value: float | None) -> Message | None:
        """A warning if `value` is far outside real machines, with the likely slips."""
        if not (self.usual and value) or self.usual[0] <= abs(value) <= self.usual[1]:
            return None
        low, high = self.usual
        slips = [
            tr(advice, meant=f"{value * factor:g}")
            for its_unit, factor, advice in _SLIPS
            if its_unit == self.unit and low <= abs(value) * factor <= high
        ]
        return Message(
            "unusual-value",
            "{key} is {value:g}, and real machines have about {low:g} to {high:g}. {advice}",
            key=self.name, value=value, low=low, high=high,
            advice=" ".join(slips) or tr("Check the value and its unit."),
        )  # fmt: skip

    def clean(self, value: object) -> object:
        """Return `value` as this key's type, or say what is wrong with it."""
        if value is None and self.default is None:
            return None
        if self.type is bool:
            if not isinstance(value, bool | np.bool_):
                raise refusal(
                    "not-true-or-false", "{name} must be true or false, not {value}",
                    name=self.name, value=_shown(value),
                )  # fmt: skip
            return bool(value)
        return self._text(value) if self.type is str else self._number(value)

    def _text(self, value: object) -> str:
        if not isinstance(value, str):
            raise _not_text(self.name, value)
        if self.table is not None:
            with at(self.name):
                return laws.get(value, table=self.table).name
        choice = value.strip().lower()
        if self.choices and choice not in self.choices:
            raise refusal(
                "unknown-choice", "{name} cannot be {value}. {advice}",
                name=self.name, value=repr(value), advice=suggest(value, self.choices),
            )  # fmt: skip
        return choice if self.choices else value

    def _number(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, Real):
            raise refusal(
                "not-a-number", "{name} must be a number, not {value}",
                name=self.name, value=_shown(value),
            )  # fmt: skip
        size = abs(value)
        if not (size == 0 or _SMALLEST <= size <= _LARGEST):  # type: ignore[operator]
            raise refusal(
                "out-of-scale",
                "{name} must be a finite number, between {low:g} and {high:g} in size, not {value}",
                name=self.name, low=_SMALLEST, high=_LARGEST, value=_shown(value),
            )  # fmt: skip
        number = float(value)
        facts = {"name": self.name, "value": number, "low": self.low, "high": self.high}
        if self.type is int and not number.is_integer():
            raise refusal("not-whole", "{name} must be a whole number, not {value:.15g}", **facts)
        if self.low is None:
            positive(self.name, number)
        elif number < self.low:
            raise refusal("too-small", "{name} must be at least {low:g}, not {value:.15g}", **facts)
        if self.high is not None and number > self.high:
            raise refusal("too-large", "{name} must be at most {high:g}, not {value:.15g}", **facts)
        return self.type(number)


def key(
    doc: str,
    *,
    symbol: str = "",
    default: Any = MISSING,
    low: float | None = None,
    high: float | None = None,
    slider: tuple[float, float, float] | None = None,
    table: int | None = None,
    choices: tuple[str, ...] = (),
    usual: tuple[float, float] | None = None,
    unit: str | None = None,
) -> Any:
    """Declare a machine's key.

    A number must be above 0, unless `low` gives another least value (`-math.inf` for
    none). `slider` is the bench's (from, to, step). `table` marks a motion law, and
    names the table in which an ambiguous code is read. A key typed `float | None`
    with `default=None` is worked out by the machine when it is left out. A value
    outside `usual` draws a warning. The name must end in the unit; a `float` that is a
    pure number says so with `unit=""`.
    """
    facts: dict[str, Any] = {"doc": doc, "symbol": symbol, "low": low, "high": high}
    facts |= {"slider": slider, "table": table, "choices": choices, "usual": usual}
    return field(default=default, metadata={"key": facts, "unit": unit})


def unknown_key(kind: str, name: str, keys: Iterable[Key], *others: str) -> DesignError:
    """A guess states its meaning and unit, since a value may not survive the renaming."""
    specs = {spec.name: spec for spec in keys}
    stems = {stem(x): x for x in (*others, *specs)}
    near = get_close_matches(stem(name.lower()), stems, cutoff=0.8)
    guess = stems[near[0]] if near else ""  # with none, `suggest` lists every key
    advice = [] if name.isascii() else [tr("It has a non-Latin letter.")]
    advice.append(suggest(guess, [*others, *specs]))
    if spec := specs.get(guess):
        about = f"{tr(spec.doc).rstrip('.')}, {tr(spec.unit)}".rstrip(", ")
        advice.append(tr("Your value must have its meaning and unit: {about}.", about=about))
    return refusal(
        "unknown-key", "a {kind} has no key {name}. {advice}",
        kind=kind, name=name, advice=" ".join(advice),
    )  # fmt: skip


class Outline(NamedTuple):
    """A part's contour for the workshop: `points` has shape (n, 2), in mm."""

    points: Array
    closed: bool


@dataclass(frozen=True, kw_only=True)
class Machine:
    """A frozen, checked design. `sources` says where each value came from."""

    kind: ClassVar[str]
    RESULTS: ClassVar[dict[str, str]]
    # Headings under which a report lists some results. The others follow.
    GROUPS: ClassVar[dict[str, tuple[str, ...]]] = {}
    # Keys that have no effect once another key is given.
    REPLACED: ClassVar[dict[str, str]] = {}

    name: str = ""
    sources: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    # By key: doubts about how its file was read.
    doubts: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def __init_subclass__(cls) -> None:
        for name in vars(cls).get("RESULTS", ()):
            check_unit(name)
        for name, hint in inspect.get_annotations(cls).items():
            if facts := getattr(vars(cls).get(name), "metadata", None):
                check_unit(name, facts["unit"])
                if "float" in str(hint) and not unit(name) and facts["unit"] is None:
                    raise TypeError(f'{name} ends in no known unit. If it has none, pass unit="".')

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise _not_text("name", self.name)
        for spec in self.keys():
            object.__setattr__(self, spec.name, spec.clean(getattr(self, spec.name)))
        try:
            self._check()
        except DesignError as error:
            # A slip in one value is the likeliest cause, so the refusal names it too.
            if slips := Machine.warnings(self):
                text = " ".join([str(error).rstrip(".") + ".", *slips])
                error.args = (reworded(error, text),)
            raise

    def _check(self) -> None:
        """Raise DesignError if the values cannot work together."""

    @classmethod
    @cache
    def keys(cls) -> tuple[Key, ...]:
        """This kind's keys, `name` aside, in the order of a machine file."""
        hints = get_type_hints(cls)
        types = {name: (*get_args(hint), hint)[0] for name, hint in hints.items()}
        declared = (f for f in dataclasses.fields(cls) if f.metadata)
        return tuple(
            Key(f.name, types[f.name], default=f.default, **f.metadata["key"]) for f in declared
        )

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some values changed."""
        self._check_known(*changes)
        sources = {**self.sources, **dict.fromkeys(changes, "given")}
        doubts = {name: x for name, x in self.doubts.items() if name not in changes}
        return dataclasses.replace(self, sources=sources, doubts=doubts, **changes)

    def source(self, name: str) -> str:
        """Where a value came from: printed, inferred or assumed, with why; or given."""
        self._check_known(name)
        is_default = getattr(self, name) == self.__dataclass_fields__[name].default
        return self.sources.get(name, DEFAULT_SOURCE if is_default else "given")

    def _check_known(self, *names: str) -> None:
        for name in names:
            if name not in ("name", *(spec.name for spec in self.keys())):
                raise unknown_key(self.kind, name, self.keys(), "name")

    def summary(self) -> dict[str, Any]:
        """The named results. Each key ends in its unit."""
        raise NotImplementedError

    def warnings(self) -> list[str]:
        """What a designer should know about a design that can still be computed."""
        found = {k.name: k.unusual(getattr(self, k.name)) for k in self.keys()}
        return [warning for warning in (found | dict(self.doubts)).values() if warning]

    def curves(self) -> dict[str, Array]:
        """The motion over one cycle, as columns of equal length."""
        raise NotImplementedError

    def outlines(self) -> dict[str, Outline]:
        """The contours that this design needs cut, by part."""
        return {}
