"""Draws a flat scene with QPainter."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from quatviz.core.arrays import Array
from quatviz.render.labels import placed_labels
from quatviz.scene.items import Dots, Line, Pane, Scene, Sheet
from quatviz.scene.palette import Palette

DASH, GAP = 7.0, 5.0


def paint_scene(painter: QPainter, scene: Scene, palette: Palette) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for pane in scene.panes:
        painter.save()
        painter.setClipRect(QRectF(*pane.clip), Qt.ClipOperation.IntersectClip)
        _paint_flat(painter, pane, scene.canvas.scale, palette)
        for lettering, box, opacity in placed_labels(pane, scene.canvas.scale, palette):
            painter.setOpacity(opacity)
            lettering.draw(painter, box.x, box.y)
        painter.restore()


def _paint_flat(painter: QPainter, pane: Pane, scale: float, palette: Palette) -> None:
    def points(array: Array) -> list[QPointF]:
        return [QPointF(x, y) for x, y, _ in pane.projection.project(array).tolist()]

    def colour(item: Sheet | Line | Dots) -> QColor:
        return QColor.fromRgbF(*palette.rgb(item.colour), item.opacity)

    painter.setPen(Qt.PenStyle.NoPen)
    for sheet in (item for item in pane.items if isinstance(item, Sheet)):
        painter.setBrush(colour(sheet))
        painter.drawPolygon(QPolygonF(points(sheet.first) + points(sheet.second)[::-1]), Qt.FillRule.WindingFill)
    for line in (item for item in pane.items if isinstance(item, Line)):
        pen = QPen(colour(line), line.width * scale, c=Qt.PenCapStyle.FlatCap)
        if line.dashed:
            pen.setDashPattern([DASH / line.width, GAP / line.width])
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF(points(line.points)))
    painter.setPen(Qt.PenStyle.NoPen)
    for dots in (item for item in pane.items if isinstance(item, Dots)):
        painter.setBrush(colour(dots))
        for centre in points(dots.points):
            painter.drawEllipse(centre, dots.size * scale / 2, dots.size * scale / 2)
