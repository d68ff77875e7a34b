"""A workspace is a scene for the one stage, and the panels around it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from quatviz.model.animation import Animation
from quatviz.model.state import State
from quatviz.scene.items import Canvas, Scene
from quatviz.ui.panel import Panel


@dataclass(frozen=True)
class Workspace:
    scene: Callable[[State, Canvas], Scene]
    animation: Callable[[State], Animation | None]
    """What the Play command plays."""
    left: Sequence[Panel] = ()
    below: Sequence[Panel] = ()
    right: Sequence[Panel] = ()

    @property
    def panels(self) -> list[Panel]:
        return [*self.left, *self.below, *self.right]
