"""Ready-made items for 3D views: arrows, axes, labels, and the arc of an angle."""

import math
from functools import lru_cache

import numpy as np

from quatviz.core.arrays import Array, length
from quatviz.model.mesh import Detail, Material, Mesh, Shape
from quatviz.model.notation import Notation
from quatviz.scene import bodies
from quatviz.scene.angle_labels import place_on_rim
from quatviz.scene.items import Item, Label, Line, Rim, RuledSurface, Typeface
from quatviz.scene.palette import AXIS_ROLES
from quatviz.scene.primitives import MeshBuilder, frame_along
from quatviz.scene.projection import View3D
from quatviz.scene.solids import ORIGIN, Solid
from quatviz.scene.symbols import symbol_label

VIEW_RADIUS = 1.72
CONE_RADIUS = 0.36
_UNIT_AXES = ("𝐧", "−𝐧")
_WORLD_AXIS, _BODY_AXIS, _TURN_AXIS = 1.5, 1.27, 1.56
_PROTRACTOR_HEIGHT, _PROTRACTOR_RADIUS = 1.27, 0.36
_VIEWERS_SIDE = np.array((0, 0.2, 1))  # in eye coordinates


def _build_cone(detail: Detail) -> Mesh:
    radii, heights = np.array((0, CONE_RADIUS, CONE_RADIUS, 0)), np.array((-1.0, -1, -1, 0))
    slopes = np.array((-math.pi / 2, -math.pi / 2, 0.35, 0.35))
    return MeshBuilder(Detail.COARSE if detail.value <= Detail.FINE.value else Detail.ROUGH).lathe(
        radii, heights, slopes, Material("#ffffff", 0.1, dyeable=1.0)
    )


CONE = Shape(_build_cone)
"""The shape of an arrowhead. Its tip is at the origin, and its base at z = −1."""


def arrow_head(tip: Array, direction: Array, colour: str, size: float) -> Solid:
    """Return a cone `size` long that points along `direction`, with its point at `tip`."""
    return Solid(CONE, frame_along(direction) * size, tip, colour, 1.0)


def arrow(start: Array, end: Array, colour: str, width: float = 3.0, head: float = 0.14) -> list[Item]:
    """Return an arrow from `start` to `end`, or nothing if it is too short to see."""
    along = end - start
    span = length(along)
    if span < 1e-6:
        return []
    head = min(head, 0.6 * span)
    shaft = np.array((start, end - along * (0.9 * head / span)))
    return [Line(shaft, colour, width), arrow_head(end, along, colour, head)]


def label_at(
    space: View3D,
    position: Array,
    text: str,
    colour: str,
    size: float = 19,
    face: Typeface = "math",
    *,
    nudge: bool = False,
    target: Array | None = None,
    axis: bool = False,
    exact: bool = False,
) -> Label:
    """Return a label at a point in 3D, which fades as the point goes behind the body.

    With `nudge` it stands beside the point, and does not fade.
    """
    if text in _UNIT_AXES:
        axis = exact = True
    if nudge:
        return Label(position, text, colour, size, face, (0, 1), (6, -1), 1.0, True, True, target, axis, exact)
    opacity = _label_opacity(space, position)
    return Label(position, text, colour, size, face, (0.5, 0.5), (0, 0), opacity, True, True, target, axis, exact)


def _label_opacity(space: View3D, position: Array) -> float:
    right, up, toward = space.eye_axes.dot(position).tolist()
    hidden = min(3.5 - 5 * math.hypot(right, up) / bodies.RADIUS, -4 * toward, 1) if toward < 0 else 0
    return 1 - 0.3 * hidden if hidden > 0 else 1.0


def axis_label(space: View3D, position: Array, symbol: str, colour: str, size: float, tip: Array) -> Label:
    """Return the label that names the arrow with this tip by a symbol of the notation, which is given in LaTeX."""
    text, face = symbol_label(symbol)
    return label_at(space, position, text, colour, size, face, target=tip, axis=True, exact=True)


@lru_cache(maxsize=8)
def world_axes(space: View3D, notation: Notation, reach: float = _WORLD_AXIS) -> tuple[Item, ...]:
    """Return the world's three axes as thin, labelled arrows."""
    items: list[Item] = []
    for axis, role, symbol in zip(np.eye(3), AXIS_ROLES, notation.world_axes, strict=True):
        items += arrow(ORIGIN, axis * reach, "faint", 1.3, 0.05 * reach)
        items.append(axis_label(space, axis * reach * 1.055, symbol, role, 18, axis * reach))
    return tuple(items)


def body_axes(space: View3D, notation: Notation, matrix: Array, lit: int | None = None) -> list[Item]:
    """Return the columns of the matrix as the body's labelled axes. The one with the index `lit` is emphasised."""
    items: list[Item] = []
    for index, (axis, role) in enumerate(zip(matrix.T, AXIS_ROLES, strict=True)):
        emphasis = 1.0 if lit is None else 1.9 if lit == index else 0.55
        tip, size = axis * _BODY_AXIS, 28 if lit == index else 21
        items += arrow(ORIGIN, tip, role, 3.4 * emphasis, 0.14 * math.sqrt(emphasis))
        items.append(axis_label(space, axis * (_BODY_AXIS + 0.1), notation.body_axes[index], role, size, tip))
    return items


def circle(frame: Array, radius: float | Array, angles: Array | None = None) -> Array:
    """Return points on a circle about the third column of `frame`, at `angles` from its first column.

    Without `angles`, the whole circle is returned.
    """
    around = _WHOLE_TURN if angles is None else np.array((np.cos(angles), np.sin(angles)))
    return np.asarray(frame[:, :2].dot(radius * around).T)


_WHOLE_TURN = np.array([function(np.linspace(0, math.tau, 61)) for function in (np.cos, np.sin)])


def arc_angles(angle: float) -> Array:
    """Return angles from 0 to `angle`, close enough together to draw a smooth arc."""
    steps = 1 + int(abs(angle) / 0.1)
    return np.asarray(np.arange(steps + 1) * (angle / steps))


def _spiral_growth(angle: float) -> float:
    """Return the share of its radius by which the arc of this angle widens for each radian."""
    return math.copysign(0.22 / math.tau, angle) * min(max(abs(angle) - 0.9 * math.tau, 0), 1)


def outer_radius(radius: float, angle: float) -> float:
    """Return the radius at which an `arc` ends, which is larger than it began if it spirals."""
    return radius * (1 + _spiral_growth(angle) * angle)


def arc(centre: Array, frame: Array, radius: float, angle: float, colour: str, width: float = 3.0) -> list[Item]:
    """Return a sector with an arrow on its rim. Past a full turn it spirals outward, so that both turns show."""
    if abs(angle) < 1e-4:
        return []
    head = min(0.034 * width, 0.6 * radius * abs(angle))
    # The line stops at a neck inside the arrow head, whose point would otherwise look blunt.
    neck = angle - math.copysign(head / radius, angle)
    angles = np.concatenate((arc_angles(angle), (neck,)))
    points = centre + circle(frame, radius + radius * _spiral_growth(angle) * angles, angles)
    rim, before_neck = points[:-1], math.ceil(neck / angles[1])
    return [
        RuledSurface(centre[None].repeat(len(rim), axis=0), rim, colour, 0.2),
        Line(np.array((rim[0], centre, rim[-1])), colour, 1.0, 0.7),
        Line(np.concatenate((rim[:before_neck], points[-1:])), colour, width),
        arrow_head(rim[-1], rim[-1] - points[-1], colour, head),
    ]


def rim_label(space: View3D, rim: Rim, at: float, text: str, colour: str, face: Typeface = "bold") -> Label:
    """Return the label of an angle, which stands outside its rim at the angle `at`."""
    point, anchor, offset = place_on_rim(rim, at, space.eye_axes)
    opacity = _label_opacity(space, point)
    return Label(point, text, colour, 19, face, anchor, offset, opacity, movable=True, halo=True, target=point, rim=rim)


def axis_tail(axis: Array, colour: str) -> Line:
    """Return the dashed line that continues the unit axis of a turn on the side opposite to its arrow."""
    return Line(np.array((-_BODY_AXIS * axis, ORIGIN)), colour, 1.8, dashed=True)


def turn_axis(space: View3D, axis: Array, colour: str, name: str, reach: float = _TURN_AXIS) -> list[Item]:
    """Return a labelled arrow along the unit axis of a turn, with a dashed line on the opposite side.

    `name` is plain text, or a symbol of the notation in LaTeX.
    """
    tip, (text, face) = reach * axis, symbol_label(name)
    return [
        axis_tail(axis, colour),
        *arrow(ORIGIN, tip, colour, 2.4, 0.12),
        label_at(space, (reach + 0.09) * axis, text, colour, 20, face, target=tip, axis=True),
    ]


def protractor(
    space: View3D, axis: Array, angle: float, colour: str, text: str, height: float = _PROTRACTOR_HEIGHT
) -> list[Item]:
    """Return a dial round a turn's axis, clear of the body, that shows its angle.

    The arc starts just before the viewer's side, so that its first quarter turn is seen broadside.
    """
    facing, lead = frame_along(axis, _VIEWERS_SIDE.dot(space.eye_axes)), min(max(angle / 2, -0.7), 0.7)
    start = facing.dot((math.cos(lead), -math.sin(lead), 0))
    frame, centre = frame_along(axis, start), height * axis
    # The value sits beside the dial as the viewer sees it, on the side that the arc runs to.
    right, upward, _ = space.eye_axes.dot(axis).tolist()
    x, y = (upward, -right) if math.hypot(right, upward) > 0.05 else (0, 1)
    side = math.copysign(1, angle)
    along_first, along_second, _ = space.eye_axes.T.dot((side * x, side * y, 0)).dot(frame).tolist()
    rim = Rim(centre, frame, outer_radius(_PROTRACTOR_RADIUS, angle))
    return [
        Line(centre + circle(frame, _PROTRACTOR_RADIUS), colour, 1.0, 0.45),
        *arc(centre, frame, _PROTRACTOR_RADIUS, angle, colour),
        rim_label(space, rim, math.atan2(along_second, along_first), text, colour),
    ]


def turn_marks(space: View3D, axis: Array, angle: float, colour: str, name: str, text: str) -> list[Item]:
    """Return both the axis of a turn and the dial that shows its angle."""
    return turn_axis(space, axis, colour, name) + protractor(space, axis, angle, colour, text)
