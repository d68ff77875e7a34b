"""A small flat scene inside a panel."""

from collections.abc import Callable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from quatviz.render.painter import paint_scene
from quatviz.scene.items import Canvas, Scene
from quatviz.ui.theme import look, px


class Chart(QWidget):
    def __init__(self, scene_for: Callable[[Canvas], Scene]) -> None:
        super().__init__()
        self._scene_for = scene_for
        self.setMinimumHeight(px(56))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_scene(painter, self._scene_for(Canvas(self.width(), self.height(), look.scale)), look.palette)
