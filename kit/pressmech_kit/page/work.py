"""Keep a student's cells from changing the names that the chapter uses."""

import builtins
import re
from typing import Any

import sympy as sp
from IPython.core.getipython import get_ipython

__all__: list[str] = []

# JupyterLab gives a new cell a UUID. `refresh` gives the chapter's cells other ids.
_NEW_CELL = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_WORK_CELL = re.compile(r"\bcheck\(\s*[\"']ex-")


class _Guard:
    """In a student's cells `Z = 6` holds, and in the chapter's cells Z is still a symbol."""

    def __init__(self, names: dict[str, Any]) -> None:
        self.names = names
        self.students: dict[str, Any] = {}
        self.added: set[str] = set()
        self.before: dict[str, Any] | None = None

    def pre_run_cell(self, info: Any) -> None:
        self.in_exercise = bool(_WORK_CELL.search(info.raw_cell))
        self.is_students = self.in_exercise or bool(
            _NEW_CELL.fullmatch(info.cell_id or "")
        )
        self.before = dict(self.names)
        if self.is_students:
            self.names.update(self.students)

    def post_run_cell(self, result: Any) -> None:
        if self.before is None:  # the cell that called protect()
            return
        before, names = self.before, self.names
        changed = [
            n for n, x in names.items() if n[0] != "_" and before.get(n, self) is not x
        ]
        # A runner may send no cell ids. No chapter turns one of its symbols into a number.
        self.is_students = self.is_students or any(
            isinstance(before.get(name), sp.Symbol)
            and isinstance(names[name], int | float)
            for name in changed
        )
        for name in changed:
            if not self.is_students:
                self.added.discard(name)
            elif (
                name == "machine"
                and not self.in_exercise
                and "machine" not in self.students
            ):
                continue  # a new cell may change the chapter's machine
            elif name in before and name not in self.added:
                self.students[name], names[name] = names[name], before[name]
            elif hasattr(builtins, name):
                self.students[name] = names.pop(name)
            else:
                self.added.add(name)


def protect() -> None:
    """From here on, work in an exercise's cell or a new cell cannot break the chapter."""
    if (shell := get_ipython()) is None:
        return
    guard = _Guard(shell.user_ns)
    for event in ("pre_run_cell", "post_run_cell"):
        for old in list(shell.events.callbacks[event]):
            if isinstance(getattr(old, "__self__", None), _Guard):
                shell.events.unregister(event, old)
        shell.events.register(event, getattr(guard, event))
