"""Glass as triangles for the flat shader, uploaded once for as long as it stands still."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np
from OpenGL import GL

from quatviz.render.gl import ribbons
from quatviz.render.gl.objects import TriangleBuffer
from quatviz.render.glass.appearance import GlassBody
from quatviz.render.glass.contours import Contours, straightened

_KEPT = 8
_NEAREST_DEPTH = -0.999


class _Uploaded(NamedTuple):
    """One glass body's triangles, in three parts: the wash, the lines on it, and the lines that cross solids."""

    triangles: TriangleBuffer
    wash_ends: int
    backdrop_ends: int


class GlassBuffers:
    """Keeps the triangles of the most recently drawn glass bodies on the graphics card."""

    def __init__(self) -> None:
        self._spare = [TriangleBuffer(ribbons.LAYOUT) for _ in range(_KEPT)]
        self._uploaded: dict[GlassBody, _Uploaded] = {}

    def draw_backdrop(self, glass: GlassBody) -> None:
        """Draw the wash and the lines on it. The depth buffer is cleared afterwards, so that all else covers them."""
        triangles, wash_ends, backdrop_ends = self.uploaded(glass)
        GL.glDisable(GL.GL_BLEND)
        triangles.draw(stop=wash_ends)
        GL.glEnable(GL.GL_BLEND)
        GL.glDepthFunc(GL.GL_ALWAYS)
        triangles.draw(wash_ends, backdrop_ends)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glClear(GL.GL_DEPTH_BUFFER_BIT)

    def draw_lines(self, glass: GlassBody) -> None:
        """Draw the lines that cross solids: all of them faintly, and then strongly where they are in front."""
        triangles, _, backdrop_ends = self.uploaded(glass)
        triangles.draw(backdrop_ends)

    def uploaded(self, glass: GlassBody) -> _Uploaded:
        uploaded = self._uploaded.pop(glass) if glass in self._uploaded else self._upload(glass)
        self._uploaded[glass] = uploaded  # the latest used goes last
        return uploaded

    def _upload(self, glass: GlassBody) -> _Uploaded:
        triangles = self._spare.pop() if self._spare else self._uploaded.pop(next(iter(self._uploaded))).triangles
        ends, ranks = straightened(glass.lines)
        # A line that is not followed behind solids does not cross them either, so it can be kept with the wash.
        crosses = ranks < (len(glass.behind.widths) if glass.behind else 0)
        on_the_wash, crossing = (Contours(ends.compress(each, 0), ranks[each]) for each in (~crosses, crosses))
        # The faint lines are brought to the very front. They show only where the wider, strong lines are hidden, and
        # one draw call does for both.
        faint = Contours(crossing.ends * (1, 1, 0) + (0, 0, _NEAREST_DEPTH), crossing.ranks)
        layers = (on_the_wash, glass.in_front), (faint, glass.behind or glass.in_front), (crossing, glass.in_front)
        batches = [ribbons.wash(glass), *(ribbons.contours(lines, glass.ink, pens) for lines, pens in layers)]
        vertices = [batch.vertices.reshape(-1, sum(ribbons.LAYOUT)) for batch in batches]
        starts = accumulate(map(len, vertices[:-1]), initial=0)
        indices = [batch.indices.ravel() + start for batch, start in zip(batches, starts, strict=True)]
        triangles.upload(np.concatenate(vertices), np.concatenate(indices), GL.GL_DYNAMIC_DRAW)
        return _Uploaded(triangles, *accumulate(map(len, indices[:2])))
