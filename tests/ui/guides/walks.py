"""Follows each guide in docs/guides through the real window, and checks what the guide says will happen.

A walk is a generator. It pauses wherever new controls have come up, and yields the name of the picture that the guide
shows there, or "" if there is none. The tests and scripts/pictures.py both run the walks.
"""

import math
import time
from unittest import mock

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from quatviz.core.disorientation import disorientation
from quatviz.lessons import lesson_file
from quatviz.model.notation import STANDARD
from quatviz.topics.recording import data_edits, map_points
from quatviz.topics.recording.view_state import RecordingView
from quatviz.ui.lessons import saver
from tests.ui.user import LEFT

HALF = math.sqrt(0.5)
POINTS_UNDER_A_LABEL = 500
FIRST_CAPTION = "The astronaut has turned by {p-angle}, and its quaternion is {p}."
QUESTION = "After one whole turn, what is $w$?"


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        QApplication.processEvents()
        time.sleep(0.01)


def first_ten_minutes(user, folder):
    user.click("z")
    user.type("Angle", "90")
    assert user.state.p.wxyz == pytest.approx([HALF, 0, 0, HALF])
    yield "first-turn"
    for angle, w in (("360", -1), ("720", 1)):
        user.type("Angle", angle)
        assert user.state.p.wxyz == pytest.approx([w, 0, 0, 0])
    QApplication.clipboard().setText("roll=10 pitch=20 yaw=30")
    user.command("Paste a rotation")
    assert user.state.p.wxyz == pytest.approx([0.952, 0.038, 0.189, 0.239], abs=5e-4)
    yield ""
    user.command("Robotics")
    assert user.state.display.notation.scalar == "last"
    user.command("Aircraft")
    assert user.state.display.notation.is_z_down
    assert user.state.display.body == "aeroplane"
    user.command("Standard")
    user.command("Astronaut")
    assert (user.state.display.notation, user.state.display.body) == (STANDARD, "astronaut")
    user.press("Ctrl+F")
    user.write("gimbal lock")
    yield ""
    user.press("Esc")
    user.click("Lessons")
    yield "course"
    user.click("Begin")
    assert user.state.lesson.title == "Why quaternions?"
    yield ""


def fill_in(user, name, text):
    """Type into a box of the editor, where a line break is the Return key."""
    user.find(name).setFocus()
    first, *others = text.split("\n")
    user.write(first)
    for line in others:
        user.press("Return")
        user.write(line)


def lecture(user, folder):
    user.command("New lesson")
    user.type("Title of the lesson", "Half the angle")
    user.click("z")
    user.type("Angle", "90")
    user.click("Add step")
    fill_in(user, "Caption of the step", FIRST_CAPTION)
    yield "lecture-caption"
    user.type("Angle", "0")
    user.click("Add step")
    fill_in(user, "Caption of the step", QUESTION)
    user.click("Part of the step: Question")
    fill_in(user, "Choices", "$w = 1$\n$w = 0$\n$w = -1$")
    user.type("Number of the right choice", "3")
    yield "lecture-question"
    user.type("Angle", "360")
    user.click("Add step")
    fill_in(user, "Caption of the step", "The astronaut is back, but its quaternion is {p}.")
    with mock.patch.object(saver, "ask_where_to_save", return_value=folder / "half.toml"):
        user.click("Save")
    saved = lesson_file.loads((folder / "half.toml").read_text("utf-8"))
    assert [step.state.p.wxyz[0] for step in saved.steps] == pytest.approx([HALF, 1, -1])
    steps = user.find("Steps")
    QTest.mouseClick(steps.viewport(), LEFT, pos=steps.visualItemRect(steps.item(0)).center())
    user.click("Done")
    wait_until(lambda: not user.services.player.playing)
    assert user.state.step.caption == FIRST_CAPTION
    user.command("Present")
    user.press("Ctrl+D", "PgDown")
    wait_until(lambda: not user.services.player.playing)
    assert user.state.step.caption == QUESTION
    yield "lecture-presenting"
    user.press("3", "Esc")
    assert not user.services.presenter.active
    user.command("Export…")
    for format_name in ("HTML", "PDF"):
        user.click(f"Format: {format_name}")
        assert user.find("What to export: The whole lesson").isChecked()
    yield ""
    user.services.exporter.close()


def sensor(user, folder):
    user.click("Workspace: Recording")
    user.click("Example: Two logs")
    wait_until(lambda: "agrees" in user.find("Diagnosis").text())
    assert "45° about (−1.00, 0.00, 0.00) on the body side" in user.find("Diagnosis").text()
    fitted = [user.find(f"Fitted {name}").text().split()[0] for name in ("world rotation", "body rotation", "delay")]
    assert fitted == ["0.1°", "45.0°", "0.201"]
    yield "recording"
    user.click("Remove that difference")
    user.choose("Error plot", "Error: body axes")
    yield "sensor-corrected"
    user.click("Furthest apart")
    assert RecordingView.shown(user.state).moment * 20 == pytest.approx(12.8, abs=0.05)
    logs = data_edits.open_logs(user.state)
    paths = [folder / "reference.csv", folder / "sensor.csv"]
    for path, log in zip(paths, logs.files, strict=True):
        np.savetxt(path, np.column_stack([log.times, log.wxyz]), delimiter=",", header="time,qw,qx,qy,qz", comments="")
    user.services.opener.open(paths[:1])
    wait_until(lambda: not data_edits.example_shown(user.state))
    user.settle()
    wait_until(lambda: not user.services.scheduler.is_behind)
    yield ""


def twin_and_parent(state, grains):
    """Return the point that the example marks at first, which lies in a band, and a point of the grain round it."""
    band = map_points.marked_points(state, grains)[0]
    places = grains.whole.points.places
    by_distance = np.argsort(np.linalg.norm(places - places[band.point], axis=1), kind="stable")
    for point in by_distance[POINTS_UNDER_A_LABEL:]:
        turn = disorientation(band.wxyz, grains.whole.wxyz[point], grains.group, grains.c_over_a)
        if abs(math.degrees(turn.angle) - 60) < 1:
            return band.point, int(point)
    raise AssertionError("The example has no twin.")


def grain_map(user, folder):
    user.click("Workspace: Recording")
    user.click("Example: Grain map")
    yield "map"
    user.click("Direction: RD")
    user.click("Direction: ND")
    grains = data_edits.open_grains(user.state)
    user.apply(*map(data_edits.pick, twin_and_parent(user.state, grains)))
    kind, turn = map_points.boundary_words(user.state, *map_points.marked_points(user.state, grains))
    assert kind.startswith("a Σ3 twin"), kind
    assert "⟨111⟩" in turn, turn
    user.click("Beside the map: pole figures")
    yield "map-twin"
    user.click("Lessons")
    yield ""


WALKS = {"first-ten-minutes": first_ten_minutes, "lecture": lecture, "sensor": sensor, "grain-map": grain_map}
