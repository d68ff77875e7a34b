"""Labels as small pictures, which are called sprites."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtGui import QImage, QPainter

from quatviz.formats.number_text import DIGIT_SPACE
from quatviz.render.typeset.fonts import text_width
from quatviz.render.typeset.styled_text import PlacedLabel, StyledText

TEXTURE_WIDTH = 2048
_ANGLE, _DIGIT = re.compile(r"−?\d+\.\d+(°| rad)", re.ASCII), re.compile("[0-9]")


@dataclass(frozen=True, eq=False)
class Sprite:
    """The picture of a label, or of one digit. `margin` is the room round the lettering, for its halo and overhangs."""

    rgba: bytes
    width: int
    height: int
    margin: int
    is_digit: bool


class PlacedSprite(NamedTuple):
    """A sprite with its top left corner, in device pixels."""

    sprite: Sprite
    left: int
    top: int
    opacity: float


def placed_sprites(labels: Sequence[PlacedLabel], ratio: float) -> list[PlacedSprite]:
    """Return the sprites that draw these labels, at `ratio` device pixels to a pixel."""
    placed = []
    for styled, box, opacity in labels:
        left, top = round(box.x * ratio), round(box.y * ratio)  # on whole device pixels, so that it stays sharp
        for across, sprite in _sprites(styled, ratio):
            placed.append(PlacedSprite(sprite, left + across - sprite.margin, top - sprite.margin, opacity))
    return placed


@lru_cache(maxsize=256)
def _sprites(styled: StyledText, ratio: float) -> list[tuple[int, Sprite]]:
    """Return a label's sprites, each with its offset to the right.

    An angle changes in every frame, so it is put together from cached single digits.
    """
    text, face, pixels, colour, halo, *_ = styled
    if face not in ("text", "bold") or not _ANGLE.fullmatch(text):
        return [(0, _sprite(styled, ratio))]
    blanked = _DIGIT.sub(DIGIT_SPACE, text)
    sprites = [(0, _sprite(StyledText(blanked, face, pixels, colour, halo), ratio))]
    for digit in _DIGIT.finditer(text):
        across, quarters = divmod(int(4 * ratio * text_width(blanked[: digit.start()], pixels, face)), 4)
        sprites.append((across, _sprite(StyledText(digit[0], face, pixels, colour, None), ratio, quarters / 4)))
    return sprites


@lru_cache(maxsize=256)
def _sprite(styled: StyledText, ratio: float, shift: float = 0) -> Sprite:
    margin = math.ceil(0.2 * styled.pixels * ratio)
    width, height = (math.ceil(side * ratio) + 2 * margin for side in styled.size)
    image = QImage(width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        styled.draw(painter, (margin + shift) / ratio, margin / ratio)
    return Sprite(
        bytes(image.constBits()), width, height, margin, is_digit=len(styled.text) == 1 and styled.text.isdigit()
    )
