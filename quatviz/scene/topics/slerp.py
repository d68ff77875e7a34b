"""From P to Q by slerp, by normalised lerp and by Euler angles."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quatviz.core import algebra, paths
from quatviz.core.arrays import Array
from quatviz.core.euler import Convention
from quatviz.core.matrix import to_matrix
from quatviz.core.misorientation import difference
from quatviz.core.quaternion import Quaternion
from quatviz.model.state import State
from quatviz.scene import marks
from quatviz.scene.captions import titled
from quatviz.scene.items import Canvas, Dots, Item, Line, Pane, Scene
from quatviz.scene.plot import Plot, cursor, curve, marked_value, number_axis
from quatviz.scene.tex import Numbers, P, Q, note, tint
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import body_of, case, figure, space_in

TIMES = np.linspace(0, 1, 81)
_MIDPOINTS = (TIMES[1:] + TIMES[:-1]) / 2
_NAMES = ("Slerp", "Normalised lerp", "Euler angles")
_ROLES = ("delta", "result", "cross")


class Ends(NamedTuple):
    p: Quaternion
    q: Quaternion
    convention: Convention

    @classmethod
    def of(cls, state: State) -> "Ends":
        near = Quaternion(*paths.nearer(state.q.wxyz, state.p.wxyz))
        return cls(state.p.quaternion, -near if state.controls.path_way == "long" else near, state.display.euler)

    def at(self, t: Array) -> list[Array]:
        p, q = self.p.wxyz, self.q.wxyz
        return [paths.great_arc(p, q, t), paths.normalised_chord(p, q, t), paths.euler_line(p, q, t, self.convention)]


@lru_cache(maxsize=2)
def sampled(ends: Ends) -> list[tuple[Array, Array]]:
    """For each way, its matrices and its angular speeds."""
    return [(to_matrix(path), paths.angular_speeds(path, TIMES)) for path in ends.at(TIMES)]


def scene(state: State, canvas: Canvas) -> Scene:
    ends, t, degrees = Ends.of(state), state.controls.path_share, state.display.degrees
    pictures, chart = canvas.rect.rows(2.05, 1)
    # A little beyond the hand, so that the trail is not buried in it.
    landmark, per_radian = 1.2 * body_of(state).landmark, math.degrees(1) if degrees else 1
    fastest = max(min(speeds.max(), 4 * math.tau) for _, speeds in sampled(ends))
    y = number_axis(
        0,
        1.18 * max(fastest, 0.1) * per_radian,
        f"angular speed, in {'degrees' if degrees else 'radians'} per unit of t",
        3,
    )
    panes, curves = list[Pane](), list[Item]([cursor(t, y)])
    for name, role, rect, now, (matrices, speeds) in zip(
        _NAMES, _ROLES, pictures.columns(1, 1, 1), ends.at(np.array(t)), sampled(ends), strict=True
    ):
        heading, rect = titled(rect, canvas, name, role)
        space, trail = space_in(rect, state, 1.4), matrices @ landmark
        items: list[Item] = [
            figure(state, now),
            Line(trail, role, 2.2),
            Dots(trail[::8], role, 7),
            Dots((to_matrix(now) @ landmark)[None], role, 13),
            marks.tag(space, trail[0], "P", "p", nudge=True),
            marks.tag(space, trail[-1], "Q", "q", nudge=True),
        ]
        panes += [Pane(rect, space, items), heading]
        shown = np.minimum(speeds * per_radian, y.high)
        curves += [
            curve(_MIDPOINTS, shown, role),
            *marked_value(t, float(np.interp(t, _MIDPOINTS, shown)), name, role, "text"),
        ]
    return Scene(
        canvas, [*panes, Plot(chart.inset(20, 0, 20, 0), canvas.scale, number_axis(0, 1, about=5), y).pane(curves)]
    )


def formulas(state: State) -> Formulas:
    ends, numbers = Ends.of(state), Numbers(state.display, 3)
    slerp, lerp, by_angles = ends.at(np.array(state.controls.path_share))
    _, phi = algebra.polar(difference(ends.p.wxyz, ends.q.wxyz))
    q = Q if algebra.dot(ends.q.wxyz, state.q.wxyz) > 0 else f"({{-{Q}}})"
    chord = f"(1-t){P}+t{q}"
    steady = rf"\quad {note('turns steadily through')}\;{numbers.angle(2 * phi, 'delta')}"
    convention = note(f"{state.display.euler.words} angles", "cross")
    return [
        [
            f"{tint('delta', f'({q}{P}^*)^t{P}')}&={numbers.four(slerp)}{steady}",
            rf"{note('normalised', 'result')}\;{chord}&={numbers.four(lerp)}\quad {note('fastest in the middle')}",
            rf"{convention}&={numbers.four(by_angles)}\quad {note('each angle goes its own short way')}",
        ]
    ]


TOPIC = Topic(
    "Slerp turns about one axis at one speed. The dots on each trail mark equal steps of t.",
    scene,
    formulas,
    100,
    ("path-share", "path-way", "euler-convention"),
    ("p", "q"),
    example=case(p=((0, 1, 0), -55), q=((1, 1, 2), 140)),
)
