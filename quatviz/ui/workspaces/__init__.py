"""The table of workspaces. Each is a module with a `build` function, imported when its tab is first opened."""

from importlib import import_module

from quatviz.ui.context import Context
from quatviz.ui.workspaces.base import Workspace

TITLES = {"explore": "Explore"}


def build(name: str, context: Context) -> Workspace:
    workspace: Workspace = import_module(f"{__name__}.{name}").build(context)
    return workspace
