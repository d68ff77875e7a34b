"""A workspace that is a list of topics."""

from quatviz.ui.context import Context
from quatviz.ui.panels.formulas import FormulasPanel
from quatviz.ui.panels.orientations import OrientationsPanel
from quatviz.ui.panels.topics import TopicControlsPanel, TopicListPanel
from quatviz.ui.workspaces.base import Workspace


def build(name: str, context: Context) -> Workspace:
    return Workspace(
        left=[TopicListPanel(context, name), TopicControlsPanel(context), OrientationsPanel(context)],
        below=[FormulasPanel(context)],
    )
