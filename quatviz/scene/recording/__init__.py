"""The picture of the Recording workspace: a log, two logs, or a map."""

import numpy as np

from quatviz.model.data_edits import grains_shown, logs_of
from quatviz.model.state import State
from quatviz.scene.captions import overlay
from quatviz.scene.items import Canvas, Label, Scene
from quatviz.scene.recording.logs import logs_scene
from quatviz.scene.recording.maps import map_scene

_KINDS = (
    "Logs: TUM, EuRoC, KITTI, or any table of quaternions, matrices or angles. Drop two to compare them.",
    "Orientation maps: .ang and .ctf",
    "Meshes, in place of the astronaut: STL, OBJ, PLY and GLB",
)


def recording_scene(state: State, canvas: Canvas) -> Scene:
    if logs := logs_of(state):
        return logs_scene(state, logs, canvas)
    if grains := grains_shown(state):
        return map_scene(state, grains, canvas)
    middle = np.array(canvas.rect.centre)
    lines = [Label(middle, text, "muted", 16, offset=(0, 26 * row)) for row, text in enumerate(_KINDS)]
    return Scene(
        canvas, [overlay(canvas.rect, [Label(middle, "Drop a file here", "ink", 26, "bold", offset=(0, -44)), *lines])]
    )
