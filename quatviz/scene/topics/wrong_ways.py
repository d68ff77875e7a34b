"""A tempting way to draw random orientations, beside the right one."""

import math
from functools import lru_cache

import numpy as np

from quatviz.core.arrays import Array
from quatviz.core.experiment import BLOCK, Experiment, block
from quatviz.core.matrix import to_matrix
from quatviz.model.knobs import WRONG_WAYS
from quatviz.model.state import State
from quatviz.scene import density_plot, marks, three_sphere
from quatviz.scene.captions import titled
from quatviz.scene.items import Canvas, Dots, Item, Pane, Scene
from quatviz.scene.plot import Plot, curve
from quatviz.scene.projection import Rect
from quatviz.scene.tex import Numbers, note
from quatviz.scene.topics.base import Formulas, Topic
from quatviz.scene.topics.common import judgement, space_in

SAMPLES = 4 * BLOCK
_DOTS = 7000
_BANDS, _SECTORS = 12, 20
# A cell holds some 830 samples, so chance varies it by 3.5 %. This is over four times that.
_CROWDED = 1.15

_RECIPES = {
    "uniform": "four normal numbers, normalised",
    "euler": "yaw, pitch and roll, each uniform",
    "axis-angle": "any axis, and a uniform angle",
    "cube": "four uniform numbers, normalised",
}


def experiments(state: State) -> list[Experiment]:
    controls = state.controls
    return [
        Experiment(controls.seed, "1", way, controls.measured == "identity") for way in ("uniform", controls.sampler)
    ]


@lru_cache(maxsize=4)
def pointing(experiment: Experiment, axis: int) -> tuple[Array, Array]:
    """Where one body axis points for some of the samples, and how crowded it is there: 1 is the even share."""
    directions = np.vstack([to_matrix(block(experiment, index)[1])[:, :, axis] for index in range(SAMPLES // BLOCK)])
    # Equal steps of z cut a sphere into bands of equal area.
    band = np.minimum(((directions[:, 2] + 1) / 2 * _BANDS).astype(int), _BANDS - 1)
    sector = np.floor(np.arctan2(directions[:, 1], directions[:, 0]) / math.tau * _SECTORS + 0.5).astype(int)
    cells = band * _SECTORS + sector % _SECTORS
    return directions[:_DOTS], np.bincount(cells)[cells[:_DOTS]] * (_BANDS * _SECTORS / len(cells))


def _dotted_sphere(state: State, experiment: Experiment, rect: Rect) -> Pane:
    space = space_in(rect, state, 1.38, raised=12)
    directions, crowding = pointing(experiment, "xyz".index(state.controls.dotted_axis))
    near_side, crowded = directions @ space.eye_axes[2] > 0.12, crowding > _CROWDED
    items: list[Item] = [
        three_sphere.globe(space)[0],
        Dots(directions[near_side & ~crowded], "muted", 2.4),
        Dots(directions[near_side & crowded], "result", 2.8),
    ]
    return Pane(rect, space, [*items, *marks.world_axes(space, 1.25)])


def scene(state: State, canvas: Canvas) -> Scene:
    both, degrees = experiments(state), state.display.degrees
    bars = [density_plot.bars(experiment.tally(SAMPLES)) for experiment in both]
    y = density_plot.density_axis(1.08 * max(heights.max() for _, heights in bars), degrees=degrees)
    panes = []
    for experiment, (edges, heights), rect in zip(both, bars, canvas.rect.columns(1, 1), strict=True):
        colour = "cross" if experiment.sampler == "uniform" else "result"
        sphere, chart = rect.rows(1.6, 1)
        title = WRONG_WAYS.get(experiment.sampler, "The right way")
        heading, sphere = titled(sphere, canvas, title, colour, _RECIPES[experiment.sampler])
        plot = Plot(
            chart.inset(16, 0, 16, 0), canvas.scale, density_plot.theta_axis(experiment.curve, degrees=degrees), y
        )
        items = [*density_plot.histogram(edges, heights, colour), curve(*density_plot.samples(experiment.curve), "ink")]
        panes += [_dotted_sphere(state, experiment, sphere), plot.pane(items), heading]
    return Scene(canvas, panes)


def formulas(state: State) -> Formulas:
    numbers, columns = Numbers(state.display, 3), []
    for experiment, colour in zip(experiments(state), ("cross", "result"), strict=True):
        tally = experiment.tally(SAMPLES)
        figures, verdict = judgement(tally)
        means = rf"{numbers.angle(tally.mean, colour)}\quad {note('uniform:')}\;{numbers.angle(experiment.curve.mean)}"
        columns.append([rf"{note(verdict, colour)}\quad {note('mean')}\;{means}", note(figures)])
    return columns


TOPIC = Topic(
    f"Each side draws {SAMPLES:,} orientations. The dots show where one of the body’s axes points, "
    "and turn pink where they are too many.",
    scene,
    formulas,
    64,
    ("sampler", "measured", "dotted-axis", "seed"),
)
