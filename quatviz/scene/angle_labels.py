"""Standing an angle's label just outside its arc, whatever the length of its text and the size of the picture."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from quatviz.core.arrays import Array
from quatviz.scene.items import Label, Rim
from quatviz.scene.projection import Pixel

FLAT = np.eye(2)
"""The frame of a circle in a flat pane, and the axes of the eye that sees it."""
_GAP = 6.0  # in pixels at scale 1
_CORNER_FROM = 0.35
"""A label turns a corner to the rim once the rim slants by this sine. Until then the contact slides along its edge."""
_EDGE_ON = 0.02
"""The weight of the radius in the outward direction. It decides only for a circle that is seen edge on."""


class RimPlace(NamedTuple):
    """A point on a rim, with the anchor and the offset that stand a label just outside it."""

    point: Array
    anchor: tuple[float, float]
    offset: Pixel


def outside_rim(label: Label, rim: Rim, at: float, eye_axes: Array = FLAT) -> Label:
    """Return the label moved to the outside of the rim, at the angle `at` from the first column of its frame."""
    point, anchor, offset = place_on_rim(rim, at, eye_axes)
    return replace(label, position=point, target=point, anchor=anchor, offset=offset, rim=rim)


def place_on_rim(rim: Rim, at: float, eye_axes: Array) -> RimPlace:
    """Return where a label stands outside the rim, at the angle `at`, as seen by an eye with these axes."""
    cos, sin, plane = math.cos(at), math.sin(at), rim.frame[:, :2]
    (first_x, second_x), (first_y, second_y) = eye_axes[:2].dot(plane).tolist()
    # The circle is seen as an ellipse, whose normal is not along its radius.
    facing = first_x * second_y - first_y * second_x
    right = facing * (second_y * cos - first_y * sin) + _EDGE_ON * (first_x * cos + second_x * sin)
    up = facing * (first_x * sin - second_x * cos) + _EDGE_ON * (first_y * cos + second_y * sin)
    span = math.hypot(right, up)
    right, up = (right / span, up / span) if span > 1e-9 else (0.0, 1.0)
    point = rim.centre + plane.dot((rim.radius * cos, rim.radius * sin))
    return RimPlace(point, (_anchor(right), _anchor(-up)), (_GAP * right, -_GAP * up))


def _anchor(outward: float) -> float:
    return 0.5 - 0.5 * min(max(outward / _CORNER_FROM, -1), 1)
