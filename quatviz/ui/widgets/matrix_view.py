"""A 3×3 matrix in brackets, with its columns coloured as the body's axes."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
)
from PySide6.QtWidgets import QWidget

from quatviz.render.fonts import font, spelt
from quatviz.render.typeset import EM, typeset
from quatviz.scene.palette import AXIS_ROLES
from quatviz.ui.theme import colour, px
from quatviz.ui.widgets.formula import draw_formula, fitted_size

_HEADER, _BRACKET = 20, 8


class MatrixView(QWidget):
    pointed_at = Signal(object)
    """The column under the pointer or picked with the arrow keys, or None."""
    activated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.entries: Sequence[tuple[str, bool]] = ()
        self._formulas: Sequence[str] = ()
        self._lit: int | None = None

    def set_entries(self, entries: Sequence[tuple[str, bool]]) -> None:
        """By rows: each entry's text, and whether that is LaTeX."""
        self.entries = entries
        self.setAccessibleDescription(", ".join(text.strip() for text, _ in entries))
        self.update()

    def set_formulas(self, formulas: Sequence[str]) -> None:
        self._formulas = formulas
        self.update()

    def set_lit(self, column: int | None) -> None:
        self._lit = column
        self.update()

    def cell(self, row: int, column: int) -> QRectF:
        width, height = (self.width() - 2 * px(_BRACKET)) / 3, (self.height() - px(_HEADER)) / 3
        return QRectF(px(_BRACKET) + column * width, px(_HEADER) + row * height, width, height)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(min(max(int(3 * event.position().x() / self.width()), 0), 2))

    def leaveEvent(self, _event: QEvent) -> None:
        self._point_at(None)

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        self.activated.emit()

    def focusInEvent(self, _event: QFocusEvent) -> None:
        self._point_at(0)

    def focusOutEvent(self, _event: QFocusEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._point_at(((self._lit or 0) + (1 if event.key() == Qt.Key.Key_Right else -1)) % 3)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activated.emit()
        else:
            super().keyPressEvent(event)

    def _point_at(self, column: int | None) -> None:
        if column != self._lit:
            self.pointed_at.emit(column)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_frame(painter)
            for index, (text, is_latex) in enumerate(self.entries):
                cell, role = self.cell(*divmod(index, 3)), AXIS_ROLES[index % 3]
                if self._formulas:
                    above = QRectF(cell.x(), cell.y() + px(1), cell.width(), 0.48 * cell.height())
                    self._draw_latex(painter, self._formulas[index], above, px(14), "muted")
                    cell.setTop(above.bottom() - px(2))
                size = px(16 if self._formulas else 21 if len(text) < 9 or is_latex else 18)
                if is_latex:
                    self._draw_latex(painter, text, cell, size, role)
                else:
                    painter.setFont(font(size))
                    painter.setPen(colour(role))
                    # Less half a sign, so that the digits are what is centred.
                    painter.drawText(cell.translated(-size / 4, 0), Qt.AlignmentFlag.AlignCenter, text)

    def _draw_frame(self, painter: QPainter) -> None:
        if self._lit is not None:
            wash, column = QColor(colour(AXIS_ROLES[self._lit])), self.cell(0, self._lit)
            wash.setAlphaF(0.13)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(wash)
            painter.drawRoundedRect(QRectF(column.x(), 0, column.width(), self.height()), px(6), px(6))
        painter.setFont(font(px(16), "math"))
        for index, role in enumerate(AXIS_ROLES):
            name = spelt(f"{role}′", "math")
            left = self.cell(0, index).center().x() - QFontMetricsF(painter.font()).horizontalAdvance(name) / 2
            painter.setPen(colour(role))
            painter.drawText(QPointF(left, px(14)), name)
        painter.setPen(QPen(colour("muted"), 1))
        top, bottom = px(_HEADER) + 0.5, self.height() - 0.5
        for x, serif in ((0.5, px(_BRACKET) - 1), (self.width() - 0.5, 1 - px(_BRACKET))):
            corners = ((x + serif, top), (x, top), (x, bottom), (x + serif, bottom))
            painter.drawPolyline(QPolygonF([QPointF(*corner) for corner in corners]))

    def _draw_latex(self, painter: QPainter, source: str, cell: QRectF, size: int, ink: str) -> None:
        formula = typeset(source)
        size = fitted_size(formula, size, cell.width() - px(4), cell.height() - 1)
        left = cell.center().x() - formula.layout.bounds.right() * size / EM / 2
        draw_formula(painter, formula, QPointF(left, cell.center().y() + 0.3 * size), size, ink)
