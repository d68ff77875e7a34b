"""Each workspace of model.topics is a list of topics, or a module of its own, and is built when first opened."""

from importlib import import_module

from quatviz.model.topics import TOPICS
from quatviz.ui.context import Context
from quatviz.ui.workspaces.base import Workspace


def build(name: str, context: Context) -> Workspace:
    module = "topical" if name in TOPICS else name
    workspace: Workspace = import_module(f"{__name__}.{module}").build(name, context)
    return workspace
