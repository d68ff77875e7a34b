"""The picture of the Explore workspace."""

from functools import lru_cache

import numpy as np

from quatviz.formats.number_text import angle_text
from quatviz.model.state import Name, State
from quatviz.scene import dragging, marks
from quatviz.scene.bodies import body_with
from quatviz.scene.captions import legend, titled
from quatviz.scene.items import Canvas, Item, Pane, Scene
from quatviz.scene.projection import Rect, Space

_OTHER: dict[Name, Name] = {"p": "q", "q": "p"}
_space = lru_cache(maxsize=4)(Space)  # which keeps its matrices while the camera stands still


def explore_scene(state: State, canvas: Canvas) -> Scene:
    if state.display.layout == "side-by-side":
        left, right = canvas.rect.columns(1, 1)
        (p_title, left), (q_title, right) = titled(left, canvas, "P", "p"), titled(right, canvas, "Q", "q")
        return Scene(canvas, [_pane(state, left, "p"), _pane(state, right, "q"), p_title, q_title])
    names = (state.editing,) if state.display.layout == "single" else ("p", "q")
    entries = [(name.upper(), name) for name in names]
    if _shows_difference(state):
        entries.append(("Δ, from P to Q", "delta"))
    if state.display.ghost:
        entries.append(("identity", "faint"))
    solid: Name = state.moving or state.editing
    return Scene(canvas, [_pane(state, canvas.rect, solid), legend(canvas.rect, canvas, *entries)])


def _shows_difference(state: State) -> bool:
    return state.display.difference and state.display.layout != "single" and state.turn.angle > 1e-9


def _pane(state: State, rect: Rect, name: Name) -> Pane:
    display, shown = state.display, state.shown(name)
    space = _space(rect, state.camera, marks.VIEW_RADIUS * (0.92 if display.layout == "side-by-side" else 1))
    body = body_with(display.body, state.group, state.mesh)
    items: list[Item] = [marks.figure(body, shown.matrix, name)]
    if display.layout == "overlay":
        items.append(marks.glass(body, state.shown(_OTHER[name]).matrix, _OTHER[name], 0.5))
    if display.ghost:
        items.append(marks.glass(body, np.eye(3), "faint", 0.22))
    lit = state.fleeting.lit_axis if name == state.editing else None
    if display.body_axes or lit is not None:
        items += marks.body_axes(space, shown.matrix, lit)

    def angle(radians: float) -> str:
        return angle_text(radians, degrees=display.degrees)

    if not (state.moving and state.playback.motion == "difference"):
        if display.rotation_axis:
            items += marks.turn_axis(space, np.array(shown.axis), name, "𝐧")
        if display.arc:
            items += marks.protractor(space, np.array(shown.axis), shown.angle, name, angle(shown.angle))
    if _shows_difference(state) and (display.layout == "overlay" or name == "q"):
        delta = state.turn
        items += marks.turn_marks(space, delta.axis, delta.angle, "delta", "Δ", angle(delta.angle))
    if display.world_axes:
        items += marks.world_axes(space)
    dragged = name if display.layout == "side-by-side" else state.editing
    return Pane(rect, space, items, [dragging.turning(space, dragged)])
