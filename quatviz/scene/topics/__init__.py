"""Each topic in model.topics is a module with a `TOPIC`, imported when it is first shown."""

from functools import cache
from importlib import import_module

from quatviz.model.state import State
from quatviz.scene.topics.base import Topic


@cache
def topic(name: str) -> Topic:
    found: Topic = import_module(f"{__name__}.{name.replace('-', '_')}").TOPIC
    return found


def open_topic(state: State) -> Topic:
    return topic(state.page)
