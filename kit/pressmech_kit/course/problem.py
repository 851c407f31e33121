"""One student's problem, with its worked answer. All text is plain Unicode."""

from typing import NamedTuple

__all__: list[str] = []


class Step(NamedTuple):
    """A question. `key` heads its CSV column; `working` has the numbers put in."""

    key: str
    question: str
    working: str
    value: float
    unit: str


class Problem(NamedTuple):
    """`given` names the machine's keys that the sheet shows."""

    title: str
    story: str
    given: tuple[str, ...]
    steps: tuple[Step, ...]
    hints: tuple[str, ...] = ()
