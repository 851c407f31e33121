"""Read and write machine files."""

import json
import os
import re
import tomllib
from pathlib import Path

from pressmech.machine import Machine
from pressmech.machines import machine_class
from pressmech.paths import data_dir

__all__ = ["dumps", "load"]

_SOURCE = re.compile(r"^(\w+)\s*=.*?#\s*((?:printed|inferred|assumed)\b.*?)\s*$", re.M)


def load(machine: str | os.PathLike[str]) -> Machine:
    """Read a bundled machine by name, or a TOML file by path."""
    bundled = data_dir() / "machines" / f"{machine}.toml"
    text = (bundled if bundled.is_file() else Path(machine)).read_text(encoding="utf-8")
    values = tomllib.loads(text)
    kind = machine_class(values.pop("kind"))
    return kind(
        **values, sources=dict.fromkeys(values, "given") | dict(_SOURCE.findall(text))
    )


def dumps(machine: Machine) -> str:
    """The text of a machine file that loads back as `machine`."""
    names = ["kind", "name", *(spec.name for spec in machine.keys())]
    values = {name: getattr(machine, name) for name in names}
    return "".join(
        f"{name} = {json.dumps(value, ensure_ascii=False)}\n"
        for name, value in values.items()
        if value is not None
    )
