"""One folder a paper, named after its kind. The registry is `pressmech.machines`."""

from importlib import import_module
from types import ModuleType

from pressmech.machines import module_name

__all__: list[str] = []


def part(kind: str, name: str) -> ModuleType:
    """A paper's `drawings`, `claims` or `assignment`."""
    return import_module(f"{__name__}.{module_name(kind)}.{name}")
