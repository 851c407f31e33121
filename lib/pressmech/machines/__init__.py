"""One module a paper. None imports another."""

from importlib import import_module

from pressmech.errors import DesignError, suggest
from pressmech.machine import Machine

__all__ = ["KINDS"]

KINDS = (
    "chopper-folder",
    "knife-drive",
    "swing-gripper",
    "cylinder-drive",
    "fan-delivery",
)


def module_name(kind: str) -> str:
    """The name of a kind's module in `machines`, `figures`, `record` and `course`."""
    if kind not in KINDS:
        raise DesignError(f"kind cannot be {kind!r}. {suggest(kind, KINDS)}")
    return kind.replace("-", "_")


def machine_class(kind: str) -> type[Machine]:
    """The record of a kind: KnifeDrive for knife-drive."""
    module = import_module(f"{__name__}.{module_name(kind)}")
    return getattr(module, kind.title().replace("-", ""))
