"""A slider over real numbers."""

import math
from collections.abc import Callable, Mapping

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSlider

from quatviz.render.typeset.fonts import font
from quatviz.ui.widgets.basic_widgets import set_name_and_tooltip
from quatviz.ui.widgets.paint_cache import PaintCache
from quatviz.ui.widgets.rewordable import Rewordable
from quatviz.ui.widgets.theme import colour, font_px, px, set_scaled

_DETENTS = ((1, 2.5), (2, 1.25), (6, 0.6), (18, 0.5))
"""Each entry divides `snap` into parts, and says from how many pixels away the pointer snaps to them.

For an angle, the parts are 90°, 45°, 15° and 5°.
"""
_FINE, _STOP_PIXELS = 0.1, 4
_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Down: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: 1}


class Slider(Rewordable, QSlider):
    """A slider that calls `moved(value, gesture)`, with one gesture for a whole drag or a run of key presses.

    The track is filled from zero to the value. A drag snaps to each multiple of `snap`, and more weakly to round
    fractions of it. With Shift, the pointer and the arrow keys move in tenths of a step.
    """

    def __init__(
        self,
        name: str,
        limits: tuple[float, float],
        step: float,
        moved: Callable[[float, object], object],
        ink: str = "accent",
        snap: float | None = None,
    ) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        set_name_and_tooltip(self, name, "Hold Shift for fine steps.")
        self._step, self._ink, self._snap, self._exact = step, ink, snap, 0.0
        self._own_ticks: Mapping[float, str] = {}
        self._ticks: Mapping[float, str] = {}
        self._stops: tuple[float, ...] = ()
        self._backdrop = PaintCache()
        self._gesture = object()
        self.set_limits(limits)
        self.setPageStep(15 if self.maximum() % 90 == 0 else 10)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        set_scaled(self.setFixedHeight, 22)
        set_scaled(self.setMinimumWidth, 60)
        self.focused_by_keyboard = False
        self._moved = moved
        self._fine_from: tuple[float, float] | None = None
        self.valueChanged.connect(lambda steps: self._move_to(steps * step))

    def _move_to(self, value: float) -> None:
        self.set_value(value)
        self._moved(value, self._gesture)

    def _move_finely(self, value: float) -> None:
        tenth, (low, high) = _FINE * self._step, self._limits
        self._move_to(min(max(round(value / tenth) * tenth, low), high))

    def set_value(self, value: float) -> None:
        """Show this value, without calling `moved`."""
        self._exact, (low, high) = value, self._limits
        if (steps := round(min(max(value, low), high) / self._step)) != self.value():
            self.blockSignals(True)
            self.setValue(steps)
            self.blockSignals(False)

    def set_limits(self, limits: tuple[float, float]) -> None:
        """Set the lowest and the highest value."""
        self._limits = limits
        self.blockSignals(True)
        self.setRange(round(limits[0] / self._step), round(limits[1] / self._step))
        self.blockSignals(False)
        self.set_value(self._exact)

    def set_ink(self, ink: str) -> None:
        """Set the colour, by its role in the palette."""
        self._ink = ink
        self.update()

    def show_words(self) -> None:
        if self._own_ticks:
            self.set_ticks(self._own_ticks)

    def set_ticks(self, ticks: Mapping[float, str]) -> None:
        """Draw a tick under each of these values, with its label."""
        self._own_ticks, self._ticks = ticks, {value: self.in_its_words(text) for value, text in ticks.items()}
        set_scaled(self.setFixedHeight, 36)
        self.update()

    def set_stops(self, stops: tuple[float, ...]) -> None:
        """Mark values on the track that a drag snaps to exactly."""
        self._stops = stops
        self.update()

    def x_of(self, value: float) -> float:
        (low, high), margin = self._limits, px(9)
        share = (value - low) / (high - low)
        return margin + share * (self.width() - 2 * margin)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._gesture, self._fine_from = object(), None
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.isSliderDown():
            return
        x, per_pixel = event.position().x(), 1 / max(self.x_of(1) - self.x_of(0), 1e-12)
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            start, value = self._fine_from = self._fine_from or (x, self._exact)
            if x != start or value != self._exact:
                self._move_finely(value + (x - start) * min(_FINE * per_pixel, self._step / 2))
            return
        self._fine_from = None
        steps = round(self._snapped((x - self.x_of(0)) * per_pixel, per_pixel) / self._step)
        value = min(max(steps, self.minimum()), self.maximum()) * self._step
        value = next((stop for stop in self._stops if abs(self.x_of(stop) - x) <= _STOP_PIXELS), value)
        if value != self._exact:
            self._move_to(value)

    def _snapped(self, value: float, per_pixel: float) -> float:
        for parts, pixels in _DETENTS if self._snap else ():
            apart = (self._snap or 0) / parts
            is_whole_steps = abs(math.remainder(apart / self._step, 1)) < 1e-6
            if is_whole_steps and abs(off := math.remainder(value, apart)) <= pixels * per_pixel:
                return value - off
        return value

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._move_finely(self._exact + _ARROWS[Qt.Key(event.key())] * _FINE * self._step)
        else:
            super().keyPressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(False)
            self._gesture = object()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._gesture = object()
        if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
            self.focused_by_keyboard = event.reason() != Qt.FocusReason.MouseFocusReason
        super().focusInEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def paintEvent(self, _event: QPaintEvent) -> None:
        (low, high), x, y, radius = self._limits, self.x_of(self.value() * self._step), self._middle, px(6.4)
        ink, knob = colour(self._ink if self.isEnabled() else "faint"), QPointF(x, y)
        with QPainter(self) as painter:
            self._backdrop.draw(painter, self, self._draw_track, self._ticks)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(_track(self.x_of(min(max(0, low), high)), x, y), ink)
            for stop in self._stops:
                painter.fillRect(QRectF(self.x_of(stop) - 0.75, y - px(5), 1.5, 2 * px(5)), colour("muted"))
            if self.hasFocus() and self.focused_by_keyboard:
                painter.setPen(QPen(colour("accent"), 1.5))
                painter.drawEllipse(knob, px(8.4), px(8.4))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(ink)
            painter.drawEllipse(knob, radius, radius)

    @property
    def _middle(self) -> float:
        return (px(22) if self._ticks else self.height()) / 2

    def _draw_track(self, painter: QPainter) -> None:
        y = self._middle
        painter.setFont(font(font_px(12)))
        for value, text in self._ticks.items():
            x, width = round(self.x_of(value)), painter.fontMetrics().horizontalAdvance(text)
            painter.setPen(colour("faint"))
            painter.drawLine(QLineF(x, y + px(5), x, y + px(8)))
            painter.setPen(colour("muted"))
            painter.drawText(QPointF(min(max(x - width / 2, 0), self.width() - width), y + px(21)), text)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        low, high = self._limits
        painter.fillRect(_track(self.x_of(low), self.x_of(high), y), colour("line"))


def _track(start_x: float, end_x: float, y: float) -> QRectF:
    """Return the part of a slider's track between two pixels, which may be given in either order."""
    thickness = px(4)
    return QRectF(min(start_x, end_x), y - thickness / 2, abs(end_x - start_x), thickness)
