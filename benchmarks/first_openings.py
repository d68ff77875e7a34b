"""Prints the seconds that a frame of Explore takes, and then the first visit to each other workspace."""

from benchmarks.timing import medians, seconds
from benchmarks.windows import open_window, to_pixels, wait
from quatviz.model import edits
from quatviz.model.topics import WORKSPACES
from quatviz.ui.startup import resume_garbage_collection

with open_window() as window:
    resume_garbage_collection()  # as the app has by now
    print(*medians(to_pixels(window, lambda _: window.store.apply(edits.randomise)), rounds=60))
    for name in list(WORKSPACES)[1:]:
        wait(0.5)
        print(seconds(to_pixels(window, lambda _, name=name: window.store.apply(edits.open_workspace(name)))))
