"""The curve F(θ), with one angle marked on it."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from quatviz.core import distribution
from quatviz.scene.items import Canvas, Dots, Item, Pane, Scene
from quatviz.scene.plot import Axis, Plot, angle_axis, area, curve, segment

_ANGLES = np.linspace(0, math.pi, 37)
_CURVE = curve(_ANGLES, distribution.density(_ANGLES), "muted", 1.6)


@lru_cache(maxsize=4)
def _bare(canvas: Canvas, degrees: bool) -> Pane:
    plot = Plot(canvas.rect, canvas.scale, angle_axis(0, 180, 45, degrees=degrees), Axis(0, 2 / math.pi), 12)
    return plot.pane([_CURVE])


def marked_density(angle: float, canvas: Canvas, *, degrees: bool) -> Scene:
    bare = _bare(canvas, degrees)
    closer, height = _ANGLES * (angle / math.pi), distribution.density(angle)
    marked: list[Item] = [
        area(closer, distribution.density(closer), "delta"),
        segment((angle, 0), (angle, height), "delta", 1.6),
        Dots(np.array([(angle, height)]), "delta", 9),
    ]
    return Scene(canvas, [bare, replace(bare, items=marked)])
