"""One line of typeset mathematics, with live numbers."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QAccessible, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from quatviz.render.caption import paint_caption
from quatviz.render.formula_block import placed_formulas
from quatviz.render.typeset import EM, Formula, Layout, typeset
from quatviz.scene.caption_text import Piece
from quatviz.scene.palette import Palette
from quatviz.scene.tex import spoken
from quatviz.ui.theme import look, px


def draw_formula(painter: QPainter, formula: Formula, origin: QPointF, size: int, ink: str = "ink") -> None:
    """As Formula.draw, with the outlines from a cache."""
    origin = QPointF(round(origin.x()), round(origin.y()))
    outlines, corner = _outlines(formula.layout, size, look.palette, ink, painter.device().devicePixelRatioF())
    painter.drawPixmap(origin + corner, outlines)
    formula.draw_numbers(painter, origin, size, look.palette)


@lru_cache(maxsize=256)
def _outlines(layout: Layout, size: int, palette: Palette, ink: str, ratio: float) -> tuple[QPixmap, QPointF]:
    bounds = layout.bounds
    corner = QPointF(round(bounds.left() * size / EM) - 2, round(bounds.top() * size / EM) - 2)
    pixmap = QPixmap(QSize(int(bounds.width() * size / EM) + 5, int(bounds.height() * size / EM) + 5) * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        Formula(layout, []).draw_outlines(painter, -corner, size, palette, ink)
    return pixmap, corner


def fitted_size(formula: Formula, size: int, width: float, height: float) -> int:
    bounds = formula.layout.bounds
    return max(int(min(size, width * EM / bounds.right(), height * EM / bounds.height())), 1)


class FormulaLine(QWidget):
    """It has a fixed height, and a formula too large for it is set smaller."""

    def __init__(self, source: str = "", size: int = 16, height: int = 22, ink: str = "ink", align: float = 0) -> None:
        super().__init__()
        self._size, self._ink, self._align = px(size), ink, align
        self.source = ""
        self.setFixedHeight(px(height))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.set_source(source)

    def set_source(self, source: str) -> None:
        if source != self.source:
            self.source = source
            if QAccessible.isActive() or not self.isVisible():
                self.setAccessibleDescription(spoken(source))
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not self.source:
            return
        formula = typeset(self.source)
        size = fitted_size(formula, self._size, self.width() - 2, self.height())
        bounds, zoom = formula.layout.bounds, size / EM
        # On one baseline with its neighbours, unless that would cut it off.
        baseline = self.height() / 2 + 0.3 * size
        baseline = min(max(baseline, -bounds.top() * zoom), self.height() - bounds.bottom() * zoom)
        left = 1 + self._align * (self.width() - 2 - bounds.right() * zoom)
        with QPainter(self) as painter:
            draw_formula(painter, formula, QPointF(left, baseline), size, self._ink)


class CaptionView(QWidget):
    def __init__(self, size: int) -> None:
        super().__init__()
        self._size = px(size)
        self.pieces: Sequence[Piece] = ()
        self.setAccessibleName("Caption")

    def set_pieces(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.setAccessibleDescription("".join(spoken(text) if is_formula else text for text, is_formula in pieces))
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_caption(painter, self.pieces, QRectF(self.rect()), self._size, look.palette)


class FormulaBlock(QWidget):
    def __init__(self, size: int = 19) -> None:
        super().__init__()
        self.text_size = px(size)
        self.columns: Sequence[Sequence[str]] = ()

    def set_columns(self, columns: Sequence[Sequence[str]]) -> None:
        self.columns = columns
        if QAccessible.isActive():
            self.setAccessibleDescription(". ".join(spoken(line.replace("&", "")) for line in chain(*columns)))
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for formula, origin, size in placed_formulas(self.columns, QRectF(self.rect()), self.text_size):
                draw_formula(painter, formula, origin, size)
