"""Fitting a flat pane's fixed labels: the numbers along an axis are thinned, and a table's cells set smaller."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from quatviz.render.labels.blocks import LabelBlock
from quatviz.render.labels.free_space import Box, box_around, box_of, inside, nearest_clear, touching
from quatviz.render.labels.pane_geometry import PaneGeometry
from quatviz.render.typeset.styled_text import PlacedLabel
from quatviz.scene.items import SMALLEST_TYPE, Label

_GAP = 0.8
"""The gap between neighbours in a row, as a multiple of half their height."""
_FEWEST_CELLS, _SHRINK = 4, 0.88
_PLAIN_FIELDS = attrgetter(*(each.name for each in fields(Label) if each.name != "position"))


class FixedLabel(NamedTuple):
    """A fixed label with its final box and pieces. `is_tick` marks a number along an axis."""

    label: Label
    box: Box
    pieces: list[PlacedLabel]
    is_tick: bool


class FixedLabels(NamedTuple):
    """The fixed labels of one pane, and the box round them all."""

    labels: list[FixedLabel]
    extent: Box


@dataclass(frozen=True)
class _Labels:
    """Labels that compare by what they say and where, since a topic makes even its unchanged ones anew."""

    key: tuple[Hashable, ...]
    labels: Sequence[Label] = field(compare=False)


@lru_cache(maxsize=32)  # Headings and legends are the very same labels in every frame.
def fixed_in(geometry: PaneGeometry, labels: tuple[Label, ...]) -> FixedLabels:
    """Return the labels placed clear of each other.

    A tick gives way to any other label, by moving or being left out.
    """
    return _fixed_in(geometry, _Labels(tuple(map(_key, labels)), labels))


def _key(label: Label) -> Hashable:
    if label.target is not None or label.rim is not None:
        return label
    return *label.position.tolist(), *_PLAIN_FIELDS(label)


@lru_cache(maxsize=32)
def _fixed_in(geometry: PaneGeometry, given: _Labels) -> FixedLabels:
    shown = [label for label in given.labels if geometry.pixel_of(label)]
    blocks, boxes = _measured(geometry, shown)
    while crowded := _crowded_cells(shown, boxes):
        shown = [
            replace(each, size=max(each.size * _SHRINK, SMALLEST_TYPE)) if each in crowded else each for each in shown
        ]
        blocks, boxes = _measured(geometry, shown)
    runs = _tick_runs(shown)
    ticks = {index for run in runs for index in run}
    order = [index for index in range(len(shown)) if index not in ticks]
    order += [index for run in runs for index in _thinned(run, shown, boxes)]
    found, taken = [], list[Box]()
    for index in order:
        label, block, box = shown[index], blocks[index], boxes[index]
        if touching(box, taken):
            rooms = (_leeway(box),) if index in ticks else (geometry.bounds(block), box_of(geometry.canvas.rect))
            if not (free := next(filter(None, (nearest_clear(box, taken, room) for room in rooms)), None)):
                continue
            box = free
        taken.append(box)
        found.append(FixedLabel(label, box, block.at(box[0], box[1], label.opacity), index in ticks))
    return FixedLabels(found, box_around(taken))


def _measured(geometry: PaneGeometry, labels: Sequence[Label]) -> tuple[list[LabelBlock], list[Box]]:
    blocks = list(map(geometry.block_of, labels))
    homes = (
        geometry.home(label, block, geometry.seen(label.position.tolist()))
        for label, block in zip(labels, blocks, strict=True)
    )
    return blocks, [inside(home, geometry.bounds(block)) for home, block in zip(homes, blocks, strict=True)]


def _crowded_cells(labels: Sequence[Label], boxes: Sequence[Box]) -> set[Label]:
    """Return all the table cells that can be set smaller, if any two cells are too close."""
    cells = {label: box for label, box in zip(labels, boxes, strict=True) if label.anchor == (0.5, 0.5)}
    places = list(map(_spaced, cells.values()))
    if len(cells) < _FEWEST_CELLS or not any(touching(box, places[:index]) for index, box in enumerate(places)):
        return set()
    return {label for label in cells if label.size > SMALLEST_TYPE}


def _leeway(tick: Box) -> Box:
    """Return how far a tick may move: enough to part two ticks in a plot's corner, too little to mark another value."""
    x, y, across, down = tick
    return x, y, across, 1.7 * down


def _spaced(box: Box) -> Box:
    x, y, across, down = box
    return x, y, across + _GAP * down / 2, down


def _tick_runs(labels: Sequence[Label]) -> list[list[int]]:
    """Return the indices of the ticks of each axis: numbers of one style that stand in one row or one column."""
    runs: dict[object, list[int]] = {}
    for index, label in enumerate(labels):
        if label.colour == "muted" and label.anchor.count(0.5) == 1 and _is_number(label.text):
            level = label.position.item(1 if _is_in_a_row(label) else 0)
            runs.setdefault((label.anchor, label.offset, label.size, level), []).append(index)
    found = [run for run in runs.values() if len(run) > 1]
    return sorted(found, key=lambda run: not _is_in_a_row(labels[run[0]]))  # rows first, to keep their baseline


def _is_in_a_row(tick: Label) -> bool:
    """Return whether the tick is on a horizontal axis. Such ticks are centred under their points."""
    return tick.anchor[0] == 0.5


def _is_number(text: str) -> bool:
    return text.strip() == "NaN" or any(letter.isdigit() or letter == "π" for letter in text)


def _thinned(run: Sequence[int], labels: Sequence[Label], boxes: Sequence[Box]) -> Sequence[int]:
    """Keep every second tick, or every third and so on, until none touch. A tick at zero is always kept."""
    run = sorted(run, key=lambda index: boxes[index][0 if _is_in_a_row(labels[index]) else 1])
    zero = next((place for place, index in enumerate(run) if not labels[index].text.strip("\u2007 0.°")), 0)
    for stride in range(1, len(run)):
        kept = run[zero % stride :: stride]
        spaced = [_spaced(boxes[index]) for index in kept]
        if not any(touching(one, (other,)) for one, other in pairwise(spaced)):
            return kept
    return [run[zero]]
