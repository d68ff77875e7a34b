"""Checking, splitting and measuring arrays whose last axis holds the components."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quatviz.core.errors import RotationError

Array = NDArray[np.float64]
Vector = tuple[float, float, float]


def as_numbers(values: ArrayLike, what: str) -> Array:
    """Return real numbers as an array of doubles. Text and complex numbers are refused, not converted."""
    try:
        given = np.asarray(values)
        if given.dtype.kind in "biuf" or (given.dtype.kind == "O" and all(map(_is_real, given.flat))):
            return given.astype(np.float64, copy=False)
    except OverflowError:
        raise RotationError(f"{what} holds a number too large for a double") from None
    except (TypeError, ValueError):
        raise RotationError(f"{what} must be real numbers in rows of equal length") from None
    raise RotationError(f"{what} must be made of real numbers")


def _is_real(value: object) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, complex | str)


def checked(values: ArrayLike, shape: tuple[int, ...], what: str) -> Array:
    """Return the values as finite doubles of exactly this shape, or raise a RotationError that names `what`."""
    array = as_numbers(values, what)
    if array.shape != shape:
        wanted = "×".join(map(str, shape)) + " numbers" if shape else "one number"
        raise RotationError(f"{what} must be {wanted}, not of shape {array.shape}")
    require_finite(array, what)
    return array


def require_finite(array: Array, what: str) -> None:
    """Raise a RotationError that names `what` if the array holds NaN or an infinity."""
    if not (all(map(math.isfinite, array.flat)) if array.size <= 9 else np.isfinite(array).all()):
        cause = "NaN (not a number)" if np.isnan(array).any() else "an infinite number"
        raise RotationError(f"{what} must be finite, but holds {cause}")


def split(array: Array) -> Any:
    """Return the components along the last axis. One row gives plain floats, which are ten times quicker."""
    return array.tolist() if array.ndim == 1 else array.transpose(-1, *range(array.ndim - 1))


def join(*components: Any) -> Array:
    """Stack the components along a new last axis, with broadcasting. This is the inverse of `split`."""
    if {float, np.float64}.issuperset(map(type, components)):
        return np.array(components)
    joined = np.empty((*np.broadcast(*components).shape, len(components)), np.result_type(*map(np.asarray, components)))
    for index, component in enumerate(components):
        joined[..., index] = component
    return joined


def length(array: Array) -> Any:
    """Return the Euclidean length along the last axis.

    No square is formed, so 1e±200 neither overflows nor vanishes.
    """
    return math.hypot(*array.tolist()) if array.ndim == 1 else np.hypot.reduce(array, axis=-1)


def rescaled(array: Array) -> Array:
    """Return each row times the power of two that brings its largest component into [½, 1). No digit is lost."""
    if array.ndim == 1:
        _, power = math.frexp(max(map(abs, array.tolist())))
        return np.asarray(np.ldexp(array, -power)) if power else array  # Most unit quaternions need no change.
    _, exponent = np.frexp(np.abs(array).max(axis=-1, keepdims=True))
    return np.asarray(np.ldexp(array, -exponent))


def unit(array: Array, what: str = "the quaternion") -> Array:
    """Return each row divided by its length. A row of zeros raises a RotationError that names `what`."""
    if array.ndim == 1 and 1e-150 < (size := length(array)) < 1e150:
        return np.asarray(array / size)
    if array.ndim > 1 and (plain := _plain_lengths(array)) is not None:
        return np.asarray(array / plain[..., None])
    # The length itself overflows near 1e308 and loses digits among the subnormals.
    scaled = rescaled(array)
    sizes = np.asarray(length(scaled))
    if not sizes.all():
        raise RotationError(f"{what} is zero, so it has no direction")
    return np.asarray(scaled / sizes[..., None])


def _plain_lengths(rows: Array) -> Array | None:
    """Return the lengths of the rows, or None if one is so large or so small that it must be rescaled first."""
    if not float(np.abs(rows).max(initial=0)) < 1e30:
        return None
    sizes: Array = length(rows)
    return sizes if float(sizes.min(initial=1)) > 1e-30 else None


def direction(array: Array, fallback: Array) -> Array:
    """Return each row divided by its length, or `fallback` for a row of zeros."""
    if array.ndim == 1:
        return unit(array) if any(array.tolist()) else fallback.copy()
    return unit(np.where(array.any(axis=-1, keepdims=True), array, fallback))


def cross(a: Array, b: Array) -> Array:
    """Return the cross product. Unlike numpy.cross, this does not spend 20 µs on setting up."""
    return join(*cross_components(split(a), split(b)))


def cross_components(a: Any, b: Any) -> tuple[Any, Any, Any]:
    """Return the cross product of two vectors that are given as three components each."""
    (ax, ay, az), (bx, by, bz) = a, b
    return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


def as_vector(array: Array) -> Vector:
    """Return an array of three numbers as a tuple, which can be hashed and compared."""
    x, y, z = array.tolist()
    return x, y, z
