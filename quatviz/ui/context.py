"""What every panel is given: the store, the player, and a way to tell the user something."""

from collections.abc import Callable
from dataclasses import dataclass

from quatviz.model.animation import Player
from quatviz.model.state import State
from quatviz.model.store import Store


@dataclass(frozen=True)
class Context:
    store: Store
    player: Player
    notify: Callable[[str], None]

    @property
    def state(self) -> State:
        return self.store.state
