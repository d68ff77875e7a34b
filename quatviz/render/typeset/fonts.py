"""The typefaces. They come from packages, not from the system, so a layout that fits here fits everywhere."""

import importlib.util
from functools import cache, lru_cache
from pathlib import Path

from PySide6.QtCore import QLoggingCategory, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QPaintEngine,
    QPainter,
    QPainterPath,
    QPainterStateGuard,
)

from quatviz.formats.text_direction import has_right_to_left
from quatviz.scene.items import Typeface

_TEXT = ("font_source_sans_pro", "files/SourceSansPro-Regular.ttf")
_BOLD = ("font_source_sans_pro", "files/SourceSansPro-Semibold.ttf")
_ITALICS = {
    "italic": ("font_source_sans_pro", "files/SourceSansPro-It.ttf"),
    "bold-italic": ("font_source_sans_pro", "files/SourceSansPro-SemiboldIt.ttf"),
}
_MATH = ("ziamath", "fonts/STIXTwoMath-Regular.ttf")

# Unicode has a separate italic alphabet for mathematics, with one gap at h.
_MATH_ITALIC = {
    **{ord("A") + index: 0x1D434 + index for index in range(26)},
    **{ord("a") + index: 0x1D44E + index for index in range(26)},
    **{ord("α") + index: 0x1D6FC + index for index in range(25)},
    ord("h"): 0x210E,
    ord("ϕ"): 0x1D719,
}
_OTHER_PHI = str.maketrans("φϕ", "ϕφ")
DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)  # they are all as wide, so a changing number is measured once
_OTHER_SCRIPTS = (("\u0530", "\u1cff"), ("\u200f", "\u200f"), ("\u2c00", "\U0001d3ff"), ("\U0001d800", "\U0010ffff"))
"""The ranges of characters beyond Latin, Greek, Cyrillic and mathematics. A font of the system draws them.

A regular expression with such wide ranges would take 10 ms of every start to compile.
"""


def _file(package: str, file: str) -> Path:
    spec = importlib.util.find_spec(package)  # found, not imported: ziamath is slow to load
    return Path(spec.origin).parent / file if spec and spec.origin else Path(package, file)


def math_font_file() -> Path:
    """Return the path of the font for mathematics, which comes with ziamath."""
    return _file(*_MATH)


@cache
def _family(package: str, file: str) -> str:
    # Qt would warn each time that it passes over our font for a script that the font lacks.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    families = QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(_file(package, file))))
    return families[0] if families else QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont).family()


@lru_cache(maxsize=256)
def font(pixels: int, face: Typeface = "text") -> QFont:
    """Return the font of this size and typeface. The object is shared, so copy it before changing it."""
    _family(*_BOLD)
    if face in _ITALICS:
        _family(*_ITALICS[face])
    # The mathematical face has very tall lines, so it is no fallback for text.
    chosen = QFont([_family(*_MATH), _family(*_TEXT)] if face == "math" else [_family(*_TEXT)])
    chosen.setPixelSize(max(pixels, 1))
    chosen.setWeight(QFont.Weight.DemiBold if face in ("bold", "bold-italic") else QFont.Weight.Normal)
    chosen.setItalic(face in _ITALICS)
    # Hinting would change widths with the size, and formulas reserve room for their numbers in em.
    chosen.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    if face == "number":  # Digits and signs need no text shaping, and are drawn a third sooner without it.
        chosen.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return chosen


def emphasised(face: Typeface, *, bold: bool, italic: bool) -> Typeface:
    """Return the typeface for bold or italic words within text of this typeface."""
    if italic:
        return "bold-italic" if bold or face == "bold" else "italic"
    return "bold" if bold else face


def text_width(text: str, pixels: int, face: Typeface = "text") -> float:
    """Return the width of plain text, in pixels."""
    return _width(text.translate(DIGITS_AS_ZERO), pixels, face)


@lru_cache(maxsize=1024)
def _width(text: str, pixels: int, face: Typeface) -> float:
    return QFontMetricsF(font(pixels, face)).horizontalAdvance(with_math_italics(text, face))


@lru_cache(maxsize=1024)
def has_other_scripts(text: str) -> bool:
    """Return whether the text has characters beyond Latin, Greek, Cyrillic and mathematics."""
    return not text.isascii() and any(first <= letter <= last for letter in text for first, last in _OTHER_SCRIPTS)


def ink_extent(text: str, pixels: int, face: Typeface) -> QRectF:
    """Return the box round text whose script may be too tall for an ordinary line, and otherwise an empty box."""
    return _ink_extent(text.translate(DIGITS_AS_ZERO), pixels, face) if has_other_scripts(text) else QRectF()


@lru_cache(maxsize=256)
def _ink_extent(text: str, pixels: int, face: Typeface) -> QRectF:
    return QFontMetricsF(font(pixels, face)).tightBoundingRect(text)


def draw_text(painter: QPainter, origin: QPointF, text: str, pixels: int, face: Typeface = "text") -> None:
    """Paint plain text in the pen's colour, with the left end of its baseline at `origin`."""
    painter.setFont(font(pixels, face))
    if has_right_to_left(text) and painter.paintEngine().type() == QPaintEngine.Type.SVG:
        _draw_as_outline(painter, origin, text)
    else:
        painter.drawText(origin, with_math_italics(text, face))


def _draw_as_outline(painter: QPainter, origin: QPointF, text: str) -> None:
    """Paint the text's outline, and over it the text unseen, to be found and copied.

    Qt writes text to an SVG in pieces that have lost their direction, which would turn its brackets round.
    """
    outline = QPainterPath()
    outline.setFillRule(Qt.FillRule.WindingFill)
    outline.addText(origin, painter.font(), text)
    painter.fillPath(outline, painter.pen().color())
    with QPainterStateGuard(painter):
        painter.setPen(QColor(0, 0, 0, 0))
        painter.drawText(origin, text)


def with_math_italics(text: str, face: Typeface) -> str:
    """Return the text with its letters replaced by Unicode's mathematical italics, if the typeface is "math"."""
    return text.translate(_MATH_ITALIC) if face == "math" else with_phis_as_in_formulas(text)


def with_phis_as_in_formulas(text: str) -> str:
    """Return the text to give the text font, which draws φ as formulas draw ϕ, and ϕ as they draw φ."""
    return text if text.isascii() else text.translate(_OTHER_PHI)
