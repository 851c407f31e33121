"""What a notebook shows: captioned figures, equations and tables."""

from pressmech.page.figure import show
from pressmech.page.text import answers, equation, inputs, results, table

__all__ = ["answers", "equation", "inputs", "results", "show", "table"]
