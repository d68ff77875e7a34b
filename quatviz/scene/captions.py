"""Words laid over a picture: titles and legends."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from quatviz.scene.items import Canvas, Item, Label, Pane
from quatviz.scene.projection import Plane, Rect


def overlay(rect: Rect, items: Sequence[Item]) -> Pane:
    """A pane whose coordinates are the canvas's pixels."""
    return Pane(rect, Plane.of_pixels(rect), items)


def titled(rect: Rect, canvas: Canvas, text: str, colour: str = "ink", below: str = "") -> tuple[Pane, Rect]:
    """A heading, and the room under it. In a tall rectangle both move down, so that they stay together."""
    room = (52 if below else 32) * canvas.scale
    spare = max(rect.height - room - 1.1 * rect.width, 0) / 2
    top = np.array((rect.centre[0], rect.y + spare + 19 * canvas.scale))
    labels = [Label(top, text, colour, 19, "bold"), Label(top, below, "muted", 15, offset=(0, 22))]
    return overlay(rect, labels[: 1 + bool(below)]), rect.inset(top=room + spare, bottom=spare)


@lru_cache(maxsize=4)
def legend(rect: Rect, canvas: Canvas, *entries: tuple[str, str]) -> Pane:
    """Entries are (text, colour)."""
    items: list[Item] = []
    for row, (text, colour) in enumerate(entries):
        at = np.array((rect.x, rect.y)) + canvas.scale * np.array((14, 20 + 21 * row))
        items.append(Label(at, f"●  {text}", "muted" if colour == "faint" else colour, 14, anchor=(0, 0.5)))
    return overlay(rect, items)
