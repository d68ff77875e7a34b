"""Finding free space for a box among other boxes. It uses plain floats, since numpy would be slower on so few."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush

from quatviz.scene.projection import Pixel, Rect

Box = tuple[float, float, float, float]
"""A box, as the x and y of its centre, half its width, and half its height."""
Disc = tuple[float, float, float]
_SLACK = 1e-6
_ROUNDS, _MOST_TRIED = 4, 300
_LEAN = 0.55
"""How far behind an obstacle's centre the ways round it part, as a share of its size."""


def box_of(rect: Rect) -> Box:
    """Return a rectangle as a Box."""
    x, y, width, height = rect
    return x + width / 2, y + height / 2, width / 2, height / 2


def box_around(boxes: Sequence[Box]) -> Box:
    """Return the smallest box that holds all of these. With no boxes, it has no size."""
    edges = [(x - across, y - down, x + across, y + down) for x, y, across, down in boxes] or [(0, 0, 0, 0)]
    lefts, tops, rights, bottoms = zip(*edges, strict=True)
    return box_of(Rect(min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops)))


def touching(box: Box, others: Sequence[Box]) -> list[Box]:
    """Return those of the other boxes that overlap this one."""
    x, y, across, down = box
    across, down = across - _SLACK, down - _SLACK
    return [each for each in others if abs(each[0] - x) < each[2] + across and abs(each[1] - y) < each[3] + down]


def inside(box: Box, bounds: Box) -> Box:
    """Return the box moved as little as possible to lie within the bounds."""
    x, y, across, down = box
    middle, level, wide, tall = bounds
    if abs(x - middle) + across <= wide and abs(y - level) + down <= tall:
        return box
    wide, tall = max(wide - across, 0), max(tall - down, 0)
    return min(max(x, middle - wide), middle + wide), min(max(y, level - tall), level + tall), across, down


def slid_clear(box: Box, others: Sequence[Box], bounds: Box, way: Pixel, body: Disc | None) -> Box | None:
    """Return the box pushed clear of the others, or None if there is no room.

    The box is pushed away from one point inside each obstacle, so that it slides round the obstacle and does not jump.
    No such rule can be continuous everywhere. This one jumps at that point, which lies opposite to the `way` that the
    box prefers to go, and where two obstacles close in on the box.
    """
    box = inside(box, bounds)
    if not touching(box, others):
        return box
    x, y, across, down = box
    right, below = _LEAN * way[0], _LEAN * way[1]
    near = touching((x, y, across + 6 * down, 7 * down), others)
    for _ in range(_ROUNDS):
        for middle, level, half_width, half_height in near:
            wide, tall = half_width + across, half_height + down
            if abs(x - middle) < wide - _SLACK and abs(y - level) < tall - _SLACK:
                u, v = (x - middle) / wide + right, (y - level) / tall + below
                share = max(u / (1 + right), u / (right - 1), v / (1 + below), v / (below - 1))
                u, v = (u / share - right, v / share - below) if share > _SLACK else (0, -1)
                x, y = middle + wide * u, level + tall * v
        x, y, _, _ = box = inside((x, y, across, down), bounds)
        if not touching(box, others):
            return box
    return nearest_clear(box, others, bounds, body)


def nearest_clear(box: Box, others: Sequence[Box], bounds: Box, body: Disc | None = None) -> Box | None:
    """Return the nearest free position of the box, or None if none is found.

    From each position that is taken, the search tries the four sides of the obstacle there. A position whose centre is
    in the disc `body` counts as further away.
    """
    start_x, start_y, across, down = inside(box, bounds)
    middle, level = bounds[:2]
    free_x, free_y = max(bounds[2] - across, 0) + _SLACK, max(bounds[3] - down, 0) + _SLACK
    queue, seen = [(0.0, start_x, start_y)], set[Pixel]()
    while queue and len(seen) < _MOST_TRIED:
        _, x, y = heappop(queue)
        if not (covered := touching((x, y, across, down), others)):
            return x, y, across, down
        at_x, at_y, wide, tall = covered[0]
        wide, tall = wide + across, tall + down
        for place in ((x, at_y - tall), (at_x + wide, y), (x, at_y + tall), (at_x - wide, y)):
            if place not in seen and abs(place[0] - middle) <= free_x and abs(place[1] - level) <= free_y:
                seen.add(place)
                cost = math.dist(place, (start_x, start_y))
                if body:
                    cost += 2 * max(body[2] - math.dist(place, body[:2]), 0)
                heappush(queue, (cost, *place))
    return None
