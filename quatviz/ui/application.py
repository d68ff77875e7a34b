"""Starting the application, and ending it."""

import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import resources
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEventLoop, QMessageLogContext, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from quatviz.core.quaternion import Quaternion
from quatviz.formats.atomic import replacing
from quatviz.model import edits, lesson_file, settings
from quatviz.model.state import Lesson, Name
from quatviz.render.opengl_probe import opengl_works, request_core_profile
from quatviz.ui import theme
from quatviz.ui.folders import config_folder
from quatviz.ui.stage import NO_OPENGL
from quatviz.ui.startup import CannotStart, platform_advice, resume_garbage_collection
from quatviz.ui.window import Window

_OPENGL_IS_BROKEN = "QUATVIZ_OPENGL_IS_BROKEN"
_STARTED_AFTER_MS = 500


def application() -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication) and existing.desktopFileName() == "quatviz":
        return existing
    request_core_profile()
    with _instead_of_aborting(_advise_and_exit):
        created = existing if isinstance(existing, QApplication) else QApplication(["quatviz"])
    created.setStyle("Fusion")
    created.setDesktopFileName("quatviz")
    created.setWindowIcon(QIcon(str(resources.files("quatviz.resources") / "icon.svg")))
    theme.fit_screen()
    return created


@contextmanager
def _instead_of_aborting(escape: Callable[[str], None]) -> Iterator[None]:
    """Qt aborts as soon as the handler of a fatal message returns, so `escape` must not."""

    def handle(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            escape(message)

    previous = qInstallMessageHandler(handle)
    try:
        yield
    finally:
        qInstallMessageHandler(previous)


def _advise_and_exit(message: str) -> None:
    print(f"quatviz: {platform_advice(message)}", file=sys.stderr, flush=True)
    os._exit(2)


def _start_again_without_opengl(_message: str) -> None:
    os.execve(sys.executable, sys.orig_argv, os.environ | {_OPENGL_IS_BROKEN: "1", "QT_XCB_GL_INTEGRATION": "none"})


def _opengl_works() -> bool:
    with _instead_of_aborting(_start_again_without_opengl):
        return _OPENGL_IS_BROKEN not in os.environ and opengl_works()


def run(
    lesson: tuple[Lesson, Path | None] | None,
    data: Sequence[Path],
    screenshot: Path | None = None,
    *,
    opengl: bool = True,
) -> int:
    app = application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for Qt's loop to wake
    path = config_folder() / "settings.json"
    remembered, damage = settings.load(path)
    works = opengl and _opengl_works()
    window = Window(remembered, opengl=works)
    if notice := damage or (NO_OPENGL if opengl and not works else ""):
        window.notify(notice)
    if lesson:
        window.desk.open(*lesson)
    window.open_on_screen()
    if data:
        window.opener.open(data)
    if screenshot:
        try:
            _wait_for_files(window, data)
            window.player.stop()
            save_screenshot(window, screenshot)
        finally:
            window.close()
        return 0
    _make_offer(window, first_launch=not path.exists() and not (lesson or data))
    window.closed.connect(lambda: _remember(window, path))
    _report_errors_in(window)
    QTimer.singleShot(_STARTED_AFTER_MS, resume_garbage_collection)
    return app.exec()


def _wait_for_files(window: Window, data: Sequence[Path]) -> None:
    before = window.store.state
    while data and window.opener.busy:
        QApplication.processEvents()
        time.sleep(0.01)
    if data and window.store.state is before:
        raise CannotStart(window.header.notice.text() or "the columns are ambiguous: quatviz info names the cause")


_shown: list[Window] = []


def show(orientations: Mapping[Name, Quaternion], *, block: bool) -> None:
    """From a script. It leaves the process's signals and error handling alone, and saves no settings."""
    app = application()
    window = Window(settings.load(config_folder() / "settings.json")[0], opengl=opengl_works())
    window.store.amend(edits.in_turn(*(edits.assign(name, q.wxyz) for name, q in orientations.items())))
    window.open_on_screen()
    _shown.append(window)  # or Python would collect it as soon as this returns
    window.closed.connect(lambda: _shown.remove(window) if window in _shown else None)
    if block and not app.thread().loopLevel():
        loop = QEventLoop()
        window.closed.connect(loop.quit)
        loop.exec()


def _make_offer(window: Window, *, first_launch: bool) -> None:
    if left_behind := window.desk.recovery.left_behind():
        window.header.offer(
            "A lesson was not saved last time.", "Recover it", lambda: window.desk.recover(*left_behind)
        )
    elif first_launch:
        first = next(iter(lesson_file.BUILT_IN))
        window.header.offer(
            "New to quaternions?", "Start lesson 1", lambda: window.desk.open(lesson_file.built_in(first))
        )
        window.header.withdraw_when(lambda state: state.lesson is not None or state.viewing.data is not None)


def wait_until_drawn(window: Window) -> None:
    deadline = time.monotonic() + 10
    while not window.stage.frames_drawn:
        if time.monotonic() > deadline:
            raise CannotStart("the window never appeared on the display.")
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents, 20)
        time.sleep(0.002)
    QApplication.processEvents()


def save_screenshot(window: Window, path: Path) -> None:
    wait_until_drawn(window)
    with replacing(path) as draft:
        if not window.picture().save(str(draft)):
            raise OSError(0, "the picture could not be written")


def _remember(window: Window, path: Path) -> None:
    try:
        settings.save(window.settings, path)
    except OSError as error:
        print(f"quatviz: the settings were not saved to {path}: {error.strerror}", file=sys.stderr)


def _report_errors_in(window: Window) -> None:
    """An error in one action must not end a lecture."""
    log = config_folder() / "errors.log"

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("w" if log.exists() and log.stat().st_size > 1e6 else "a", encoding="utf-8") as file:
                file.write(f"{time.ctime()}\n{details}\n")
        window.player.stop()
        window.notify(f"Something went wrong ({kind.__name__}), but you can carry on. Details are in {log}.")

    sys.excepthook = report
