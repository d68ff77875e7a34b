"""Doing the slow parts of each workspace's first opening ahead of time, while the user is idle."""

from collections.abc import Iterator

from quatviz import topics
from quatviz.model.mesh import Detail
from quatviz.model.state import State
from quatviz.render.glass.appearance import stepwise_glass_in
from quatviz.render.labels.placement import placed_labels
from quatviz.render.painter.software_surface import SoftwareSurface
from quatviz.scene.items import Canvas
from quatviz.ui.shell.central_widget import CentralWidget
from quatviz.ui.widgets.theme import look

_USUAL_SHARE, _SHARES = 0.7, {"Practice": 0.85}
"""About how much of the height a workspace's picture takes. Its size decides which fonts and meshes it needs."""


def prepare_workspaces(central: CentralWidget) -> Iterator[None]:
    """Build the panels of each workspace's first topic and rehearse its picture, pausing between short steps."""
    for workspace in list(topics.WORKSPACES)[1:]:
        # The user's own state is not used, since their files and meshes could make a step long.
        state = topics.open_workspace(workspace)(State())
        yield
        yield from central.build_ahead(state)
        yield
        canvas = Canvas.fitted(central.width(), _SHARES.get(workspace, _USUAL_SHARE) * central.height())
        yield from _rehearse_picture(state, canvas, central)


def _rehearse_picture(state: State, canvas: Canvas, central: CentralWidget) -> Iterator[None]:
    """Work out a picture and discard it. Its example data, its labels and its meshes' edges stay in their caches."""
    scene = topics.of(state).scene(state, canvas)
    yield
    labels, _ = placed_labels(scene, look.palette)
    yield
    if not isinstance(central.view.surface, SoftwareSurface):
        from quatviz.render.gl import sprites  # This loads OpenGL, which may not work.

        sprites.placed_sprites(labels, central.devicePixelRatio())
        yield
    for pane in scene.panes:
        for glass in stepwise_glass_in(pane, canvas.scale, look.palette, Detail.COARSE):
            yield from glass.steps()
