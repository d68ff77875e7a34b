"""A 3×3 matrix in brackets, coloured by the body's axes. They are its columns, or its rows if it is passive."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
)
from PySide6.QtWidgets import QWidget

from quatviz.model.notation import STANDARD, Notation
from quatviz.render.typeset.fonts import draw_text, font, text_width
from quatviz.render.typeset.formula_outlines import EM, typeset
from quatviz.scene.palette import AXIS_ROLES
from quatviz.scene.projection import Rect
from quatviz.scene.symbols import symbol_label
from quatviz.topics.explore.readouts import entry_roles
from quatviz.ui.widgets.formula_widgets import draw_formula, fitted_size, least_width
from quatviz.ui.widgets.paint_cache import PaintCache
from quatviz.ui.widgets.rewordable import Rewordable
from quatviz.ui.widgets.symbol_label import draw_symbol, symbol_width
from quatviz.ui.widgets.theme import colour, font_px, look, px

_HEADER, _BRACKET, _SYMBOL = 20, 8, 16


class MatrixView(Rewordable, QWidget):
    """Draws a rotation matrix, and reports which of the body's axes the user points at."""

    pointed_at = Signal(object)
    """The index of the axis under the pointer or picked with the arrow keys, or None."""
    activated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.entries: Sequence[tuple[str, bool]] = ()
        self._formulas: Sequence[str] = ()
        self._lit: int | None = None
        self._backdrop = PaintCache()
        self.set_notation(STANDARD)

    def set_notation(self, notation: Notation) -> None:
        """Name and colour the columns or the rows as this notation does."""
        self._notation, self._roles = notation, entry_roles(notation)
        self._by_rows = notation.matrix_kind == "passive"
        self._row_name_width = max(symbol_width(each, _SYMBOL) for each in notation.body_axes) if self._by_rows else 0
        self.updateGeometry()
        self.show_words()

    def show_words(self) -> None:
        """Replace the names of columns that are words, such as "north"."""
        self._replaced_names = {}
        for symbol in self._notation.world_axes if self._by_rows else ():
            text, face = symbol_label(symbol)
            if face == "text" and self.wording(text) != text:
                self._replaced_names[symbol] = self.in_its_words(text)
        self.update()

    def set_entries(self, entries: Sequence[tuple[str, bool]]) -> None:
        """Show these nine entries, row by row. Each is its text, and whether that text is LaTeX."""
        self.entries = entries
        self.setAccessibleDescription(", ".join(text.strip() for text, _ in entries))
        self.update()

    def set_formulas(self, formulas: Sequence[str]) -> None:
        """Show a LaTeX formula above each entry, row by row. An empty sequence removes the formulas."""
        self._formulas = formulas
        self.updateGeometry()
        self.update()

    def minimumSizeHint(self) -> QSize:
        widest = max((least_width(typeset(source).layout) for source in self._formulas), default=0)
        return QSize(3 * (widest + px(4)) + 2 * px(_BRACKET) + 2 + self._margin(), 0)

    def set_lit(self, axis: int | None) -> None:
        """Highlight the column or row of one of the body's axes, or none."""
        self._lit = axis
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        share = (at.y() - px(_HEADER)) / (self.height() - px(_HEADER)) if self._by_rows else at.x() / self.width()
        self._point_at(min(max(int(3 * share), 0), 2))

    def leaveEvent(self, _event: QEvent) -> None:
        self._point_at(None)

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        self.activated.emit()

    def focusInEvent(self, _event: QFocusEvent) -> None:
        self._point_at(0)

    def focusOutEvent(self, _event: QFocusEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        back, forward = (Qt.Key.Key_Up, Qt.Key.Key_Down) if self._by_rows else (Qt.Key.Key_Left, Qt.Key.Key_Right)
        if event.key() in (back, forward):
            self._point_at(((self._lit or 0) + (1 if event.key() == forward else -1)) % 3)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activated.emit()
        else:
            super().keyPressEvent(event)

    def _point_at(self, axis: int | None) -> None:
        if axis != self._lit:
            self.pointed_at.emit(axis)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._backdrop.draw(
                painter, self, self._draw_frame, (self._lit, self._formulas, self._notation, self.wording)
            )
            for (text, is_latex), (_, cell), role in zip(self.entries, self._cells(), self._roles, strict=False):
                size = font_px(16 if self._formulas else 21 if len(text) < 9 or is_latex else 18)
                if is_latex:
                    _draw_latex(painter, text, cell, size, role)
                else:
                    painter.setFont(font(size, "number"))
                    painter.setPen(colour(role))
                    # Shift left by half the width of a sign, so that the digits themselves are centred.
                    x, y = cell.centre
                    painter.drawText(round(x - size / 4 - text_width(text, size) / 2), round(y + 0.35 * size), text)

    def _draw_frame(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        cells = self._cells()
        if self._lit is not None:
            wash = QColor(colour(AXIS_ROLES[self._lit]))
            wash.setAlphaF(0.13)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(wash)
            painter.drawRoundedRect(self._band(self._lit), px(6), px(6))
        self._name_the_axes(painter)
        painter.setPen(QPen(colour("muted"), 1))
        top, bottom = px(_HEADER) + 0.5, self.height() - 0.5
        for x, serif in ((self._margin() + 0.5, px(_BRACKET) - 1), (self.width() - 0.5, 1 - px(_BRACKET))):
            corners = ((x + serif, top), (x, top), (x, bottom), (x + serif, bottom))
            painter.drawPolyline(QPolygonF([QPointF(*corner) for corner in corners]))
        for source, (above, _) in zip(self._formulas, cells, strict=False):
            _draw_latex(painter, source, above, font_px(14), "muted")

    def _name_the_axes(self, painter: QPainter) -> None:
        """Name the body's axes at their columns or rows. The columns of a passive matrix are the world's axes."""
        notation, size = self._notation, px(_SYMBOL)
        columns = notation.world_axes if self._by_rows else notation.body_axes
        for symbol, role, (cell, _) in zip(columns, AXIS_ROLES, self._cells(), strict=False):
            if name := self._replaced_names.get(symbol):
                painter.setPen(colour("muted"))
                draw_text(painter, QPointF(cell.centre[0] - text_width(name, size) / 2, px(14)), name, size)
            else:
                start = QPointF(cell.centre[0] - symbol_width(symbol, size) / 2, px(14))
                draw_symbol(painter, symbol, start, size, "muted" if self._by_rows else role)
        if self._by_rows:
            for axis, (symbol, role) in enumerate(zip(notation.body_axes, AXIS_ROLES, strict=True)):
                draw_symbol(painter, symbol, QPointF(px(2), self._band(axis).center().y() + 0.3 * size), size, role)

    def _band(self, axis: int) -> QRectF:
        """Return the column or the row that holds one of the body's axes, with its name."""
        if self._by_rows:
            height = (self.height() - px(_HEADER)) / 3
            return QRectF(0, px(_HEADER) + axis * height, self.width(), height)
        column, _ = self._cells()[axis]
        return QRectF(column.x, 0, column.width, self.height())

    def _margin(self) -> int:
        """Return the width that is kept on the left for the names of the rows."""
        return px(self._row_name_width + 7) if self._by_rows else 0

    def _cells(self) -> list[tuple[Rect, Rect]]:
        return _cells(self._margin(), self.width(), self.height(), look.scale, bool(self._formulas))


@lru_cache(maxsize=4)
def _cells(margin: int, width: int, height: int, scale: float, with_formulas: bool) -> list[tuple[Rect, Rect]]:
    """Return two rectangles for each entry, row by row: one for its formula, and one for its value."""
    inside = Rect(margin, 0, width - margin, height).inset(_BRACKET * scale, _HEADER * scale, _BRACKET * scale)
    cells = [cell for row in inside.rows(1, 1, 1) for cell in row.columns(1, 1, 1)]
    return [
        (
            cell.inset(top=scale, bottom=0.52 * cell.height - scale),
            cell.inset(top=0.48 * cell.height - scale) if with_formulas else cell,
        )
        for cell in cells
    ]


def _draw_latex(painter: QPainter, source: str, cell: Rect, size: int, ink: str) -> None:
    formula, (x, y) = typeset(source), cell.centre
    size = fitted_size(formula.layout, size, cell.width - px(4), cell.height - 1)
    draw_formula(painter, formula, x - formula.layout.bounds.right() * size / EM / 2, y + 0.3 * size, size, ink)
