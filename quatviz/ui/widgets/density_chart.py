"""A small chart of the distribution of the angle between random orientations."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from quatviz.core.distribution import distribution_of
from quatviz.core.symmetry import GROUPS, Group
from quatviz.render.labels.obstacles import Projector, projector_for
from quatviz.render.painter import paint_scene
from quatviz.scene.density_plot import SMALL_PLOT_TYPE, bare_and_shaded
from quatviz.scene.items import Canvas, Scene
from quatviz.ui.widgets.paint_cache import PaintCache
from quatviz.ui.widgets.theme import colour, font_px, look, set_scaled

_DOT = 4.5


class DensityChart(QWidget):
    """Shows the probability density, shaded up to one angle.

    The curve and its whole area are painted once, and a new angle only uncovers more or less of the area.
    """

    def __init__(self) -> None:
        super().__init__()
        self._angle, self._exact, self._degrees = 0.0, distribution_of(GROUPS["1"]), True
        self._bare, self._shaded = PaintCache(), PaintCache()
        self._to_pixel: Projector | None = None
        set_scaled(self.setMinimumHeight, 50)
        set_scaled(self.setMaximumHeight, 240)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def mark(self, angle: float, group: Group, *, degrees: bool) -> None:
        """Show the curve for this symmetry group, shaded up to `angle`, which is in radians."""
        before, curve_before = self._angle, (self._exact, self._degrees)
        self._angle, self._exact, self._degrees = angle, distribution_of(group), degrees
        if self._to_pixel and curve_before == (self._exact, degrees):
            left, right = sorted(self._to_pixel((each, 0))[0] for each in (before, angle))
            reach = _DOT * look.scale + 2
            self.update(int(left - reach), 0, int(right - left + 2 * reach) + 2, self.height())
        else:
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        canvas = Canvas(self.width(), self.height(), font_px(SMALL_PLOT_TYPE) / SMALL_PLOT_TYPE)
        bare, shaded = bare_and_shaded(self._exact, canvas, self._degrees)
        plane = bare.panes[0].projection
        self._to_pixel = projector_for(plane)
        x, y, _ = self._to_pixel((self._angle, float(self._exact.density(self._angle))))
        with QPainter(self) as painter:
            self._draw_kept(painter, self._bare, bare)
            painter.setClipRect(0, 0, round(x), self.height())
            self._draw_kept(painter, self._shaded, shaded)
            painter.setClipping(False)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(QRectF(x - 0.8 * look.scale, y, 1.6 * look.scale, plane.rect.bottom - y), colour("delta"))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour("delta"))
            painter.drawEllipse(QPointF(x, y), _DOT * look.scale, _DOT * look.scale)

    def _draw_kept(self, painter: QPainter, backdrop: PaintCache, scene: Scene) -> None:
        backdrop.draw(painter, self, partial(paint_scene, scene=scene, palette=look.palette), scene)
