"""The table of workspaces. Each is a list of topics, or a module of its own, and is built when first opened."""

from importlib import import_module

from quatviz.scene import topics
from quatviz.ui.context import Context
from quatviz.ui.workspaces.base import Workspace

TITLES = {"explore": "Explore", "algebra": "Algebra", "paths": "Paths", "distribution": "Distribution"}


def build(name: str, context: Context) -> Workspace:
    module = "topical" if name in topics.TITLES else name
    workspace: Workspace = import_module(f"{__name__}.{module}").build(name, context)
    return workspace
