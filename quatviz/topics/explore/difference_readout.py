"""The text and formulas of the misorientation panel."""

import math
from dataclasses import dataclass

from quatviz.core import algebra
from quatviz.core.misorientation import difference, nearest_equivalent
from quatviz.core.symmetry import GROUPS
from quatviz.formats.number_text import angle_text, scientific
from quatviz.model.notation import Notation
from quatviz.model.state import State
from quatviz.scene.density_plot import DENSITY, curve_name, percentile_text
from quatviz.scene.spelling import ORIENTATIONS, worded
from quatviz.scene.tex import DELTA, NumberFormatter, note, tint
from quatviz.topics.explore.entry_formulas import as_argument, subscripted


@dataclass(frozen=True)
class DifferenceReadout:
    """The values of the misorientation panel. `angle`, `remark` and `share` are plain text, and the rest are LaTeX."""

    angle: str
    world_axis: str
    body_axis: str
    delta: str
    dot: str
    remark: str
    share: str


@dataclass(frozen=True)
class DifferenceFormulas:
    """The LaTeX of the misorientation panel that stays the same while P and Q turn."""

    delta: str
    dot: str
    arccos: str
    density: str


def angle_of_delta(notation: Notation) -> str:
    """Return the symbol for the angle of Δ, which is not the angle being edited."""
    return tint("delta", subscripted(notation.angle, r"\Delta"))


def difference_formulas(notation: Notation, symmetry: str) -> DifferenceFormulas:
    """Return the formulas of the misorientation panel, in this notation and for this symmetry."""
    p_name, q_name = tint("p", notation.orientation("p")), tint("q", notation.orientation("q"))
    density = note("probability density") + r"\;\;" + DENSITY.replace(r"\theta", as_argument(notation.angle))
    if GROUPS[symmetry].order > 1:
        q_name += "S"
        density = note(curve_name(symmetry), "ink")
    return DifferenceFormulas(
        delta=f"{DELTA}={q_name}{p_name}^*",
        dot=rf"{p_name}\cdot{q_name}",
        arccos=rf"{angle_of_delta(notation)}=2\arccos|{p_name}\cdot{q_name}|",
        density=density,
    )


def difference_readout(state: State) -> DifferenceReadout:
    """Return what the misorientation panel shows for this state."""
    p, turn, numbers = state.shown("p"), state.difference, NumberFormatter(state.display)
    q, order = nearest_equivalent(p.wxyz, state.shown("q").wxyz, state.group), state.group.order
    dot, has_axis, no_axis = float(algebra.dot(p.wxyz, q)), turn.angle > 1e-14, note("none: there is no turn")
    if order > 1:
        remark = f"Q looks the same after each of its {order} symmetries S. The S that brings Q nearest to P is used."
    elif dot < -1e-12:
        way = "goes the long way round" if has_axis else "is 360°"
        remark = f"P·Q < 0, so Δ {way}. −Q is the same rotation as Q, so |P·Q| is used."
    else:
        remark = "As unit quaternions, P and Q lie half this angle apart. P·Q is the cosine of that half angle."
    return DifferenceReadout(
        angle=_fine_angle(turn.angle, state),
        world_axis=numbers.vector(turn.axis.tolist()) if has_axis else no_axis,
        body_axis=numbers.vector(turn.axis.dot(p.matrix).tolist()) if has_axis else no_axis,
        delta=numbers.four(difference(p.wxyz, q).tolist()),
        dot=numbers.signed(dot),
        remark=worded(remark, state.display.notation, ORIENTATIONS),
        share=percentile_text(state),
    )


def equivalent_titles(state: State) -> dict[int, str]:
    """Return a title for each symmetry-equivalent turn from P to Q, by its number from 1."""
    if state.group.order == 1:
        return {1: "one turn"}
    return {
        number: f"{number}:  {angle_text(turn.angle, degrees=state.display.degrees)}"
        for number, turn in enumerate(state.equivalents, 1)
    }


def _fine_angle(angle: float, state: State) -> str:
    """Return an angle as text. A tiny angle is not rounded to 0, which would say that the orientations are the same."""
    display = state.display
    text = angle_text(angle, degrees=display.degrees, decimals=display.decimals)
    if angle < 1e-14 or text != angle_text(0, degrees=display.degrees, decimals=display.decimals):
        return text
    return f"{scientific(math.degrees(angle))}°" if display.degrees else f"{scientific(angle)} rad"
