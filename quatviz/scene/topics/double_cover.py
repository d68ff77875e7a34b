"""A turn from 0° to 720°, and the belt trick."""

import math

import numpy as np

from quatviz.core import paths
from quatviz.core.arrays import Array
from quatviz.core.axis_angle import from_axis_angle
from quatviz.core.matrix import to_matrix
from quatviz.model.animation import eased
from quatviz.model.orientation import MAX_ANGLE
from quatviz.model.state import State
from quatviz.scene import marks, three_sphere
from quatviz.scene.bodies.paints import LEFT, RIGHT, SLATE
from quatviz.scene.captions import titled
from quatviz.scene.items import Canvas, Item, Line, Pane, Scene, Sheet, Solid
from quatviz.scene.mesh import Shape
from quatviz.scene.modelling import Modeller, frame_along
from quatviz.scene.plot import COMPONENT_AXIS, Plot, angle_axis, component_curves
from quatviz.scene.projection import Rect
from quatviz.scene.tex import N, Numbers, note
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import figure, space_in

_ALONG = np.linspace(0, 1, 141)
_ANCHOR, _CLEAR_OF_BODY, _HALF_WIDTH = 3.0, 1.2, 0.11
_SIGNS_CANCEL = "({-q})A({-q})^*=qAq^*"
_MOUNT = Shape(lambda detail: Modeller(detail).box((0, 0, 0.07), (0.6, 0.34, 0.14), 0.05, SLATE))


def tether(axis: Array, angle: float, untwisted: float) -> Array:
    """Its left edge, middle and right edge (3, n, 3), from the anchor to the body's centre.

    Each piece keeps its own distance from the body, on a shell that turns as a whole. So the tether can never pass
    through itself or the body.
    """
    shells = to_matrix(paths.belt(axis, angle, untwisted, np.append(eased(_ALONG), 1)))
    distances = np.append(_ANCHOR + (_CLEAR_OF_BODY - _ANCHOR) * _ALONG, 0)
    middle, across = shells @ axis * distances[:, None], shells @ frame_along(axis)[:, 1] * _HALF_WIDTH
    return np.array((middle + across, middle, middle - across))


def _belt_pane(state: State, rect: Rect) -> Pane:
    axis, angle, untwisted = np.array(state.p.axis), state.controls.cover_angle, state.controls.untwisted
    left, middle, right = tether(axis, angle, untwisted)
    # Off centre, so that the body and its anchor share the picture.
    space = space_in(rect, state, 2.45)
    shift = 0.62 * space.pixels_per_unit * (space.eye_axes @ axis)
    space = space_in(rect._replace(x=rect.x - shift[0], y=rect.y + shift[1]), state, 2.45)
    items: list[Item] = [
        figure(state, from_axis_angle(axis, angle)),
        Solid(_MOUNT, frame_along(axis, frame_along(axis)[:, 1]), _ANCHOR * axis),
        Sheet(left, middle, LEFT.colour, 1.0),
        Sheet(middle, right, RIGHT.colour, 1.0),
        Line(left, "#0b6653", 1.6),
        Line(right, "#b04a12", 1.6),
        marks.tag(space, (_ANCHOR + 0.3) * axis, "fixed", "muted", 15, "text", nudge=True),
    ]
    return Pane(rect, space, items)


def _verdict(state: State) -> str:
    angle, untwisted = state.controls.cover_angle, state.controls.untwisted
    if untwisted > 0:
        return "The twist is gone, and neither end has moved" if untwisted == 1 else "Both ends stay still"
    if math.isclose(angle, MAX_ANGLE):
        return "After two turns the twist can be undone"
    if math.isclose(angle, math.tau):
        return "The body is back, but the tether is twisted"
    return "The tether remembers the way"


def scene(state: State, canvas: Canvas) -> Scene:
    axis, angle, untwisted = np.array(state.p.axis), state.controls.cover_angle, state.controls.untwisted
    now = from_axis_angle(axis, angle)
    left, right = canvas.rect.columns(1.3, 1)
    chart, sphere = right.rows(1, 1.35)
    left_title, left = titled(left, canvas, _verdict(state))
    plot = Plot(
        chart.inset(0, 4, 10, 0), canvas.scale, angle_axis(0, 720, 180, degrees=state.display.degrees), COMPONENT_AXIS
    )
    curves = plot.pane(
        component_curves(angle * _ALONG, from_axis_angle(axis, angle * _ALONG), angle, now, COMPONENT_AXIS)
    )
    sphere_title, sphere = titled(sphere, canvas, "The tether’s path on the 3-sphere")
    space = space_in(sphere, state, 1.9)
    path = three_sphere.path(space, paths.belt(axis, angle, untwisted, _ALONG), "p", 3.5)
    items = [*three_sphere.point(space, now, "q", "p"), *path, *three_sphere.landmarks(space)]
    return Scene(canvas, [_belt_pane(state, left), curves, Pane(sphere, space, items), left_title, sphere_title])


def formulas(state: State) -> Formulas:
    numbers, angle = Numbers(state.display, 3), state.controls.cover_angle
    now, turn = from_axis_angle(np.array(state.p.axis), angle), "360°" if state.display.degrees else "2π"
    return [
        [
            rf"q({numbers.angle(angle, 'p')})&=\cos(\theta/2)+{N}\sin(\theta/2)={numbers.quaternion(now)}",
            rf"q(\theta+{note(turn, 'ink')})&={{-q(\theta)}}\qquad {note('the same rotation, since')}\;{_SIGNS_CANCEL}",
        ]
    ]


TOPIC = Topic(
    "One full turn about P’s axis brings the body back, and takes q from 1 to −1. It takes two to bring q back, "
    "and only then can the tether be untwisted.",
    scene,
    formulas,
    76,
    ("cover-angle", "untwist"),
    ("p",),
)
