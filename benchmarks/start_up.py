"""The first picture, the memory it takes, and the first visit to each workspace."""

import compileall
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.timing import Result, medians, seconds
from benchmarks.windows import open_window, to_pixels, wait
from quatviz.model import edits
from quatviz.model.topics import WORKSPACES
from quatviz.ui.startup import resume_garbage_collection

_BARE = "a bare pyqtgraph window"


def _peak_memory(module: str) -> int:
    with tempfile.TemporaryDirectory() as no_settings:
        environment = os.environ | {"QUATVIZ_CONFIG_DIR": no_settings}
        return int(subprocess.check_output([sys.executable, "-m", f"benchmarks.{module}"], env=environment))


def results() -> Iterator[Result]:
    compileall.compile_dir("quatviz", quiet=1)  # as pip does, and has done for the peer
    ours, theirs = (lambda: _peak_memory("first_window")), (lambda: _peak_memory("bare_window"))
    yield Result("Start to first picture", _BARE, *medians(ours, theirs, rounds=15), "≤ 1.3")
    yield Result("Peak resident memory by then", _BARE, ours(), theirs(), "≤ 1.5", "B")
    with open_window() as window:
        resume_garbage_collection()  # as the app has by now
        (frame,) = medians(to_pixels(window, lambda _: window.store.apply(edits.randomise)), rounds=60)
        for name, title in list(WORKSPACES.items())[1:]:
            wait(0.5)
            taken = seconds(to_pixels(window, lambda _, name=name: window.store.apply(edits.open_workspace(name))))
            yield Result(f"First opening {title}", "a frame of Explore", taken, frame, "≤ 10")
