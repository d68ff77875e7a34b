"""What a topic is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from quatviz.model.state import Edit, Name, State
from quatviz.scene.items import Canvas, Scene

Formulas = Sequence[Sequence[str]]
"""Columns of lines. Within a column, lines are aligned at their &."""


@dataclass(frozen=True)
class Topic:
    summary: str
    scene: Callable[[State, Canvas], Scene]
    formulas: Callable[[State], Formulas]
    formula_height: int
    knobs: Sequence[str]
    """Keys of model.knobs.KNOBS. The first one that can be played is what the Play command plays."""
    edits: Sequence[Name] = ()
    """The orientations that it depends on, and so offers to edit."""
    example: Edit | None = None
    """Sets up a case that makes the point well."""
    ambient: str = ""
    """A control that starts playing when the user opens the topic."""
