"""A workspace is the panels around the one stage."""

from collections.abc import Sequence
from dataclasses import dataclass

from quatviz.ui.panel import Panel


@dataclass(frozen=True)
class Workspace:
    left: Sequence[Panel] = ()
    below: Sequence[Panel] = ()
    right: Sequence[Panel] = ()
