import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

from quatviz import Quaternion, RotationError, misorientation
from quatviz.core import distribution
from tests.rotations import AWKWARD, apart, random_units, scipy_of


def exact_angle(p, q):
    with mpmath.workdps(80):
        p, q = mpmath.matrix(p.wxyz), mpmath.matrix(q.wxyz)
        return float(2 * mpmath.acos(min(abs(mpmath.fdot(p, q)) / mpmath.norm(p) / mpmath.norm(q), 1)))


def test_it_is_the_world_turn_from_p_to_q():
    for p, q in zip(random_units(100, 1), random_units(100, 2), strict=True):
        found = misorientation(Quaternion(*3 * p), Quaternion(*q / 7))
        assert_allclose(found.axis * found.angle, (scipy_of(q) * scipy_of(p).inv()).as_rotvec(), atol=1e-14)
        assert apart(found.rotation * Quaternion(*p), q) < 1e-14
        assert found.rotation.w >= 0


@pytest.mark.parametrize("start", [(1, 0, 0, 0), random_units(1)[0]])
def test_every_angle_keeps_its_digits(start):
    p = Quaternion(*start)
    for axis, angle in AWKWARD:
        q = Quaternion.from_axis_angle(axis, angle) * p
        for signed in (q, -q):
            assert misorientation(p, signed).angle == pytest.approx(exact_angle(p, q), rel=1e-13, abs=1e-30)


def test_sizes_do_not_matter_but_zero_is_refused():
    p, q = Quaternion(1e-200, 0, 0, 0), Quaternion(1e200, 1e200, 0, 0)
    assert misorientation(p, q).angle == pytest.approx(math.pi / 2)
    with pytest.raises(RotationError, match="q is the zero"):
        misorientation(p, 0 * q)


def test_the_density_and_its_integral():
    assert distribution.density(math.pi / 2) == pytest.approx(1 / math.pi)
    for angle in np.linspace(0, math.pi, 7):
        assert distribution.cumulative(angle) == pytest.approx(integrate.quad(distribution.density, 0, angle)[0])
    assert distribution.cumulative(math.radians(132.35)) == pytest.approx(0.5, abs=1e-4)
