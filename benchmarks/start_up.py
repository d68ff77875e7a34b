"""The first picture, the memory it takes, and the first visit to each workspace."""

import compileall
import subprocess
import sys
from collections.abc import Iterator

from benchmarks.timing import Result, medians, seconds
from benchmarks.windows import open_window, to_pixels, wait
from quatviz.model import edits
from quatviz.model.topics import WORKSPACES
from quatviz.ui.startup import resume_garbage_collection

_BARE = "a bare pyqtgraph window"


def _peak_memory(module: str) -> int:
    """The child reports it, since the figure that wait4 gives starts from the parent's own."""
    code = f"import os, benchmarks.{module}; print(open('/proc/self/status').read(), flush=True); os._exit(0)"
    status = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout
    return 1024 * int(status.partition("VmHWM:")[2].split()[0])


def results() -> Iterator[Result]:
    compileall.compile_dir("quatviz", quiet=1)  # as pip does, and has done for the peer
    ours, theirs = (lambda: _peak_memory("first_window")), (lambda: _peak_memory("bare_window"))
    yield Result("Start to first picture", _BARE, *medians(ours, theirs, rounds=7), "≤ 1.3")
    yield Result("Peak resident memory by then", _BARE, ours(), theirs(), "≤ 1.5", "B")
    with open_window() as window:
        resume_garbage_collection()  # as the app has by now
        (frame,) = medians(to_pixels(window, lambda _: window.store.apply(edits.randomise)), rounds=60)
        for name, title in list(WORKSPACES.items())[1:]:
            wait(0.5)
            taken = seconds(to_pixels(window, lambda _, name=name: window.store.apply(edits.open_workspace(name))))
            yield Result(f"First opening {title}", "a frame of Explore", taken, frame, "≤ 10")
