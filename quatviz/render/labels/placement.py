"""Placing all of a scene's labels, for both renderers.

The fixed labels of all panes come first. Each other label then starts where its topic put it, moves off the body, and
slides clear of arrowheads and of earlier labels. The result depends on the scene alone, unless the scene has a
`smoother`, which spreads a jump over a few frames.
"""

import math
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quatviz.render.labels import obstacles as obstacles
from quatviz.render.labels.blocks import LabelBlock, joined_block
from quatviz.render.labels.fixed_labels import fixed_in
from quatviz.render.labels.free_space import Box, Disc, box_of, nearest_clear, slid_clear, touching
from quatviz.render.labels.obstacles import ArrowTip, PaneContents, Point
from quatviz.render.labels.pane_geometry import PaneGeometry, pane_geometry_of
from quatviz.render.typeset.styled_text import PlacedLabel
from quatviz.scene.items import Canvas, Item, Label, Line, Pane, Scene
from quatviz.scene.label_smoothing import LabelSmoother
from quatviz.scene.legends import overlay
from quatviz.scene.palette import Palette
from quatviz.scene.projection import Pixel, View3D

# In pixels at scale 1.
_GAP, _RIM_GAP = 3, 1.5
_LEADER_FROM, _LEADER_FULL, _LEADER_GAP = 11, 16, 2.5
_COINCIDENT = 7919
"""Directions coincide if they round alike at so many steps a unit. A prime keeps round numbers off the boundaries."""
_NO_NUMBERS = str.maketrans("", "", "0123456789.−")
_HEADS_AWAY = 3
"""A label this many heads' lengths past the tip of an arrow of its colour is taken to name it."""


class Placement(NamedTuple):
    """The placed labels, and a pane that holds their leader lines."""

    labels: list[PlacedLabel]
    leaders: Pane
    """Lines from labels to what they name, in the canvas's pixels."""


class _Request(NamedTuple):
    """A label that is waiting to be placed, with the box `home` where it would stand alone."""

    label: Label
    block: LabelBlock
    home: Box
    target: Point
    joined: tuple["_Request", ...] = ()
    """The labels that share its block, if there are several."""


def placed_labels(scene: Scene, palette: Palette) -> Placement:
    """Return where each label of the scene goes. Renderers draw the labels last, over every pane."""
    written: list[PlacedLabel] = []
    behind: list[Item] = []
    if scene.board:
        from quatviz.render.typeset.derivation_layout import lay_out_derivation  # The first picture has no board.

        written, behind = lay_out_derivation(scene.board, scene.canvas.scale, palette)
    placer, waiting = _Placer(scene.canvas, written, scene.smoother), []
    if scene.smoother:
        scene.smoother.next_frame()
    for pane in scene.panes:
        if any(contents := PaneContents.of(pane)):
            geometry = pane_geometry_of(pane.projection, pane.clip, scene.canvas, palette)
            waiting.append((placer.fix(pane, geometry, contents), pane, geometry, contents))
    for labels, pane, geometry, contents in waiting:
        if requests := _requests(labels, geometry, contents):
            placer.place(requests, pane, geometry, contents)
    return Placement(placer.placed, overlay(scene.canvas.rect, [*behind, *placer.leaders]))


class _Placer:
    def __init__(self, canvas: Canvas, written: Sequence[PlacedLabel], smoother: LabelSmoother | None) -> None:
        self._canvas, self._smoother = canvas, smoother
        self._taken: list[Box] = []
        self._marks: list[Box] = []
        self.placed = list(written)
        self.leaders: list[Line] = []

    def fix(self, pane: Pane, geometry: PaneGeometry, contents: PaneContents) -> list[Label]:
        """Place the pane's fixed labels that have room, and return the labels that are still to be placed."""
        heads = [obstacles.head_box(head, geometry.seen) for head in contents.heads]
        self._marks += touching(geometry.box, obstacles.face_boxes(contents.solids, geometry.seen) + heads)
        fixed = [label for label in contents.labels if not label.movable]
        if fixed and not isinstance(pane.projection, View3D):
            (found, extent), fixed = fixed_in(geometry, tuple(fixed)), []
            others = touching(extent, heads + self._taken)
            for label, box, pieces, is_tick in found:
                over_a_picture = label.halo and touching(box, self._marks)  # which may be another pane's
                if not (over_a_picture or (others and touching(box, others))):
                    self._taken.append(box)
                    self.placed += pieces
                elif not is_tick:
                    fixed.append(label)
        return fixed + [label for label in contents.labels if label.movable]

    def place(self, requests: Sequence[_Request], pane: Pane, geometry: PaneGeometry, contents: PaneContents) -> None:
        scale, (origin_x, origin_y, _) = self._canvas.scale, geometry.seen((0, 0, 0))
        starts, bodies = obstacles.off_bodies([request.home for request in requests], contents.solids, pane.projection)
        dots = obstacles.dot_boxes(contents.dots, geometry.seen, scale)
        in_the_way = dots + touching(geometry.box, self._marks + self._taken)
        for request, start, body in zip(requests, starts, bodies, strict=True):
            label, block, home, target, _ = request
            # A label with an offset prefers to move further that way. Any other prefers to move away from the origin.
            right, below = label.offset if any(label.offset) else (start[0] - origin_x, start[1] - origin_y)
            span = math.hypot(right, below) + 1
            box = slid_clear(start, in_the_way, geometry.bounds(block), (right / span, below / span), body)
            if label.rim and box and box != home:  # At home it is clear of its arc, so most frames skip this.
                rim = obstacles.rim_boxes(label.rim, pane.projection, _RIM_GAP * scale)
                if touching(box, rim):
                    box = nearest_clear(box, rim + in_the_way, geometry.bounds(block), body) or box
            if (box is None or block.width > geometry.room) and not (box := self._anywhere(box or start, body)):
                continue
            in_the_way.append(box)
            self._taken.append(box)
            if self._smoother:
                box = _glided(self._smoother, request, box, pane, scale)
            self.placed += block.at(box[0], box[1], label.opacity)
            if (moved := math.hypot(box[0] - home[0], box[1] - home[1])) > _LEADER_FROM * scale:
                self._lead(label, box, geometry.seen(target)[:2], moved)

    def _anywhere(self, box: Box, body: Disc | None) -> Box | None:
        """Find a place anywhere on the canvas, for a label that has none in its pane.

        It may cover a mark if it must.
        """
        canvas, taken = box_of(self._canvas.rect), [box_of(label.box) for label in self.placed]
        return nearest_clear(box, self._marks + taken, canvas, body) or nearest_clear(box, taken, canvas)

    def _lead(self, label: Label, box: Box, target: Pixel, moved: float) -> None:
        """Add a leader line from a moved label to its target.

        It fades in with the distance, and is dashed if the target is behind the body.
        """
        x, y, across, down = box
        right, below, scale = target[0] - x, target[1] - y, self._canvas.scale
        share, span = max(abs(right) / across, abs(below) / down), math.hypot(right, below)
        if share <= 1 or (excess := min(span - span / share, moved) / scale - _LEADER_FROM) <= 0:
            return
        short = 1 - _LEADER_GAP * scale / span
        ends = np.array(((x + right / share, y + below / share), (x + right * short, y + below * short)))
        strength = min(excess / (_LEADER_FULL - _LEADER_FROM), 1)
        self.leaders.append(Line(ends, label.colour, 1.1, 0.8 * strength * label.opacity, label.opacity < 0.85))


def _glided(smoother: LabelSmoother, request: _Request, box: Box, pane: Pane, scale: float) -> Box:
    """Return where the label stands in this frame, on its way to `box`."""

    def name(*requests: _Request) -> Hashable:
        return pane.clip, *[_lasting_name(each.label.text, each.label.colour) for each in requests]

    x, y = request.home[:2]
    right, below = smoother.offset_for(name(*request.joined or (request,)), (x, y), (box[0] - x, box[1] - y), scale)
    if request.joined:
        pieces = {piece.styled.text: box_of(piece.box) for piece in request.block.at(box[0], box[1], 1)}
        for each in request.joined:
            (own_x, own_y, *_), piece = each.home, pieces.get(each.label.text, box)
            smoother.note_joined(name(each), (own_x, own_y), (piece[0] - own_x, piece[1] - own_y), scale)
    return x + right, y + below, box[2], box[3]


@lru_cache(maxsize=256)
def _lasting_name(text: str, colour: str) -> Hashable:
    """Return what identifies a label from frame to frame, while the numbers in it change."""
    return text.translate(_NO_NUMBERS), colour


def _requests(labels: Sequence[Label], geometry: PaneGeometry, contents: PaneContents) -> list[_Request]:
    """Return one request for each mark that is in sight, joining its labels if it has several."""
    marks: dict[Hashable, list[_Request]] = {}
    arrows: list[ArrowTip] | None = None
    for label in labels:
        if not (pixel := geometry.pixel_of(label)):
            continue
        if label.target is None:
            arrows = list(map(obstacles.arrow_of, contents.heads)) if arrows is None else arrows
            target = _named(label, arrows)
        else:
            target = label.target.tolist()
        block = geometry.block_of(label)
        request = _Request(label, block, geometry.home(label, block, pixel, _GAP), target)
        marks.setdefault(_mark(label, target, geometry), []).append(request)
    return [request for names in marks.values() for request in (names if len(names) == 1 else _joined(names, geometry))]


def _named(label: Label, arrows: Sequence[ArrowTip]) -> Point:
    """Return the point that a label names: the tip of an arrow that it lies at or just past, or else its own
    position.
    """
    position: Point = label.position.tolist()
    for colour, tip, back in arrows:
        if colour == label.colour and len(tip) == len(position):
            size, away = math.hypot(*back), math.dist(position, tip)
            base = [start + step for start, step in zip(tip, back, strict=True)]
            if away <= _HEADS_AWAY * size and math.dist(position, base) >= 0.999 * (size + away):
                return tip
    return position


def _mark(label: Label, target: Point, geometry: PaneGeometry) -> Hashable:
    """Return a key that is equal for labels of the same axis or the same point.

    It holds the direction, and for a point its pixel too, so that the test works for both tiny and huge coordinates.
    """
    if not label.movable:
        return label
    steps = _COINCIDENT / (math.hypot(*target) or 1.0)
    ray = (target[0] * steps + 0.5) // 1, (target[1] * steps + 0.5) // 1, (target[-1] * steps + 0.5) // 1
    if label.axis:
        return ray
    x, y, unit = geometry.seen(target)
    return ray, x * math.e // 1, y * math.e // 1, unit * math.e // 1


def _joined(names: Sequence[_Request], geometry: PaneGeometry) -> Sequence[_Request]:
    """Join the requests into one at the position of the outermost, unless the pane is too narrow for that."""
    block = joined_block([name.label for name in names], geometry.canvas.scale, geometry.palette)
    if block.width > geometry.room:
        return names
    label, _, _, target, _ = max(names, key=lambda name: math.hypot(*name.target))
    home = geometry.home(label, block, geometry.seen(label.position.tolist()), _GAP)
    return [_Request(label, block, home, target, tuple(names))]
