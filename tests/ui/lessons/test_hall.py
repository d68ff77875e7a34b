"""Presenting in a hall: two screens, the pointer and the pen, and the overview."""

import math
import threading
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest
import wakepy
from PySide6.QtCore import QPoint, QRect
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QSlider

from quatviz.lessons import lesson_file
from quatviz.scene.items import Label
from quatviz.ui.shell.application import show_presenting_keys_once
from quatviz.ui.widgets import theme
from tests.states import pinned
from tests.ui.lessons.test_lessons import arrive
from tests.ui.screens import PLACES, plug_in
from tests.ui.user import pixels

LESSON = (
    """format = 1
[[step]]
caption = "One."
notes = 'Ask about $\\theta$.'
show = { layout = "single" }
p = { axis = [0, 0, 1], angle = 30 }
controls = ["p-angle"]
"""
    + """
[[step]]
caption = "More."
cut = true
controls = ["p-angle", "matrix", "quaternion"]
"""
    * 11
)


@pytest.fixture
def lecturer(user):
    user.services.lessons.open(lesson_file.loads(LESSON))
    user.settle()
    return user


def red(picture):
    """Where the chalk is, as shares of the height and the width."""
    return np.argwhere(np.abs(picture - (240, 30, 44)).max(-1) < 12) / picture.shape[:2]


def test_the_hall_sees_the_picture_and_the_speaker_has_the_rest(lecturer, monkeypatch):
    plug_in(lecturer, monkeypatch, "laptop", "projector")
    lecturer.press("F5")
    hall = lecturer.window.central.audience_window
    lecturer.qtbot.waitUntil(lambda: hall.view.frames_drawn > 0)
    assert {hall.geometry(), lecturer.window.geometry()} == {QRect(*PLACES[name]) for name in ("laptop", "projector")}
    assert not hall.findChildren(QSlider) and lecturer.find("Notes", QLabel).text() == "Ask about θ."
    seen, own = (stage.scene.canvas for stage in (hall.view, lecturer.window.view))
    assert (own.width / own.scale, own.height / own.scale) == pytest.approx(
        (seen.width / seen.scale, seen.height / seen.scale), rel=0.02
    )
    assert min(label.size for pane in hall.view.scene.panes for label in pane.all(Label)) * seen.scale >= 480 / 40
    before, (x, y) = pixels(hall.picture()), own.rect.centre
    lecturer.drag([(x, y), (x + 40, y)])
    assert (np.abs(pixels(hall.picture()) - before).max(-1) > 40).sum() > 2000
    lecturer.press("B")
    assert not pixels(hall.picture()).any() and lecturer.window.view.isVisible()
    was = hall.geometry().topLeft()
    lecturer.press("B", "W")
    assert lecturer.window.geometry().topLeft() == was != hall.geometry().topLeft()
    lecturer.press("Esc")
    assert not hall.isVisible()


def test_the_lecture_goes_on_while_screens_come_and_go(lecturer, monkeypatch):
    plug_in(lecturer, monkeypatch, "whole")
    lecturer.press("F5", "Right")
    for names, has_hall in (
        (("laptop", "projector"), True),
        (("laptop", "wide"), True),
        (("laptop", "mirror"), False),
        (("laptop", "projector"), True),
        (("whole",), False),
    ):
        plug_in(lecturer, monkeypatch, *names)
        hall, facing = lecturer.window.central.audience_window, QRect(*PLACES[names[-1]])
        assert (lecturer.services.presenter.active, lecturer.state.step_index, hall.isVisible()) == (True, 1, has_hall)
        assert facing.topLeft() in (hall.pos(), lecturer.window.pos())
        assert has_hall or theme.look.min_font_px == max(np.ceil(facing.height() / 40), 11)
    lecturer.window.showNormal()
    lecturer.window.resize(900, 600)
    lecturer.qtbot.waitUntil(lambda: theme.look.min_font_px == 15)
    lecturer.press("Right")
    assert lecturer.state.step_index == 2


def test_the_pointer_follows_the_mouse_and_the_pens_marks_stay_with_their_step(lecturer):
    lecturer.press("F5", "L")
    canvas, state = lecturer.window.view.scene.canvas, lecturer.state
    QTest.mouseMove(lecturer.window.view.pointer_target, QPoint(round(canvas.width / 4), round(canvas.height / 5)))
    spot = red(lecturer.view())
    assert spot.mean(axis=0) == pytest.approx((0.2, 0.25), abs=0.01) and np.ptp(spot[:, 0]) > 1 / 15
    lecturer.press("D")
    lecturer.drag([(canvas.width * share, canvas.height / 2) for share in (0.5, 0.7, 0.9)])
    lecturer.press("D")
    assert lecturer.state == state and np.ptp(red(lecturer.view())[:, 1]) == pytest.approx(0.4, abs=0.02)
    lecturer.press("Right")
    assert not len(red(lecturer.view()))
    lecturer.press("Left")
    arrive(lecturer)
    assert len(red(lecturer.view()))
    lecturer.press("E")
    assert not len(red(lecturer.view()))


def test_the_pointer_brings_out_no_handles_but_can_still_turn_the_body(lecturer):
    lecturer.press("F5", "L")
    (x, y), before = lecturer.window.view.scene.panes[0].clip.centre, lecturer.state.p
    lecturer.point(x, y)
    assert not lecturer.state.transient.hovered_area
    lecturer.drag([(x, y), (x + 60, y)])
    assert lecturer.state.p != before
    lecturer.press("L")
    lecturer.point(x, y)
    assert lecturer.state.transient.hovered_area == "p-body"
    lecturer.press("D")
    lecturer.point(x + 1, y)
    assert not lecturer.state.transient.hovered_area


def test_a_notice_from_before_the_lecture_is_not_shown_to_the_hall(lecturer):
    notice = lecturer.window.central.header.notice
    lecturer.services.context.notify("Saved half.toml.")
    assert notice.isVisible()
    lecturer.press("F5")
    assert not notice.isVisible()
    lecturer.press("W", "L")
    assert notice.isVisible() and "only one screen" in notice.text()


def test_the_overview_jumps_by_number_and_by_click(lecturer):
    lecturer.press("F5", "O")
    lecturer.write("12")
    lecturer.press("Return")
    assert lecturer.state.step_index == 11 and lecturer.window.view.isVisible()
    lecturer.press("O")
    lecturer.click("Step 3")
    lecturer.press("O", "Esc")
    assert (lecturer.state.step_index, lecturer.services.presenter.active, lecturer.window.view.isVisible()) == (
        2,
        True,
        True,
    )


def test_controls_keep_to_the_lower_right_corner(lecturer):
    places = set()
    for key in ("F5", "Right"):
        lecturer.press(key)
        slider = lecturer.find("Angle of P", QSlider)
        places.add(lecturer.window.height() - slider.mapTo(lecturer.window, QPoint()).y())
        assert (
            lecturer.window.central.panel_layout.controls.geometry().bottomRight()
            == lecturer.window.rect().bottomRight()
        )
    assert max(places) - min(places) <= 2


def test_the_presented_angle_spans_one_turn_each_way_until_it_runs_out(user):
    user.command("Present")
    slider = user.find("Angle of P", QSlider)
    assert slider.x_of(math.radians(2.5)) - slider.x_of(0) > 1
    user.slide("Angle of P", 1, math.tau + 0.1, math.tau + 0.2)
    assert user.state.p.angle == pytest.approx(math.tau)
    user.slide("Angle of P", math.tau, 2 * math.tau)
    assert user.state.p.angle == pytest.approx(2 * math.tau)
    user.slide("Angle of P", 2 * math.tau, 0)
    assert slider.maximum() == 720


def test_a_task_gets_the_whole_range_of_the_angle(user):
    lesson = pinned("double-cover")
    user.services.lessons.open(lesson)
    user.services.context.go_to_step(next(at for at, step in enumerate(lesson.steps) if step.goal))
    user.settle()
    assert [slider.maximum() for slider in user.visible(QSlider)] == [720]


def test_the_pointer_and_the_pen_are_named_only_at_the_first_lecture(user):
    notices = []
    user.services.context.messages.notice_posted.connect(notices.append)
    show_presenting_keys_once(user.services)
    user.press("F5", "B", "B", "Esc", "F5")
    assert len(notices) == 1 and "L: pointer" in notices[0] and "D: pen" in notices[0]


def test_the_screen_is_kept_awake_for_as_long_as_the_lecture(lecturer, monkeypatch):
    began, ended = threading.Event(), threading.Event()

    @contextmanager
    def presenting(**_):
        began.set()
        yield SimpleNamespace(active=True)
        ended.set()

    monkeypatch.setattr(wakepy.keep, "presenting", presenting)
    lecturer.press("F5")
    assert began.wait(60) and not ended.is_set()
    lecturer.press("Esc")
    assert ended.wait(60)
