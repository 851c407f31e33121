"""The one error that a bad design raises, and the checks that raise it."""

from collections.abc import Iterable
from difflib import get_close_matches

import numpy as np
from numpy.typing import ArrayLike

from pressmech.motion import Array

__all__ = ["DesignError"]


class DesignError(ValueError):
    """A design that cannot work. The message names the cause and what would work."""


def finite(name: str, value: ArrayLike) -> Array:
    """Return `value` as an array of finite floats."""
    array = np.asarray(value)
    if array.dtype.kind not in "iuf":
        raise DesignError(f"{name} must be a number or an array of them, not {value!r}")
    if not np.isfinite(array).all():
        raise DesignError(f"{name} must be a finite number, not nan or infinity")
    return array.astype(float, copy=False)


def positive(name: str, value: ArrayLike) -> Array:
    """Return `value` as an array of finite floats above zero."""
    array = finite(name, value)
    if not (array > 0).all():
        raise DesignError(f"{name} must be greater than 0, not {array.min():g}")
    return array


def suggest(word: str, known: Iterable[str]) -> str:
    """Say which of `known` was probably meant, or else list them."""
    names = list(known)
    nearest = get_close_matches(word.lower(), names, n=1)
    return (
        f"Did you mean {nearest[0]}?" if nearest else f"Use one of: {', '.join(names)}."
    )
