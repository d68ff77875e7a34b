"""A turn of θ about the unit axis n is the quaternion (cos θ/2, n sin θ/2)."""

import math
from typing import Any

import numpy as np

from quatviz.core import algebra
from quatviz.core.arrays import Array, cross, join, length, split, unit


def from_axis_angle(axis: Array, angle: Any) -> Array:
    """Axes (..., 3) of any length, and angles (...) in radians."""
    return algebra.from_polar(unit(axis, "the axis"), angle / 2)


def from_axis_degrees(axis: Array, angle: float) -> Array:
    """Whole half turns are taken out first, so 360° gives exactly −1 and huge angles lose nothing."""
    within_period = math.remainder(angle, 720)
    half_turns = round(within_period / 180)
    half_turn = join(0.0, *split(unit(axis, "the axis")))
    rest = from_axis_angle(axis, math.radians(within_period - 180 * half_turns))
    return algebra.multiply(algebra.power(half_turn, float(half_turns % 2)), rest) * (-1.0) ** (half_turns // 2)


def to_axis_angle(q: Array, fallback_axis: Array = algebra.X_AXIS) -> tuple[Array, Any]:
    """The angle lies in [0, 2π], so the sign of q is kept."""
    axis, phi = algebra.polar(q, fallback_axis)
    return axis, 2 * phi


def from_rotation_vector(vector: Array) -> Array:
    return algebra.exp(join(0.0, *split(vector / 2)))


def to_rotation_vector(q: Array) -> Array:
    axis, angle = to_axis_angle(q)
    return np.asarray(axis * np.asarray(angle)[..., None])


def shortest_angle(q: Array) -> Any:
    """The least angle that turns as q does, in [0, π]. Unlike arccos, atan2 is accurate at both ends."""
    return 2 * np.arctan2(length(q[..., 1:]), np.abs(q[..., 0]))


def rodrigues_terms(axis: Array, angle: float, vector: Array) -> Array:
    """The rows a cos θ, (n × a) sin θ and n (n·a)(1 − cos θ), which sum to the turned vector."""
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.array((vector * cosine, cross(axis, vector) * sine, axis * (axis @ vector) * (1 - cosine)))
