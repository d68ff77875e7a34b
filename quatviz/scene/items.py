"""The items that a picture is made of, and the panes and the scene that hold them.

Points are in a pane's coordinates. Widths and sizes are in pixels at scale 1.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from quatviz.core.arrays import Array
from quatviz.model.state import Edit
from quatviz.scene.derivation_board import DerivationBoard
from quatviz.scene.label_smoothing import LabelSmoother
from quatviz.scene.projection import Pixel, Projection, Rect
from quatviz.scene.slide_parts import SlideBox
from quatviz.scene.solids import InstancedSolids, Solid

Typeface = Literal["text", "bold", "italic", "bold-italic", "math", "number", "rich", "rich-bold", "formula"]
"""The number face is for digits and signs. Rich text may hold formulas, as a caption does. A formula is LaTeX alone."""
ItemType = TypeVar("ItemType")
SMALLEST_TYPE = 14
"""No label is smaller at scale 1."""
DASH, GAP = 7.0, 5.0
DEPTH_BIAS_PER_PIXEL = 2e-4
"""A line or a dot counts as this much nearer for each pixel of its half width. Of two in one place, the wider wins."""


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline. Like every item's, its `colour` is a role of the palette or a literal "#rrggbb"."""

    points: Array
    colour: str
    width: float = 1.5
    opacity: float = 1.0
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class RuledSurface:
    """The unlit surface ruled between two curves with the same number of points: a sector, a cone, an area."""

    first: Array
    second: Array
    colour: str
    opacity: float = 0.2

    @property
    def triangles(self) -> Array:
        """The surface as triangles, (n, 3, 2) or (n, 3, 3)."""
        first, second = self.first, self.second
        corners = (first[:-1], second[:-1], first[1:], first[1:], second[:-1], second[1:])
        return np.stack(corners, axis=1).reshape(-1, 3, first.shape[-1])


@dataclass(frozen=True, eq=False)
class Dots:
    """Round dots of one colour. `size` is their diameter."""

    points: Array
    colour: str
    size: float = 8.0
    opacity: float = 1.0


class Rim(NamedTuple):
    """An arc in the plane of the first two columns of `frame`. It spans `sweep` from the angle `start`."""

    centre: Array
    frame: Array
    radius: float
    sweep: float = math.tau
    start: float = 0.0


@dataclass(frozen=True, eq=False)
class Label:
    """Plain text, drawn over all else. `anchor` is the point of its box, from (0, 0) at top left, put at `position`.

    A `movable` label, and any label in space, makes way for fixed ones, earlier ones, arrowheads, dots and bodies.
    A `halo` keeps it readable over a busy picture.
    """

    position: Array
    text: str
    colour: str = "ink"
    size: float = 14.0
    face: Typeface = "text"
    anchor: tuple[float, float] = (0.5, 0.5)
    offset: Pixel = (0.0, 0.0)
    opacity: float = 1.0
    movable: bool = False
    halo: bool = False
    target: Array | None = None
    """Where the label's leader line ends. By default that is the tip of a nearby arrow of its colour, or `position`."""
    axis: bool = False
    """Whether it marks the whole ray from the origin through `position`. Labels of one ray or one point are joined."""
    exact: bool = False
    """Whether its text is the name of that very direction or point. Only such names are joined by "=", not a comma."""
    lines: int = 1
    """The number of lines that there is room for. Text that would take more is set smaller first."""
    rim: Rim | None = None
    """The arc whose angle it gives. It keeps off that arc when it has to make way. See `scene.angle_labels`."""


@dataclass(frozen=True, eq=False)
class Bitmap:
    """RGBA pixels (rows, columns, 4), each opaque or all zero, between two corners of a flat pane."""

    pixels: NDArray[np.uint8]
    top_left: tuple[float, float]
    bottom_right: tuple[float, float]

    def box_in(self, projection: Projection) -> Rect:
        """Return the rectangle of the canvas that the bitmap covers."""
        (left, top, _), (right, bottom, _) = projection.project(np.array((self.top_left, self.bottom_right))).tolist()
        return Rect(left, top, right - left, bottom - top)


Item = Bitmap | Solid | InstancedSolids | Line | RuledSurface | Dots | Label


@dataclass(frozen=True, eq=False)
class Handle:
    """Something that the left button can drag.

    `covers` tests whether a pixel is on the handle. `drag` is given the pixel that was pressed and the pixel now under
    the pointer, and returns the whole edit so far.
    """

    covers: Callable[[Pixel], bool]
    drag: Callable[[Pixel, Pixel], Edit]
    cursor: Literal["grab", "point"] = "grab"
    keys: bool = False
    """Whether the arrow keys drag it, from the middle of its pane."""


class DragModifiers(NamedTuple):
    """The modifier keys that are down during a drag: Ctrl for `snap`, and Shift for `fine`."""

    snap: bool = False
    fine: bool = False


DragFollower = Callable[[Pixel, DragModifiers], Edit]
"""A function that is given each pixel of one drag in turn, and returns the whole edit so far."""


class InteractiveMark(NamedTuple):
    """A group of items that responds to the pointer, when it is near the `items` or anywhere in the `area`.

    While `name` is in `TransientState.hovered`, the view shows the hint `about`, and panels can highlight the mark's
    numbers. See `scene.hover`.
    """

    name: str
    about: str
    items: Sequence[Item] = ()
    grab: Callable[[Pixel], DragFollower] | None = None
    """Begins a drag at a pixel. A mark takes priority over the pane's handles."""
    area: Callable[[Pixel], bool] | None = None


@dataclass(frozen=True, eq=False)
class Pane:
    """One picture within the canvas. Nothing is drawn outside `clip`."""

    clip: Rect
    projection: Projection
    items: Sequence[Item]
    handles: Sequence[Handle] = ()
    wheel: Callable[[Pixel | None, float], Edit] | None = None
    """Gives the edit for some notches of the wheel at a pixel, in place of zooming. The zoom keys pass no pixel."""
    marks: Sequence[InteractiveMark] = ()
    keys: Callable[[str], Edit | None] | None = None
    """What typing a character does while the view has the keyboard."""

    def all(self, kind: type[ItemType]) -> Sequence[ItemType]:
        """Return the pane's items of this class, in order."""
        return self._items_by_class.get(kind, ())

    @cached_property
    def _items_by_class(self) -> dict[type, list[Any]]:
        by_class = defaultdict(list)
        for item in self.items:
            for kind in type(item).__mro__[:-1]:  # all its classes but `object`
                by_class[kind].append(item)
        return by_class


@dataclass(frozen=True)
class Canvas:
    """The size to draw at, in logical pixels. `scale` enlarges lines and text along with a large picture."""

    width: float
    height: float
    scale: float = 1.0
    has_pointer: bool = False
    """Whether the picture can be clicked, as in the window. An export leaves out the words that say where to click."""

    @classmethod
    def fitted(cls, width: float, height: float) -> "Canvas":
        """Return a canvas of this size, with the scale that suits it."""
        # In steps, so that resizing the window does not set every label anew at each pixel.
        return cls(width, height, max(round(min(width / 720, height / 580) * 8) / 8, 0.875))

    def legible_within(self, height: float) -> "Canvas":
        """Return the canvas with a scale at which no word is under 1/40 of `height`, the height of the screen or page.

        That size can be read from the back of a lecture hall.
        """
        least = math.ceil(height / 40) / SMALLEST_TYPE
        return replace(self, scale=least) if least > self.scale else self

    @property
    def rect(self) -> Rect:
        """The rectangle of the whole canvas."""
        return Rect(0, 0, self.width, self.height)


@dataclass(frozen=True, eq=False)
class Scene:
    """A whole picture, ready for any renderer. Its panes are drawn in order."""

    canvas: Canvas
    panes: Sequence[Pane]
    titles: Mapping[str, Rect] = field(default_factory=dict)
    """The rectangle of each figure's heading, by the figure's name."""
    board: DerivationBoard | None = None
    smoother: LabelSmoother | None = None
    slide: tuple[SlideBox, ...] = ()
    """The heading, the points and the image of a lesson's step."""

    def handle_at(self, pixel: Pixel) -> Handle | None:
        """Return the first handle that covers the pixel, or None."""
        inside = (pane for pane in self.panes if pane.clip.contains(pixel))
        return next((handle for pane in inside for handle in pane.handles if handle.covers(pixel)), None)
