import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from pressmech import DesignError
from pressmech.errors import common_shape, finite, positive, suggest


def refusal(check, *args, **arrays):
    with pytest.raises(DesignError) as caught:
        check(*args, **arrays)
    return str(caught.value)


def test_a_design_error_is_a_value_error():
    assert issubclass(DesignError, ValueError)


@pytest.mark.parametrize(
    "value", [3, 3.0, np.uint8(3), np.float32(3), Fraction(6, 2), Decimal(3), [3]]
)
def test_any_kind_of_real_number_becomes_a_float(value):
    array = positive("rod", value)
    assert array == 3 and array.dtype == np.float64


@pytest.mark.parametrize("value", ["3", None, True, 1j, [1, [2, 3]], {"mm": 3}, b"3"])
def test_what_is_no_number_is_refused(value):
    expected = f"rod must be a number or an array of them, not {value!r}"
    assert refusal(finite, "rod", value) == expected


@pytest.mark.parametrize("value", [10**400, ["3"] * 1000, "x" * 1000], ids=type)
def test_a_long_value_is_cut_short(value):
    assert len(refusal(finite, "rod", value)) < 100


@pytest.mark.parametrize("value", [np.nan, -np.inf, [1, np.inf]])
def test_nan_and_infinity_are_refused(value):
    expected = "rod must be a finite number, not nan or infinity"
    assert refusal(positive, "rod", value) == expected


def test_positive_names_the_worst_value():
    assert positive("rod", 1e-300) > 0
    assert refusal(positive, "rod", 0) == "rod must be greater than 0, not 0"
    assert refusal(positive, "rod", [2, -3, -1]) == "rod must be greater than 0, not -3"


def test_common_shape():
    assert common_shape(a=np.ones(3), b=np.ones((2, 1))) == (2, 3)
    assert refusal(common_shape, a=np.ones(3), b=np.ones(()), c=np.ones(2)) == (
        "these shapes do not broadcast together: a (3,), c (2,). To try every value of "
        "one argument with every value of another, make one a column: x[:, None]"
    )


def test_suggest_gives_the_nearest_word_or_all():
    known = ["crank_mm", "rod_mm", "rods_mm"]
    assert suggest("ROD_M", iter(known)) == "Did you mean rod_mm?"
    assert suggest("zzz", iter(known)) == "Use one of: crank_mm, rod_mm, rods_mm."


def test_the_core_loads_neither_matplotlib_nor_sympy():
    code = (
        "import sys, pressmech, pressmech.linkages\n"
        "for name in '2pok-84', 'swing-gripper', 'pp-70', 'pog-168':\n"
        "    pressmech.load(name).summary()\n"
        "print(sorted({'matplotlib', 'sympy', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"['numpy']"
