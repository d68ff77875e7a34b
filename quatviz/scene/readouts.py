"""What the panels of Explore say, as text and formulas."""

import math
from dataclasses import dataclass

import numpy as np

from quatviz.core import algebra, distribution
from quatviz.core.arrays import Array
from quatviz.core.euler import Convention, distance_from_lock
from quatviz.core.matrix import nearest_rotation
from quatviz.core.misorientation import difference
from quatviz.formats.exact import exact_form
from quatviz.formats.number_text import angle_text, fixed, padded, scientific
from quatviz.model.display import EntryFormulas
from quatviz.model.state import State
from quatviz.scene.tex import DELTA, UNITS, Numbers, P, Q, live

_I, _J, _K = UNITS[1:]
POLAR_FORM = rf"q=\cos\frac{{\theta}}{{2}}+\sin\frac{{\theta}}{{2}}\,(n_x{_I}+n_y{_J}+n_z{_K})"
DENSITY = r"F(\theta)=(1-\cos\theta)/\pi"

ENTRY_FORMULAS: dict[EntryFormulas, list[str]] = {
    "quaternion": [
        *("1-2(y^2+z^2)", "2(xy-wz)", "2(xz+wy)"),
        *("2(xy+wz)", "1-2(x^2+z^2)", "2(yz-wx)"),
        *("2(xz-wy)", "2(yz+wx)", "1-2(x^2+y^2)"),
    ],
    "axis-angle": [
        *("c+t n_x^2", "t n_x n_y-s n_z", "t n_x n_z+s n_y"),
        *("t n_x n_y+s n_z", "c+t n_y^2", "t n_y n_z-s n_x"),
        *("t n_x n_z-s n_y", "t n_y n_z+s n_x", "c+t n_z^2"),
    ],
}
ENTRY_LEGEND = r"c=\cos\theta,\quad s=\sin\theta,\quad t=1-\cos\theta"

_KNOWN_CONVENTIONS = {
    "intrinsic-zyx": "yaw, pitch, roll",
    "extrinsic-xyz": "roll, pitch, yaw",
    "intrinsic-zxz": "Bunge",
}


def polar_form(state: State) -> str:
    """The second line of POLAR_FORM, with numbers."""
    numbers, orientation = Numbers(state.display, 3), state.edited
    cosine, sine = orientation.wxyz[0], float(orientation.wxyz[1:] @ orientation.axis)
    sign = "−" if fixed(sine).startswith("−") else "+"
    factor = live(f" {sign} {fixed(abs(sine), min(state.display.decimals, 3))}")
    return rf"={numbers.signed(cosine)}{factor}\,({numbers.imaginary(orientation.axis)})"


def norm_text(state: State) -> tuple[str, bool]:
    """The norm of what the quaternion's fields show, and whether it differs from 1."""
    norm = state.edited.shown_quaternion.norm()
    text = scientific(norm) if norm < 0.001 else fixed(min(norm, 1e308), min(state.display.decimals, 4))
    return f"‖q‖ = {text}", abs(norm - 1) > 1e-9


def convention_title(convention: Convention) -> str:
    known = _KNOWN_CONVENTIONS.get(convention.name)
    return f"{convention.name.replace('-', ' ')}{f'  ({known})' if known else ''}"


def convention_words(convention: Convention) -> str:
    first, second, third = tuple(convention.axes)
    if convention.intrinsic:
        return f"Turn about the body’s {first} axis, then about its new {second}, then about its newest {third}."
    return f"Turn about the world’s {first} axis, then about the world’s {second}, then about the world’s {third}."


def lock_notice(state: State) -> str:
    convention = state.display.euler
    distance = distance_from_lock(state.edited.euler_angles(convention)[1], convention)
    if distance < 1e-7:
        return "Gimbal lock: the first and third axes line up, so only the sum or difference of their angles counts."
    if distance < math.radians(2):
        return "Near gimbal lock: a small turn now moves the first and third angles a long way."
    return ""


def matrix_entries(state: State) -> list[tuple[str, bool]]:
    """By rows: each entry's text, and whether that is LaTeX."""
    values = state.edited.matrix.ravel().tolist()
    forms = [exact_form(value) if state.display.exact else None for value in values]
    return [
        (form.latex(), True) if form else (padded(value, state.display.decimals), False)
        for value, form in zip(values, forms, strict=True)
    ]


def matrix_invariants(state: State) -> str:
    numbers, matrix = Numbers(state.display), state.edited.matrix
    determinant, trace = numbers.unsigned(float(np.linalg.det(matrix))), numbers.signed(matrix.trace())
    return rf"\mathrm{{det}}\,R={determinant}\qquad\mathrm{{trace}}\,R={trace}"


def projection_note(rows: Array) -> str:
    largest_change = nearest_rotation(rows).largest_change
    if largest_change < 1e-12:
        return "Those nine numbers were a rotation already."
    amount = fixed(largest_change, 4) if largest_change >= 5e-4 else scientific(largest_change)
    return f"Moved to the nearest rotation. The entry furthest off changed by {amount}."


@dataclass(frozen=True)
class DifferenceReadout:
    angle: str
    world_axis: str
    body_axis: str
    delta: str
    dot: str
    arccos: str
    remark: str
    share: str


def difference_readout(state: State) -> DifferenceReadout:
    p, q, turn = state.shown("p"), state.shown("q"), state.difference
    numbers, dot = Numbers(state.display), float(algebra.dot(p.wxyz, q.wxyz))
    has_axis = turn.angle > 1e-14
    no_axis = live("none: there is no turn", "muted")
    if dot < -1e-12:
        way = "is 360°" if not has_axis else "goes the long way round"
        remark = f"P·Q < 0, so Δ {way}. But −Q is the same rotation as Q: hence the absolute value."
    else:
        remark = "P·Q is cos(θ/2): on the sphere of unit quaternions, P and Q lie half this angle apart."
    return DifferenceReadout(
        angle=_fine_angle(turn.angle, state),
        world_axis=numbers.vector(turn.axis) if has_axis else no_axis,
        body_axis=numbers.vector(turn.axis @ p.matrix) if has_axis else no_axis,
        delta=numbers.four(difference(p.wxyz, q.wxyz)),
        dot=numbers.signed(dot),
        arccos=rf"\theta=2\arccos|{P}\cdot{Q}|=2\arccos\,{numbers.unsigned(abs(dot))}",
        remark=remark,
        share=f"{_percentage(distribution.cumulative(turn.angle))} of random pairs are closer",
    )


DELTA_DEFINITION = rf"{DELTA}={Q}{P}^*"
DOT_DEFINITION = rf"{P}\cdot{Q}"


def _fine_angle(angle: float, state: State) -> str:
    """A tiny angle is not shown as 0, since that would say that the two orientations are the same."""
    display = state.display
    text = angle_text(angle, degrees=display.degrees, decimals=display.decimals)
    if angle < 1e-14 or text != angle_text(0, degrees=display.degrees, decimals=display.decimals):
        return text
    return f"{scientific(math.degrees(angle))}°" if display.degrees else f"{scientific(angle)} rad"


def _percentage(share: float) -> str:
    return "Under 0.1 %" if 1e-30 < share < 0.0005 else f"{fixed(100 * share, 1)} %"
