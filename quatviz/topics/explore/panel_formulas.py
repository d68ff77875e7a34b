"""The contents of Explore's panels as formulas, for exports and the audience's window, which have no panels."""

from collections.abc import Callable
from functools import partial

from quatviz.model.state import State
from quatviz.scene.tex import NumberFormatter, live, note, tint
from quatviz.topics.base import FormulaRow, panel_formula
from quatviz.topics.explore import (
    elementary_matrices,
    entry_formulas,
    euler_names,
    other_parameters,
    readouts,
    rotated_vector,
    swing_and_twist,
    turn_list,
)
from quatviz.topics.explore.difference_readout import angle_of_delta, difference_formulas, difference_readout


def _axis_and_angle(state: State) -> str:
    numbers, notation = NumberFormatter(state.display), state.display.notation
    axis = tint(state.editing, notation.axis)
    return rf"{axis}&={numbers.vector(state.edited.axis)}\quad {notation.angle}={numbers.angle(state.edited.angle)}"


def _quaternion(state: State) -> list[str]:
    norm, is_off = readouts.norm_text(state)
    typed = NumberFormatter(state.display).four(state.edited.shown_quaternion.wxyz.tolist())
    notation = state.display.notation
    scalar, vector = rf"\cos({notation.angle}/2)", rf"\sin({notation.angle}/2)\,{notation.axis}"
    polar = f"{scalar}+{vector}" if notation.scalar == "first" else f"{vector}+{scalar}"
    return [
        f"({','.join(notation.in_order(notation.components))})&={typed}" + (rf"\quad {note(norm)}" if is_off else ""),
        f"{polar}&{readouts.polar_form(state)}",
    ]


def _euler(state: State) -> list[str]:
    numbers, convention, notation = NumberFormatter(state.display), state.display.euler, state.display.notation
    names, angles = euler_names.angle_names(convention, notation), state.display.euler_angles_of(state.edited)
    return [
        rf"{note('Euler angles')}&\;{live(euler_names.convention_title(convention, notation))}",
        *(
            rf"{note(name.title, role)}\;\;{tint(role, name.symbol)}&={numbers.angle(angle)}"
            for name, role, angle in zip(names, convention.axes, angles, strict=True)
        ),
    ]


def _with_room_for_a_matrix(write: Callable[[State], str], state: State) -> list[str]:
    return ["&", write(state), "&"]


def _in_body_axes(state: State) -> str:
    return rf"{rotated_vector.coordinates_name(state)}&={rotated_vector.coordinates(state)}\quad {note('in body axes')}"


def _misorientation(state: State) -> list[str]:
    readout, formulas = difference_readout(state), difference_formulas(state.display.notation, state.symmetry)
    name = rf"{note('disorientation')}\;\;" if _has_symmetry(state) else ""
    return [
        rf"{name}{angle_of_delta(state.display.notation)}&=2\arccos|{formulas.dot}|={live(readout.angle, 'delta')}",
        rf"{formulas.dot}&={readout.dot}",
    ]


def _difference(state: State) -> list[str]:
    readout, formulas = difference_readout(state), difference_formulas(state.display.notation, state.symmetry)
    lines = [f"{formulas.delta}&={readout.delta}", f"{note('axis, world')}&={readout.world_axis}"]
    return lines if _has_symmetry(state) else [*lines, f"{note('axis, body')}&={readout.body_axis}"]


def _has_symmetry(state: State) -> bool:
    return state.group.order > 1


def _in_crystal_terms(state: State) -> list[str]:
    from quatviz.topics.explore.disorientation_readout import (
        disorientation_readout,  # only now, since the start has no symmetry
    )

    readout = disorientation_readout(state)
    return [rf"{note('axis, crystal')}&\quad {readout.axis}", rf"{note(readout.detail_name)}&\quad {readout.detail}"]


def _matrix(state: State) -> list[str]:
    values, notation = readouts.matrix_formula(state), state.display.notation
    if entries := entry_formulas.of_matrix(state.display.entry_formulas, notation):
        values = f"{readouts.bracketed(entries)}={values}"
    # The empty lines keep room for the matrix, which is three lines tall.
    return ["&", f"{notation.matrix}&={values}", "&"]


def _under_the_matrix(state: State) -> list[str]:
    legend = (
        [f"&{entry_formulas.legend(state.display.notation)}"] if state.display.entry_formulas == "axis-angle" else []
    )
    return [*legend, f"&{readouts.matrix_invariants(state)}"]


ANGLE = FormulaRow("angle", "The misorientation", _misorientation, 2, replaces_panel="misorientation")
MATRIX = FormulaRow("matrix", "The matrix", _matrix, 3.45, replaces_panel="matrix")
UNDER_THE_VALUES = (
    panel_formula("turns", turn_list.expanded_product, 2.3),
    panel_formula("axis-angle", _axis_and_angle),
    panel_formula("quaternion", _quaternion, 2),
    panel_formula("vector", rotated_vector.formulas, 2),
    panel_formula("vector", _in_body_axes),
)
ELEMENTARY_MATRICES = [
    FormulaRow(name, about, partial(_with_room_for_a_matrix, write), 3, lambda state: state.display.elementary_matrices)
    for name, about, write in (
        ("elementary-symbols", "The elementary matrices, in symbols", elementary_matrices.in_symbols),
        ("elementary-numbers", "The elementary matrices, in numbers", elementary_matrices.in_numbers),
    )
]
COLUMNS = (
    [panel_formula("euler", _euler, 4)],
    [
        panel_formula("misorientation", _difference, 3),
        # Its first line takes the room that is kept above for the axis in body coordinates.
        FormulaRow("", "", _in_crystal_terms, 1, _has_symmetry, replaces_panel="misorientation"),
    ],
    [MATRIX, panel_formula("matrix", _under_the_matrix)],
    [panel_formula("other-parameters", other_parameters.formulas, 4)],
    [panel_formula("other-parameters", swing_and_twist.formulas, 3)],
    ELEMENTARY_MATRICES,
)
