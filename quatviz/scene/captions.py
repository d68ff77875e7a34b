"""Words laid over a picture: titles and legends."""

from collections.abc import Sequence

import numpy as np

from quatviz.scene.items import Canvas, Item, Label, Pane
from quatviz.scene.projection import Plane, Rect


def overlay(rect: Rect, items: Sequence[Item]) -> Pane:
    """A pane whose coordinates are the canvas's pixels."""
    return Pane(rect, Plane.of_pixels(rect), items)


def title(rect: Rect, canvas: Canvas, text: str, colour: str = "ink") -> Pane:
    """Just above the square that a 3D view fills."""
    top = max(rect.centre[1] - rect.width / 2 - 34 * canvas.scale, rect.y + 22 * canvas.scale)
    return overlay(rect, [Label(np.array((rect.centre[0], top)), text, colour, 20, "bold", halo=True)])


def legend(rect: Rect, canvas: Canvas, entries: Sequence[tuple[str, str]]) -> Pane:
    """Entries are (text, colour)."""
    items: list[Item] = []
    for row, (text, colour) in enumerate(entries):
        at = np.array((rect.x, rect.y)) + canvas.scale * np.array((14, 20 + 21 * row))
        items.append(Label(at, f"●  {text}", "muted" if colour == "faint" else colour, 14, anchor=(0, 0.5)))
    return overlay(rect, items)
