"""Drawing formulas (see `scene.tex`) as glyph outlines, with slots in which the live numbers are drawn as text."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from operator import add

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QRawFont, QTransform

from quatviz.formats.markup import SymbolRoles
from quatviz.render.typeset import formula_cache
from quatviz.render.typeset.fonts import font, has_other_scripts, math_font_file
from quatviz.render.typeset.glyph_layout import EM, PATH_EM, Glyph, NumberSlot
from quatviz.scene.palette import Palette
from quatviz.scene.tex import LIVE

__all__ = [
    "EM",
    "FormulaLayout",
    "TypesetFormula",
    "glyph_bounds",
    "glyph_transform",
    "math_glyphs",
    "outline_of",
    "typeset",
]

_AS_WIDE_AS_ZERO = str.maketrans("123456789−+\u2007", "0" * 12)
_DIGIT_HEIGHT, _DIGIT_DEPTH = 0.647, 0.011
_GLYPH_EM = 1000  # the font's own units, so that no outline is rounded


@dataclass(frozen=True, eq=False)
class FormulaLayout:
    """The glyphs and number slots of a formula, at the size EM. In `bounds`, the baseline is at y = 0."""

    marks: list[Glyph]
    gaps: list[NumberSlot]
    bounds: QRectF


@dataclass(frozen=True)
class TypesetFormula:
    """A formula that is ready to draw: its layout, and the role and text of each live number."""

    layout: FormulaLayout
    numbers: list[tuple[str, str]]

    def draw(self, painter: QPainter, origin: QPointF, size: float, palette: Palette, colour: str = "ink") -> None:
        """Paint the whole formula, with the start of its baseline at `origin`."""
        self.draw_outlines(painter, origin, size, palette, colour)
        self.draw_numbers(painter, origin.x(), origin.y(), size, palette)

    def draw_outlines(self, painter: QPainter, origin: QPointF, size: float, palette: Palette, colour: str) -> None:
        """Paint everything but the live numbers. Glyphs that have no role of their own take `colour`."""
        outlines: dict[str, QPainterPath] = {}
        for mark in self.layout.marks:
            outlines.setdefault(mark.role or colour, QPainterPath()).addPath(
                glyph_transform(mark).map(outline_of(mark.figure))
            )
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(origin)
        painter.scale(size / EM, size / EM)
        for role, outline in outlines.items():
            outline.setFillRule(Qt.FillRule.WindingFill)
            painter.fillPath(outline, QColor(palette[role]))
        painter.restore()

    def draw_numbers(self, painter: QPainter, x: float, y: float, size: float, palette: Palette) -> None:
        """Paint only the live numbers, for a formula whose baseline starts at (x, y)."""
        places = _number_places(self.layout, x, y, size)
        for (typeface, place), (role, text) in zip(places, self.numbers, strict=False):
            painter.setFont(typeface)
            painter.setPen(palette[role])
            painter.drawText(place, text)


@lru_cache(maxsize=256)
def _number_places(layout: FormulaLayout, x: float, y: float, size: float) -> list[tuple[QFont, QPointF]]:
    zoom = size / EM
    return [
        (font(int(gap.size * zoom + 0.2), "number"), QPointF(x + gap.x * zoom, y + gap.baseline * zoom))
        for gap in layout.gaps
    ]


@lru_cache(maxsize=256)
def typeset(source: str, *, inline: bool = False, colours: SymbolRoles | None = None) -> TypesetFormula:
    """Return the formula for this LaTeX. Formulas that differ only in their live numbers' digits share a layout.

    With `colours`, symbols such as P and Q take their colours.
    """
    parts = LIVE.split(source)
    between, roles, texts = parts[::3], parts[1::3], parts[2::3]
    shapes = [text.translate(_AS_WIDE_AS_ZERO) for text in texts]
    return TypesetFormula(
        _layout_with_gaps(tuple(between), tuple(shapes), inline, colours), list(zip(roles, texts, strict=True))
    )


@lru_cache(maxsize=512)
def _layout_with_gaps(
    between: tuple[str, ...], shapes: tuple[str, ...], inline: bool, colours: SymbolRoles | None
) -> FormulaLayout:
    return _layout("".join(map(add, between, (*map(_gap_for, shapes), ""))), inline, colours)


def _gap_for(shape: str) -> str:
    """Return the LaTeX for a number's slot.

    It is the same for all numbers of one width, so that they share a layout.
    """
    return rf"\live{{ink}}{{{''.join(sorted(shape)) if len(shape) < 12 and not has_other_scripts(shape) else shape}}}"


@lru_cache(maxsize=512)
def _layout(shape: str, inline: bool, colours: SymbolRoles | None) -> FormulaLayout:
    marks, gaps = formula_cache.glyph_layout_of(shape, inline, colours)
    bounds = QRectF(0, -0.7 * EM, 1, 0.7 * EM)
    for mark in marks:
        bounds |= glyph_bounds(mark)
    for x, baseline, size, width in gaps:
        bounds |= QRectF(x, baseline - _DIGIT_HEIGHT * size, width, (_DIGIT_HEIGHT + _DIGIT_DEPTH) * size)
    return FormulaLayout(marks, gaps, bounds)


def glyph_bounds(mark: Glyph) -> QRectF:
    """Return the box round a glyph, in the coordinates of its formula."""
    return glyph_transform(mark).mapRect(outline_of(mark.figure).boundingRect())


def glyph_transform(mark: Glyph) -> QTransform:
    """Return the transform from a glyph's outline to its place in the formula."""
    scale = mark.size / (PATH_EM if isinstance(mark.figure, str) else _GLYPH_EM)
    return QTransform(scale, 0, 0, scale, mark.x, mark.baseline)


@cache
def _glyphs() -> QRawFont:
    return QRawFont(str(math_font_file()), _GLYPH_EM, QFont.HintingPreference.PreferNoHinting)


def math_glyphs(characters: str) -> list[int]:
    """Return the index of each character's glyph in the font for mathematics."""
    return list(_glyphs().glyphIndexesForString(characters))


@lru_cache(maxsize=512)
def outline_of(figure: int | str) -> QPainterPath:
    """Return the outline for a glyph's index, or for SVG path data."""
    if isinstance(figure, int):
        return _glyphs().pathForGlyph(figure)
    path = QPainterPath()
    steps = {"M": path.moveTo, "L": path.lineTo, "Q": path.quadTo, "C": path.cubicTo, "Z": path.closeSubpath}
    for command, numbers in re.findall(r"([MLQCZ])([^MLQCZ]*)", figure):
        steps[command](*map(float, numbers.replace(",", " ").split()))  # type: ignore[operator]
    return path
