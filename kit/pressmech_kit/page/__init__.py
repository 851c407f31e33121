"""What a notebook shows: prose with numbers, figures, equations, tables and exercises."""

from pressmech.text import tr
from pressmech_kit.page.exercise import check, solution
from pressmech_kit.page.figure import show
from pressmech_kit.page.text import answers, equation, inputs, results, say, table
from pressmech_kit.page.work import protect

__all__ = [
    "answers",
    "check",
    "equation",
    "inputs",
    "protect",
    "results",
    "say",
    "show",
    "solution",
    "table",
    "tr",
]
