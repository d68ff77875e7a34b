"""The lines, sheets and dots of many panes, worked out and uploaded together, and then drawn pane by pane.

numpy and the driver both charge by the call, so seven panes cost little more than one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from quatviz.model.mesh import Detail
from quatviz.render.gl import ribbons
from quatviz.render.gl.objects import TriangleBuffer
from quatviz.scene.items import Dots, Line, Pane, RuledSurface
from quatviz.scene.palette import Palette
from quatviz.scene.projection import View3D


class _PaneMarks(NamedTuple):
    """A pane's marks by kind. In space, only the `opaque` strips may hide what is drawn after them."""

    opaque: list[Line | RuledSurface]
    others: list[Line | RuledSurface]
    dots: Sequence[Dots]


class _Ranges(NamedTuple):
    """Where a pane's triangles lie among the indices of the strips, and among those of the dots."""

    strips_start: int
    opaque_stop: int
    strips_stop: int
    dots_start: int
    dots_stop: int


class SceneMarks:
    """Holds the marks of the panes last loaded. The flat shader must be in use when they are drawn."""

    def __init__(self) -> None:
        self._strips, self._dots = TriangleBuffer(ribbons.LAYOUT), TriangleBuffer(ribbons.LAYOUT)
        self._ranges: dict[Pane, _Ranges] = {}

    def __contains__(self, pane: Pane) -> bool:
        """Return whether the pane was loaded, and has any marks."""
        return pane in self._ranges

    def load(self, panes: Sequence[Pane], scale: float, palette: Palette, detail: Detail) -> None:
        strips: list[ribbons.Seen[Line | RuledSurface]] = []
        dots: list[ribbons.Seen[Dots]] = []
        self._ranges, strips_start, dots_start = {}, 0, 0
        for pane in panes:
            marks = _marks_of(pane, detail)
            if not any(marks):
                continue
            opaque_stop = strips_start + ribbons.index_count(marks.opaque)
            strips_stop = opaque_stop + ribbons.index_count(marks.others)
            dots_stop = dots_start + ribbons.dot_index_count(marks.dots)
            self._ranges[pane] = _Ranges(strips_start, opaque_stop, strips_stop, dots_start, dots_stop)
            strips_start, dots_start = strips_stop, dots_stop
            if marks.opaque or marks.others:
                strips.append((marks.opaque + marks.others, pane.projection))
            if marks.dots:
                dots.append((marks.dots, pane.projection))
        if strips:
            self._strips.upload(*ribbons.strips(strips, scale, palette), GL.GL_STREAM_DRAW)
        if dots:
            self._dots.upload(*ribbons.dots(dots, scale, palette), GL.GL_STREAM_DRAW)

    def draw_flat(self, pane: Pane) -> None:
        ranges = self._ranges[pane]
        _draw(self._strips, ranges.strips_start, ranges.strips_stop)
        _draw(self._dots, ranges.dots_start, ranges.dots_stop)

    def draw_in_space(self, pane: Pane) -> None:
        """Draw a 3D pane's marks. This leaves the writing of depths switched off."""
        ranges = self._ranges[pane]
        _draw(self._dots, ranges.dots_start, ranges.dots_stop)
        _draw(self._strips, ranges.strips_start, ranges.opaque_stop)
        GL.glDepthMask(False)
        _draw(self._strips, ranges.opaque_stop, ranges.strips_stop)


def _draw(triangles: TriangleBuffer, start: int, stop: int) -> None:
    if start < stop:
        triangles.draw(start, stop)


def _marks_of(pane: Pane, detail: Detail) -> _PaneMarks:
    lines, sheets, dots = pane.all(Line), pane.all(RuledSurface), pane.all(Dots)
    if isinstance(pane.projection, View3D):
        # Opaque sheets are drawn with the bodies.
        translucent = [line for line in lines if line.opacity < 1] + [sheet for sheet in sheets if sheet.opacity < 1]
        return _PaneMarks([line for line in lines if line.opacity == 1], translucent, dots)
    rims = [_rim(sheet) for sheet in sheets if sheet.opacity == 1] if detail is Detail.FINE else []
    return _PaneMarks([], [*sheets, *rims, *lines], dots)


def _rim(sheet: RuledSurface) -> Line:
    """Return a hairline round the surface. The line is antialiased, and so hides the surface's jagged edge."""
    return Line(np.concatenate((sheet.first, sheet.second[::-1], sheet.first[:1])), sheet.colour, 0.5)
