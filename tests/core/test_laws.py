import pickle
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from pressmech import DesignError, laws

K = np.linspace(0, 1, 8001)
HALF = K[:4001]
SINE, TRAPEZOID = 4 * pi**2 / (4 + pi), 8 * pi / (2 + pi)

# The paper's code and table, the acceleration up to half time, B and C.
KNOWN = {
    "poly-4567": (
        *("П₅", 1, lambda k: 420 * k**2 - 1680 * k**3 + 2100 * k**4 - 840 * k**5),
        *(35 / 16, 84 * sqrt(5) / 25),
    ),
    "cycloidal": ("С₀", 1, lambda k: 2 * pi * np.sin(2 * pi * k), 2, 2 * pi),
    "poly-345": (
        "Ш",
        1,
        lambda k: 60 * k - 180 * k**2 + 120 * k**3,
        15 / 8,
        10 / 3**0.5,
    ),
    "symmetric-parabola-2": ("СП₂", 1, lambda k: 96 * k * (0.5 - k), 2, 6),
    "symmetric-parabola-4": ("СП₄", 1, lambda k: 5 * (1 - (4 * k - 1) ** 4), 2, 5),
    "harmonic": ("К", 2, lambda k: pi**2 / 2 * np.cos(pi * k), pi / 2, pi**2 / 2),
    "parabola-2": ("СП₂", 2, lambda k: 4.8 * (1 - 4 * k**2), 8 / 5, 4.8),
    "parabola-3": ("СП₃", 2, lambda k: 40 / 9 * (1 - 8 * k**3), 5 / 3, 40 / 9),
    "parabola-4": ("СП₄", 2, lambda k: 30 / 7 * (1 - 16 * k**4), 12 / 7, 30 / 7),
    "parabola-5": ("СП₅", 2, lambda k: 4.2 * (1 - 32 * k**5), 7 / 4, 4.2),
    "parabola-6": ("СП₆", 2, lambda k: 112 / 27 * (1 - 64 * k**6), 16 / 9, 112 / 27),
    "modified-sine": (
        *(
            "",
            None,
            lambda k: SINE * np.sin(pi * np.interp(8 * k, [0, 1, 4], [0, 0.5, 1])),
        ),
        *(SINE / pi, SINE),
    ),
    "modified-trapezoid": (
        *(
            "",
            None,
            lambda k: TRAPEZOID * np.sin(pi / 2 * np.minimum(1, 2 - abs(8 * k - 2))),
        ),
        *(2, TRAPEZOID),
    ),
}
every_law = pytest.mark.parametrize("name", KNOWN)


def refusal(call, *args, **options):
    with pytest.raises(DesignError) as caught:
        call(*args, **options)
    return str(caught.value)


def test_names():
    assert laws.names() == list(KNOWN)
    assert laws.names(1) == list(KNOWN)[:5]
    assert laws.names(2) == list(KNOWN)[5:11]
    assert refusal(laws.names, 3) == "table must be 1 or 2, not 3"


@every_law
def test_law_has_its_published_acceleration_and_peaks(name):
    law, (code, table, acceleration, b, c) = laws.get(name), KNOWN[name]
    assert (law.name, law.code, law.table) == (name, code, table)
    assert np.allclose(law(HALF).acceleration, acceleration(HALF), rtol=0, atol=1e-12)
    assert (law.peak_velocity, law.peak_acceleration) == approx((b, c), rel=1e-13)
    assert np.abs(law(K)).max(axis=1) == approx([1, b, c], rel=1e-6)


@every_law
def test_rise_is_exactly_one_between_two_rests(name):
    law = laws.get(name)
    assert law(0)[:2] == (0, 0) and law(1)[:2] == (1, 0)
    for beyond in (1e-9, 0.3, 1e300):
        assert law(-beyond) == (0, 0, 0) and law(1 + beyond) == (1, 0, 0)
    assert law(1).acceleration == -law(0).acceleration


@every_law
def test_no_jump_at_any_join(name):
    joins = np.arange(1, 8) / 8
    before, at, after = (laws.get(name)(joins + step) for step in (-1e-13, 0, 1e-13))
    assert np.allclose([before, after], [at, at], rtol=0, atol=1e-10)


@every_law
def test_each_column_is_the_integral_of_the_next(name):
    motion = np.array(laws.get(name)(K))
    integrals = np.cumsum(motion[1:, 1:] + motion[1:, :-1], axis=1) * K[1] / 2
    assert np.allclose(integrals, motion[:2, 1:], rtol=0, atol=1e-6)


def test_shapes_follow_k():
    law = laws.get("modified-trapezoid")
    assert all(isinstance(part, float) for part in law(0.3))
    assert np.shape(law(np.zeros((2, 3)))) == (3, 2, 3)
    assert np.shape(law([])) == (3, 0)
    assert refusal(law, np.nan).startswith("k must be a finite number")


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("poly-4567", ["П₅", "п5", "Π5", "Poly 4567"]),
        ("cycloidal", ["С₀", "C0", "co", "СО", "C_0", " Cycloidal\n"]),
        ("poly-345", ["Ш", "ш", "W", "poly-3-4-5"]),
        ("harmonic", ["К", "K", "k", "Κ"]),
        ("parabola-3", ["СП₃", "CП3", "сп 3", "СП-3", "parabola–3"]),
        ("modified-sine", ["modified sine", "MODIFIED_SINE"]),
    ],
)
def test_a_law_is_found_however_it_is_typed(name, spellings):
    for table in (None, 1, 2):
        assert {laws.get(text, table=table).name for text in spellings} == {name}


@pytest.mark.parametrize("n", [2, 4])
def test_two_codes_need_their_table(n):
    assert laws.get(f"СП{n}", table=1).name == f"symmetric-parabola-{n}"
    assert laws.get(f"СП{n}", table=2).name == f"parabola-{n}"
    assert refusal(laws.get, f"СП{n}") == (
        f"СП{n} is ambiguous, as it names two laws: write symmetric-parabola-{n} "
        f"(Table 1) or parabola-{n} (Table 2)"
    )


def test_an_unknown_law_is_refused_with_a_hint():
    expected = "there is no law called 'cycloid'. Did you mean cycloidal?"
    assert refusal(laws.get, "cycloid") == expected
    assert "Use one of: poly-4567, " in refusal(laws.get, "")
    assert refusal(laws.get, 5) == "a law's name must be text, as 'cycloidal' is, not 5"


def test_a_law_is_a_frozen_value():
    law = laws.get("harmonic")
    assert {pickle.loads(pickle.dumps(law))} == {law}
    with pytest.raises(AttributeError):
        law.peak_velocity = 2
