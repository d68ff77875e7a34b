"""The texture that holds the sprites of a scene's labels, end to end, so that one call draws them all."""

from collections.abc import Sequence

from quatviz.render.gl.objects import Texture
from quatviz.render.gl.sprites import TEXTURE_WIDTH, PlacedSprite, Sprite

_MOST_DIGITS_KEPT = 200


class SpriteSheet:
    """Keeps its texture from frame to frame, and makes a new one only when a sprite is missing from it."""

    def __init__(self) -> None:
        self._texture: Texture | None = None
        self._first_texels: dict[Sprite, int] = {}

    def holding(self, placed: Sequence[PlacedSprite]) -> tuple[Texture, list[tuple[float, ...]]]:
        """Return a texture that holds these sprites, and a row for each in the form that the label shader takes."""
        if self._texture is None or not all(each.sprite in self._first_texels for each in placed):
            self._texture = self._remade([each.sprite for each in placed])
        return self._texture, [
            (left, top, sprite.width, sprite.height, self._first_texels[sprite], opacity)
            for sprite, left, top, opacity in placed
        ]

    def _remade(self, needed: list[Sprite]) -> Texture:
        # A changing angle soon needs its other digits again.
        digits = [sprite for sprite in self._first_texels if sprite.is_digit][:_MOST_DIGITS_KEPT]
        self._first_texels, texels = {}, 0
        for sprite in dict.fromkeys(needed + digits):
            self._first_texels[sprite] = texels
            texels += sprite.width * sprite.height
        # Never a power of two, for which a software driver would stop to compile its shader again.
        rows = max(-(-texels // TEXTURE_WIDTH), 2) | 1
        padding = bytes(4 * (rows * TEXTURE_WIDTH - texels))
        if self._texture:
            self._texture.delete()  # Refilling it could make the driver wait for all that has been drawn so far.
        return Texture.of(b"".join((*(sprite.rgba for sprite in self._first_texels), padding)), TEXTURE_WIDTH)
