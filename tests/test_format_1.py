"""What format 1 promises. A file that a user has stored opens in every later release.

Never edit the machine files in format_1/, or remove a name from the results beside
them. A result's value may change only to correct a fault.
"""

import json
from importlib import import_module
from pathlib import Path

import pytest

from pressmech import load
from pressmech.machines import KINDS

FOLDER = Path(__file__).parent / "format_1"
PROMISED = {
    "pressmech": "DesignError Motion laws load",
    "pressmech.files": "dumps load",
    "pressmech.laws": "Law get names",
    "pressmech.linkages": "four_bar geneva slider_crank",
    "pressmech.machine": "Machine",
    "pressmech.machines": "KINDS",
    "pressmech.machines.chopper_folder": "ChopperFolder",
    "pressmech.machines.cylinder_drive": "CylinderDrive",
    "pressmech.machines.fan_delivery": "FanDelivery",
    "pressmech.machines.knife_drive": "KnifeDrive",
    "pressmech.machines.swing_gripper": "SwingGripper",
}


def stored(kind):
    results = json.loads((FOLDER / f"{kind}.json").read_text(encoding="utf-8"))
    return load(FOLDER / f"{kind}.toml"), results


@pytest.mark.parametrize("kind", KINDS)
def test_a_stored_file_gives_its_stored_results(kind):
    machine, results = stored(kind)
    summary = {name: machine.summary()[name] for name in results["summary"]}
    assert summary == pytest.approx(results["summary"], rel=1e-5)
    assert set(results["curves"]) <= set(machine.curves())
    assert set(results["outlines"]) <= set(machine.outlines())


@pytest.mark.parametrize("kind", KINDS)
def test_a_key_that_was_left_out_keeps_its_default(kind):
    machine, results = stored(kind)
    defaults = {key.name: key.default for key in machine.keys()}
    assert {name: defaults[name] for name in results["defaults"]} == results["defaults"]


@pytest.mark.parametrize("module", PROMISED)
def test_the_promised_names_are_exported(module):
    assert set(PROMISED[module].split()) <= set(import_module(module).__all__)
