import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from quatviz import Quaternion, RotationError
from quatviz.core.euler import CONVENTIONS, from_euler, to_euler
from tests.rotations import AWKWARD, about, apart, random_units, scipy_of

every_convention = pytest.mark.parametrize("convention", CONVENTIONS.values(), ids=CONVENTIONS)


def scipy_name(convention):
    return convention.axes.upper() if convention.intrinsic else convention.axes


def test_rotations_are_active_right_handed_and_compose_right_to_left():
    about_x, about_z = (Quaternion.from_axis_angle(axis, 90, degrees=True) for axis in ((1, 0, 0), (0, 0, 1)))
    assert_allclose(about_z.rotate((1, 0, 0)), (0, 1, 0), atol=1e-15)
    assert_allclose(about_z.to_matrix()[:, 0], (0, 1, 0), atol=1e-15)
    assert_allclose((about_x * about_z).rotate((1, 0, 0)), (0, 0, 1), atol=1e-15)


def test_matrices_against_rodrigues_in_mpmath():
    for axis, angle in AWKWARD:
        with mpmath.workdps(40):
            x, y, z = mpmath.matrix(axis) / mpmath.norm(mpmath.matrix(axis))
            skew = mpmath.matrix([[0, -z, y], [z, 0, -x], [-y, x, 0]])
            exact = mpmath.eye(3) + mpmath.sin(angle) * skew + (1 - mpmath.cos(angle)) * skew * skew
        exact = np.array(exact.tolist(), float)
        q = Quaternion.from_axis_angle(3 * axis, angle)
        assert_allclose(q.to_matrix(), exact, rtol=0, atol=2e-15)
        assert apart(Quaternion.from_matrix(exact), q) < 2e-15


def test_axis_and_angle_come_back_with_all_their_digits():
    for axis, angle in AWKWARD:
        q = Quaternion.from_rotation_vector(axis * angle)
        assert apart(q, Rotation.from_rotvec(axis * angle)) < 2e-15
        assert_allclose(q.to_rotation_vector(), axis * angle, rtol=1e-13)
        assert q.to_axis_angle()[1] == pytest.approx(angle, rel=1e-14, abs=0)


def test_a_matrix_still_holds_the_smallest_turn():
    matrix = Quaternion.from_axis_angle((0, 0, 1), 1e-16).to_matrix()
    assert Quaternion.from_matrix(matrix).to_axis_angle()[1] == pytest.approx(1e-16, rel=1e-14, abs=0)


def test_the_sign_is_kept():
    axis, angle = (-Quaternion.from_axis_angle((0, 0, 1), 60, degrees=True)).to_axis_angle(degrees=True)
    assert (axis.tolist(), angle) == ([0, 0, -1], pytest.approx(300))
    assert Quaternion(-1, 0, 0, 0).to_axis_angle()[1] == math.tau


def test_degrees_are_exact_at_half_turns_and_agree_with_radians():
    exact = {180: (0, 0, 1, 0), 360: (-1, 0, 0, 0), -180: (0, 0, -1, 0), 540: (0, 0, -1, 0), 720e12: (1, 0, 0, 0)}
    for degrees, wxyz in exact.items():
        assert Quaternion.from_axis_angle((0, 2, 0), degrees, degrees=True) == Quaternion(*wxyz)
    for degrees in range(-1000, 1000, 37):
        half = math.radians(degrees) / 2
        turned = Quaternion.from_axis_angle((0, 2, 0), degrees, degrees=True)
        assert_allclose(turned.wxyz, (math.cos(half), 0, math.sin(half), 0), atol=1e-14)


def test_rotate_normalises_and_is_the_sandwich():
    vectors = np.random.default_rng(1).normal(size=(5, 3))
    for wxyz in random_units(20):
        q = Quaternion(*wxyz)
        assert_allclose((7 * q).rotate(vectors), scipy_of(wxyz).apply(vectors), atol=1e-14)
        assert_allclose((q * Quaternion(0, *vectors[0]) * q.conjugate()).wxyz[1:], q.rotate(vectors[0]), atol=1e-14)


@pytest.mark.parametrize("decimals", [2, 3, 6])
def test_a_rounded_matrix_goes_to_the_nearest_rotation(decimals):
    for wxyz in random_units(30):
        rounded = scipy_of(wxyz).as_matrix().round(decimals)
        nearest, _ = Rotation.align_vectors(rounded.T, np.eye(3))
        assert apart(Quaternion.from_matrix(rounded), nearest) < 1e-12


def test_one_degree_survives_a_diagonal_rounded_to_one():
    rounded = about((0, 0, 1), 1).as_matrix().round(3)
    assert Quaternion.from_matrix(rounded).to_axis_angle(degrees=True)[1] == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(
    ("diagonal", "cause"),
    [
        ((1, 1, -1), "reflection"),
        ((-1, -1, -1), "reflection"),
        ((1, 1, 0), "singular"),
        ((0, 0, 0), "singular"),
        ((1, 1, 1.11), "scale"),
        ((1e-200,) * 3, "scale"),
        ((1e200,) * 3, "scale"),
        ((1, 1, math.nan), "NaN"),
    ],
)
def test_other_matrices_are_refused(diagonal, cause):
    with pytest.raises(RotationError, match=cause):
        Quaternion.from_matrix(about((1, 2, 3), 50).as_matrix() * diagonal)


@every_convention
def test_euler_angles_against_scipy(convention):
    units = random_units(200)
    angles = scipy_of(units).as_euler(scipy_name(convention))
    assert_allclose(to_euler(units, convention), angles, rtol=0, atol=1e-12)
    assert apart(from_euler(angles, convention), units).max() < 1e-14


@every_convention
def test_euler_angles_give_the_rotation_back_at_and_near_gimbal_lock(convention):
    locks = (0, math.pi) if convention.repeats_axis else (-math.pi / 2, math.pi / 2)
    names = {"axes": convention.axes, "intrinsic": convention.intrinsic}
    for lock in locks:
        for offset in (0, 1e-16, -1e-14, 1e-13, -1e-11, 1e-8, -1e-6):
            truth = Rotation.from_euler(scipy_name(convention), (0.7, lock + offset, -2.9))
            angles = Quaternion.from_xyzw(truth.as_quat()).to_euler(**names)
            assert apart(Rotation.from_euler(scipy_name(convention), angles), truth) < 1e-13
            assert offset != 0 or angles[2] == 0


def test_euler_angles_in_degrees():
    q = Quaternion.from_euler((40, -25, 110), "zyx", intrinsic=True, degrees=True)
    assert apart(q, about((0, 0, 1), 40) * about((0, 1, 0), -25) * about((1, 0, 0), 110)) < 1e-15
    assert_allclose((-3 * q).to_euler("xyz", intrinsic=False, degrees=True), (110, -25, 40))
