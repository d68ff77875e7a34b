"""The multiplication table of 1, i, j and k, with each product as two half turns."""

import numpy as np

from quatviz.core import algebra
from quatviz.core.arrays import Array
from quatviz.core.axis_angle import to_axis_angle
from quatviz.model import edits
from quatviz.model.state import Edit, State
from quatviz.scene import dragging, flat, marks
from quatviz.scene.captions import titled
from quatviz.scene.items import Canvas, Item, Pane, Scene
from quatviz.scene.palette import COMPONENT_ROLES
from quatviz.scene.projection import Pixel, Rect, Space
from quatviz.scene.tex import UNITS, note
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import figure, space_in, stage_shares, with_axes

NAMES = "1ijk"
_BASIS = np.eye(4)
_PRODUCTS = algebra.product_terms(np.ones(4), np.ones(4))


def _name_and_role(signed_unit: Array) -> tuple[str, str]:
    index = int(np.abs(signed_unit).argmax())
    return "−" * int(signed_unit[index] < 0) + NAMES[index], COMPONENT_ROLES[index]


def _chosen(state: State) -> tuple[int, int]:
    return NAMES.index(state.controls.left_unit), NAMES.index(state.controls.right_unit)


def _table(state: State, rect: Rect) -> Pane:
    plane, (chosen_row, chosen_column) = flat.table_plane(rect), _chosen(state)
    items: list[Item] = [flat.cell_text(0, 0, "×", "faint", 22)]
    for index, (name, role) in enumerate(zip(NAMES, COMPONENT_ROLES, strict=True), 1):
        items += [flat.cell_text(index, 0, name, role, 26), flat.cell_text(0, index, name, role, 26)]
    for row, column in np.ndindex(4, 4):
        name, role = _name_and_role(_PRODUCTS[row, column])
        chosen = (row, column) == (chosen_row, chosen_column)
        items.append(flat.cell(row + 1, column + 1, role, 1.0 if chosen else 0.09))
        items.append(flat.cell_text(row + 1, column + 1, name, "stage" if chosen else role, 26))

    def pick(pixel: Pixel) -> Edit:
        column, row = np.clip(plane.point_at(pixel).astype(int) - 1, 0, 3)
        return edits.controls(left_unit=NAMES[row], right_unit=NAMES[column])

    cells = plane.rect.inset(left=plane.rect.width / 5, top=plane.rect.height / 5)
    return Pane(rect, plane, items, [dragging.clicking(cells.contains, pick)])


def _half_turn(space: Space, signed_unit: Array, share: float, text: str, axis_of_full_turn: Array) -> list[Item]:
    axis, angle = to_axis_angle(signed_unit, axis_of_full_turn)
    name, role = _name_and_role(signed_unit)
    return marks.turn_marks(space, axis, angle * share, role, name, text) if angle else []


def _words(signed_unit: Array) -> str:
    name, _ = _name_and_role(signed_unit)
    about = name.translate(str.maketrans("ijk", "xyz"))
    return {"1": "no turn", "−1": "a full turn"}.get(name, f"half a turn about {about}")


def orientations(state: State) -> tuple[Array, Array]:
    """The body that makes the two turns, and the one that makes their product."""
    (row, column), (first, second) = _chosen(state), stage_shares(state.controls.table_stage)
    in_two = algebra.multiply(algebra.power(_BASIS[row], second), algebra.power(_BASIS[column], first))
    axis, angle = to_axis_angle(_PRODUCTS[row, column], _BASIS[row, 1:])
    return in_two, algebra.from_polar(axis, angle * state.controls.table_stage / 4)


def scene(state: State, canvas: Canvas) -> Scene:
    (row, column), (first, second) = _chosen(state), stage_shares(state.controls.table_stage)
    left, right, product = _BASIS[row], _BASIS[column], _PRODUCTS[row, column]
    table, middle, last = canvas.rect.columns(1, 1, 1)
    table_title, table = titled(table, canvas, "Row times column", below="click a product")
    middle_title, middle = titled(
        middle, canvas, f"First {NAMES[column]}, then {NAMES[row]}", below=f"{_words(right)}, then {_words(left)}"
    )
    last_title, last = titled(last, canvas, f"The same as {_name_and_role(product)[0]}", below=_words(product))
    in_two, in_one = orientations(state)
    two, one = space_in(middle, state), space_in(last, state)
    if row == column:
        steps = _half_turn(two, right, first + second, "both", left[1:])
    else:
        steps = _half_turn(two, right, first, "first", left[1:]) + _half_turn(two, left, second, "then", left[1:])
    whole_angle = "360°" if state.display.degrees else "2π"
    whole_angle = whole_angle if row == column else "180°" if state.display.degrees else "π"
    whole = _half_turn(one, product, state.controls.table_stage / 2, whole_angle, left[1:])
    return Scene(
        canvas,
        [
            _table(state, table.inset(12, 0, 36, 12)),
            with_axes(state, two, [figure(state, in_two), *steps]),
            with_axes(state, one, [figure(state, in_one), *whole]),
            *(table_title, middle_title, last_title),
        ],
    )


def formulas(state: State) -> Formulas:
    def product(row: int, column: int) -> str:
        index = int(np.abs(_PRODUCTS[row, column]).argmax())
        sign = "-" * int(_PRODUCTS[row, column, index] < 0)
        between = r"\cdot " * (0 in (row, column))
        return f"{UNITS[row] or 1}{between}{UNITS[column] or 1}&={{{sign}{UNITS[index] or 1}}}"

    row, column = _chosen(state)
    _, i, j, k = UNITS
    if row == column or 0 in (row, column):
        remark = note(
            "−1 is a full turn: the body is back where it began" if row == column != 0 else "1 changes nothing"
        )
    else:
        remark = (
            product(column, row).replace("&", "") + r"\quad" + note("has the other sign, and ends in the same place")
        )
    return [[product(row, column).replace("&", "") + r"\qquad " + remark, f"{i}^2={j}^2={k}^2={i}{j}{k}={{-1}}"]]


TOPIC = Topic(
    "i, j and k are half turns about x, y and z. The right factor acts first. Half turns about two of these axes "
    "make a half turn about the third.",
    scene,
    formulas,
    76,
    ("table-stage", "left-factor", "right-factor"),
)
