"""Dragging a slider in each topic, to finished pixels."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Result
from benchmarks.windows import EMPTY, beside_empty_view, open_window, to_pixels, wait
from quatviz.model import edits
from quatviz.model.knobs import KNOBS, Range
from quatviz.model.topics import TOPICS
from quatviz.scene import topics


def _drag(window, knob, count):
    window.store.apply(knob.write(knob.low + (knob.high - knob.low) * (count % 59 + 1) / 60), knob)


def results() -> Iterator[Result]:
    with open_window() as window:
        for workspace in ("algebra", "paths"):
            for name, title in TOPICS[workspace].items():
                window.store.apply(edits.open_topic(workspace, name))
                wait(0.3)
                sliders = [KNOBS[key] for key in topics.topic(name).knobs if isinstance(KNOBS[key], Range)]
                if sliders:
                    drags = [to_pixels(window, partial(_drag, window, slider)) for slider in sliders]
                    *times, empty = beside_empty_view(window, *drags)
                    yield Result(f"The slowest slider in “{title}”", EMPTY, max(times), empty, "≤ 3")
