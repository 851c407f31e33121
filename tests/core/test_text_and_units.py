"""Templates, messages, and the units in which names end."""

import copy
import pickle
from dataclasses import dataclass

import numpy as np
import pytest

from pressmech import DesignError, laws, load
from pressmech.linkages import slider_crank
from pressmech.machine import Machine, key
from pressmech.machines import EXAMPLES
from pressmech.text import Message, paragraphs, tr
from pressmech.units import unit


def test_fields_are_filled_and_latex_keeps_its_braces():
    text = tr(r"{a:.1f} and $\frac{a}{b} = {a:.0f}$, φ_{max}, {b}", a=-2.0, b="{a}")
    assert text == r"−2.0 and $\frac{a}{b} = -2$, φ_{max}, {a}"
    assert tr("{x:.1f}", x=-0.01) == "0.0"


def test_wrapping_does_not_change_an_entry():
    text = "# Head\n\none\n  two\n\n- a\n  b\n- c\n\n```\nx\n\ny\n```"
    assert paragraphs(text) == ["# Head", "one two", "- a b\n- c", "```\nx\n\ny\n```"]


def test_a_message_is_a_string_that_keeps_its_id_through_a_copy():
    message = Message("gap", "The gap is {gap:g} {mm}.", gap=-1.5)
    for other in (
        message,
        copy.deepcopy(message),
        pickle.loads(pickle.dumps(DesignError(message))).args[0],
    ):
        assert (other, other.id, other.values) == (
            "The gap is -1.5 {mm}.",
            "gap",
            {"gap": -1.5},
        )
    assert (DesignError("plain").id, DesignError().values) == ("", {})


@pytest.mark.parametrize(
    ("name", "symbol"),
    [
        ("power_w", "W"),
        ("swing_j", "J"),
        ("stress_mpa", "MPa"),
        ("rate_n_per_mm", "N/mm"),
        ("torque_n_m", "N·m"),
        ("cutoff_per_width", ""),
    ],
)
def test_a_name_ends_in_its_unit(name, symbol):
    assert unit(name) == symbol


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("stiffness_n_mm", None),
        ("force_kn", None),
        ("length_m", ""),
        ("length_feet", None),
        ("rod_mm", "N"),
        ("rod_mm", ""),
    ],
)
def test_a_wrong_or_unknown_unit_fails_where_the_key_is_declared(name, stated):
    body = {"__annotations__": {name: float}, name: key("a size", unit=stated)}
    with pytest.raises(TypeError, match=name):
        dataclass(frozen=True, kw_only=True)(type("Toy", (Machine,), body))


@pytest.mark.parametrize(
    ("changes", "meant"),
    [
        ({"crank_mm": 0.06, "rod_mm": 0.3, "pile_mm": 0.08}, "60"),
        ({"cycles_per_minute": 1800}, "30"),
    ],
)
def test_a_value_in_the_wrong_unit_draws_a_warning_with_the_likely_one(changes, meant):
    warning = load("trimmer").replace(**changes).warnings()[0]
    assert warning.id == "unusual-value" and f" {meant}." in warning.values["advice"]


@pytest.mark.parametrize("name", EXAMPLES.values())
def test_every_size_and_speed_has_a_usual_range_that_holds_its_slider(name):
    machine = load(name)
    for spec in machine.keys():
        if spec.required and spec.unit in ("mm", "/min", "/h"):
            assert spec.unusual(getattr(machine, spec.name) / 1000), spec.name
        assert not any(map(spec.unusual, (spec.slider or ())[:2])), spec.name


@pytest.mark.parametrize(
    "function", [laws.get("cycloidal"), lambda x: slider_crank(x, crank=1, rod=3)]
)
def test_a_mask_is_never_dropped(function):
    with pytest.raises(DesignError) as refusal:
        function(np.ma.array([0.1, 0.2], mask=[False, True]))
    assert refusal.value.id == "masked-array"
    assert function(np.ma.array([0.1, 0.2])).position.shape == (2,)
