import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from quatviz import RotationError
from quatviz.core.euler import CONVENTIONS
from quatviz.model.orientation import Orientation
from tests.rotations import about

START = Orientation.about((1, 2, 2), 1.0)
IDENTITY = START.with_angle(0)


@pytest.mark.parametrize(
    "orientation",
    [
        *(START.with_angle(math.radians(angle)).negated() for angle in (-720, -400, -10, 0, 359, 360, 720)),
        START.conjugated(),
        START.with_typed_quaternion((-1, 1, 0, 0)),
        START.with_component(2, -1),
        IDENTITY.with_component(0, -1),
        START.with_euler((7, -8, 9), CONVENTIONS["extrinsic-zxz"]),
        START.with_matrix(about((1, 0, 0), 170).as_matrix()),
    ],
)
def test_the_quaternion_always_matches_the_axis_and_angle(orientation):
    half = orientation.angle / 2
    assert_allclose(orientation.wxyz, (math.cos(half), *math.sin(half) * np.array(orientation.axis)), atol=1e-15)
    assert abs(orientation.angle) <= 4 * math.pi


def test_the_quaternion_is_continuous_along_the_angle():
    path = np.array([START.with_angle(math.radians(angle)).wxyz for angle in range(-720, 721)])
    assert np.abs(np.diff(path, axis=0)).max() < 0.009
    assert_allclose(path[720 + 360], (-1, 0, 0, 0), atol=1e-15)


def test_the_axis_survives_no_turn():
    for still in (IDENTITY, START.with_typed_quaternion((2, 0, 0, 0)), START.with_matrix(np.eye(3))):
        assert_allclose(still.with_angle(1.0).wxyz, START.wxyz)


def test_a_slider_rescales_the_other_three():
    halves = START.with_typed_quaternion((1, 1, -1, 1))
    assert_allclose(halves.with_component(1, 0).wxyz, np.array((1, 0, -1, 1)) / math.sqrt(3))
    assert_allclose(IDENTITY.with_component(0, 0.8).wxyz, (0.8, 0.2, 0.4, 0.4))


def test_an_angle_out_of_range_names_its_equal():
    with pytest.raises(RotationError, match="280° gives the same"):
        START.with_angle(math.radians(1000))
