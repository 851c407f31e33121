"""One module or package a paper. None imports another."""

from importlib import import_module

from pressmech.errors import refusal, suggest
from pressmech.machine import Machine

__all__ = ["KINDS"]

# The registry: each kind, and the bundled machine that stands for it.
EXAMPLES = {
    "chopper-folder": "2pok-84",
    "knife-drive": "trimmer",
    "swing-gripper": "swing-gripper",
    "cylinder-drive": "pp-70",
    "fan-delivery": "pog-168",
}
KINDS = tuple(EXAMPLES)


def module_name(kind: str) -> str:
    """The name of a kind's module here, and of its folder in the kit."""
    if kind not in KINDS:
        raise refusal(
            "unknown-kind", "kind cannot be {kind}. {advice}",
            kind=repr(kind), advice=suggest(kind, KINDS),
        )  # fmt: skip
    return kind.replace("-", "_")


def machine_class(kind: str) -> type[Machine]:
    """The record of a kind: KnifeDrive for knife-drive."""
    module = import_module(f"{__name__}.{module_name(kind)}")
    return getattr(module, kind.title().replace("-", ""))
