"""The QPainter renderer: as the live view, and as `quatviz render`."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.timing import Result, medians
from benchmarks.windows import open_window, to_pixels, wait
from quatviz.ui.panels.axis_angle import AxisAnglePanel


def _edit(window):
    slider = window.findChild(AxisAnglePanel).slider
    return to_pixels(window, lambda count: slider.setValue(20 + count % 140))


def results() -> Iterator[Result]:
    times = {}
    for opengl in (True, False) * 3:
        with open_window(opengl=opengl) as window:
            edit = _edit(window)
            medians(edit)
            times.setdefault(opengl, []).extend(medians(edit, rounds=40))
        wait(0.1)
    yield Result(
        "An edit in Explore, without OpenGL", "the same with it", sorted(times[False])[1], sorted(times[True])[1], "≤ 3"
    )

    with tempfile.TemporaryDirectory() as folder:

        def command(*words):
            environment = os.environ | {"QUATVIZ_CONFIG_DIR": folder}
            return lambda: subprocess.run(
                [sys.executable, "-m", "quatviz", *words], check=True, env=environment, cwd=folder
            )

        still = command("render", "axis-angle", "--step", "3", "-o", "still.png")
        yield Result(
            "`quatviz render` of a still",
            "opening the window",
            *medians(still, command("--screenshot", "window.png")),
            "≤ 1",
        )
