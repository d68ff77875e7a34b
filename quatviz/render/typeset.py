"""Formulas (see scene.tex) as outlines, with gaps where the live numbers are then drawn as text."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath

from quatviz.render.fonts import font
from quatviz.scene.palette import Palette
from quatviz.scene.tex import LIVE

EM = 100
"""Formulas are laid out at this size, and scaled when drawn."""

_TINT = re.compile(r"\\tint\{(\w+)\}\{")
_FUNCTION_AFTER_GROUP = re.compile(r"\}(\\[,;])?\\(sin|cos|tan)(?![a-z])")
_SIGN = re.compile(r"([=(,]\s*)-")
_AS_WIDE_AS_ZERO = str.maketrans("123456789−+\u2007", "0" * 12)
# A gap is marked by a zero in a colour of its own. These are that glyph's measures in STIX Two Math, in em.
_ZERO_ADVANCE, _ZERO_LEFT, _ZERO_WIDTH, _ZERO_DEPTH = 0.495, 0.027, 0.441, 0.011


class Gap(NamedTuple):
    x: float
    baseline: float
    size: float


@dataclass(frozen=True, eq=False)
class Layout:
    """`bounds` has the baseline at y = 0. An outline with no role takes the colour of the text around it."""

    outlines: dict[str | None, QPainterPath]
    gaps: list[Gap]
    bounds: QRectF


@dataclass(frozen=True)
class Formula:
    layout: Layout
    numbers: list[tuple[str, str]]

    def draw(self, painter: QPainter, origin: QPointF, size: float, palette: Palette, colour: str = "ink") -> None:
        """With the start of the baseline at `origin`."""
        self.draw_outlines(painter, origin, size, palette, colour)
        self.draw_numbers(painter, origin, size, palette)

    def draw_outlines(self, painter: QPainter, origin: QPointF, size: float, palette: Palette, colour: str) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(origin)
        painter.scale(size / EM, size / EM)
        for role, outline in self.layout.outlines.items():
            painter.fillPath(outline, QColor(palette[role or colour]))
        painter.restore()

    def draw_numbers(self, painter: QPainter, origin: QPointF, size: float, palette: Palette) -> None:
        zoom = size / EM
        for gap, (role, text) in zip(self.layout.gaps, self.numbers, strict=False):
            painter.setFont(font(int(gap.size * zoom + 0.2)))
            painter.setPen(palette[role])
            painter.drawText(QPointF(origin.x() + gap.x * zoom, origin.y() + gap.baseline * zoom), text)


@lru_cache(maxsize=256)
def typeset(source: str, *, inline: bool = False) -> Formula:
    return Formula(_layout(LIVE.sub(lambda number: _gap_for(number[2]), source), inline), LIVE.findall(source))


def _gap_for(text: str) -> str:
    """The same for all numbers of one width, so that they share a layout."""
    shape = text.translate(_AS_WIDE_AS_ZERO)
    return rf"\live{{ink}}{{{''.join(sorted(shape)) if len(shape) < 12 else shape}}}"


@lru_cache(maxsize=1024)
def _layout(shape: str, inline: bool) -> Layout:
    roles: list[str] = []
    widths: list[float] = []

    def mark_tint(tint: re.Match[str]) -> str:
        roles.append(tint[1])
        return rf"{{\color{{#01{len(roles) - 1:04}}} "  # ziamath can lose the colour of a \textcolor

    def mark_gap(number: re.Match[str]) -> str:
        widths.append(QFontMetricsF(font(EM)).horizontalAdvance(number[2]) / EM)
        return rf"{{\color{{#02{len(widths) - 1:04}}} 0\hspace{{{(widths[-1] - _ZERO_ADVANCE) * EM:.1f}px}}}}"

    outlines: dict[str | None, QPainterPath] = {}
    gaps: dict[int, Gap] = {}
    bounds = QRectF(0, -0.7 * EM, 1, 0.7 * EM)
    for element in ElementTree.fromstring(_svg(LIVE.sub(mark_gap, _TINT.sub(mark_tint, shape)), inline)).iter():
        outline, fill = _outline(element), element.get("fill", "")
        box = outline.boundingRect()
        if re.fullmatch(r"#02\d{4}", fill) and int(fill[3:]) < len(widths):
            size, index = box.width() / _ZERO_WIDTH, int(fill[3:])
            gaps[index] = Gap(box.left() - _ZERO_LEFT * size, box.bottom() - _ZERO_DEPTH * size, size)
            box.setRight(gaps[index].x + widths[index] * size)
        elif not outline.isEmpty():
            role = roles[int(fill[3:])] if re.fullmatch(r"#01\d{4}", fill) and int(fill[3:]) < len(roles) else None
            outlines.setdefault(role, QPainterPath()).addPath(outline)
        bounds = bounds.united(box)
    for outline in outlines.values():
        outline.setFillRule(Qt.FillRule.WindingFill)
    return Layout(outlines, [gaps[index] for index in sorted(gaps)], bounds)


def _svg(latex: str, inline: bool) -> str:
    from ziamath.config import config
    from ziamath.zmath import Latex

    config.svg2 = False  # every glyph as a path of its own, in place
    # ziamath would stretch a bare ‖ to the height of the line, and can lose the colour of a group before a function.
    latex = _FUNCTION_AFTER_GROUP.sub(_as_plain_name, latex.replace("‖", r"\text{‖}"))
    latex = _SIGN.sub(r"\1\\text{−}", latex)  # it would be spaced as a subtraction
    return Latex(latex, size=EM, inline=inline).svg()


def _as_plain_name(match: re.Match[str]) -> str:
    space_after = "" if match.string[match.end() :].startswith(("^", "(")) else r"\,"
    space_before = match[1] or r"\,"
    return rf"}}{space_before}\mathrm{{{match[2]}}}{space_after}"


def _outline(element: ElementTree.Element) -> QPainterPath:
    path = QPainterPath()
    if element.tag.endswith("rect"):
        x, y, width, height = (float(element.get(name, 0)) for name in ("x", "y", "width", "height"))
        path.addRect(x, y, width, height)
    steps = {"M": path.moveTo, "L": path.lineTo, "Q": path.quadTo, "C": path.cubicTo, "Z": path.closeSubpath}
    for command, numbers in re.findall(r"([MLQCZ])([^MLQCZ]*)", element.get("d", "")):
        steps[command](*map(float, numbers.replace(",", " ").split()))  # type: ignore[operator]
    return path
