"""Finding the obstacles that labels must avoid on the canvas: arrowheads, dots, the astronaut's face, and bodies."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from quatviz.core.arrays import Array
from quatviz.model.mesh import Detail, Shape
from quatviz.render.labels.free_space import Box, Disc
from quatviz.scene import marks_2d, marks_3d
from quatviz.scene.items import Dots, Label, Pane, Rim
from quatviz.scene.projection import Projection, View3D
from quatviz.scene.solids import Solid

Point = Sequence[float]
Projector = Callable[[Point], tuple[float, float, float]]
"""A function that gives a point's x and y on the canvas, and the size in pixels of one unit there."""
_MOST_DOTS, _MOST_BODIES = 2, 4
"""More dots or bodies than this count as a cloud, which labels may cover."""
_SAMPLES = 96
_RIM_STEPS = np.linspace(0, 1, 17)
_ROUNDNESS, _CLEARANCE = 0.35, 0.03
"""In units of a body's size: the radius of the top of each hill in `off_bodies`, and the gap that it leaves."""


class ArrowTip(NamedTuple):
    """The colour and the tip of an arrow, for finding the label that names it."""

    colour: str
    tip: Point
    back: Point
    """From the tip to the middle of the head's base."""


class PaneContents(NamedTuple):
    """A pane's labels and obstacles, sorted by kind."""

    labels: list[Label]
    heads: list[Solid | marks_2d.FlatArrowhead]
    dots: list[Dots]
    solids: list[Solid]

    @classmethod
    def of(cls, pane: Pane) -> "PaneContents":
        solids = pane.all(Solid)
        return cls(
            labels=[label for label in pane.all(Label) if label.text],
            heads=[*(solid for solid in solids if solid.shape is marks_3d.CONE), *pane.all(marks_2d.FlatArrowhead)],
            dots=[dots for dots in pane.all(Dots) if len(dots.points) <= _MOST_DOTS and dots.opacity > 0.5],
            solids=[solid for solid in solids if solid.shape is not marks_3d.CONE],
        )


@lru_cache(maxsize=16)
def projector_for(projection: Projection) -> Projector:
    """Return a function that projects single points in plain floats, which is quicker than numpy for so few."""
    (a, b, c, d), (e, f, g, h), _, (i, j, k, m) = projection.matrix.tolist()
    unit = projection.pixels_per_unit * m if isinstance(projection, View3D) else abs(a)

    def seen(point: Point) -> tuple[float, float, float]:
        x, y, z = point if len(point) == 3 else (*point, 0.0)
        far = i * x + j * y + k * z + m
        near = 1 / far if far > 1e-6 else 1e6
        return (a * x + b * y + c * z + d) * near, (e * x + f * y + g * z + h) * near, unit * near

    return seen


def arrow_of(head: Solid | marks_2d.FlatArrowhead) -> ArrowTip:
    """Return the tip of the arrow that has this head."""
    if isinstance(head, Solid):
        return ArrowTip(head.tint, head.position.tolist(), (-head.matrix[:, 2]).tolist())
    return ArrowTip(head.colour, head.first[0].tolist(), (head.second.mean(axis=0) - head.first[0]).tolist())


@lru_cache(maxsize=64)  # The heads of axes that stand still are the same objects in every frame.
def head_box(head: Solid | marks_2d.FlatArrowhead, seen: Projector) -> Box:
    """Return the box round an arrowhead on the canvas."""
    if isinstance(head, Solid):
        x, y, z = tip = head.position.tolist()
        (_, _, a), (_, _, b), (_, _, c) = head.matrix.tolist()
        (tip_x, tip_y, _), (x, y, unit) = seen(tip), seen((x - a, y - b, z - c))
        size = math.hypot(a, b, c) * unit or 1.0
        # The base is a disc, seen as an ellipse that is narrow along the arrow.
        wide = marks_3d.CONE_RADIUS * math.sqrt(max(size * size - (tip_x - x) ** 2, 0.1 * size * size))
        tall = marks_3d.CONE_RADIUS * math.sqrt(max(size * size - (tip_y - y) ** 2, 0.1 * size * size))
        left, right, top, bottom = x - wide, x + wide, y - tall, y + tall
    else:
        (tip_x, tip_y, _), (a, b, _), (c, d, _) = map(seen, (head.first[0].tolist(), *head.second.tolist()))
        left, right, top, bottom = min(a, c), max(a, c), min(b, d), max(b, d)
    left, right = (tip_x, right) if tip_x < left else (left, tip_x) if tip_x > right else (left, right)
    top, bottom = (tip_y, bottom) if tip_y < top else (top, tip_y) if tip_y > bottom else (top, bottom)
    return (left + right) / 2, (top + bottom) / 2, (right - left) / 2, (bottom - top) / 2


def dot_boxes(groups: Sequence[Dots], seen: Projector, scale: float) -> list[Box]:
    """Return a box on the canvas for each dot."""
    return [
        (*seen(point)[:2], 0.4 * scale * dots.size, 0.4 * scale * dots.size)
        for dots in groups
        for point in dots.points.tolist()
    ]


def rim_boxes(rim: Rim, projection: Projection, margin: float) -> list[Box]:
    """Return a chain of boxes on the canvas that covers an arc, with `margin` pixels to spare."""
    angles = rim.start + min(max(rim.sweep, -math.tau), math.tau) * _RIM_STEPS
    pixels = projection.project(rim.centre + marks_3d.circle(rim.frame, rim.radius, angles))[:, :2]
    middles, halves = (pixels[1:] + pixels[:-1]) / 2, np.abs(pixels[1:] - pixels[:-1]) / 2 + margin
    return list(map(tuple, np.hstack((middles, halves)).tolist()))


def face_boxes(solids: Sequence[Solid], seen: Projector) -> list[Box]:
    """Return a box on the canvas for the face of each opaque astronaut."""
    boxes = []
    for solid in solids:
        if solid.opacity == 1 and (face := solid.shape.face):
            (u, v, w), radius = face
            rows, shifts = solid.matrix.tolist(), solid.position.tolist()
            x, y, unit = seen([a * u + b * v + c * w + shift for (a, b, c), shift in zip(rows, shifts, strict=True)])
            radius *= unit * math.hypot(*rows[0])
            boxes.append((x, y, radius, radius))
    return boxes


_samples_by_shape: WeakKeyDictionary[Shape, Array] = WeakKeyDictionary()


def _surface_samples(shape: Shape) -> Array:
    """Return homogeneous points (4, n) spread over the shape.

    Each is the furthest from those before, so no limb is missed.
    """
    if (skin := _samples_by_shape.get(shape)) is None:
        mesh = shape.mesh(Detail.COARSE)
        corners = mesh.vertices[mesh.faces[:: len(mesh.faces) // 1000 + 1]]
        on_edges = (corners + np.roll(corners, 1, axis=1)) / 2
        points = np.concatenate((corners, on_edges)).reshape(-1, 3).T.astype(np.float32, order="C")
        chosen, gaps = [], (points**2).sum(axis=0) + 100
        for _ in range(_SAMPLES):
            chosen.append(gaps.argmax())
            gaps = np.minimum(gaps, ((points - points[:, chosen[-1], None]) ** 2).sum(axis=0))
        skin = _samples_by_shape[shape] = np.vstack((points[:, chosen], np.ones(_SAMPLES)))
    return skin


def off_bodies(
    boxes: list[Box], solids: Sequence[Solid], projection: Projection
) -> tuple[list[Box], list[Disc | None]]:
    """Move each box straight out from the middle of a body until it is clear.

    Return the boxes, and for each the disc round the body whose edge it now stands on. Each sample of the body's
    surface is treated as the top of a smooth hill, so that a label slides over a limb and does not jump.
    """
    discs: list[Disc | None] = [None] * len(boxes)
    opaque = [solid for solid in solids if solid.opacity == 1]
    for solid in opaque if len(opaque) <= _MOST_BODIES else ():
        rows, middle = solid.matrix.tolist(), solid.position.tolist()
        x, y, unit = projector_for(projection)(middle)
        unit *= math.hypot(*rows[0])
        along_rays, beside_rays, widths, found = [], [], [], []
        for at_x, at_y, across, down in boxes:
            # The small shift gives a direction to a label that lies exactly on the body's middle.
            right, below = at_x - x + 0.01, at_y - y - 0.006
            distance = math.hypot(right, below) or 1.0
            right, below = right / distance, below / distance
            along_rays.append((right, below, 0.0, -right * x - below * y))
            beside_rays.append((-below, right, 0.0, below * x - right * y))
            widths.append(abs(below) * across + abs(right) * down)
            found.append((right, below, distance, abs(right) * across + abs(below) * down + _CLEARANCE * unit))
        pose = np.array([(*row, shift) for row, shift in zip(rows, middle, strict=True)] + [(0.0, 0.0, 0.0, 1.0)])
        skin = projection.matrix.dot(pose).dot(_surface_samples(solid.shape))
        skin /= skin[3]
        along, beside = np.array(along_rays + beside_rays).dot(skin).reshape(2, len(boxes), -1)
        aside = np.maximum(np.abs(beside) - np.array(widths)[:, None], 0)
        heights = (along - aside * aside / (2 * _ROUNDNESS * unit or 1.0)).max(axis=1).tolist()
        for index, (height, (right, below, distance, depth)) in enumerate(zip(heights, found, strict=True)):
            if (reach := height + depth) > distance:
                boxes[index] = (x + reach * right, y + reach * below, *boxes[index][2:])
            if reach > 0 and (discs[index] is None or reach > distance):
                discs[index] = x, y, reach
    return boxes, discs
