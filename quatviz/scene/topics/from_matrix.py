"""From a matrix back to the quaternion: the textbook's four roots, beside one root of the largest candidate."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quatviz.core import matrix
from quatviz.core.arrays import Array, Vector, length
from quatviz.core.axis_angle import to_axis_angle
from quatviz.formats.number_text import padded, scientific
from quatviz.model.knobs import EXACT_HALF_TURN
from quatviz.model.state import State
from quatviz.scene import flat, marks
from quatviz.scene.items import Canvas, Dots, Item, Label, Line, Pane, Scene
from quatviz.scene.palette import AXIS_ROLES, COMPONENT_ROLES
from quatviz.scene.plot import Axis, Plot, cursor, curve, marked_value
from quatviz.scene.projection import Plane, Rect
from quatviz.scene.tex import live, note, tint
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import figure, space_in, with_axes

DIGITS = np.arange(0, EXACT_HALF_TURN + 0.1, 0.25)
_FLOOR, _NAN = -17.0, 2.5
_X = Axis(
    0,
    EXACT_HALF_TURN + 0.3,
    ((0, "1"), (4, "1e−4"), (8, "1e−8"), (12, "1e−12"), (EXACT_HALF_TURN, "0")),
    "180° − θ, in radians",
)
_Y = Axis(
    _FLOOR, _NAN + 0.8, (*((at, f"1e−{-at}") for at in (-16, -12, -8, -4)), (0, "1"), (_NAN, "NaN")), "error in q"
)

ROOTS = ("1+R_{11}+R_{22}+R_{33}", "1+R_{11}-R_{22}-R_{33}", "1-R_{11}+R_{22}-R_{33}", "1-R_{11}-R_{22}+R_{33}")
PAIRS = {
    (0, 1): "R_{32}-R_{23}",
    (0, 2): "R_{13}-R_{31}",
    (0, 3): "R_{21}-R_{12}",
    (1, 2): "R_{12}+R_{21}",
    (1, 3): "R_{13}+R_{31}",
    (2, 3): "R_{23}+R_{32}",
}


class Trial(NamedTuple):
    truth: Array
    matrix: Array
    textbook: Array
    stable: Array

    @classmethod
    def at(cls, axis: Vector, digits: Array) -> "Trial":
        """Turns that fall 10^−digits short of 180°. Built from that gap, since π − gap would round it away."""
        half_gap = np.where(digits >= EXACT_HALF_TURN, 0, 10.0**-digits / 2)[..., None]
        truth = np.concatenate((np.sin(half_gap), np.cos(half_gap) * axis), axis=-1)
        rows = matrix.to_matrix(truth)
        return cls(truth, rows, matrix.from_matrix_textbook(rows), matrix.from_matrix(rows))

    def error(self, found: Array) -> Array:
        return np.asarray(np.minimum(length(found - self.truth), length(found + self.truth)))


def _height(errors: Array) -> Array:
    return np.where(np.isnan(errors), _NAN, np.log10(np.fmax(errors, 10**_FLOOR)))


@lru_cache(maxsize=2)
def _error_curves(axis: Vector) -> list[Item]:
    trials, items = Trial.at(axis, DIGITS), list[Item]()
    for found, colour in ((trials.textbook, "result"), (trials.stable, "cross")):
        heights = _height(trials.error(found))
        numbers = heights < _NAN
        items.append(Dots(np.column_stack((DIGITS, heights)), colour, 5))
        runs = np.flatnonzero(np.diff(numbers, prepend=False, append=False)).reshape(-1, 2)
        items += [curve(DIGITS[start:stop], heights[start:stop], colour, 1.6) for start, stop in runs]
    return items


def _now(state: State) -> Trial:
    return Trial.at(state.p.axis, np.array(state.controls.half_turn_digits))


def _matrix_pane(rows: Array, rect: Rect) -> Pane:
    plane = Plane(rect, (-0.5, 3.2), (3, 0))
    items: list[Item] = [Label(np.array((-0.05, 1.5)), "R =", "ink", 18, "math", (1, 0.5))]
    items += [flat.cell_text(r, c, padded(rows.item(r, c), 5), AXIS_ROLES[c], 16, "text") for r, c in np.ndindex(3, 3)]
    for x, serif in ((0.02, 0.07), (3.02, -0.07)):
        items.append(Line(np.array(((x + serif, 0.05), (x, 0.05), (x, 2.95), (x + serif, 2.95))), "muted", 1))
    return Pane(rect, plane, items)


def scene(state: State, canvas: Canvas) -> Scene:
    trial, digits = _now(state), state.controls.half_turn_digits
    left, right = canvas.rect.columns(1, 1.9)
    picture, numbers = left.rows(3.6, 1)
    space, axis = space_in(picture, state), np.array(state.p.axis)
    _, angle = to_axis_angle(trial.truth)
    body = with_axes(state, space, [figure(state, trial.truth), *marks.turn_marks(space, axis, angle, "p", "𝐧", "θ")])
    items: list[Item] = [*_error_curves(state.p.axis), cursor(digits, _Y)]
    for found, name, colour in ((trial.textbook, "four roots", "result"), (trial.stable, "one root", "cross")):
        items += marked_value(digits, float(_height(trial.error(found))), name, colour, "bold")
    plot = Plot(right.inset(8, 6, 12, 0), canvas.scale, _X, _Y).pane(items)
    return Scene(canvas, [body, _matrix_pane(trial.matrix, numbers.inset(14, 0, 6, 6)), plot])


def _value(value: float, role: str) -> str:
    if math.isnan(value):
        return live("\u2007NaN", "error")
    return live("\u2007" * int(value > 0) + scientific(value, 2) if 0 < abs(value) < 1e-3 else padded(value, 6), role)


def _verdict(name: str, error: float, colour: str) -> str:
    outcome = "a root of a negative number" if math.isnan(error) else f"error {scientific(error)}"
    return f"&{note(f'{name}: {outcome}', colour)}"


def formulas(state: State) -> Formulas:
    trial = _now(state)
    largest = int(matrix.largest_component(matrix.component_products(trial.matrix)))
    stable = trial.stable * np.sign(trial.stable[largest])  # as the root gives it, before w is made positive
    letters = [tint(role, letter) for role, letter in zip(COMPONENT_ROLES, "wxyz", strict=True)]
    four = [_verdict("Four roots", float(trial.error(trial.textbook)), "result")]
    one = [_verdict(f"One root, of the largest, {'wxyz'[largest]}", float(trial.error(stable)), "cross")]
    for index, (letter, role) in enumerate(zip(letters, COMPONENT_ROLES, strict=True)):
        root = rf"\sqrt{{{ROOTS[index]}}}/2"
        sign = rf"\mathrm{{sign}}({PAIRS[0, index]})" if index else ""
        four.append(f"&{letter}={sign}{root}={_value(trial.textbook[index], role)}")
        pair = min(index, largest), max(index, largest)
        way = root if index == largest else f"({PAIRS[pair]})/(4{letters[largest]})"
        one.append(f"&{letter}={way}={_value(stable[index], role)}")
    return [four, one]


TOPIC = Topic(
    "Near 180° the textbook’s roots and signs see only rounding error. One root, of the largest of the four, "
    "never does. The axis is P’s.",
    scene,
    formulas,
    164,
    ("half-turn-digits",),
    ("p",),
)
