"""Lines on the canvas, cut into pieces that can be sorted among the facets."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from quatviz.core.arrays import Array
from quatviz.render.facets import Facets
from quatviz.scene.items import Line
from quatviz.scene.projection import Space

_LONGEST_CUT = 1e4  # pixels; a line that passes near the eye can be almost endless


class LinePiece(NamedTuple):
    line: Line
    points: Array
    depth: float
    travelled: float
    """From the start of the line, so that its dashes carry on."""


def line_pieces(lines: Sequence[Line], space: Space, facets: Facets, pixels: float) -> Iterator[LinePiece]:
    """An opaque line is cut every so many pixels while it runs among the facets. A faint one would show the joints.

    The lines are laid end to end and worked out together, since numpy's overhead is per call.
    """
    if not lines:
        return
    points = space.project(np.concatenate([line.points for line in lines]))
    along = np.concatenate(([0], np.hypot(*np.diff(points[:, :2], axis=0).T).cumsum()))
    lasts = np.cumsum([len(line.points) for line in lines]) - 1
    firsts = np.concatenate(([0], lasts[:-1] + 1))
    starts = along[firsts].tolist()
    cuts = np.concatenate(
        [
            np.arange(start + pixels, min(end, start + _LONGEST_CUT) if line.opacity == 1 else start, pixels)
            for line, start, end in zip(lines, starts, along[lasts].tolist(), strict=True)
        ]
    )
    cut_points = np.column_stack([np.interp(cuts, along, coordinate) for coordinate in points.T])
    is_end = np.concatenate((np.zeros(len(points), bool), facets.near(cut_points)))
    is_end[firsts] = is_end[lasts] = True

    along = np.concatenate((along, cuts))
    order = along.argsort(kind="stable")
    points, ends = np.concatenate((points, cut_points))[order], is_end[order].nonzero()[0]
    owners = np.searchsorted(order.argsort()[lasts], ends)
    depths = np.concatenate(([0], points[:, 2].cumsum()))
    means = (depths[ends[1:] + 1] - depths[ends[:-1]]) / (np.diff(ends) + 1)
    for (first, last), (owner, next_owner), depth, reached in zip(
        pairwise(ends.tolist()), pairwise(owners.tolist()), means.tolist(), along[order[ends]].tolist(), strict=False
    ):
        if owner == next_owner:
            yield LinePiece(lines[owner], points[first : last + 1], depth, reached - starts[owner])
