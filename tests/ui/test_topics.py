import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PySide6.QtWidgets import QLabel, QScrollBar

from quatviz.model import edits
from quatviz.model.knobs import KNOBS, Range
from quatviz.model.topics import TOPICS
from quatviz.render.typeset import typeset
from quatviz.scene import topics
from quatviz.ui.widgets.formula import FormulaBlock


@pytest.mark.parametrize("workspace", TOPICS)
def test_every_topic_fits_and_its_slider_moves_the_picture_in_one_undo_step(user, workspace):
    user.click(f"Workspace: {workspace.title()}")
    for number, (name, title) in enumerate(TOPICS[workspace].items(), 1):
        user.click(f"Topic: {number}   {title}")
        user.window.player.stop()
        assert not user.visible(QScrollBar), name
        for half in (
            half for column in user.visible(FormulaBlock)[0].columns for line in column for half in line.split("&")
        ):
            assert not half or len(typeset(half).layout.gaps) == len(typeset(half).numbers)
        if slider := next((KNOBS[key] for key in topics.topic(name).knobs if isinstance(KNOBS[key], Range)), None):
            before, picture = user.state, user.view()
            user.slide(slider.title, *(slider.low + share * (slider.high - slider.low) for share in (0.2, 0.3)))
            assert np.count_nonzero(user.view() != picture) > 500, name
            user.press("Ctrl+Z")
            assert user.state == before


def test_clicking_a_cell_of_the_table(user):
    user.apply(edits.open_topic("algebra", "table"))
    user.drag(user.window.stage.scene.panes[0].projection.project(np.array([(2.5, 4.5)]))[:, :2])
    assert (user.state.controls.left_unit, user.state.controls.right_unit) == ("k", "i")


def test_the_calculator_sends_its_result_and_points_at_mistakes(user):
    user.press("Ctrl+2")
    user.click("Topic: 3   Calculator")
    user.type("Expression", "(1+i)(1+j)")
    user.click("Send to Q")
    assert_allclose(user.state.q.wxyz, [0.5] * 4)
    for text, message in (("1 + i/0", "At character 6: division by zero."), ("i - i", "is zero")):
        user.type("Expression", text)
        user.click("Send to Q")
        assert any(message.lower()[-17:] in label.text().lower() for label in user.visible(QLabel))
        assert_allclose(user.state.q.wxyz, [0.5] * 4)


def test_play_runs_the_topics_slider_and_stops_on_leaving(user):
    user.apply(edits.open_topic("paths", "slerp"))
    user.press("Ctrl+Return")
    user.qtbot.waitUntil(lambda: user.state.controls.path_share > 0.55)
    user.press("Ctrl+1")
    user.qtbot.waitUntil(lambda: not user.window.player.playing)


def test_no_topic_is_loaded_at_start_up():
    code = (
        "import sys, quatviz.ui.application as a; a.application(); a.Window(a.settings.Settings()); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in loaded if name.startswith("quatviz.scene.topics.")] == ["quatviz.scene.topics.base"]
