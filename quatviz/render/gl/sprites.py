"""Labels as small pictures. Those of a scene lie end to end in one texture, so that one call draws a pane's."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtGui import QImage, QPainter

from quatviz.render.labels import Lettering, PlacedLabel

TEXTURE_WIDTH = 2048
Table = list[tuple[int, int, int, int, int, float]]
"""For each sprite: its left, top, width and height in device pixels, the index of its first texel, and its opacity."""


class _Sprite(NamedTuple):
    """`margin` is the room around the lettering, for its halo and overhangs."""

    rgba: bytes
    width: int
    height: int
    margin: int


def packed(panes: Sequence[Sequence[PlacedLabel]], ratio: float) -> tuple[bytes, list[Table]]:
    """The texture's pixels, and a table for each pane."""
    parts, tables, texels = [], [], 0
    for labels in panes:
        table = []
        for lettering, box, opacity in labels:
            rgba, width, height, margin = _sprite(lettering, ratio)
            # On whole device pixels, so that the text stays sharp.
            table.append((round(box.x * ratio) - margin, round(box.y * ratio) - margin, width, height, texels, opacity))
            parts.append(rgba)
            texels += width * height
        tables.append(table)
    return b"".join((*parts, bytes(4 * (-texels % TEXTURE_WIDTH)))), tables


@lru_cache(maxsize=256)
def _sprite(lettering: Lettering, ratio: float) -> _Sprite:
    margin = math.ceil(0.2 * lettering.pixels * ratio)
    width, height = (math.ceil(side * ratio) + 2 * margin for side in lettering.size)
    image = QImage(width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        lettering.draw(painter, margin / ratio, margin / ratio)
    return _Sprite(bytes(image.constBits()), width, height, margin)
