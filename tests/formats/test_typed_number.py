import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quatviz import RotationError
from quatviz.formats.expression import ExpressionError
from quatviz.formats.typed_number import read_angle, read_number


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "pi/3": math.pi / 3,
        "1/sqrt(2)": 0.5**0.5,
        "√2/2": 0.5**0.5,
        "45°": math.pi / 4,
        "0,5": 0.5,
        ",5": 0.5,
        "1e-3": 0.001,
        "−1,5E−2": -0.015,
        "\u00a02π ": math.tau,
        "-2^2": -4,
        "2^3^2": 512,
        "2**-1": 0.5,
        "3²×2": 18,
        "1-2-3": -4,
        "8/2/2": 2,
        "(1+sqrt(5))/2": (1 + 5**0.5) / 2,
        "COS(60°)": 0.5,
        "2(3+1)": 8,
    }.items(),
)
def test_numbers(text, value):
    assert read_number(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "in_degrees", "in_radians"),
    [
        ("45", 45, math.degrees(45)),
        ("45°", 45, 45),
        ("360/8 deg", 45, 45),
        ("pi/3", 60, 60),
        ("pi/3 rad", 60, 60),
        ("1 rad", math.degrees(1), math.degrees(1)),
        ("2acos(0.5)", 120, 120),
        ("acos(0.5)*180/pi", 60, math.degrees(60)),
        ("90° + 1", 91, 90 + math.degrees(1)),
    ],
)
def test_angles_in_either_kind_of_field(text, in_degrees, in_radians):
    assert math.degrees(read_angle(text, degrees=True).radians) == pytest.approx(in_degrees)
    assert math.degrees(read_angle(text, degrees=False).radians) == pytest.approx(in_radians)


def test_radians_that_were_only_implied_are_reported():
    assert [read_angle(text, degrees=True).implied_radians for text in ("pi/3", "1 rad", "60")] == [True, False, False]


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("9^9^9", "overflow", 1),
        ("1e999", "overflow", 0),
        ("1e200*1e200", "overflow", 5),
        ("1/(2-2)", "division by zero", 1),
        ("sqrt(-1)", "no real value", 0),
        ("(-8)^0.5", "no real value", 4),
        ("NaN", "not a number", 0),
        ("-inf", "infinity", 1),
        ("1 2", "two numbers", 2),
        ("1.2.3", "two numbers", 3),
        ("2*foo", "unknown name", 2),
        ("__import__('os')", "unexpected", 0),
        pytest.param("(" * 10_000, "too long", 500, id="brackets"),
        pytest.param("(" * 99 + "1" + ")" * 99, "nested", 31, id="nested"),
        pytest.param("-" * 150 + "1", "nested", 31, id="signs"),
    ],
)
def test_refusals(text, cause, position):
    with pytest.raises(ExpressionError, match=cause) as refusal:
        read_number(text)
    assert (refusal.value.position, refusal.value.unfinished) == (position, False)


@pytest.mark.parametrize("whole", ["-1/sqrt(2)", "2pi/3", ".5e-3", "45 deg"])
def test_no_keystroke_on_the_way_to_a_number_is_an_error(whole):
    for end in range(len(whole)):
        try:
            read_number(whole[:end])
        except ExpressionError as error:
            assert error.unfinished, whole[:end]


PIECES = [*"0123456789+-*/^().,e °√²", "pi", "sqrt(", "tan(", "log(", "acos(", "exp(", "rad", "1e308"]


@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_is_a_finite_angle_or_is_refused(text):
    try:
        assert math.isfinite(read_angle(text, degrees=True).radians)
    except RotationError as error:
        assert str(error)
