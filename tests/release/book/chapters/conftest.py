"""Closes a hole in nbval, which passes a cell that has no stored run to compare with."""

import os

import pytest

# The outputs were stored with this set, as the book is built: benches make no widgets.
os.environ["PRESSMECH_STATIC"] = "1"


def pytest_runtest_call(item):
    cell = getattr(item, "cell", None)
    if cell is not None and cell.source.strip() and cell.execution_count is None:
        pytest.fail(
            "This cell has no stored output. Run: python tasks.py refresh",
            pytrace=False,
        )
