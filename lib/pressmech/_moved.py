"""Keep the first release's import paths working. Nothing in the project uses them."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

from pressmech import files
from pressmech.machines import KINDS

# Old name in `pressmech`: new name in `pressmech_kit`. A package stands for its modules.
MOVED = {
    **{name: name for name in ("book", "cli", "pdf", "report")},
    **{name: name for name in ("course", "figures", "page", "record")},
    "figures.live": "live",
    "figures.primer": "topics.primer",
    "figures.print_shop": "topics.print_shop",
    "figures.cylinder_drive_sketches": "papers.cylinder_drive.sketches",
    "figures.fan_delivery_chapter": "papers.fan_delivery.sketches",
    **{
        old.format(paper): f"papers.{paper}.{new}"
        for paper in (kind.replace("-", "_") for kind in KINDS)
        for old, new in {
            "figures.{}": "drawings",
            "figures.{}_live": "live",
            "record.{}": "claims",
            "course.{}": "assignment",
        }.items()
    },
}


def _new_name(old: str) -> str | None:
    top, _, name = old.partition(".")
    package, _, module = name.rpartition(".")
    if top == "pressmech" and name in MOVED:
        return f"pressmech_kit.{MOVED[name]}"
    if top == "pressmech" and package in MOVED and module != "__main__":
        return f"pressmech_kit.{MOVED[package]}.{module}"
    return None


class _Forwarder:
    """Finds an old name, and loads a module that hands every lookup to the new one."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if _new_name(name) is None:
            return None
        is_package = name.rpartition(".")[2] in ("course", "figures", "live", "page", "record")
        return ModuleSpec(name, self, origin=name, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        new = import_module(str(_new_name(module.__name__)))
        vars(module).update(__getattr__=new.__getattribute__, __dir__=new.__dir__)

    def get_code(self, name: str) -> CodeType:
        """What `python -m OLD` runs."""
        run = f"import runpy; runpy.run_module({_new_name(name)!r}, run_name='__main__', alter_sys=True)"
        return compile(run, name, "exec")


def _from_files(name: str) -> Any:
    if name not in ("allowed", "template"):
        raise AttributeError(f"module 'pressmech.files' has no attribute {name!r}")
    return getattr(import_module("pressmech_kit.starter"), name)


sys.meta_path.append(_Forwarder())
vars(files)["__getattr__"] = _from_files
