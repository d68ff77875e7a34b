"""Explore: enter a rotation, watch it, read its matrix, compare two."""

from quatviz.ui.context import Context
from quatviz.ui.panels.axis_angle import AxisAnglePanel
from quatviz.ui.panels.chooser import ChooserPanel
from quatviz.ui.panels.euler import EulerPanel
from quatviz.ui.panels.matrix import MatrixPanel
from quatviz.ui.panels.misorientation import MisorientationPanel
from quatviz.ui.panels.quaternion import QuaternionPanel
from quatviz.ui.panels.transport import TransportPanel
from quatviz.ui.workspaces.base import Workspace


def build(_name: str, context: Context) -> Workspace:
    return Workspace(
        left=[ChooserPanel(context), AxisAnglePanel(context), QuaternionPanel(context), EulerPanel(context)],
        below=[TransportPanel(context)],
        right=[MatrixPanel(context), MisorientationPanel(context)],
    )
