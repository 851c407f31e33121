import math
from dataclasses import MISSING, dataclass
from fractions import Fraction

import numpy as np
import pytest

from pressmech import DesignError
from pressmech.machine import Key, Machine, key, unit


def define():
    @dataclass(frozen=True, kw_only=True)
    class Toy(Machine):
        kind = "toy"

        rod_mm: float = key("the rod", symbol="l", slider=(1, 9, 0.5))
        slots: int = key("the slots", default=4, low=3, high=12)
        offset_mm: float = key("the offset", default=0.0, low=-math.inf)
        crank_mm: float | None = key("the crank", default=None)
        law: str = key("the law", default="harmonic", table=2)
        side: str = key("the side", default="left", choices=("left", "right"))
        label: str = key("a label", default="")
        chain: bool = key("the chain", default=False)

        def _check(self):
            if self.offset_mm > self.rod_mm:
                raise DesignError("too far")

    return Toy


@pytest.fixture
def toy():
    return define()(rod_mm=5, sources={"rod_mm": "printed: Table 1"})


def test_keys_describe_the_file(toy):
    rod, slots, _, crank, law, side, *_ = toy.keys()
    assert rod == Key(
        "rod_mm", float, "the rod", "l", MISSING, None, None, (1, 9, 0.5), None, ()
    )
    assert slots == Key("slots", int, "the slots", "", 4, 3, 12, None, None, ())
    assert (rod.required, rod.unit, crank.required) == (True, "mm", False)
    assert (crank.type, law.table, side.choices) == (float, 2, ("left", "right"))


@pytest.mark.parametrize(
    ("name", "expected"),
    {
        "speed_m_s": "m/s",
        "peak_m_s2": "m/s²",
        "torque_n_m": "N·m",
        "force_n": "N",
        "inertia_kg_m2": "kg·m²",
        "dwell_deg": "°",
        "slots": "",
    }.items(),
)
def test_a_name_ends_in_its_unit(name, expected):
    assert unit(name) == expected


@pytest.mark.parametrize(
    ("name", "given", "stored"),
    [
        ("rod_mm", 7, 7.0),
        ("rod_mm", np.float32(0.5), 0.5),
        ("rod_mm", Fraction(1, 4), 0.25),
        ("rod_mm", 1e-9, 1e-9),
        ("rod_mm", 1e9, 1e9),
        ("slots", 3.0, 3),
        ("slots", np.int64(12), 12),
        ("offset_mm", -2, -2.0),
        ("crank_mm", None, None),
        ("crank_mm", 2, 2.0),
        ("law", "CП4", "parabola-4"),
        ("side", " Right", "right"),
        ("label", " As Typed", " As Typed"),
        ("chain", np.True_, True),
        ("chain", False, False),
    ],
)
def test_a_value_is_stored_as_its_keys_type(toy, name, given, stored):
    value = getattr(toy.replace(**{name: given}), name)
    assert (value, type(value)) == (stored, type(stored))


SIZE = "must be a finite number, between 1e-09 and 1e+09 in size, not"


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        ("rod_mm", 0, "must be greater than 0, not 0"),
        ("rod_mm", -1.5, "must be greater than 0, not -1.5"),
        ("rod_mm", True, "must be a number, not true"),
        ("rod_mm", np.False_, "must be a number, not false"),
        ("rod_mm", "Five", "must be a number, not 'Five'"),
        ("rod_mm", None, "must be a number, not None"),
        ("rod_mm", [1] * 99, "must be a number, not [1, 1, 1, 1, 1, 1, ...]"),
        ("rod_mm", np.float64("nan"), f"{SIZE} nan"),
        ("offset_mm", -math.inf, f"{SIZE} -inf"),
        ("rod_mm", 1e-10, f"{SIZE} 1e-10"),
        ("rod_mm", 2 * 10**9, f"{SIZE} 2000000000"),
        pytest.param(
            "rod_mm", -(10**5000), f"{SIZE} a number of over 20 digits", id="long"
        ),
        ("slots", 4.0000001, "must be a whole number, not 4.0000001"),
        ("slots", 2, "must be at least 3, not 2"),
        ("slots", 13, "must be at most 12, not 13"),
        ("chain", 1, "must be true or false, not 1"),
        ("side", 1, "must be text in quotes, not 1"),
        ("side", "rigth", "cannot be 'rigth'. Did you mean right?"),
        ("name", 70, "must be text in quotes, not 70"),
    ],
)
def test_a_bad_value_is_refused_by_name(toy, name, value, complaint):
    with pytest.raises(DesignError) as caught:
        toy.replace(**{name: value})
    assert str(caught.value) == f"{name} {complaint}"


def test_a_bad_law_names_its_key(toy):
    with pytest.raises(DesignError, match=r"^law: there is no law called 'cycloid'"):
        toy.replace(law="cycloid")


def test_values_are_checked_together(toy):
    with pytest.raises(DesignError, match="too far"):
        toy.replace(offset_mm=6)


def test_an_unknown_key_gets_the_nearest(toy):
    for ask in (lambda: toy.replace(rod=3), lambda: toy.source("rod")):
        with pytest.raises(DesignError) as caught:
            ask()
        assert str(caught.value) == (
            "a toy has no key rod. Did you mean rod_mm? "
            "Your value must have its meaning and unit: the rod, mm."
        )


def test_sources_follow_the_values(toy):
    changed = toy.replace(slots=4, name="mine")
    assert changed.source("rod_mm") == "printed: Table 1"
    assert (toy.source("slots"), changed.source("slots")) == (
        "assumed: the default",
        "given",
    )
    assert toy.replace(rod_mm=6).source("rod_mm") == "given"
    assert type(toy)(rod_mm=5, slots=6).source("slots") == "given"


def test_a_machine_is_a_frozen_value(toy):
    assert {toy} == {type(toy)(rod_mm=5.0)}
    assert (toy.warnings(), toy.outlines()) == ([], {})
    with pytest.raises(AttributeError):
        toy.rod_mm = 6
