"""Draws the crystals of a map's marked points in their poses, and names the boundary between them."""

import numpy as np

from quatviz.core.matrix import to_matrix
from quatviz.model.camera import Camera
from quatviz.model.state import State
from quatviz.scene import bodies, marks_2d
from quatviz.scene.items import Item, Label, Pane
from quatviz.scene.layout import Heading, Viewport
from quatviz.scene.legends import overlay
from quatviz.scene.projection import Rect, View3D
from quatviz.scene.solids import Solid
from quatviz.scene.stereograms import SAMPLE_AXES, colour_code
from quatviz.topics.inverse_pole_figure.controls import direction_name
from quatviz.topics.recording.data_edits import open_grains
from quatviz.topics.recording.map_image import ByDirection, point_colours
from quatviz.topics.recording.map_legend import short_name
from quatviz.topics.recording.map_points import Marked, boundary_words, bunge_text, marked_points

_DOWN_ND = Camera(-90, 90)
"""RD points right and TD up, as in the pole figures."""
_LINE_HEIGHT, _AXES_WIDTH, _AXIS_LENGTH = 19, 64, 26


def heading(state: State) -> Heading:
    first, *others = marked_points(state, open_grains(state))
    if not others:
        return Heading(f"The crystal at {first.name}", "a second point will name their boundary", ends_in_a_hint=True)
    kind, turn = boundary_words(state, first, others[0])
    return Heading(f"{first.name} to {others[0].name}: {kind}", turn, "delta")


def _crystal(state: State, marked: Marked, rect: Rect, column: Rect, scale: float) -> list[Pane]:
    """Draw one crystal in `rect`, over its name and its Bunge angles. Those may take the whole, wider `column`."""
    picture = rect.inset(bottom=2 * _LINE_HEIGHT * scale)
    rgba = point_colours(marked.grains.whole, ByDirection(direction_name(state)))[marked.point]
    shape = bodies.plain_crystal(marked.grains.group).shape
    solid = Solid(shape, to_matrix(marked.wxyz), tint=colour_code(rgba[:3] / 255), tint_strength=1.0)
    under = np.array((rect.centre[0], picture.bottom))
    labels = [
        Label(under, f"{marked.name}: {short_name(marked.grains.name)}", marked.colour, 15, "bold", (0.5, 0)),
        Label(under, f"Bunge {bunge_text(state, marked)}", "ink", 14, "text", (0.5, 0), (0, _LINE_HEIGHT)),
    ]
    return [Pane(picture, View3D(picture, _DOWN_ND, bodies.RADIUS), [solid]), overlay(column, labels)]


def _sample_axes(rect: Rect, scale: float) -> Pane:
    """Draw RD and TD as two small arrows, between the crystals."""
    corner = np.array((rect.centre[0] - _AXES_WIDTH * scale / 3, rect.centre[1]))
    items: list[Item] = []
    for name, way, anchor in zip(SAMPLE_AXES, ((1, 0), (0, -1)), ((0, 0.5), (0.5, 1)), strict=False):
        tip = corner + scale * _AXIS_LENGTH * np.array(way)
        items += [*marks_2d.arrow(tip, "muted", 7 * scale, 1.5, corner), Label(tip, name, "muted", 14, anchor=anchor)]
    return overlay(rect, items)


def draw(state: State, place: Viewport) -> list[Pane]:
    scale = place.canvas.scale
    panes = [_sample_axes(place.rect, scale)]
    left, right = place.rect.columns(1, 1)
    halves = left.inset(right=_AXES_WIDTH * scale / 2), right.inset(left=_AXES_WIDTH * scale / 2)
    for marked, rect, column in zip(marked_points(state, open_grains(state)), halves, (left, right), strict=False):
        panes += _crystal(state, marked, rect, column, scale)
    return panes
