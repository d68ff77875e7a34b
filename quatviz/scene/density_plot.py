"""The curve F(θ), with one angle marked on it."""

import math

import numpy as np

from quatviz.core import distribution
from quatviz.scene.items import Canvas, Dots, Item, Scene
from quatviz.scene.plot import Axis, Plot, angle_axis, area, curve, segment

_ANGLES = np.linspace(0, math.pi, 37)
_CURVE = curve(_ANGLES, distribution.density(_ANGLES), "muted", 1.6)


def marked_density(angle: float, canvas: Canvas, *, degrees: bool) -> Scene:
    plot = Plot(canvas.rect, canvas.scale, angle_axis(0, 180, 45, degrees=degrees), Axis(0, 2 / math.pi), 12)
    closer, height = _ANGLES * (angle / math.pi), distribution.density(angle)
    marked: list[Item] = [
        area(closer, distribution.density(closer), "delta"),
        _CURVE,
        segment((angle, 0), (angle, height), "delta", 1.6),
        Dots(np.array([(angle, height)]), "delta", 9),
    ]
    return Scene(canvas, [plot.pane(marked)])
