"""Someone who presses anything. RANDOM_ACTIONS=50000 makes a long run of it, which also watches the memory."""

import faulthandler
import gc
import os
import random
import socket
import sys
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLayout,
    QLayoutItem,
    QLineEdit,
    QSlider,
)
from scipy.spatial.transform import Rotation
from shiboken6 import getAllValidWrappers

from quatviz import topics
from quatviz.scene.items import Line
from quatviz.scene.solids import Solid
from quatviz.sources.kinds.udp import Udp
from quatviz.ui.dialogs import questions
from quatviz.ui.shell.commands import PRESENTING
from tests.reading.test_files import CLEAN, SQUARE
from tests.sources.streams import labelled
from tests.ui.screen_check import check_the_screen
from tests.ui.screens import plug_in
from tests.ui.user import LEFT, PLAIN, RIGHT

ACTIONS, ROUND = int(os.environ.get("RANDOM_ACTIONS", "500")), 250
TYPED = ("0", "1", "-1", "180", "360", "90", "1e-9", "1e300", "pi", "1/0", "", "x", ".5", "P/0", "log(-1)", "ij", "P^9")
PASTED = ("0 0 0 1", "w=0 x=1 y=0 z=0", "1 0 0; 0 -1 0; 0 0 -1", "0 0 0 0", "yaw 30 pitch 90 roll 10", "hello")
HELD = PLAIN, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
SCREENS = ("whole",), ("whole",), ("laptop", "projector"), ("laptop", "wide"), ("laptop", "mirror"), ("laptop",)
MAP = "# Symmetry 43\n" + "".join(f"{0.2 * x} {0.3 * y} 0 {x} {y} 1 1 0\n" for x in range(4) for y in range(3))


class RandomUser:
    def __init__(self, user, folder, seed, monkeypatch):
        self.monkeypatch = monkeypatch
        self.user, self.window, self.random = user, user.window, random.Random(seed)
        self.files = [folder / "log.csv", folder / "map.ang", folder / "part.obj"]
        for path, text in zip(self.files, (CLEAN, MAP, SQUARE), strict=True):
            path.write_text(text)
        # A random click in the Connect dialog would open a real port, or listen on the network.
        self.commands = [title for title in self.window.menus.actions if title not in ("Quit", "Connect…")]

    def act(self):
        weights = {self.command: 12, self.click: 24, self.slide: 10, self.type: 10, self.choose: 5, self.drag: 5}
        weights |= {
            self.grab: 5,
            self.by_hand: 2,
            self.go: 5,
            self.paste: 1,
            self.open: 1,
            self.lecture: 5,
            self.plug: 2,
            self.connect: 1,
            self.turn_the_device: 6,
        }
        self.keep_the_first_state()
        self.random.choices(list(weights), list(weights.values()))[0]()
        self.user.settle()
        if popup := QApplication.activePopupWidget():  # Search would take every later key.
            popup.close()
        for dialog in self.user.visible(QDialog):
            dialog.reject()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def keep_the_first_state(self):
        """A pose that is kept from a source makes no undo step, so it could replace the first state for good."""
        if self.window.services.is_connected:
            self.user.store.end_gesture()  # The pose would also enter the state from before the latest edit.
            if not self.user.store.can_undo:
                self.user.store.mark()

    def any(self, kind):
        usable = [widget for widget in self.user.visible(kind) if widget.isEnabled()]
        return self.random.choice(usable) if usable else None

    def spot(self, widget):
        return self.random.uniform(0, widget.width()), self.random.uniform(0, widget.height())

    def command(self):
        self.user.command(self.random.choice(self.commands))

    def go(self):
        if self.window.services.presenter.active:
            self.user.command("Present")
        self.user.command(self.random.choice(list(topics.WORKSPACES)))

    def lecture(self):
        if not self.window.services.presenter.active:
            self.user.command("Present")
        self.random.choice(PRESENTING).run(self.window.services)

    def plug(self):
        plug_in(self.user, self.monkeypatch, *self.random.choice(SCREENS))

    def connect(self):
        self.window.services.live.connect_to(Udp("127.0.0.1", 0))
        self.turn_the_device()

    def turn_the_device(self):
        if not self.window.services.is_connected:
            return
        connection = self.window.services.live.connection
        count, poses = connection.count, Rotation.from_rotvec([[self.random.gauss(0, 1) for _ in "xyz"]] * 3)
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as device:
            device.sendto(
                f"{labelled(poses)}{self.random.choice(TYPED)}".encode(), ("127.0.0.1", connection.source.port)
            )
        self.user.qtbot.waitUntil(lambda: connection.count > count)

    def click(self):
        if (button := self.any(QAbstractButton)) and not getattr(button, "menu", lambda: None)():
            QTest.mouseClick(button, LEFT)

    def slide(self):
        if slider := self.any(QSlider):
            self.user.drag([self.spot(slider) for _ in range(2)], on=slider, keys=self.random.choice(HELD))
            QTest.keyClick(slider, self.random.choice((Qt.Key.Key_Home, Qt.Key.Key_End, Qt.Key.Key_Left)))

    def type(self):
        if field := self.any(QLineEdit):
            QTest.mouseClick(field, LEFT)
            field.selectAll()
            QTest.keyClicks(field, self.random.choice(TYPED))
            QTest.keyClick(field, self.random.choice((Qt.Key.Key_Return, Qt.Key.Key_Escape, Qt.Key.Key_Up)))
            field.clearFocus()

    def choose(self):
        if box := self.any(QComboBox):
            QTest.keyClick(box, self.random.choice((Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_End)))

    def drag(self):
        self.user.drag([self.spot(self.window.view) for _ in range(2)], self.random.choice((LEFT, LEFT, RIGHT)))

    def by_hand(self):
        self.user.command(self.random.choice(("Go to: Turns", "Go to: Turns", "Go to: A vector")))
        QTest.keyClicks(self.window.view, "".join(self.random.choices("xyzXYZ", k=3)))

    def grab(self):
        """A ring, a tip or a dial, which a drag from just anywhere would seldom meet."""
        self.user.point(*self.spot(self.window.view))
        spots = [
            pane.projection.project(self.random.choice(item.points) if isinstance(item, Line) else item.position)[:2]
            for pane in self.window.view.scene.panes
            for mark in pane.marks
            for item in mark.items
            if mark.grab and isinstance(item, Line | Solid)
        ]
        if spots:
            path = [self.random.choice(spots), *(self.spot(self.window.view) for _ in range(2))]
            self.user.drag(path, keys=self.random.choice(HELD))

    def paste(self):
        self.window.central.paste_strip.paste(self.random.choice(PASTED))

    def open(self):
        self.window.services.opener.open([self.random.choice(self.files)])
        self.user.qtbot.waitUntil(lambda: not self.window.services.opener.busy)


def resident_megabytes():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def stale_layout_items():
    """Those that Python holds and no layout does. PySide would give one for the next widget made at its address."""
    held = getAllValidWrappers()
    layouts = [each for each in held if isinstance(each, QLayout)]
    items = [each for each in held if isinstance(each, QLayoutItem) and not isinstance(each, QLayout)]
    return sum(all(layout.indexOf(item) < 0 for layout in layouts) for item in items)


def test_random_use_breaks_nothing_and_undoes_whole(user, tmp_path, monkeypatch):
    monkeypatch.setattr(user.services.lessons, "may_discard", lambda: True)
    monkeypatch.setattr(QFileDialog, "exec", lambda _: 0)
    monkeypatch.setattr(
        questions, "choose", lambda _parent, _question, answers, **_: someone.random.choice((*answers, None))
    )
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([], ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    user.window.prepare_workspaces_when_idle()  # as the app does
    someone, first = RandomUser(user, tmp_path, int(os.environ.get("RANDOM_SEED", "0")), monkeypatch), user.state
    visited, memory, is_long = set(), [], ACTIONS >= 40 * ROUND
    for _ in range(ACTIONS // ROUND):
        for _ in range(ROUND):
            someone.act()
            check_the_screen(user)
            visited.add(topics.workspace_of(user.state))
        if user.services.is_connected:
            someone.keep_the_first_state()
            user.services.live.disconnect_source()
        while user.store.can_undo:
            user.services.undo()
        assert user.state == first
        user.settle()
        assert not stale_layout_items()
        if ACTIONS > 2 * ROUND:  # pytest's limit is for a whole test, and here it has to be for each round
            faulthandler.dump_traceback_later(600, exit=True, file=sys.__stderr__)
        if is_long:
            user.qtbot.waitUntil(lambda: not user.services.scheduler.idle.isActive())
            memory.append(resident_megabytes())
            print(f"{len(memory) * ROUND:,} actions, {memory[-1]:.0f} MB", flush=True)
    assert visited == set(topics.WORKSPACES)
    if is_long:
        *_, third_quarter, last_quarter = np.array_split(memory, 4)
        assert np.median(last_quarter) < 1.02 * np.median(third_quarter)
