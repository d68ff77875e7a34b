"""The menu bar, made from the table of commands."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from quatviz.ui.commands import MENUS, Command, Menu

if TYPE_CHECKING:
    from quatviz.ui.window import Window


class Menus:
    """Ticks and greying are worked out when a menu opens, so they cost nothing in each frame."""

    def __init__(self, window: "Window") -> None:
        self._window = window
        self.actions: dict[str, QAction] = {}
        self._commands: list[tuple[Command, QAction]] = []
        for menu in MENUS:
            built = window.menuBar().addMenu(menu.title)
            self._fill(built, menu)
            built.aboutToShow.connect(self._refresh)
            built.aboutToHide.connect(self._enable_all)

    def _fill(self, built: QMenu, menu: Menu) -> None:
        if changing := menu.changing:
            built.aboutToShow.connect(lambda: self._refill(built, changing(self._window)))
        for entry in menu.entries:
            if entry is None:
                built.addSeparator()
            elif isinstance(entry, Menu):
                self._fill(built.addMenu(entry.title), entry)
            else:
                built.addAction(self._action(entry))

    def _refill(self, built: QMenu, commands: list[Command]) -> None:
        built.clear()
        for command in commands:
            built.addAction(command.title, partial(self._run, command))
        if not commands:
            built.addAction("None yet").setEnabled(False)

    def _action(self, command: Command) -> QAction:
        action = QAction(command.title, self._window)
        action.setShortcuts(command.keys)
        action.setCheckable(command.checked is not None)
        action.triggered.connect(lambda: self._run(command))
        self._window.addAction(action)  # so that the shortcut works while the menu bar is hidden
        self.actions[command.title.replace("&", "")] = action
        self._commands.append((command, action))
        return action

    def _run(self, command: Command) -> None:
        if command.enabled is None or command.enabled(self._window):
            command.run(self._window)

    def _refresh(self) -> None:
        for command, action in self._commands:
            action.setChecked(bool(command.checked and command.checked(self._window)))
            action.setEnabled(command.enabled is None or command.enabled(self._window))

    def _enable_all(self) -> None:
        """A greyed action would keep its shortcut dead after the state has moved on."""
        for _, action in self._commands:
            action.setEnabled(True)
