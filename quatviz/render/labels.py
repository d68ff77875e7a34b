"""Placing and drawing labels. Both renderers use this, so their text agrees."""

import math
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from quatviz.render.fonts import font, spelt
from quatviz.scene.items import Face, Label, Pane
from quatviz.scene.palette import Palette
from quatviz.scene.projection import Rect

_LINE_HEIGHT, _BASELINE = 1.25, 0.93


class Lettering(NamedTuple):
    """All that decides a label's pixels."""

    text: str
    face: Face
    pixels: int
    colour: str
    halo: str | None

    @property
    def size(self) -> tuple[float, float]:
        return _width(self.text, self.face, self.pixels), _LINE_HEIGHT * self.pixels

    def draw(self, painter: QPainter, left: float, top: float) -> None:
        origin = QPointF(left, top + round(_BASELINE * self.pixels))
        text, typeface = spelt(self.text, self.face), font(self.pixels, self.face)
        if self.halo:
            halo, pad = QColor(self.halo), 0.16 * self.pixels
            halo.setAlphaF(0.72)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(halo)
            painter.drawRoundedRect(
                QRectF(left, top, *self.size).adjusted(-pad, pad / 2, pad, -pad / 2), 2 * pad, 2 * pad
            )
        painter.setFont(typeface)
        painter.setPen(self.colour)
        painter.drawText(origin, text)


class PlacedLabel(NamedTuple):
    lettering: Lettering
    box: Rect
    opacity: float


@lru_cache(maxsize=2048)
def _width(text: str, face: Face, pixels: int) -> float:
    return QFontMetricsF(font(pixels, face)).horizontalAdvance(spelt(text, face))


def placed_labels(pane: Pane, scale: float, palette: Palette) -> list[PlacedLabel]:
    placed: list[PlacedLabel] = []
    taken: list[Rect] = []
    rows, nearby = pane.projection.matrix.tolist(), pane.clip.inset(*[-24 * scale] * 4)
    for label in (item for item in pane.items if isinstance(item, Label)):
        halo = palette["stage"] if label.halo else None
        lettering = Lettering(label.text, label.face, round(label.size * scale), palette[label.colour], halo)
        width, height = lettering.size
        px, py, pz = (*label.position.tolist(), 0.0)[:3]
        x, y, _, w = [a * px + b * py + c * pz + d for a, b, c, d in rows]
        if w <= 0 or not nearby.contains((x / w, y / w)):
            continue
        left = x / w + label.offset[0] * scale - label.anchor[0] * width
        top = y / w + label.offset[1] * scale - label.anchor[1] * height
        box = _inside(Rect(left, top, width, height), pane.clip)
        if label.movable:
            box = _stepped_aside(box, taken, pane.clip)
            taken.append(box)
        placed.append(PlacedLabel(lettering, box, label.opacity))
    return placed


def _inside(box: Rect, clip: Rect) -> Rect:
    left = max(min(box.x, clip.right - box.width - 2), clip.x + 2)
    return Rect(left, max(min(box.y, clip.bottom - box.height), clip.y), box.width, box.height)


def _stepped_aside(box: Rect, taken: list[Rect], clip: Rect) -> Rect:
    """The nearest place that touches an earlier label without covering any."""
    covered = [other for other in taken if _overlap(box, other)]
    places = [
        _inside(Rect(x, y, box.width, box.height), clip)
        for other in covered
        for x, y in (
            (other.right + 4, box.y),
            (other.x - box.width - 4, box.y),
            (box.x, other.bottom - 3),
            (box.x, other.y - box.height + 3),
        )
    ]
    free = (place for place in places if not any(_overlap(place, other) for other in taken))
    return min(free, key=lambda place: math.hypot(place.x - box.x, place.y - box.y), default=box)


def _overlap(a: Rect, b: Rect) -> bool:
    return a.x < b.right + 3 and b.x < a.right + 3 and a.y < b.bottom - 4 and b.y < a.bottom - 4
