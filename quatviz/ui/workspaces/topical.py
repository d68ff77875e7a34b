"""A workspace that is a list of topics."""

from quatviz.model import animation
from quatviz.model.knobs import KNOBS, Range
from quatviz.model.state import State
from quatviz.scene.topics import open_topic
from quatviz.ui.context import Context
from quatviz.ui.panels.orientations import OrientationsPanel
from quatviz.ui.panels.topics import TopicControlsPanel, TopicFormulasPanel, TopicListPanel
from quatviz.ui.workspaces.base import Workspace


def _animation(state: State) -> animation.Animation | None:
    playable = (key for key in open_topic(state).knobs if isinstance(knob := KNOBS[key], Range) and knob.seconds)
    return next((animation.sweep(state, key) for key in playable), None)


def build(name: str, context: Context) -> Workspace:
    return Workspace(
        lambda state, canvas: open_topic(state).scene(state, canvas),
        _animation,
        left=[TopicListPanel(context, name), TopicControlsPanel(context), OrientationsPanel(context)],
        below=[TopicFormulasPanel(context)],
    )
