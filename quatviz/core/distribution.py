"""The distribution of the angle between two uniformly random orientations."""

from typing import Any

import numpy as np

from quatviz.core.arrays import Array, unit


def density(angle: Any) -> Any:
    """F(θ) = (1 − cos θ)/π on [0, π], in the form that keeps its digits at small θ."""
    return 2 / np.pi * np.sin(angle / 2) ** 2


def cumulative(angle: Any) -> Any:
    """The share of pairs that are closer than θ."""
    return (angle - np.sin(angle)) / np.pi


def uniform_orientations(generator: "np.random.Generator", count: int) -> Array:
    """Four independent normal numbers favour no direction, so normalised they are uniform on the 3-sphere."""
    return unit(generator.standard_normal((count, 4)))
