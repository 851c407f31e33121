"""Motion laws: a unit rise in unit time, each defined by the shape of its acceleration."""

import unicodedata
from dataclasses import dataclass, field
from math import pi

import numpy as np
from numpy.polynomial.polynomial import polyder, polyint, polyroots, polyval
from numpy.typing import ArrayLike

from pressmech.errors import finite, refusal, suggest
from pressmech.motion import Array, Motion

__all__ = ["Law", "get", "names"]


class _Polynomial:
    """Acceleration up to k = `end`, from its coefficients, lowest power first."""

    def __init__(self, end: float, *coefficients: float) -> None:
        self.end = end
        self.turning_points = np.real(polyroots(polyder(coefficients)))
        self._series = [polyint(coefficients, times) for times in (2, 1, 0)]

    def __call__(self, k: Array) -> Motion:
        """The acceleration with two antiderivatives, whose constants are left open."""
        return Motion._make(polyval(k, series) for series in self._series)


class _Sine:
    """Acceleration sin(rate·k + phase), up to k = `end`."""

    def __init__(self, end: float, rate: float, phase: float = 0.0) -> None:
        self.end, self._rate, self._phase = end, rate, phase
        self.turning_points = np.array([(pi / 2 - phase) / rate])

    def __call__(self, k: Array) -> Motion:
        angle = self._rate * k + self._phase
        wave = np.sin(angle)
        return Motion(-wave / self._rate**2, -np.cos(angle) / self._rate, wave)


@dataclass(frozen=True)
class _Piece:
    """A shape from k = `start` on, with its two constants of integration."""

    start: float
    shape: _Polynomial | _Sine
    slope: float
    level: float

    def __call__(self, k: Array) -> Motion:
        s, v, a = self.shape(k)
        return Motion(s + self.slope * k + self.level, v + self.slope, a)


@dataclass(frozen=True)
class Law:
    """A unit rise in unit time, whose second half mirrors its first.

    `peak_velocity` and `peak_acceleration` are the constants B and C. `code` is the
    swing gripper paper's name for the law and `table` the table that lists it, if any.
    """

    name: str
    code: str
    table: int | None
    peak_velocity: float
    peak_acceleration: float
    _height: float = field(repr=False)
    _pieces: tuple[_Piece, ...] = field(repr=False, compare=False)

    def __call__(self, k: ArrayLike) -> Motion:
        """The rise at relative time k. Before 0 and after 1 the follower is at rest."""
        time = finite("k", k)
        late = time > 0.5
        folded = np.minimum(time, 1 - time)
        half = np.zeros((3, *time.shape))
        for piece in self._pieces:
            half = np.where(folded >= piece.start, piece(np.maximum(folded, 0)), half)
        s, v, a = self._height * half
        return Motion(np.where(late, 1 - s, s)[()], v, np.where(late, 0 - a, a)[()])


def _law(name: str, code: str, table: int | None, *shapes: _Polynomial | _Sine) -> Law:
    """Integrate the first half of an acceleration diagram twice, starting from rest."""
    pieces = []
    start = s = v = peak = 0.0
    for shape in shapes:
        loose = shape(np.array(start))
        slope = v - float(loose.velocity)
        piece = _Piece(start, shape, slope, s - float(loose.position) - slope * start)
        pieces.append(piece)
        s, v, _ = map(float, piece(np.array(shape.end)))
        at = np.clip([start, shape.end, *shape.turning_points], start, shape.end)
        peak = max(peak, float(shape(at).acceleration.max()))
        start = shape.end
    height = 0.5 / s  # half the rise is done at half time
    return Law(name, code, table, height * v, height * peak, height, tuple(pieces))


_LAWS = {
    law.name: law
    for law in (
        _law("poly-4567", "П₅", 1, _Polynomial(0.5, 0, 0, 1, -4, 5, -2)),
        _law("cycloidal", "С₀", 1, _Sine(0.5, 2 * pi)),
        _law("poly-345", "Ш", 1, _Polynomial(0.5, 0, 1, -3, 2)),
        _law("symmetric-parabola-2", "СП₂", 1, _Polynomial(0.5, 0, 1, -2)),
        _law("symmetric-parabola-4", "СП₄", 1, _Polynomial(0.5, 0, 1, -6, 16, -16)),
        _law("harmonic", "К", 2, _Sine(0.5, pi, pi / 2)),
        *(
            _law(f"parabola-{n}", code, 2, _Polynomial(0.5, 1, *[0] * (n - 1), -(2**n)))
            for n, code in enumerate(["СП₂", "СП₃", "СП₄", "СП₅", "СП₆"], start=2)
        ),
        _law("modified-sine", "", None, _Sine(1 / 8, 4 * pi), _Sine(0.5, 4 * pi / 3, pi / 3)),
        _law(
            "modified-trapezoid",
            "",
            None,
            _Sine(1 / 8, 4 * pi),
            _Polynomial(3 / 8, 1),
            _Sine(0.5, 4 * pi, -pi),
        ),
    )
}
# Latin c, k, o and w, Greek kappa and pi, and Cyrillic o, as what they are typed for.
_LOOK_ALIKES = str.maketrans("ckowκπо", "ск0шкп0")


def _spelling(text: str) -> str:
    """`text` without the differences of case, subscripts, spacing and alphabet."""
    letters = unicodedata.normalize("NFKC", text).casefold().translate(_LOOK_ALIKES)
    return "".join(filter(str.isalnum, letters))


def names(table: int | None = None) -> list[str]:
    """Every law's name, or those of the gripper paper's Table 1 or Table 2."""
    if table not in (None, 1, 2):
        raise refusal("law-table", "table must be 1 or 2, not {table}", table=repr(table))
    return [name for name, law in _LAWS.items() if table in (None, law.table)]


def get(name: str, *, table: int | None = None) -> Law:
    """Find a law by name or by the paper's code. `table` settles СП₂ and СП₄."""
    if not isinstance(name, str):
        raise refusal(
            "law-not-text", "a law's name must be text, as 'cycloidal' is, not {name}",
            name=repr(name),
        )  # fmt: skip
    preferred = names(table)
    if name in _LAWS:
        return _LAWS[name]
    found = [
        law
        for law in _LAWS.values()
        if _spelling(name) in {_spelling(law.name), _spelling(law.code or law.name)}
    ]
    found = [law for law in found if law.name in preferred] or found
    if not found:
        raise refusal(
            "law-unknown", "there is no law called {name}. {advice}",
            name=repr(name), advice=suggest(name, _LAWS),
        )  # fmt: skip
    if len(found) > 1:
        raise refusal(
            "law-ambiguous",
            "{name} is ambiguous, as it names two laws: write {first} (Table 1) or "
            "{second} (Table 2)",
            name=name, first=found[0].name, second=found[1].name,
        )  # fmt: skip
    return found[0]
