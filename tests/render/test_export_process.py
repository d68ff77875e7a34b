import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from quatviz import RotationError, read_orientations
from quatviz.cli import main
from quatviz.lessons import lesson_edits, lesson_file
from quatviz.model.mesh_import import read_mesh_file, try_mesh_file
from quatviz.model.state import State
from quatviz.reading.orientations import Offer
from quatviz.render.export import child_process
from quatviz.render.export.child_process import ExportJob, export_in_child_process
from quatviz.render.pages.page import PageStyle, figure_image
from quatviz.render.pixels import pixels_of
from quatviz.scene.palette import DARK
from quatviz.topics.recording import data_edits

pytestmark = pytest.mark.usefixtures("qapp")
LOOK = PageStyle(320, 180, DARK)


def follow(job, until=lambda _: False):
    for share in job:
        if until(share):
            return
        time.sleep(0.005)  # between two looks


def test_another_process_draws_the_same_figure_and_passes_on_its_notes(tmp_path, monkeypatch):
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("t,qw,qx,qy,qz\n0,1,0,0,0\n1,0.6,0.8,0,0\n2,0,0.6,0.8,0\n")
    log = read_orientations(tmp_path / "log.csv")
    log = replace(log, offers=(Offer("A note.", "Another way", lambda same: same),))
    state, notes = data_edits.opened(data_edits.prepared([log]))(State(mesh=try_mesh_file(tmp_path / "gone.stl"))), []
    follow(export_in_child_process(tmp_path / "a.png", ExportJob(state, LOOK), notes.append))
    drawn = np.array(Image.open(tmp_path / "a.png").convert("RGB"), int)
    assert np.abs(drawn - pixels_of(figure_image(state, LOOK))).mean() < 1
    assert len(notes) == 1 and "gone.stl" in notes[0]


def test_another_process_draws_the_loaded_mesh_even_if_its_file_has_gone(tmp_path):
    (path := tmp_path / "part.obj").write_text("v 0 0 0\nv 0 1 0\nv 0 0 2\nf 1 2 3\n")
    state, notes = State(mesh=read_mesh_file(path)), []
    path.unlink()
    follow(export_in_child_process(tmp_path / "a.png", ExportJob(state, LOOK), notes.append))
    drawn = np.array(Image.open(tmp_path / "a.png").convert("RGB"), int)
    with_mesh, without = (np.abs(drawn - pixels_of(figure_image(each, LOOK))).mean() for each in (state, State()))
    assert with_mesh < without / 10 and not notes


@pytest.mark.parametrize("suffix", [".mp4", ".html"])
def test_cancelling_part_way_leaves_the_old_file(tmp_path, suffix):
    (path := tmp_path / f"a{suffix}").write_text("old")
    state = lesson_edits.opened(lesson_file.built_in("plane"))(State())
    follow(
        job := export_in_child_process(path, ExportJob(state, LOOK, whole_lesson=True), print),
        until=lambda share: share > 0,
    )
    job.close()
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_refusal_comes_back_in_its_own_words(tmp_path):
    with pytest.raises(RotationError, match="nothing moves"):
        follow(export_in_child_process(tmp_path / "a.gif", ExportJob(State(topic="calculator"), LOOK), print))
    assert not list(tmp_path.iterdir())


def test_a_process_that_dies_is_no_success(tmp_path, monkeypatch):
    monkeypatch.setattr(child_process, "render_command", lambda _: [sys.executable, "-c", "print('out of memory')"])
    with pytest.raises(RotationError, match=r"ended unexpectedly.*out of memory"):
        follow(export_in_child_process(tmp_path / "a.png", ExportJob(State(), LOOK), print))
    assert not list(tmp_path.iterdir())


def test_a_bundle_calls_itself(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert child_process.render_command("--for-the-window")[:2] == [sys.executable, "render"]


def test_a_terminal_shows_a_bar_that_is_gone_afterwards(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["render", "plane", "-o", str(tmp_path / "a.pdf"), "--step", "1"]) == 0
    first, *_, last, blank, _ = capsys.readouterr().err.split("\r")
    assert (first[-4:], last[-4:], blank) == ("  0%", "100%", " " * len(last))


def write_and_linger(drafts, _note):
    """Write a file, and hold the child up just after its last report, as a busy machine may."""
    report = child_process._report

    def report_and_linger(kind, value=None):
        report(kind, value)
        if kind == "written":
            for _ in range(300):  # in short steps, between which Python notices an interrupt
                time.sleep(0.01)

    child_process._report = report_and_linger
    drafts[0].write_text("whole")
    yield 1.0


def test_a_finished_file_is_kept_although_the_child_is_slow_to_end(tmp_path):
    for _ in child_process.write_in_child_process([tmp_path / "page.html"], write_and_linger, print):
        time.sleep(0.01)
    assert (tmp_path / "page.html").read_text() == "whole"
