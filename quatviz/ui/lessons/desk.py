"""Lessons and their files: opening, saving, and never losing work."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from quatviz.core.errors import RotationError
from quatviz.model import lesson_edits, lesson_file
from quatviz.model.state import Lesson, Origin, Step
from quatviz.scene import pages
from quatviz.scene.bodies import mesh_problem
from quatviz.ui.context import Context
from quatviz.ui.file_dialogs import ask_where_to_save
from quatviz.ui.lessons.recovery import Recovery

_MOST_RECENT, _COPY_AFTER_MS = 8, 800
_Answer = QMessageBox.StandardButton


class _Stored(NamedTuple):
    """A lesson as it was when last opened or saved. A built-in one has no path."""

    lesson: Lesson
    path: Path | None


class LessonDesk(QObject):
    def __init__(self, parent: QWidget, context: Context, recent: tuple[str, ...], folder: Path) -> None:
        super().__init__(parent)
        self._parent, self._context = parent, context
        self.recent = recent
        self._stored: WeakKeyDictionary[Origin, _Stored] = WeakKeyDictionary()
        self.own_display = context.state.display
        """The user's own way of showing things, which a lesson changes only while it is open."""
        self._seen: Lesson | None = None
        self.recovery = Recovery(folder / "unsaved")
        self._copying = QTimer(self, singleShot=True, interval=_COPY_AFTER_MS)
        self._copying.timeout.connect(self.update_copy)
        context.store.subscribe(self._state_changed)

    @property
    def unsaved(self) -> bool:
        lesson, stored = self._context.state.lesson, self._as_stored
        return bool(lesson and lesson.steps and not (stored and stored.lesson == lesson))

    @property
    def is_built_in(self) -> bool:
        return bool((stored := self._as_stored) and stored.path is None)

    @property
    def _as_stored(self) -> _Stored | None:
        lesson = self._context.state.lesson
        return self._stored.get(lesson.origin) if lesson else None

    def open(self, lesson: Lesson, path: Path | None = None, *, stored: bool = True) -> bool:
        if not self.may_discard():
            return False
        if stored:
            self._store(lesson, path)
        self._context.player.stop()
        self._context.store.apply(lesson_edits.opened(lesson))
        if lesson.steps and lesson.steps[0].play:
            self._context.go_to_step(0)
        if path:
            self.remember(path)
        for mesh in {step.state.mesh for step in lesson.steps if step.state.mesh}:
            if problem := mesh_problem(mesh, look_again=True):
                self._context.notify(problem)
        return True

    def open_file(self, path: Path) -> None:
        try:
            self.open(lesson_file.load(path), path)
        except RotationError as error:
            self._context.notify(f"{error}.")

    def recover(self, lesson: Lesson, copy: Path) -> None:
        if self.open(lesson, stored=False):
            with suppress(OSError, RotationError):
                self.recovery.keep(lesson)
                copy.unlink()

    def close(self) -> None:
        if self.may_discard():
            self._context.player.stop()
            own = self.own_display
            self._context.store.apply(lambda state: replace(state, lesson=None, step_index=0, display=own))

    def save(self, *, ask: bool = False) -> bool:
        lesson = self._context.state.lesson
        if not (lesson and lesson.steps):
            self._context.notify("There is no step to save yet.")
            return False
        stored = self._as_stored
        path = stored.path if stored and stored.path and not ask else self._ask_for_path("Save the lesson", "lesson")
        if not (path and self._write(lesson, path)):
            return False
        self._store(lesson, path)
        self.update_copy()
        return True

    def save_scene(self) -> None:
        state = self._context.state
        step = Step(lesson_edits.captured(state), controls=tuple(pages.presented_controls(state)))
        if path := self._ask_for_path("Save the scene", "scene"):
            self._write(Lesson(path.stem, (step,)), path)

    def may_discard(self) -> bool:
        if not self.unsaved:
            return True
        buttons = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = QMessageBox.question(self._parent, "quatviz", "Save the changes to the lesson?", buttons, _Answer.Save)
        return self.save() if answer == _Answer.Save else answer == _Answer.Discard

    def shut(self) -> None:
        self._copying.stop()
        self.recovery.forget()

    def _store(self, lesson: Lesson, path: Path | None) -> None:
        """With an origin of its own, so that the entry goes once undo can no longer reach the lesson."""
        self._stored[lesson.origin] = _Stored(replace(lesson, origin=Origin()), path)

    def _write(self, lesson: Lesson, path: Path) -> bool:
        try:
            lesson_file.save(lesson, path)
        except (OSError, RotationError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            self._context.notify(f"{path.name} was not saved: {cause}. Any older file is untouched.")
            return False
        self.remember(path)
        self._context.notify(f"Saved {path.name}.")
        return True

    def _ask_for_path(self, title: str, name: str) -> Path | None:
        return ask_where_to_save(self._parent, title, Path(self.folder) / f"{name}.toml")

    @property
    def folder(self) -> str:
        return str(Path(self.recent[0]).parent) if self.recent else ""

    def remember(self, path: Path) -> None:
        self.recent = tuple(dict.fromkeys((str(path.absolute()), *self.recent)))[:_MOST_RECENT]

    def _state_changed(self) -> None:
        state = self._context.state
        if state.lesson is None:
            self.own_display = state.display
        if state.lesson is not self._seen:
            self._seen = state.lesson
            if not self._copying.isActive():
                self._copying.start()

    def update_copy(self) -> None:
        lesson = self._context.state.lesson
        name = stored.path.name.replace("[*]", "[*][*]") if (stored := self._as_stored) and stored.path else ""
        self._parent.setWindowTitle(f"{name}[*] – quatviz" if name else "quatviz[*]")
        self._parent.setWindowModified(self.unsaved)
        try:
            if lesson and self.unsaved:
                self.recovery.keep(lesson)
            else:
                self.recovery.forget()
        except (OSError, RotationError):
            self._context.notify("No safety copy of the lesson could be kept, so save it often.")
