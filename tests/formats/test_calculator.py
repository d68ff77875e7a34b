import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from quatviz import Quaternion, RotationError
from quatviz.formats.calculator import calculate
from quatviz.formats.expression import ExpressionError

VARIABLES = {"P": Quaternion(1, 2, 3, 4), "Q": Quaternion(5, 6, 7, 8)}
ROOT_HALF = 0.5**0.5


@pytest.mark.parametrize(
    ("text", "wxyz"),
    {
        "P*Q - Q*P": (0, -8, 16, -8),
        "(1+2i)(3-k)": (3, 6, 2, -1),
        "conj(P)": (1, -2, -3, -4),
        "norm(Q)²": (174, 0, 0, 0),
        "30 inv(P)": (1, -2, -3, -4),
        "exp(pi/4 k)": (ROOT_HALF, 0, 0, ROOT_HALF),
        "e^(45° k)": (ROOT_HALF, 0, 0, ROOT_HALF),
        "log(2j)": (math.log(2), 0, math.pi / 2, 0),
        "(2i)^0.5": (1, 1, 0, 0),
        "dot(P, Q)": (70, 0, 0, 0),
        "dot(1,2)": (2, 0, 0, 0),
        "ijk": (-1, 0, 0, 0),
        "QP*": (70, -8, 0, -16),
        "P* + P": (2, 0, 0, 0),
        "P*-Q": (60, -12, -30, -24),
        "i/j": (0, 0, 0, -1),
        "(1,2,3,4) - 0,5": (0.5, 2, 3, 4),
        "cos(60°) + 1e-3j": (0.5, 0, 0.001, 0),
    }.items(),
)
def test_values_worked_by_hand(text, wxyz):
    assert_allclose(calculate(text, VARIABLES).value.wxyz, wxyz, atol=1e-12)


def test_the_last_real_product_is_the_one_unfolded():
    p, q = VARIABLES.values()
    assert calculate("PQ", VARIABLES)[1:] == ((p, q), True)
    assert calculate("2(P*Q - Q*P)", VARIABLES)[1:] == ((q, p), False)
    assert calculate("2P", VARIABLES).factors is None


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("P/(Q-Q)", "division by zero", 1),
        ("1 + inv(0)", "division by zero", 4),
        ("P*R", "unknown name", 2),
        ("P^9^9", "overflow", 1),
        ("norm((1.7e308,1.7e308,0,0))", "overflow", 0),
        ("P^Q", "exponent", 1),
        ("sin(i)", "real number", 0),
        ("dot(P)", "two values", 0),
        ("(0,5)", "with a point", 0),
        ("P* Q", "multiply or conjugate", 1),
    ],
)
def test_an_error_has_a_cause_and_a_place(text, cause, position):
    with pytest.raises(ExpressionError, match=cause) as refusal:
        calculate(text, VARIABLES)
    assert refusal.value.position == position


def test_the_longest_chains_do_not_exhaust_the_stack():
    assert calculate("i" * 200, VARIABLES).value == Quaternion(1, 0, 0, 0)
    with pytest.raises(ExpressionError, match="limit is 200"):
        calculate("i" * 201, VARIABLES)


ATOMS = st.sampled_from(["0", "-1", "0.5", "1e308", "1e-320", "i", "P", "(1,2,3,4)", "pi"])
FORMS = [*(f"({{}}){sign}({{}})" for sign in "+-*/^"), "dot({},{})", "log({})", "exp({})", "inv({})", "unit({})", "{}°"]
WELL_FORMED = st.recursive(ATOMS, lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner))


@given(st.text() | st.text("0123456789+-*/^(),;. ijkPQe°²√") | WELL_FORMED)
def test_any_text_is_a_value_or_is_refused(text):
    try:
        assert all(map(math.isfinite, calculate(text, VARIABLES).value.wxyz))
    except RotationError as error:
        assert 0 <= error.position <= len(text)
