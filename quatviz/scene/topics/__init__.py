"""The table of topics. Each is a module with a `TOPIC`, imported when it is first shown."""

from functools import cache
from importlib import import_module

from quatviz.model.state import State
from quatviz.scene.topics.base import Topic

TITLES = {
    "algebra": {
        "plane": "The plane first",
        "table": "Multiplying 1, i, j, k",
        "calculator": "Calculator",
        "sandwich": "The sandwich PAP*",
        "order": "Order matters",
        "from-matrix": "Matrix to quaternion",
    },
    "paths": {
        "slerp": "Three ways from P to Q",
        "three-sphere": "The 3-sphere",
        "double-cover": "The double cover",
        "gimbal": "Gimbal lock",
    },
    "distribution": {
        "crowd": "The experiment",
        "derivation": "Why F(θ) = (1 − cos θ)/π",
        "wrong-ways": "Wrong ways to be random",
        "symmetry": "Symmetry",
    },
}


@cache
def topic(name: str) -> Topic:
    found: Topic = import_module(f"{__name__}.{name.replace('-', '_')}").TOPIC
    return found


def open_topic(state: State) -> Topic:
    return topic(state.controls.topic_of(state.workspace))
