import numpy as np
import pytest
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from quatviz.render.gl import sprites
from quatviz.render.typeset.fonts import font, text_width, with_math_italics
from quatviz.render.typeset.styled_text import PlacedLabel, StyledText
from quatviz.scene.projection import Rect

pytestmark = pytest.mark.usefixtures("qapp")
NUMBERS = ["−0.1747", "111.17°", "7.4 × 10⁻⁷", "+9876543210", "1.11 rad"]


@pytest.mark.parametrize("face", ["text", "bold", "math"])
def test_a_number_is_as_wide_as_qt_measures_it(face):
    measured = [QFontMetricsF(font(20, face)).horizontalAdvance(with_math_italics(text, face)) for text in NUMBERS]
    assert [text_width(text, 20, face) for text in NUMBERS] == pytest.approx(measured, abs=0.5)


def test_a_number_is_as_wide_without_shaping():
    shaped, plain = (list(map(QFontMetricsF(font(20, face)).horizontalAdvance, NUMBERS)) for face in ("text", "number"))
    assert plain == pytest.approx(shaped, abs=0.5)


@pytest.mark.parametrize("ratio", [1, 1.5, 2])
@pytest.mark.parametrize("text", ["−179.4°", "2.0638 rad", "5.0°"])
def test_an_angle_put_together_from_digits_looks_as_if_written_whole(text, ratio):
    lettering = StyledText(text, "bold", 19, "#000000", None)
    whole = QImage(300, 90, QImage.Format.Format_RGBA8888_Premultiplied)
    whole.setDevicePixelRatio(ratio)
    whole.fill(0)
    with QPainter(whole) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        lettering.draw(painter, 10, 10)

    placed = sprites.placed_sprites([PlacedLabel(lettering, Rect(10, 10, *lettering.size), 1)], ratio)
    together = np.zeros((90, 300))
    for sprite, left, top, _ in placed:
        ink = np.frombuffer(sprite.rgba, np.uint8)[3::4].reshape(sprite.height, sprite.width)
        together[top : top + sprite.height, left : left + sprite.width] += ink
    assert len(placed) > 1
    assert np.abs(together - np.array(whole.constBits())[3::4].reshape(90, 300)).max() < 100  # a third of a pixel
