"""The main window: one store, one stage, and the panels of the open workspace."""

from dataclasses import replace

from PySide6.QtCore import QByteArray, QCoreApplication, QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QImage
from PySide6.QtWidgets import QMainWindow, QVBoxLayout

from quatviz.model.animation import Player
from quatviz.model.runs import Runner
from quatviz.model.settings import Settings, Theme
from quatviz.model.state import State
from quatviz.model.store import Store
from quatviz.ui import theme, workspaces
from quatviz.ui.columns import SideSlot, Slot, order_tab_stops
from quatviz.ui.context import Context
from quatviz.ui.header import Header
from quatviz.ui.help import HelpWindow
from quatviz.ui.menus import Menus
from quatviz.ui.stage import Stage
from quatviz.ui.theme import px
from quatviz.ui.widgets.text import boxed, row
from quatviz.ui.workspaces.base import Workspace

_TICK_MS, _POLL_MS = 15, 250
_LAYOUT_DEPTH = 4


class Window(QMainWindow):
    closed = Signal()

    def __init__(self, settings: Settings, store: Store | None = None) -> None:
        super().__init__()
        self.setWindowTitle("quatviz")
        self._settings = settings
        self.theme = settings.theme
        theme.apply(self.theme)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

        self.store: Store = store or Store(State(display=settings.display))
        self.player: Player = Player(self.store, self._playing_changed)
        self.context: Context = Context(self.store, self.player, self.notify)
        # A zero timer fires once the waiting events are handled, so a burst of edits draws one frame.
        self._frame = QTimer(self, singleShot=True, interval=0)
        self._frame.timeout.connect(self._refresh)
        self.store.subscribe(self._frame.start)
        self._ticks = QTimer(self, interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer)
        self._ticks.timeout.connect(self.player.tick)

        self._runner = Runner(self.store)
        self._polls = QTimer(self, interval=_POLL_MS)
        self._polls.timeout.connect(self._follow_run)

        self._workspaces: dict[str, Workspace] = {}
        self._open = "", ""
        self._help: HelpWindow | None = None
        self.menus = Menus(self)
        self._lay_out()
        self._refresh()
        self.stage.setFocus()

    def _lay_out(self) -> None:
        self.header = Header(self.context)
        self._left, self._right = SideSlot(px(316), on_left=True), SideSlot(px(332), on_left=False)
        self._below = Slot()
        self.stage = Stage(self.context, lambda state, canvas: self.workspace.scene(state, canvas))
        self.stage.play_requested.connect(self.play)
        middle, whole = QVBoxLayout(), QVBoxLayout()
        middle.addWidget(self.stage, 1)
        middle.addWidget(self._below)
        whole.setSpacing(0)
        whole.addWidget(self.header)
        whole.addLayout(row(self._left, middle, self._right, spacing=0), 1)
        self.setCentralWidget(boxed(whole))

    @property
    def workspace(self) -> Workspace:
        name = self.store.state.workspace
        if name not in self._workspaces:
            self._workspaces[name] = workspaces.build(name, self.context)
        return self._workspaces[name]

    @property
    def settings(self) -> Settings:
        geometry = bytes(self.saveGeometry().toBase64().data()).decode("ascii")
        return replace(self._settings, display=self.store.state.display, theme=self.theme, window=geometry)

    def open_on_screen(self) -> None:
        """Where it was last time, or else maximised."""
        if self.restoreGeometry(QByteArray.fromBase64(self._settings.window.encode("ascii"))):
            self.show()
        else:
            # With no window manager nothing maximises it, so it gets the size as well.
            self.setGeometry(self.screen().availableGeometry())
            self.showMaximized()

    def picture(self) -> QImage:
        self._refresh()
        image = self.grab().toImage()
        self.stage.draw_onto(image)
        return image

    def notify(self, text: str) -> None:
        self.header.notify(text)

    def undo(self) -> None:
        self.player.stop()
        self.store.undo()

    def redo(self) -> None:
        self.player.stop()
        self.store.redo()

    def play(self) -> None:
        if self.player.playing:
            self.player.stop()
        elif animation := self.workspace.animation(self.store.state):
            self.player.start(animation)

    def set_theme(self, choice: Theme) -> None:
        self.theme = choice
        theme.apply(choice)
        self._frame.start()

    def show_help(self, page: str) -> None:
        self._help = self._help or HelpWindow(self)
        self._help.show_page(page)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.player.stop()
        self._runner.cancel()
        self._polls.stop()
        self._frame.stop()
        self.stage.surface.release()
        self.closed.emit()
        super().closeEvent(event)

    def _follow_system(self) -> None:
        self.set_theme(self.theme)

    def _playing_changed(self) -> None:
        if self.player.playing:
            self._ticks.start()
        else:
            self._ticks.stop()
        self._frame.start()

    def _follow_run(self) -> None:
        self._runner.publish()
        if not self._runner.follow():
            self._polls.stop()

    def _refresh(self) -> None:
        if self._runner.follow() and not self._polls.isActive():
            self._polls.start()
        self._frame.stop()
        state, workspace = self.store.state, self.workspace
        page = state.workspace, state.controls.topic_of(state.workspace)
        if page != self._open:
            self._open = page
            for panel in workspace.panels:
                panel.open(state)
            for slot, panels in (
                (self._left, workspace.left),
                (self._below, workspace.below),
                (self._right, workspace.right),
            ):
                slot.show_panels(state.workspace, panels)
            order_tab_stops([self.header, *workspace.left, self.stage, *workspace.below, *workspace.right])
            for _ in range(_LAYOUT_DEPTH):  # each round settles one more level, so that the first frame is final
                QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.stage.redraw(meanwhile=self._refresh_panels)

    def _refresh_panels(self) -> None:
        for panel in (self.header, *self.workspace.panels):
            panel.show_state(self.store.state)
        QCoreApplication.sendPostedEvents(self, QEvent.Type.UpdateRequest)
