"""A small flat scene inside a panel."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from quatviz.render.painter import paint_scene
from quatviz.scene.items import Canvas, Scene
from quatviz.ui.theme import look, px
from quatviz.ui.widgets.backdrop import Backdrop


class Chart(QWidget):
    """The scene's first pane is painted once, for as long as it stays the same object."""

    def __init__(self, scene_for: Callable[[Canvas], Scene]) -> None:
        super().__init__()
        self._scene_for = scene_for
        self._backdrop = Backdrop()
        self.setMinimumHeight(px(50))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paintEvent(self, _event: QPaintEvent) -> None:
        scene = self._scene_for(Canvas(self.width(), self.height(), look.scale))
        first, *rest = scene.panes
        paint_first = partial(paint_scene, scene=Scene(scene.canvas, [first]), palette=look.palette)
        with QPainter(self) as painter:
            self._backdrop.draw(painter, self, paint_first, first)
            paint_scene(painter, Scene(scene.canvas, rest), look.palette)
