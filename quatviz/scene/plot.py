"""Plots as scene data, so that every renderer and every export can draw them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quatviz.core.arrays import Array
from quatviz.formats.number_text import round_angle_text
from quatviz.scene.items import Handle, Item, Label, Line, Pane, Sheet
from quatviz.scene.projection import Plane, Rect


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: tuple[tuple[float, str], ...] = ()
    title: str = ""


@dataclass(frozen=True)
class Plot:
    rect: Rect
    scale: float
    x: Axis
    y: Axis
    text_size: float = 13

    @property
    def plane(self) -> Plane:
        unit = self.scale * self.text_size
        left = 0.9 + 0.5 * max(len(text) for _, text in self.y.ticks) if self.y.ticks else 0.7
        top, bottom = (2.1 if self.y.title else 0.7), (3.1 if self.x.title else 1.6)
        inner = self.rect.inset(left * unit, top * unit, 1.4 * unit, bottom * unit)
        return Plane(inner, (self.x.low, self.x.high), (self.y.low, self.y.high))

    def pane(self, items: Sequence[Item], handles: Sequence[Handle] = ()) -> Pane:
        return Pane(self.rect, self.plane, [*_frame(self.x, self.y, self.text_size), *items], handles)


@lru_cache(maxsize=32)
def _frame(x: Axis, y: Axis, size: float) -> list[Item]:
    def label(at: tuple[float, float], text: str, anchor: tuple[float, float], offset: tuple[float, float]) -> Label:
        return Label(np.array(at), text, "muted", size, anchor=anchor, offset=offset)

    items: list[Item] = []
    for value, text in y.ticks:
        items += [segment((x.low, value), (x.high, value), "line"), label((x.low, value), text, (1, 0.5), (-6, 0))]
    items += [label((value, y.low), text, (0.5, 0), (0, 2)) for value, text in x.ticks]
    items.append(segment((x.low, y.low), (x.high, y.low), "faint"))
    if x.title:
        items.append(label(((x.low + x.high) / 2, y.low), x.title, (0.5, 0), (0, 1.45 * size)))
    if y.title:
        items.append(label((x.low, y.high), y.title, (0, 1), (0, -0.5 * size)))
    return items


def angle_axis(low: int, high: int, step: int, *, degrees: bool, title: str = "") -> Axis:
    """Its limits and step are given in whole degrees. Its coordinate is always radians."""
    ticks = tuple((math.radians(at), round_angle_text(at, degrees=degrees)) for at in range(low, high + 1, step))
    return Axis(math.radians(low), math.radians(high), ticks, title)


def segment(start: Sequence[float], end: Sequence[float], colour: str, width: float = 1, dashed: bool = False) -> Line:
    return Line(np.array((start, end), float), colour, width, dashed=dashed)


def curve(x: Array, y: Array, colour: str, width: float = 2.2, dashed: bool = False) -> Line:
    return Line(np.array((x, y)).T, colour, width, dashed=dashed)


def area(x: Array, y: Array, colour: str, opacity: float = 0.22) -> Sheet:
    return Sheet(np.array((x, np.zeros_like(x))).T, np.array((x, y)).T, colour, opacity)
