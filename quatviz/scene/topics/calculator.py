"""Any expression in quaternions, with a product unfolded into its sixteen terms."""

import numpy as np

from quatviz.core import algebra
from quatviz.core.arrays import Array, unit
from quatviz.core.axis_angle import to_axis_angle
from quatviz.formats.calculator import Calculation
from quatviz.formats.expression import ExpressionError
from quatviz.formats.number_text import fixed, sentence, trimmed
from quatviz.model.knobs import calculation
from quatviz.model.state import State
from quatviz.scene import flat, marks
from quatviz.scene.captions import overlay, titled
from quatviz.scene.items import Canvas, Item, Label, Pane, Scene
from quatviz.scene.palette import COMPONENT_ROLES
from quatviz.scene.plot import Axis, Plot, number_axis
from quatviz.scene.projection import Rect
from quatviz.scene.tex import Numbers, note, tint
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import angle_label, figure, space_in, with_axes

_UNITS = ("", "i", "j", "k")
_SHOWN_CHARACTERS = 28
# Factors are below the largest double, but a single term of their product need not be.
_LARGEST_UNFOLDED = 1e150


def _term(value: float, index: int) -> str:
    """In the mathematical face, where a plain e would be set as a variable."""
    return trimmed(value).replace("e", "ᴇ") + _UNITS[index]


def _unfolded(result: Calculation) -> tuple[Array, Array] | None:
    if result.factors is None or max(factor.norm() for factor in result.factors) > _LARGEST_UNFOLDED:
        return None
    return result.factors[0].wxyz, result.factors[1].wxyz


def _terms(left: Array, right: Array, rect: Rect) -> Pane:
    terms, units = algebra.product_terms(left, right), algebra.product_terms(np.ones(4), np.ones(4))
    items: list[Item] = [flat.cell_text(0, 0, "×", "faint", 20)]
    for index, role in enumerate(COMPONENT_ROLES):
        items.append(flat.cell_text(index + 1, 0, _term(left[index], index), role, 19))
        items.append(flat.cell_text(0, index + 1, _term(right[index], index), role, 19))
    for row, column in np.ndindex(4, 4):
        index = int(np.abs(units[row, column]).argmax())
        value = terms[row, column, index]
        part = "faint" if 0 in (row, column) else "result" if row == column else "cross"
        items.append(flat.cell(row + 1, column + 1, part, 0.15))
        items.append(
            flat.cell_text(row + 1, column + 1, _term(value, index), COMPONENT_ROLES[index] if value else "faint", 19)
        )
    return Pane(rect, flat.table_plane(rect, 1.55), items)


def _bars(wxyz: Array, rect: Rect, canvas: Canvas) -> Pane:
    largest = max(np.abs(wxyz).max(), 1.0)
    heights = wxyz / largest if largest > 1e5 else wxyz
    reach = 1.3 * max(np.abs(heights).max(), 1.0)
    y = Axis(-reach, reach, ((0, "0"),)) if largest > 1e5 else number_axis(-reach, reach)
    items: list[Item] = []
    for index, (value, height, role) in enumerate(zip(wxyz, heights, COMPONENT_ROLES, strict=True)):
        items.append(flat.box(index - 0.28, height, index + 0.28, 0, role, 0.85))
        items.append(Label(np.array((index, height)), fixed(value), role, 18, "bold", (0.5, float(height >= 0))))
    return Plot(rect, canvas.scale, Axis(-0.6, 3.6, tuple(enumerate("1ijk"))), y, 17).pane(items)


def _as_rotation(state: State, result: Calculation, rect: Rect, canvas: Canvas) -> list[Pane]:
    norm = result.value.norm()
    if norm == 0:
        return [titled(rect, canvas, "Zero describes no rotation", "muted", "every other quaternion describes one")[0]]
    remark = "it has norm 1" if abs(norm - 1) < 1e-9 else "once it is divided by its norm"
    heading, rect = titled(rect, canvas, "The result as a rotation", below=remark)
    q, space = unit(result.value.wxyz), space_in(rect, state)
    axis, angle = to_axis_angle(q)
    turn = marks.turn_marks(space, axis, angle, "result", "𝐧", angle_label(state, angle)) if angle > 1e-9 else []
    return [with_axes(state, space, [figure(state, q), *turn]), heading]


def _mistake(text: str, error: ExpressionError, canvas: Canvas) -> Pane:
    """The text, split where it goes wrong, with a pointer under that place."""
    at, colour = np.array(canvas.rect.centre), "muted" if error.unfinished else "error"
    before, after = text[: error.position], text[error.position :]
    before = before if len(before) <= _SHOWN_CHARACTERS else "…" + before[-_SHOWN_CHARACTERS:]
    after = after if len(after) <= _SHOWN_CHARACTERS else after[:_SHOWN_CHARACTERS] + "…"
    return overlay(
        canvas.rect,
        [
            Label(at, before, "ink", 30, anchor=(1, 1)),
            Label(at, after, colour, 30, "bold", (0, 1)),
            Label(at, "▲", colour, 16, anchor=(0, 0)),
            Label(
                at,
                sentence(error) if text.strip() else "Type an expression.",
                colour,
                18,
                anchor=(0.5, 0),
                offset=(0, 28),
            ),
        ],
    )


def scene(state: State, canvas: Canvas) -> Scene:
    try:
        result = calculation(state)
    except ExpressionError as error:
        return Scene(canvas, [_mistake(state.controls.expression, error, canvas)])
    left, right = canvas.rect.columns(1.35, 1)
    if factors := _unfolded(result):
        words = "The sixteen terms of the product" if result.is_product else "The sixteen terms of its last product"
        heading, left = titled(left, canvas, words, below="left factor down the side, right factor along the top")
        working = _terms(*factors, left.inset(16, 0, 16, 12))
    else:
        heading, left = titled(left, canvas, "The four components")
        working = _bars(result.value.wxyz, left.inset(40, 8, 20, 8), canvas)
    return Scene(canvas, [working, heading, *_as_rotation(state, result, right, canvas)])


def formulas(state: State) -> Formulas:
    try:
        result = calculation(state)
    except ExpressionError:
        return []
    numbers, wxyz = Numbers(state.display, 6), result.value.wxyz
    forms = [
        f"{note('result')}&={numbers.quaternion(wxyz)}",
        f"(w,x,y,z)&={numbers.four(wxyz)}",
        rf"(s,\mathbf{{v}})&=({numbers.signed(wxyz[0])},{numbers.vector(wxyz[1:])})",
        rf"{note('norm')}&={numbers.signed(min(result.value.norm(), np.finfo(float).max))}",
    ]
    if not (factors := _unfolded(result)):
        return [forms]
    parts, v1, v2 = algebra.product_parts(*factors), r"\mathbf{v}_1", r"\mathbf{v}_2"
    dot, cross = tint("result", rf"-{v1}\cdot{v2}"), tint("cross", rf"{v1}\times{v2}")
    unfolded = [
        f"s_1s_2&={numbers.signed(parts.scalars)}",
        f"{dot}&={numbers.signed(-parts.dot)}",
        f"s_1{v2}+s_2{v1}&={numbers.vector(parts.scaled)}",
        f"{cross}&={numbers.vector(parts.cross)}",
    ]
    return [unfolded, forms]


TOPIC = Topic(
    "Work with any quaternions, unit or not. Use i, j, k, P and Q, and conj, norm, inv, exp, log, dot and ^.",
    scene,
    formulas,
    128,
    ("expression",),
    ("p", "q"),
)
