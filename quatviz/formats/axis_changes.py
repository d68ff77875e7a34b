"""Names for the 24 ways to relabel right-handed axes."""

import numpy as np

from quatviz.core.arrays import Array
from quatviz.core.matrix import to_matrix
from quatviz.core.symmetry import GROUPS

RELABELLINGS = GROUPS["432"].elements

_EITHER_SIDE = {
    "x, −z, y": "y-up to z-up",
    "x, z, −y": "z-up to y-up",
    "z, −x, −y": "camera axes (z forward) to robot axes (x forward)",
    "−y, −z, x": "robot axes (x forward) to camera axes (z forward)",
}
_NAMES = {
    "world": _EITHER_SIDE
    | {"y, x, −z": "NED and ENU", "x, −y, −z": "NED and NWU", "−y, x, z": "NWU to ENU", "y, −x, z": "ENU to NWU"},
    "body": _EITHER_SIDE | {"x, −y, −z": "FRD and FLU, or OpenCV and OpenGL camera axes"},
    # On both sides a mirror does what its negative does, and that is a rotation.
    "both": _EITHER_SIDE
    | {
        "y, x, −z": "NED and ENU",
        "x, −y, −z": "left- and right-handed with x mirrored, or OpenCV and OpenGL camera axes",
        "−x, y, −z": "left- and right-handed with y mirrored, as in Unreal",
        "−x, −y, z": "left- and right-handed with z mirrored, as in Unity",
        "−x, −z, −y": "left- and right-handed with y and z swapped",
        "−z, x, −y": "left-handed Unity axes to right-handed ROS axes",
        "y, −z, −x": "right-handed ROS axes to left-handed Unity axes",
    },
}


def mapping(change: Array) -> str:
    """What it makes of the coordinates x, y, z."""
    rows = np.round(to_matrix(change))
    return ", ".join("−" * int(row.sum() < 0) + "xyz"[int(np.abs(row).argmax())] for row in rows)


def name_of(change: Array, side: str) -> str | None:
    return _NAMES[side].get(mapping(change))


def described(change: Array, side: str) -> str:
    name, how = name_of(change, side), f"(x, y, z) → ({mapping(change)})"
    return f"{name}: {how}" if name else how
