"""QP beside PQ: the same two turns in the other order, or about the body's axes instead of the world's."""

from typing import NamedTuple

import numpy as np

from quatviz.core.algebra import multiply
from quatviz.core.arrays import Array
from quatviz.core.axis_angle import from_axis_angle
from quatviz.core.misorientation import Misorientation, misorientation
from quatviz.model.state import Name, State
from quatviz.scene import marks
from quatviz.scene.captions import titled
from quatviz.scene.items import Canvas, Item, Pane, Scene
from quatviz.scene.projection import Rect
from quatviz.scene.tex import Numbers, P, Q, note
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import angle_label, case, figure, glass, space_in, stage_shares, with_axes


class Step(NamedTuple):
    """A turn about an axis in world coordinates."""

    name: Name
    axis: Array
    angle: float


def sequences(state: State) -> tuple[list[Step], list[Step]]:
    p, q = Step("p", np.array(state.p.axis), state.p.angle), Step("q", np.array(state.q.axis), state.q.angle)
    if state.controls.order_view == "axes":
        return [p, q], [p, q._replace(axis=state.p.matrix @ q.axis)]
    return [p, q], [q, p]


def orientation(steps: list[Step], stage: float) -> Array:
    first, second = (
        from_axis_angle(step.axis, step.angle * share) for step, share in zip(steps, stage_shares(stage), strict=True)
    )
    return multiply(second, first)


def _gap(state: State) -> Misorientation:
    p, q = state.p.quaternion, state.q.quaternion
    return misorientation(q * p, p * q)


def _sequence_pane(state: State, rect: Rect, steps: list[Step]) -> Pane:
    space, stage = space_in(rect, state), state.controls.order_stage
    items: list[Item] = [figure(state, orientation(steps, stage))]
    for step, share, ordinal in zip(steps, stage_shares(stage), ("first", "then"), strict=True):
        if share > 0 or ordinal == "first":
            items += marks.turn_marks(space, step.axis, step.angle * share, step.name, step.name.upper(), ordinal)
    return with_axes(state, space, items)


def scene(state: State, canvas: Canvas) -> Scene:
    one, other = sequences(state)
    about_body = state.controls.order_view == "axes"
    words = ("P, then Q about the world’s axes", "P, then Q about the body’s axes")
    words = words if about_body else ("first P, then Q", "first Q, then P")
    left, middle, right = canvas.rect.columns(1, 1, 1)
    left_title, left = titled(left, canvas, "QP", below=words[0])
    middle_title, middle = titled(middle, canvas, "PQ", below=words[1])
    both = [_sequence_pane(state, left, one), _sequence_pane(state, middle, other), left_title, middle_title]
    if state.controls.order_stage < 2:
        return Scene(
            canvas, [*both, titled(right, canvas, "How far apart will they end?", "muted", "take both turns to see")[0]]
        )
    gap = _gap(state)
    verdict = f"They end {angle_label(state, gap.angle)} apart" if gap.angle > 1e-9 else "They end alike"
    right_title, right = titled(right, canvas, verdict, "delta", "QP solid, PQ in glass")
    space = space_in(right, state)
    ends: list[Item] = [figure(state, orientation(one, 2)), glass(state, orientation(other, 2), "delta")]
    if gap.angle > 1e-9:
        ends += marks.turn_marks(space, gap.axis, gap.angle, "delta", "Δ", angle_label(state, gap.angle))
    return Scene(canvas, [*both, with_axes(state, space, ends), right_title])


def formulas(state: State) -> Formulas:
    numbers, p, q = Numbers(state.display, 3), state.p.quaternion, state.q.quaternion
    if state.controls.order_view == "axes":
        why = rf"({P}{Q}{P}^*){P}&={P}{Q}\qquad {note('Q’s axis is carried along by P, so Q lands on the right')}"
    else:
        cross = r"2\,\mathbf{v}_Q\times\mathbf{v}_P"
        why = rf"{Q}{P}-{P}{Q}&={cross}={numbers.imaginary((q * p - p * q).wxyz[1:])}"
    return [[f"{Q}{P}&={numbers.quaternion((q * p).wxyz)}", f"{P}{Q}&={numbers.quaternion((p * q).wxyz)}", why]]


TOPIC = Topic(
    "The same two turns, taken in the other order, end somewhere else. They agree only about a shared axis, "
    "or as half turns at right angles.",
    scene,
    formulas,
    104,
    ("order-stage", "order-view"),
    ("p", "q"),
    example=case(p=((0, 0, 1), 90), q=((0, 1, 0), 90)),
)
