"""Lines, sheets and dots as triangles on the canvas, for the flat shader.

A core profile has no wide lines, and ribbons can smooth their own edges, which multisampling does at many times
the cost. All the marks of a pane are worked out together, since numpy's overhead is per call.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quatviz.core.arrays import Array
from quatviz.render.painter import DASH, GAP
from quatviz.scene.items import Dots, Line, Sheet
from quatviz.scene.palette import Palette
from quatviz.scene.projection import Projection

LAYOUT = (3, 4, 4)
_STRIP = np.array((0, 1, 2, 2, 1, 3))
_CORNERS = np.array(((-1, -1), (1, -1), (-1, 1), (1, 1)))
_SIDES = np.array((1.0, -1.0))
_FRINGE = 0.75
# Of two marks in the same place, the wider one wins.
_DEPTH_PER_PIXEL = 2e-4


class Batch(NamedTuple):
    vertices: NDArray[Any]
    indices: NDArray[Any]


def lines(items: Sequence[Line], projection: Projection, scale: float, palette: Palette) -> Batch:
    counts = np.array([len(line.points) for line in items])
    points = projection.project(np.concatenate([line.points for line in items]))
    styles = [(*palette.rgb(line.colour), line.opacity, line.width * scale / 2, line.dashed) for line in items]
    style = np.array(styles).repeat(counts, axis=0)
    ends = counts.cumsum() - 1

    # The steps before and after each point, as complex numbers. None leads from one line to the next.
    place = points[:, 0] + 1j * points[:, 1]
    steps = np.zeros(len(place) + 1, complex)
    steps[1:-1] = place[1:] - place[:-1]
    steps[ends + 1] = 0
    spans = np.abs(steps)
    steps /= np.maximum(spans, 1e-9)
    bisector = steps[:-1] + steps[1:]
    size = np.maximum(np.abs(bisector), 1e-9)
    # A mitre keeps the width through a corner, and is cut short at a sharp one.
    mitre = np.minimum((np.abs(steps[:-1]) + np.abs(steps[1:])) / size, 1.6)
    reach = style[:, 4] + _FRINGE
    across = 1j * bisector * (mitre * reach / size)
    travelled = spans[:-1].cumsum()
    travelled -= travelled[ends + 1 - counts].repeat(counts)

    vertices = np.zeros((len(place), 2, sum(LAYOUT)), np.float32)
    vertices[..., 0] = points[:, :1] + across.real[:, None] * _SIDES
    vertices[..., 1] = points[:, 1:2] + across.imag[:, None] * _SIDES
    vertices[..., 2] = points[:, 2:] - _DEPTH_PER_PIXEL * style[:, 4:5]
    vertices[..., 3:7] = style[:, None, :4]
    vertices[..., 8] = reach[:, None] * _SIDES
    vertices[..., 9] = style[:, 4:5]
    vertices[..., 10] = (style[:, 5] * travelled / ((DASH + GAP) * scale))[:, None]
    return Batch(vertices, _strips(ends))


def sheets(items: Sequence[Sheet], projection: Projection, scale: float, palette: Palette) -> Batch:
    counts = np.array([len(sheet.first) for sheet in items])
    edges = projection.project(np.concatenate([sheet.first for sheet in items] + [sheet.second for sheet in items]))
    vertices = np.zeros((len(edges) // 2, 2, sum(LAYOUT)), np.float32)
    vertices[..., :3] = edges.reshape(2, -1, 3).swapaxes(0, 1)
    colours = [(*palette.rgb(sheet.colour), sheet.opacity) for sheet in items]
    vertices[..., 3:7] = np.array(colours).repeat(counts, axis=0)[:, None]
    vertices[..., 9] = scale
    return Batch(vertices, _strips(counts.cumsum() - 1))


def dots(items: Sequence[Dots], projection: Projection, scale: float, palette: Palette) -> Batch:
    centres = projection.project(np.concatenate([group.points for group in items]))
    styles = [(*palette.rgb(group.colour), group.opacity, group.size * scale / 2) for group in items]
    style = np.array(styles).repeat([len(group.points) for group in items], axis=0)[:, None]
    offsets: Array = _CORNERS * (style[..., 4:] + _FRINGE)
    vertices = np.zeros((len(centres), 4, sum(LAYOUT)), np.float32)
    vertices[..., :2] = centres[:, None, :2] + offsets
    vertices[..., 2] = centres[:, 2:] - _DEPTH_PER_PIXEL * style[..., 4]
    vertices[..., 3:7] = style[..., :4]
    vertices[..., 7:9] = offsets
    vertices[..., 9] = style[..., 4]
    return Batch(vertices, 4 * np.arange(len(centres))[:, None] + _STRIP)


def _strips(ends: NDArray[Any]) -> NDArray[Any]:
    """Two triangles from each pair of vertices to the next, except after the last pair of a mark."""
    last = np.zeros(ends[-1] + 1, bool)
    last[ends] = True
    return np.asarray(2 * (~last).nonzero()[0][:, None] + _STRIP)
