"""The masses and the spring that the chapter on the cam assumes where a file has none."""

import dataclasses

from IPython.display import Markdown

from pressmech.machines.swing_gripper import SwingGripper
from pressmech.text import phrase
from pressmech_kit.page import inputs

__all__: list[str] = []

ASSUMED = {
    "arm_inertia_kg_m2": (0.1, phrase("assumed: about 3 kg at the grippers' radius")),
    "rocker_inertia_kg_m2": (0.03, phrase("assumed: about 2 kg at the roller")),
    "spring_preload_n": (1000, phrase("assumed: enough for the book's press")),
    "spring_rate_n_per_mm": (10, phrase("assumed: a plausible spring")),
    "roller_width_mm": (15, phrase("assumed: a plausible size")),
}
_ZERO_IF_LEFT_OUT = ("rocker_inertia_kg_m2", "spring_rate_n_per_mm")


def with_loads(machine: SwingGripper) -> SwingGripper:
    """`machine`, with assumed values for the loads that it does not give."""
    has_own = machine.arm_inertia_kg_m2 or machine.spring_preload_n
    added = {
        name: entry
        for name, entry in ASSUMED.items()
        if getattr(machine, name) is None
        and not (has_own and name in _ZERO_IF_LEFT_OUT)
    }
    filled = machine.replace(**{name: value for name, (value, _) in added.items()})
    sources = {name: source for name, (_, source) in added.items()}
    return dataclasses.replace(filled, sources={**machine.sources, **sources})


def load_inputs(machine: SwingGripper) -> Markdown:
    """The table of these inputs, without the note that they are not the bundled file's."""
    names = (name for name in ASSUMED if getattr(machine, name) is not None)
    return Markdown(inputs(machine, *names).data.partition("\n\n")[0])
