"""Orientation maps: their colours, boundaries, clicks, keys in lessons, and exports."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from quatviz import read_orientations, topics
from quatviz.lessons import lesson_file, resume_file
from quatviz.lessons.lesson_edits import as_saved, at_step
from quatviz.model.shared_parameters import C_OVER_A
from quatviz.model.state import Lesson, State, Step
from quatviz.scene.items import Bitmap, Canvas, Label
from quatviz.topics.recording import map_numbers
from quatviz.topics.recording.data import map_of
from quatviz.topics.recording.data_edits import opened, pick, prepared, show_example
from quatviz.topics.recording.map_controls import BOUNDARY_ANGLE, COLOURS, DIRECTION, PLOTS
from quatviz.topics.recording.map_image import DARK_LINE, NOT_INDEXED, TWIN_LINE
from quatviz.topics.recording.map_legend import scale_bar_length
from quatviz.topics.recording.view_state import FileSource, RecordingView

CUBE = Rotation.identity()
GOSS = Rotation.from_euler("ZXZ", (0, 45, 0), degrees=True)
TWIN_OF_GOSS = GOSS * Rotation.from_rotvec(np.radians(60) * np.ones(3) / np.sqrt(3))
TILTED = Rotation.from_euler("ZXZ", (10, 90, 0), degrees=True)
HEADER = """# Phase 1
# MaterialName Nickel
# Symmetry 43
# Phase 2
# MaterialName Titanium
# Symmetry 62
# LatticeConstants 2.950 2.950 4.680 90.000 90.000 120.000
"""
STRIPES = (CUBE, 1), (GOSS, 1), (TWIN_OF_GOSS, 1), (TILTED, 2), None
RED, GREEN, BLUE = "#ff0000", "#00ff00", "#0000ff"
pytestmark = pytest.mark.filterwarnings("ignore:Gimbal lock")


def ang_row(x, y, stripe):
    if stripe is None:
        return f"12.56637 12.56637 12.56637 {x} {y} 0 -1 0\n"
    return "{:.9f} {:.9f} {:.9f}".format(*stripe[0].as_euler("ZXZ")) + f" {x} {y} 9 0.5 {stripe[1]}\n"


def showing(path, text):
    path.write_text(text)
    return opened(prepared([read_orientations(path)]), [FileSource(path)])(State())


@pytest.fixture
def stripes(tmp_path):
    """Five upright stripes, each 4 µm wide and 10 µm tall. Every row has 16 indexed points."""
    rows = (ang_row(x, y, STRIPES[x // 4]) for y in range(10) for x in range(20))
    return showing(tmp_path / "stripes.ang", HEADER + "".join(rows))


def scene(state):
    return topics.of(state).scene(state, Canvas.fitted(1366, 600))


def words(state):
    return [label.text for pane in scene(state).panes for label in pane.all(Label)]


def colours_at(state, *shares):
    pixels = scene(state).panes[0].all(Bitmap)[0].pixels
    return ["#" + bytes(pixels[len(pixels) // 2, int(share * pixels.shape[1]), :3]).hex() for share in shares]


def click(state, *places):
    for place in places:
        pixel = tuple(scene(state).panes[0].projection.project(np.array(place))[:2])
        state = scene(state).handle_at(pixel).drag(pixel, pixel)(state)
    return state


def test_all_phases_have_their_ipf_colours_and_a_key_for_each_laue_group(stripes):
    # With Φ = 90° and φ₂ = 0, ND lies along the crystal's y, which is [01-10].
    assert colours_at(stripes, 0.1, 0.3, 0.7, 0.9) == [RED, GREEN, BLUE, NOT_INDEXED]
    assert colours_at(DIRECTION.write("rd")(stripes), 0.1, 0.3) == [RED, RED]
    assert {"Nickel (m-3m)", "Titanium (6/mmm)", "not indexed", "phase boundary", "5 µm"} <= set(words(stripes))
    assert {"Nickel, 75 %", "Titanium, 25 %"} <= set(words(COLOURS.write("phase")(stripes)))


def test_boundaries_are_drawn_from_the_chosen_angle_and_a_twins_is_a_double_line(stripes):
    assert colours_at(stripes, 0.2, 0.4, 0.6) == [DARK_LINE, TWIN_LINE, DARK_LINE]
    assert colours_at(stripes, 0.3975, 0.4035) == [DARK_LINE, DARK_LINE]
    assert colours_at(BOUNDARY_ANGLE.write(np.radians(46))(stripes), 0.2, 0.4, 0.6) == [GREEN, TWIN_LINE, DARK_LINE]
    assert DARK_LINE not in colours_at(topics.of(stripes).toggling("boundaries")(stripes), 0.2, 0.4, 0.6)
    assert map_numbers.NUMBERS["twin-share"](stripes) == "50\N{NO-BREAK SPACE}%"


def test_clicks_give_bunge_angles_and_name_the_boundary(stripes):
    twins = click(stripes, (0.3, 0.5), (0.5, 0.5))
    assert {"Bunge 0.0°, 45.0°, 0.0°", "P to Q: a Σ3 twin", "60° about ⟨111⟩"} <= set(words(twins))
    phases = click(twins, (0.1, 0.5), (0.7, 0.5))
    assert {"P: Nickel", "Q: Titanium", "Bunge 10.0°, 90.0°, 0.0°", "P to Q: a phase boundary"} <= set(words(phases))
    titanium = PLOTS.write("poles")(click(phases, (0.7, 0.2)))
    assert "Pole figures of Titanium" in words(titanium)
    assert (titanium.symmetry, C_OVER_A.read(titanium)) == ("622", pytest.approx(4.68 / 2.95))
    assert scene(stripes).handle_at(tuple(scene(stripes).panes[0].projection.project(np.array((0.9, 0.5)))[:2])) is None


def test_a_pole_figure_has_rd_to_the_right_and_td_up(tmp_path):
    tipped = Rotation.from_euler("ZXZ", (120, 60, 0), degrees=True)
    state = showing(tmp_path / "a.ang", "# Symmetry 62\n" + ang_row(0, 0, (tipped, 1)))
    state = PLOTS.write("poles")(state)
    basal = [each for pane in scene(state).panes for each in pane.all(Bitmap)][-3]
    row, column = np.argwhere(basal.pixels[..., 3]).mean(axis=0) / len(basal.pixels)
    x, y, z = tipped.apply((0, 0, 1))
    assert (2 * column - 1, 1 - 2 * row) == pytest.approx((x / (1 + z), y / (1 + z)), abs=0.02)


@pytest.mark.parametrize("shift", [0, 0.5, -0.5])
def test_each_pixel_shows_the_nearest_point_and_neighbours_are_one_step_apart(tmp_path, shift):
    pitch = np.sqrt(0.75) if shift else 1
    places = np.array([(3 + x + shift * (y % 2), 7 + y * pitch) for y in range(7) for x in range(9)]).round(5)
    places = np.random.default_rng(1).permutation(places)
    state = showing(tmp_path / "a.ang", "# Symmetry 43\n" + "".join(ang_row(x, y, (CUBE, 1)) for x, y in places))
    grid, tree = map_of(RecordingView.read(state).data).grid, KDTree(places)
    assert {tuple(sorted(pair)) for pair in zip(*grid.neighbours(), strict=True)} == tree.query_pairs(1.01)
    rows, columns = grid.point_at_pixel.shape
    shares = np.random.default_rng(2).random((500, 2))
    in_microns = KDTree(grid.shares_of(places) * grid.extent)
    shown = grid.point_at_pixel[(shares[:, 1] * rows).astype(int), (shares[:, 0] * columns).astype(int)]
    distances = np.linalg.norm(in_microns.data[shown] - shares * grid.extent, axis=1)
    assert distances == pytest.approx(in_microns.query(shares * grid.extent)[0], abs=0.02)
    # Each end of an edge is a corner of the cells, as near to a third point as to the two that it separates.
    first, second = grid.neighbours()
    ends = grid.shared_edges(places[first], places[second])[0] * grid.extent
    corner = 1 / np.sqrt(3) if shift else np.sqrt(0.5)
    assert np.linalg.norm(ends - in_microns.data[first], axis=1) == pytest.approx(corner, abs=1e-4)


@pytest.mark.parametrize(
    "places", [[(0, 0)], [(x, 0) for x in range(3000)], [(0, 0), (1e-3, 1e-3), (0.002, 0.002), (9, 9)]]
)
def test_a_point_a_line_scan_and_scattered_points_can_be_shown(tmp_path, places):
    state = showing(tmp_path / "a.ang", "# Symmetry 43\n" + "".join(ang_row(x, y, (CUBE, 1)) for x, y in places))
    pixels = scene(PLOTS.write("both")(state)).panes[0].all(Bitmap)[0].pixels
    assert max(pixels.shape) <= 1400 and (pixels == (255, 0, 0, 255)).all(axis=-1).any()


def test_a_hexagonal_crystal_looks_the_same_from_both_vendors(tmp_path):
    """With Φ = 90° and φ₂ = 90°, ND lies along the file's x. That is [2-1-10] for EDAX, and [10-10] for Oxford."""
    edax = showing(tmp_path / "a.ang", f"# Symmetry 62\n0 {np.pi / 2} {np.pi / 2} 0 0 9 0.5 0\n")
    header = (
        "Channel Text File\nPhases\t1\n3,231;3,231;5,148\t90;90;120\tZr\t9\t0\nPhase\tX\tY\tEuler1\tEuler2\tEuler3\n"
    )
    oxford = pick(0)(showing(tmp_path / "a.ctf", header + "1\t0\t0\t0\t90\t90\n"))
    assert colours_at(edax, 0.1) + colours_at(oxford, 0.1) == [GREEN, BLUE]
    assert "Bunge 0.0°, 90.0°, 90.0°" in words(oxford) and C_OVER_A.read(oxford) == pytest.approx(5.148 / 3.231)
    file = RecordingView.read(oxford).data
    assert colours_at(opened(file.offers[0].apply(file))(State()), 0.1) == [GREEN]


@pytest.mark.parametrize(("width", "length"), [(180, 50), (30, 10), (0.7, 0.2), (2999, 500)])
def test_the_scale_bar_has_a_round_length(width, length):
    assert scale_bar_length(width) == pytest.approx(length)


def test_a_step_and_a_saved_view_keep_the_whole_picture(stripes, tmp_path):
    state = click(stripes, (0.1, 0.5), (0.7, 0.5))
    for control, value in ((COLOURS, "phase"), (DIRECTION, "td"), (PLOTS, "both"), (BOUNDARY_ANGLE, np.radians(20))):
        state = control.write(value)(state)
    lesson = lesson_file.loads(lesson_file.dumps(Lesson(steps=(Step(as_saved(state)),))))
    again = replace(at_step(State(), lesson, 0), lesson=None)
    assert words(again) == words(state)
    resume_file.save(resume_file.ResumePoint(state, state), path := tmp_path / "last.json")
    assert RecordingView.read(resume_file.load(path).picture) == replace(RecordingView.read(state), data=None)


def test_files_from_before_ipf_colours_still_show_misorientation(stripes, tmp_path):
    old = lesson_file.loads('format = 1\n[[step]]\ntopic = "recording"\nonly = ["map"]\n')
    assert "Misorientation from A" in words(at_step(stripes, old, 0))
    new = lesson_file.loads('format = 1\n[[step]]\ntopic = "recording"\nrecording = { example = "map" }\n')
    assert COLOURS.read(at_step(State(), new, 0)) == "ipf"

    state = show_example("map")(topics.open_topic("recording")(State()))
    resume_file.save(resume_file.ResumePoint(state, state), path := tmp_path / "last.json")
    stored = json.loads(path.read_text())
    del stored["viewing"]["colours"], stored["viewing"]["second_phase"]
    path.write_text(json.dumps(stored))
    assert COLOURS.read(resume_file.load(path).picture) == "misorientation"


def test_the_manuals_step_marks_a_twin():
    manual = (Path(__file__).parents[2] / "docs/lessons.md").read_text("utf-8")
    (step,) = (block.removeprefix("toml") for block in manual.split("```") if "map-plots = " in block)
    state = at_step(State(), lesson_file.loads("format = 1" + step), 0)
    assert map_numbers.NUMBERS["map-boundary"](state).startswith("a Σ3 twin")


@pytest.mark.parametrize(("across", "anchor"), [(0.01, 0), (0.3, 1)])
def test_the_name_of_a_point_at_the_edge_stands_inward(stripes, across, anchor):
    labels = scene(click(stripes, (across, 0.5), (0.6, 0.5))).panes[0].all(Label)
    assert next(label for label in labels if label.text == "P").anchor[0] == anchor
