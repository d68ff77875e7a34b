"""Measuring what the numbers themselves say about their meaning, such as a norm of 1."""

from collections.abc import Sequence

import numpy as np

from quatviz.core.arrays import Array
from quatviz.core.bulk_angles import misorientation_angles
from quatviz.core.matrix import nearest_rotations
from quatviz.reading.fields import Fields
from quatviz.reading.meaning.vocabulary import SENSOR_SCALES


def norm_error(fields: Fields, columns: Sequence[int], *, any_scale: bool = False) -> float:
    """Return how far the norm usually is from 1, or from its own median. With nothing to measure, it is infinite."""
    norms = np.hypot.reduce(fields.filled_rows(columns), axis=1)
    if not len(norms):
        return np.inf
    errors = np.sort(np.abs(norms / (np.sort(norms)[len(norms) // 2] if any_scale else 1) - 1))
    return float(errors[round(0.7 * (len(errors) - 1))])


def is_unit(fields: Fields, columns: Sequence[int]) -> bool:
    """Return whether the norm is about 1, or about one of the sensors' scales."""
    if norm_error(fields, columns, any_scale=True) > 0.03:
        return False
    norms = np.sort(np.hypot.reduce(fields.filled_rows(columns), axis=1))
    scale = norms[len(norms) // 2]
    return bool(abs(scale - 1) < 0.03 or any(abs(scale / size - 1) < 0.015 for size in SENSOR_SCALES))


def is_surely_unit(fields: Fields, columns: Sequence[int]) -> bool:
    """Return whether the norm is 1 too well for chance, so that it outweighs a name. 0 0 0 1 could be anything."""
    rows = fields.filled_rows(columns)
    is_unit_enough = is_unit(fields, columns) if len(rows) > 2 else norm_error(fields, columns) < 2e-3
    return is_unit_enough and bool((np.count_nonzero(rows, axis=1) > 1).any())


def median_degrees_apart(first: Array, second: Array) -> float:
    """Return the median angle between two series of quaternions, or NaN if no row has both."""
    both = np.isfinite(first + second).all(axis=1)
    angles = np.sort(misorientation_angles(first[both], second[both]))  # np.median would load numpy.ma
    return float(np.degrees(angles[len(angles) // 2])) if both.any() else np.nan


def spread(fields: Fields, columns: Sequence[int]) -> float:
    """Return the largest range of any of the columns over the first rows, or NaN if there are too few to tell."""
    rows = fields.filled_rows(columns)
    return float(np.ptp(rows, axis=0).max()) if len(rows) > 2 else np.nan


def without_scale(entries: Array) -> Array:
    """Return rows of nine entries, each divided by the mean length of its matrix's columns."""
    with np.errstate(all="ignore"):
        return np.asarray(np.nan_to_num(entries / np.sqrt((entries**2).sum(axis=1, keepdims=True) / 3)))


def matrix_errors(entries: Array) -> Array:
    """Return how far each row of nine entries is from a rotation. For a reflection or a scaled one, it is infinite."""
    nearest, valid = nearest_rotations(entries.reshape(-1, 3, 3))
    return np.where(valid, np.abs(nearest.reshape(-1, 9) - entries).max(axis=1, initial=0), np.inf)


def matrix_error(entries: Array) -> float:
    """Return how far rows of nine entries usually are from rotations."""
    return float(np.sort(matrix_errors(entries))[(len(entries) - 1) // 2]) if len(entries) else np.inf


def order_of_start(fields: Fields, columns: Sequence[int]) -> str:
    """Return the order in which a log's first row is no turn at all, or "". In the other it would be half a turn."""
    first = np.abs(fields.values[0, list(columns)])
    return next(
        (form for form, index in (("wxyz", 0), ("xyzw", 3)) if np.abs(first - np.eye(4)[index]).max() < 1e-9), ""
    )
