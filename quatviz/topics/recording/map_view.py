"""Draws an orientation map with its keys, beside its marked crystals, its pole figures and its histograms."""

from collections.abc import Callable, Container
from functools import partial
from typing import NamedTuple

import numpy as np

from quatviz.model.state import State
from quatviz.scene import dragging
from quatviz.scene.items import Bitmap, Item, Label, Line, Pane
from quatviz.scene.layout import Figure, Heading, Viewport, above, beside
from quatviz.scene.projection import Pixel, Rect, View2D
from quatviz.scene.stereograms import RIM
from quatviz.topics.inverse_pole_figure.controls import direction_name
from quatviz.topics.recording import map_crystals, map_legend, map_poles
from quatviz.topics.recording.data import OrientationMap
from quatviz.topics.recording.data_edits import example_shown, open_grains, pick
from quatviz.topics.recording.histograms import histogram_heading, histogram_pane
from quatviz.topics.recording.map_controls import BOUNDARY_ANGLE, COLOURS, PLOTS
from quatviz.topics.recording.map_grid import NO_POINT
from quatviz.topics.recording.map_image import BoundaryRule, ByDirection, ByMisorientation, Colouring, map_image
from quatviz.topics.recording.map_legend import RAMP_HEIGHT, ROW_HEIGHT, SCALE_BAR_HEIGHT, LegendEntry
from quatviz.topics.recording.map_points import marked_points, reference_of
from quatviz.topics.recording.view_state import RecordingView

ASSUMED_AXES = "RD, TD and ND are taken to be the x, y and z of the file’s Euler angles"
_MARGIN, _COLUMN_WIDTH, _KEY_HEIGHT = 10, 190, 165
_NAME_ROOM = 36
_RING_RADIUS = 12
"""A marked point is ringed, so that its own colour stays in sight."""
_LARGEST_RING = 0.02
"""As a share of the map's longer side. On a small map, larger rings would hide the boundary between two points."""
_THINNEST_RING = 0.65
"""A small ring has a thinner line too, down to this share of the full thickness."""
_SMALLEST_KEY = 165, 130
"""In a smaller width or height, the names of its corners would crowd a colour key."""


def _colouring(state: State) -> Colouring:
    if COLOURS.read(state) == "misorientation":
        grains = open_grains(state)
        return ByMisorientation(grains, reference_of(state, grains)[1])
    return ByDirection(direction_name(state)) if COLOURS.read(state) == "ipf" else None


def _boundary_rule(state: State, shown: Container[str]) -> BoundaryRule | None:
    return BoundaryRule(BOUNDARY_ANGLE.read(state), "twin-boundaries" in shown) if "boundaries" in shown else None


def _heading(state: State) -> Heading:
    grains = open_grains(state)
    title = {
        "ipf": f"IPF colours for {direction_name(state)}",
        "misorientation": f"Misorientation from {reference_of(state, grains)[0]}",
        "phase": "Phases",
    }[COLOURS.read(state)]
    if state.in_lesson:  # The panel that says this is not on show.
        remark = "RD points right, and TD up" if example_shown(state) else ASSUMED_AXES
    elif len(marked_points(state, grains)) == 2:
        remark = "click two points to compare them"
    else:
        remark = "now click another point"
    return Heading(
        f"{title}: an example" if example_shown(state) else title, remark, ends_in_a_hint=not state.in_lesson
    )


class _Layout(NamedTuple):
    picture: Rect
    keys: list[Rect]
    legend: Rect
    rows: list[list[LegendEntry]]


def _fitted(room: Rect, whole: OrientationMap) -> tuple[float, float]:
    extent = whole.grid.extent
    width, height = (extent * min(room.width / extent[0], room.height / extent[1])).tolist()
    return width, height


def _keys_at_the_side(
    room: Rect, scale: float, whole: OrientationMap, key_heights: list[float], entries: list[LegendEntry]
) -> _Layout:
    column, rows = scale * _COLUMN_WIDTH, [[entry] for entry in entries]
    width, height = _fitted(room.inset(right=column + scale * _MARGIN, bottom=scale * SCALE_BAR_HEIGHT), whole)
    picture = Rect(room.centre[0] - (width + column + scale * _MARGIN) / 2, room.y, width, height)
    left, legend_height = picture.right + scale * _MARGIN, scale * ROW_HEIGHT * len(rows)
    for_keys = Rect(left, room.y, column, max(min(sum(key_heights), room.height - legend_height), 1))
    legend = Rect(left, for_keys.bottom, column, max(legend_height, 1))
    return _Layout(picture, for_keys.rows(*key_heights) if key_heights else [], legend, rows)


def _keys_below(
    room: Rect, scale: float, whole: OrientationMap, key_heights: list[float], entries: list[LegendEntry]
) -> _Layout:
    column = scale * _COLUMN_WIDTH
    keys_width = min(column * len(key_heights), max(room.width - column, room.width / 2))
    rows = map_legend.legend_rows(entries, (room.width - keys_width) / scale)
    strip = max([scale * ROW_HEIGHT * len(rows), *key_heights, 1])
    width, height = _fitted(room.inset(bottom=strip + scale * SCALE_BAR_HEIGHT), whole)
    picture = Rect(room.centre[0] - width / 2, room.y, width, height)
    below = Rect(room.x, picture.bottom + scale * SCALE_BAR_HEIGHT, room.width, strip)
    keys = below._replace(width=keys_width).columns(*key_heights) if key_heights else []
    legend = below.inset(left=keys_width, top=(strip - scale * ROW_HEIGHT * len(rows)) / 2)
    return _Layout(picture, keys, legend, rows)


def _keys_in_a_row_of_their_own(
    room: Rect, scale: float, whole: OrientationMap, key_heights: list[float], entries: list[LegendEntry]
) -> _Layout:
    strip = min(max(key_heights, default=0), scale * _SMALLEST_KEY[1])
    layout = _keys_at_the_side(room.inset(bottom=strip), scale, whole, [], entries)
    top = max(layout.picture.bottom + scale * SCALE_BAR_HEIGHT, layout.legend.bottom)
    return layout._replace(keys=Rect(room.x, top, room.width, strip).columns(*key_heights) if key_heights else [])


def _best_layout(
    room: Rect, scale: float, whole: OrientationMap, key_heights: list[float], entries: list[LegendEntry]
) -> _Layout:
    """Return the layout with the largest map, unless it squeezes the keys."""

    def merit(layout: _Layout) -> float:
        width, height = (scale * side for side in _SMALLEST_KEY)
        shares = (
            min(key.width / width, key.height / min(height, wanted))
            for key, wanted in zip(layout.keys, key_heights, strict=True)
        )
        return layout.picture.width * min([1.0, *shares]) ** 3

    ways = _keys_at_the_side, _keys_below, _keys_in_a_row_of_their_own
    return max((arrange(room, scale, whole, key_heights, entries) for arrange in ways), key=merit)


def _map_pane(state: State, place: Viewport, picture: Rect, image: Bitmap) -> Pane:
    grains, plane = open_grains(state), View2D(picture, (0, 1), (1, 0))
    grid, places = grains.whole.grid, grains.whole.points.places
    items: list[Item] = [image]
    points = marked_points(state, grains) if place.shows("marked-points") else []
    for marked in points:
        at = grid.shares_of(places[marked.point, :2])
        # Each name stands on the side away from the other point, so that it cannot seem to name that one.
        is_on_the_left = any(at[0] < grid.shares_of(places[other.point, :2])[0] for other in points)
        room = _NAME_ROOM * place.canvas.scale / picture.width
        if not room < at[0] < 1 - room:  # At the map's edge it stands inward, or it would be pushed onto its ring.
            is_on_the_left = at[0] > 0.5
        anchor, offset = ((1, 0.5), (-19, 0)) if is_on_the_left else ((0, 0.5), (19, 0))
        radius = min(_RING_RADIUS * place.canvas.scale, _LARGEST_RING * max(picture.width, picture.height))
        ring = at + RIM[::4] * radius / (picture.width, picture.height)
        thickness = max(radius / (_RING_RADIUS * place.canvas.scale), _THINNEST_RING)
        items += [
            Line(ring, "card", 6.0 * thickness),
            Line(ring, marked.colour, 3.4 * thickness),
            Label(at, marked.name, "ink", 21, "bold", anchor, offset, movable=True, halo=True),
        ]

    def point_at(pixel: Pixel) -> int:
        return grid.point_at(np.array(plane.point_at(pixel))) if picture.contains(pixel) else NO_POINT

    clicks = dragging.click_handle(lambda pixel: point_at(pixel) != NO_POINT, lambda pixel: pick(point_at(pixel)))
    return Pane(place.rect, plane, items, [clicks])


def _map(state: State, place: Viewport) -> list[Pane]:
    """Draw the map as large as fits, with its keys at its side or below it."""
    grains, scale, degrees = open_grains(state), place.canvas.scale, state.display.degrees
    whole, colouring, rule = grains.whole, _colouring(state), _boundary_rule(state, place.shown)
    keys = map_legend.phases_by_laue_group(whole) if isinstance(colouring, ByDirection) else []
    has_ramp = isinstance(colouring, ByMisorientation)
    key_heights = [scale * (RAMP_HEIGHT + _MARGIN)] if has_ramp else [scale * _KEY_HEIGHT] * len(keys)
    entries = map_legend.legend_entries(whole, colouring, rule, degrees=degrees)
    room = place.rect.inset(scale * _MARGIN, 4, scale * _MARGIN, 0)
    layout = _best_layout(room, scale, whole, key_heights, entries)
    panes = [
        _map_pane(state, place, layout.picture, Bitmap(map_image(whole, colouring, rule), (0, 0), (1, 1))),
        map_legend.scale_bar_pane(whole, layout.picture, place.rect, scale),
        map_legend.legend_pane(layout.rows, layout.legend, scale),
    ]
    if example_shown(state):  # How a file's map lies in its sample axes differs between vendors.
        panes.append(map_legend.sample_axes_pane(layout.picture, place.rect, scale))
    if has_ramp:
        panes.append(map_legend.ramp_pane(grains, layout.keys[0].inset(bottom=scale * _MARGIN), scale, degrees=degrees))
    for phases, rect in zip(keys, layout.keys, strict=False):
        panes += map_legend.key_panes(phases, rect, scale)
    return panes


def is_map(state: State) -> bool:
    return RecordingView.shown(state).shows_a_map


def _with_plots(kind: str, name: str) -> Callable[[State], bool]:
    """Return a test of whether a plot is wanted: by the control, or by a step that lists it under `only`."""
    return lambda state: is_map(state) and (PLOTS.read(state) in (kind, "both") or name in state.parts.only)


_HISTOGRAMS = {"random-pairs": "Between random points", "neighbours": "Between neighbours"}
PICTURE = beside(
    Figure("map", "The map", _map, _heading, aspect=(1.6, 4), when=is_map),
    above(
        Figure(
            "crystals",
            "The marked crystals",
            map_crystals.draw,
            map_crystals.heading,
            size=0.3,
            aspect=(2.4, 4),
            narrowest=400,
            when=is_map,
            shows_the_world=False,
        ),
        Figure(
            "pole-figures",
            "The map’s pole figures",
            map_poles.draw,
            map_poles.heading,
            size=0.34,
            aspect=(3, 4),
            when=_with_plots("poles", "pole-figures"),
        ),
        above(
            *(
                Figure(
                    name,
                    about,
                    partial(histogram_pane, index),
                    partial(histogram_heading, index),
                    size=0.3,
                    aspect=(1.9, 7),
                    narrowest=250,
                    when=_with_plots("histograms", name),
                )
                for index, (name, about) in enumerate(_HISTOGRAMS.items())
            ),
        ),
    ),
)
