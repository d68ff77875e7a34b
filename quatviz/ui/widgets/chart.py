"""A small flat scene inside a panel."""

import math
from collections.abc import Callable
from functools import lru_cache

from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from quatviz.render.painter import paint_scene
from quatviz.scene.items import Canvas, Pane, Scene
from quatviz.scene.palette import Palette
from quatviz.ui.theme import look, px


class Chart(QWidget):
    """The scene's first pane is painted once, for as long as it stays the same object."""

    def __init__(self, scene_for: Callable[[Canvas], Scene]) -> None:
        super().__init__()
        self._scene_for = scene_for
        self.setMinimumHeight(px(50))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paintEvent(self, _event: QPaintEvent) -> None:
        scene = self._scene_for(Canvas(self.width(), self.height(), look.scale))
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, _backdrop(scene.panes[0], scene.canvas, look.palette, self.devicePixelRatioF()))
            paint_scene(painter, Scene(scene.canvas, scene.panes[1:]), look.palette)


@lru_cache(maxsize=4)
def _backdrop(pane: Pane, canvas: Canvas, palette: Palette, ratio: float) -> QPixmap:
    pixmap = QPixmap(math.ceil(canvas.width * ratio), math.ceil(canvas.height * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(palette["card"])
    with QPainter(pixmap) as painter:
        paint_scene(painter, Scene(canvas, [pane]), palette)
    return pixmap
