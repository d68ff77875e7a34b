"""Recording: the user's own logs and maps."""

from quatviz.ui.context import Context
from quatviz.ui.panels.recording import FilesPanel, TimelinePanel
from quatviz.ui.workspaces.base import Workspace


def build(_name: str, context: Context) -> Workspace:
    return Workspace(left=[FilesPanel(context)], below=[TimelinePanel(context)])
