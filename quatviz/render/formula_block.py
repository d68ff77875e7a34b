"""Columns of formulas, each aligned at its &, set as large as fits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from quatviz.render.typeset import EM, Formula, typeset

_LINE_PITCH, _COLUMN_GAP, _BEFORE_RELATION = 1.55, 3.0, 0.25


class PlacedFormula(NamedTuple):
    formula: Formula
    origin: QPointF
    size: int


class _Column:
    """Measures are in em."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.aligned = any("&" in line for line in lines)
        halves = (line.partition("&")[::2] for line in lines)
        self.lines = [(typeset(left) if left else None, typeset(right) if right else None) for left, right in halves]
        self.before = max(_width(left) for left, _ in self.lines)
        self.width = self.before + _BEFORE_RELATION + max(_width(right) for _, right in self.lines)


def _width(formula: Formula | None) -> float:
    return formula.layout.bounds.right() / EM if formula else 0.0


def placed_formulas(columns: Sequence[Sequence[str]], rect: QRectF, size: int) -> Iterator[PlacedFormula]:
    if not columns:
        return
    measured = [_Column(lines) for lines in columns]
    width = sum(column.width for column in measured) + _COLUMN_GAP * (len(measured) - 1)
    height = _LINE_PITCH * max(map(len, columns))
    size = max(int(min(size, rect.width() / width, rect.height() / height)), 1)
    # Columns start on a coarse grid, so that a number growing by a digit does not make them all jitter.
    spare = (rect.width() - width * size) / (len(measured) + 1)
    x = rect.left() + spare // (2 * size) * 2 * size
    for column in measured:
        for row, (left, right) in enumerate(column.lines):
            y = rect.center().y() + size * (_LINE_PITCH * (row + 0.5) - height / 2 + 0.3)
            indent = column.before - _width(left)
            if left:
                yield PlacedFormula(left, QPointF(x + size * (indent if column.aligned else indent / 2), y), size)
            if right:
                yield PlacedFormula(right, QPointF(x + size * (column.before + _BEFORE_RELATION), y), size)
        x += size * (column.width + _COLUMN_GAP) + spare // (2 * size) * 2 * size
