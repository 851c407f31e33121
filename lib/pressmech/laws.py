"""Motion laws: a unit rise in unit time, each defined by the shape of its acceleration."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from pressmech.errors import DesignError, finite, suggest
from pressmech.motion import Array, Motion

__all__ = ["Law", "get", "names"]


@dataclass(frozen=True)
class _Piece:
    """Acceleration up to `end`: a polynomial in k, or else sin(rate * k + phase)."""

    end: float
    coefficients: Sequence[float] = ()
    rate: float = 0.0
    phase: float = 0.0

    def integrals(self, k: Array | float) -> Motion:
        """The acceleration with two antiderivatives, whose constants are left open."""
        if self.coefficients:
            shape = Polynomial(self.coefficients)
            return Motion(*(np.asarray(shape.integ(m)(k)) for m in (2, 1, 0)))
        angle = self.rate * np.asarray(k) + self.phase
        return Motion(
            -np.sin(angle) / self.rate**2, -np.cos(angle) / self.rate, np.sin(angle)
        )

    def turning_points(self) -> Array:
        if self.coefficients:
            return np.real(Polynomial(self.coefficients).deriv().roots())
        return np.array([(pi / 2 - self.phase) / self.rate])


class Law:
    """A symmetric law. `code` is the paper's name for it and `table` its table, if any."""

    def __init__(
        self, name: str, code: str, table: int | None, *pieces: _Piece
    ) -> None:
        self.name, self.code, self.table = name, code, table
        self._pieces = []
        start = s = v = peak = 0.0
        for piece in pieces:
            first = piece.integrals(start)
            slope = v - float(first.velocity)
            level = s - float(first.position) - slope * start
            self._pieces.append((start, piece, slope, level))
            last = piece.integrals(piece.end)
            s = float(last.position) + slope * piece.end + level
            v = float(last.velocity) + slope
            at = np.clip([start, piece.end, *piece.turning_points()], start, piece.end)
            peak = max(peak, float(piece.integrals(at).acceleration.max()))
            start = piece.end
        # Half the rise is done at half time: that sets the height of the diagram.
        self._height = 0.5 / s
        self.peak_velocity = self._height * v
        self.peak_acceleration = self._height * peak

    def __call__(self, k: ArrayLike) -> Motion:
        """The rise at relative time k. Before 0 and after 1 the follower is at rest."""
        time = finite("k", k)
        late = time > 0.5
        folded = np.where(late, 1 - time, time)
        t = np.maximum(folded, 0)
        s = v = a = np.zeros_like(t)
        for start, piece, slope, level in self._pieces:
            here, part = folded >= start, piece.integrals(t)
            s = np.where(here, part.position + slope * t + level, s)
            v = np.where(here, part.velocity + slope, v)
            a = np.where(here, part.acceleration, a)
        s, v, a = self._height * s, self._height * v, self._height * a
        return Motion(np.where(late, 1 - s, s)[()], v, np.where(late, -a, a)[()])

    def __repr__(self) -> str:
        return f"<Law {self.name}>"


_QUARTER_WAVE = _Piece(1 / 8, rate=4 * pi)
_LAWS = {
    law.name: law
    for law in (
        Law("poly-4567", "П₅", 1, _Piece(0.5, (0, 0, 1, -4, 5, -2))),
        Law("cycloidal", "С₀", 1, _Piece(0.5, rate=2 * pi)),
        Law("poly-345", "Ш", 1, _Piece(0.5, (0, 1, -3, 2))),
        Law("symmetric-parabola-2", "СП₂", 1, _Piece(0.5, (0, 1, -2))),
        Law("symmetric-parabola-4", "СП₄", 1, _Piece(0.5, (0, 1, -6, 16, -16))),
        Law("harmonic", "К", 2, _Piece(0.5, rate=pi, phase=pi / 2)),
        *(
            Law(
                f"parabola-{n}",
                f"СП{digit}",
                2,
                _Piece(0.5, (1, *[0] * (n - 1), -(2**n))),
            )
            for n, digit in enumerate("₂₃₄₅₆", start=2)
        ),
        Law(
            "modified-sine",
            "",
            None,
            _QUARTER_WAVE,
            _Piece(0.5, rate=4 * pi / 3, phase=pi / 3),
        ),
        Law(
            "modified-trapezoid",
            "",
            None,
            _QUARTER_WAVE,
            _Piece(3 / 8, (1,)),
            _Piece(0.5, rate=4 * pi, phase=-pi),
        ),
    )
}
_LOOK_ALIKES = str.maketrans("CKO₀₂₃₄₅₆О", "СК00234560", " _-")


def names(table: int | None = None) -> list[str]:
    """Every law's name, or those of the gripper paper's Table 1 or Table 2."""
    return [name for name, law in _LAWS.items() if table in (None, law.table)]


def get(name: str, *, table: int | None = None) -> Law:
    """Find a law by name or by the paper's code. `table` settles СП₂ and СП₄."""
    text = name.strip()
    if text.lower() in _LAWS:
        return _LAWS[text.lower()]
    code = text.upper().translate(_LOOK_ALIKES)
    found = [
        law
        for law in _LAWS.values()
        if law.code and law.code.translate(_LOOK_ALIKES) == code
    ]
    if len(found) > 1 and table is not None:
        found = [law for law in found if law.table == table]
    if len(found) > 1:
        raise DesignError(
            f"{text} names two laws: write {found[0].name} or {found[1].name}"
        )
    if not found:
        raise DesignError(f"there is no law called {text!r}. {suggest(text, _LAWS)}")
    return found[0]
