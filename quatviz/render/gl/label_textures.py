"""Labels as small textures, each made once and kept while it is in use."""

import math
from collections import OrderedDict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL
from PySide6.QtGui import QImage, QPainter

from quatviz.render.labels import Lettering

_CAPACITY = 256


class Sprite(NamedTuple):
    """Sizes are in device pixels. `margin` is the room around the lettering, for its halo and overhangs."""

    texture: int
    width: int
    height: int
    margin: int


class LabelTextures:
    def __init__(self) -> None:
        self._sprites: OrderedDict[tuple[Lettering, float], Sprite] = OrderedDict()

    def sprite(self, lettering: Lettering, ratio: float) -> Sprite:
        key = lettering, ratio
        if key not in self._sprites:
            full = len(self._sprites) >= _CAPACITY
            texture = self._sprites.popitem(last=False)[1].texture if full else int(GL.glGenTextures(1))
            self._sprites[key] = _upload(texture, lettering, ratio)
        self._sprites.move_to_end(key)
        return self._sprites[key]


def _upload(texture: int, lettering: Lettering, ratio: float) -> Sprite:
    margin = math.ceil(0.2 * lettering.pixels * ratio)
    width, height = (math.ceil(side * ratio) + 2 * margin for side in lettering.size)
    image = QImage(width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        lettering.draw(painter, margin / ratio, margin / ratio)
    fill_texture(texture, np.frombuffer(image.constBits(), np.uint8).reshape(height, width, 4))
    return Sprite(texture, width, height, margin)


def fill_texture(texture: int, pixels: NDArray[np.uint8]) -> None:
    height, width, _ = pixels.shape
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA8, width, height, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
    for when in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, when, GL.GL_NEAREST)
    for side in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T):  # or an edge shows a line of the opposite one
        GL.glTexParameteri(GL.GL_TEXTURE_2D, side, GL.GL_CLAMP_TO_EDGE)
