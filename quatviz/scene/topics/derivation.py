"""Why F(θ) = (1 − cos θ)/π: the orientations at θ from P form a sphere, and F is its area."""

import math

import numpy as np

from quatviz.core import algebra, distribution
from quatviz.core.arrays import Array
from quatviz.core.axis_angle import from_axis_angle
from quatviz.model.state import State
from quatviz.scene import marks, three_sphere
from quatviz.scene.captions import titled
from quatviz.scene.difference_readout import DENSITY
from quatviz.scene.items import ORIGIN, Canvas, Crowd, Dots, Item, Label, Line, Pane, Scene, Sheet
from quatviz.scene.modelling import frame_along
from quatviz.scene.plot import Axis, Plot, angle_axis, area, curve, segment
from quatviz.scene.projection import Rect
from quatviz.scene.tex import Numbers, note, tint
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import angle_label, body_of, figure, space_in

_AXES = distribution.spread_directions(8)
_UNIT = np.linspace(0, 1, 61)
_Z = np.array((0.0, 0.0, 1.0))


def neighbours(state: State) -> Array:
    """Orientations that all lie θ from P, about axes spread over every direction."""
    return algebra.multiply(from_axis_angle(_AXES, state.controls.latitude_angle), state.p.wxyz)


def _ordinary_sphere(state: State, rect: Rect) -> Pane:
    phi, space = state.controls.latitude_angle / 2, space_in(rect, state, 1.25)
    right = space.eye_axes[0]
    centre, rim = _Z * math.cos(phi), marks.circle(np.eye(3), math.sin(phi))
    point, meridian = centre + right * math.sin(phi), frame_along(np.cross(_Z, right), _Z)
    items: list[Item] = [
        Line(centre + rim, "delta", 3.5),
        Line(-centre - rim, "delta", 1.6, dashed=True),
        Line(np.array((_Z, ORIGIN, point)), "muted", 1.2),
        Line(np.array((centre, point)), "delta", 1.6),
        Sheet(np.zeros((len(marks.sweep(phi)), 3)), marks.circle(meridian, 0.35, marks.sweep(phi)), "delta", 0.3),
        Dots(np.array((_Z, -_Z)), "p", 10),
        Label(_Z, "P", "p", 19, "math", (0.5, 1), (0, -4)),
        Label(-_Z, "−P", "p", 19, "math", (0.5, 0), (0, 4)),
        Label(marks.circle(meridian, 0.5, np.array([phi / 2]))[0], "φ", "delta", 19, "math"),
    ]
    return Pane(rect, space, [*items, *three_sphere.globe(space)])


def _sphere_of_latitude(state: State, rect: Rect) -> Pane:
    """Seen along the axis through P and −P, as an ordinary sphere is seen from above its pole."""
    radius, space = abs(math.sin(state.controls.latitude_angle / 2)), space_in(rect, state, 1.25)
    right = space.eye_axes[0]
    items: list[Item] = [
        Line(marks.circle(space.eye_axes.T, space.silhouette(1)), "faint", 1.2),
        *three_sphere.globe(space, radius, "delta", 0.2),
        Line(np.array((ORIGIN, radius * right)), "delta", 2.2),
        Dots(ORIGIN[None], "p", 10),
        Dots(radius * _AXES, "result", 7),
        Label(ORIGIN, "±P", "p", 17, "math", (1, 0.5), (-7, 0)),
        Label(radius * right / 2, "sin φ", "delta", 16, "bold", (0.5, 1), halo=True),
    ]
    return Pane(rect, space, items)


def _plot(state: State, rect: Rect, canvas: Canvas) -> Pane:
    """Each half of the 3-sphere holds half of F. The southern half is mirrored, and laid on the northern."""
    theta = state.controls.latitude_angle
    whole, north = math.tau * _UNIT, min(theta, math.pi) * _UNIT
    items: list[Item] = [
        area(north, distribution.density(north) / 2, "delta", 0.35),
        curve(whole, distribution.density(whole) / 2, "delta", 1.4),
        curve(whole / 2, distribution.density(whole / 2), "ink", 2.4),
        segment((math.pi, 0), (math.pi, 2 / math.pi), "faint", dashed=True),
        Label(np.array((math.pi, 2 / math.pi)), "F(θ): both halves", "ink", 15, "bold", (0, 0.5), (8, 0)),
        Label(np.array((1.42 * math.pi, 0.24)), "the sphere’s area", "delta", 15, anchor=(0, 1)),
    ]
    if theta > math.pi:
        south = math.pi + (theta - math.pi) * _UNIT
        folded, height = math.tau - south, distribution.density(south)
        items += [
            area(south, height / 2, "result", 0.12),
            Sheet(np.column_stack((folded, height / 2)), np.column_stack((folded, height)), "result", 0.35),
            segment((theta, height[-1] / 2), (folded[-1], height[-1]), "result", 1.4, dashed=True),
            Dots(np.array([(folded[-1], height[-1])]), "result", 9),
        ]
    items.append(Dots(np.array([(theta, distribution.density(theta) / 2)]), "delta", 11))
    return Plot(rect, canvas.scale, angle_axis(0, 360, 90, degrees=state.display.degrees), Axis(0, 0.68)).pane(items)


def _ring_of_bodies(state: State, rect: Rect) -> Pane:
    space = space_in(rect, state, 4.2)
    places = marks.circle(space.eye_axes.T, 3.05, np.arange(len(_AXES)) * math.tau / len(_AXES))
    items: list[Item] = [
        figure(state, state.p.wxyz, 1.15),
        Crowd(body_of(state).shape, places, neighbours(state), 0.95),
        Line(marks.circle(space.eye_axes.T, 1.6), "p", 1.6),
        Label(-1.6 * space.eye_axes[1], "P", "p", 19, "math", halo=True),
    ]
    return Pane(rect, space, items)


def scene(state: State, canvas: Canvas) -> Scene:
    theta = state.controls.latitude_angle
    left, right = canvas.rect.columns(1.5, 1)
    spheres, chart = left.rows(1.75, 1)
    first, second = spheres.columns(1, 1)
    first_title, first = titled(first, canvas, "An ordinary sphere", below="at φ from the pole lies a circle")
    second_title, second = titled(
        second, canvas, "The 3-sphere, from its pole", below="at φ from P lies a whole sphere"
    )
    apart = angle_label(state, min(theta, math.tau - theta))
    why = "each about another axis" if theta <= math.pi else "past the equator, −P is the nearer pole"
    third_title, right = titled(right, canvas, f"All {apart} from P", below=why)
    panes = [_ordinary_sphere(state, first), _sphere_of_latitude(state, second), _ring_of_bodies(state, right)]
    return Scene(canvas, [*panes, _plot(state, chart.inset(14), canvas), first_title, second_title, third_title])


def formulas(state: State) -> Formulas:
    numbers, theta = Numbers(state.display, 3), state.controls.latitude_angle
    phi, sine = tint("delta", "φ"), abs(math.sin(theta / 2))
    normalised = rf"2\cdot 4\pi\sin^2{phi}\,/\,(2\cdot 2\pi^2)"
    return [
        [
            rf"{phi}=\theta/2&={numbers.angle(theta / 2, 'delta')}",
            rf"{note('radius')}\;\sin{phi}&={numbers.unsigned(sine, 'delta')}",
            rf"{note('area')}\;4\pi\sin^2{phi}&={numbers.unsigned(4 * math.pi * sine**2, 'delta')}",
        ],
        [
            rf"&{note('two halves, a volume of')}\;2\pi^2{note(' in all, and ')}dφ=d\theta/2{note(':')}",
            rf"&F(\theta)={normalised}=(2/\pi)\sin^2(\theta/2)",
            f"&{DENSITY}={numbers.unsigned(distribution.density(theta))}\\;{note('per radian')}",
        ],
    ]


TOPIC = Topic(
    "Random orientations cover the 3-sphere evenly, so an angle is as likely as its sphere of latitude is large. "
    "Slide past 180° to fold the southern half onto the northern.",
    scene,
    formulas,
    100,
    ("latitude-angle",),
    ("p",),
)
