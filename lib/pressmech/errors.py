"""The one error that a bad design raises, and the checks that raise it."""

import reprlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressmech.text import Message, tr

__all__ = ["DesignError"]


class DesignError(ValueError):
    """A design that cannot work. The message names the cause and what would work."""

    @property
    def id(self) -> str:
        """What kind of refusal this is, in any language."""
        return getattr(self.args and self.args[0], "id", "")

    @property
    def values(self) -> dict[str, Any]:
        """The values that the message states."""
        return getattr(self.args and self.args[0], "values", {})


def refusal(id: str, template: str, /, **values: Any) -> DesignError:
    """The error to raise. `template` and `values` are as for `tr`."""
    return DesignError(Message(id, template, **values))


def reworded(error: DesignError, text: str, /, **values: Any) -> Message:
    """The error's message in other words, with its id and values, and any more values."""
    message = Message(error.id, "{text}", text=text)
    message.values = error.values | values
    return message


@contextmanager
def at(place: str, **values: Any) -> Iterator[None]:
    """Start any DesignError's message with where it arose. Its id and values stay."""
    try:
        yield
    except DesignError as error:
        raise DesignError(reworded(error, f"{place}: {error}", **values)) from None


def finite(name: str, value: ArrayLike) -> NDArray[np.float64]:
    """Return `value` as an array of finite floats."""
    if np.ma.is_masked(value):
        raise refusal(
            "masked-array",
            "{name} has masked values, and the mask would be lost. Pass only the "
            "unmasked ones, as x.compressed().",
            name=name,
        )
    try:
        # Objects pass if they have a float value, as fractions and sympy's numbers do.
        numeric = value is not None and np.asarray(value).dtype.kind in "iufO"
        array = np.asarray(value, dtype=float) if numeric else None
    except (TypeError, ValueError, OverflowError):
        array = None
    if array is None:
        raise refusal(
            "not-numeric", "{name} must be a number or an array of them, not {value}",
            name=name, value=reprlib.repr(value),
        )  # fmt: skip
    if not np.isfinite(array).all():
        raise refusal(
            "not-finite", "{name} must be a finite number, not nan or infinity", name=name
        )
    return array


def positive(name: str, value: ArrayLike) -> NDArray[np.float64]:
    """Return `value` as an array of finite floats above zero."""
    array = finite(name, value)
    if not (array > 0).all():
        raise refusal(
            "not-positive", "{name} must be greater than 0, not {value:.15g}",
            name=name, value=array.min(),
        )  # fmt: skip
    return array


def not_negative(name: str, value: ArrayLike) -> NDArray[np.float64]:
    array = finite(name, value)
    if (array < 0).any():
        raise refusal(
            "negative", "{name} must be 0 or more, not {value:g}", name=name, value=array.min()
        )
    return array


def common_shape(**arrays: NDArray[np.float64]) -> tuple[int, ...]:
    """The shape to which the named arguments broadcast."""
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = ", ".join(f"{name} {x.shape}" for name, x in arrays.items() if x.ndim)
        raise refusal(
            "shapes",
            "these shapes do not broadcast together: {shapes}. To try every value of "
            "one argument with every value of another, make one a column: x[:, None]",
            shapes=shapes,
        ) from None


def suggest(word: str, known: Iterable[str]) -> str:
    """Say which of `known` was probably meant, or else list them."""
    names = list(known)
    nearest = get_close_matches(word.lower(), names)
    if nearest:
        return tr("Did you mean {name}?", name=nearest[0])
    return tr("Use one of: {names}.", names=", ".join(names))
