"""Starting the application, and ending it."""

import os
import signal
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import resources
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEventLoop, QMessageLogContext, QStandardPaths, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from quatviz.formats.atomic import replacing
from quatviz.model import settings
from quatviz.render.gl.context import opengl_works, request_core_profile
from quatviz.ui import theme
from quatviz.ui.startup import CannotStart, platform_advice
from quatviz.ui.window import Window


def application() -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    request_core_profile()
    with _advice_instead_of_abort():
        created = QApplication(["quatviz"])
        works = opengl_works()
    if not works:
        raise CannotStart(
            "OpenGL 3.3 is not available. Update the graphics driver, or on Debian or Ubuntu: "
            "sudo apt-get install libgl1-mesa-dri libglx-mesa0"
        )
    created.setStyle("Fusion")
    created.setDesktopFileName("quatviz")
    created.setWindowIcon(QIcon(str(resources.files("quatviz.resources") / "icon.svg")))
    theme.fit_screen()
    return created


@contextmanager
def _advice_instead_of_abort() -> Iterator[None]:
    def handle(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            print(f"quatviz: {platform_advice(message)}", file=sys.stderr, flush=True)
            os._exit(2)  # Qt aborts as soon as this returns

    previous = qInstallMessageHandler(handle)
    try:
        yield
    finally:
        qInstallMessageHandler(previous)


def config_folder() -> Path:
    chosen = os.environ.get("QUATVIZ_CONFIG_DIR")
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation)
    return Path(chosen) if chosen else Path(usual) / "quatviz"


def run(screenshot: Path | None = None) -> int:
    app = application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for Qt's loop to wake
    path = config_folder() / "settings.json"
    remembered, damage = settings.load(path)
    window = Window(remembered)
    if damage:
        window.notify(damage)
    window.open_on_screen()
    if screenshot:
        try:
            save_screenshot(window, screenshot)
        finally:
            window.close()
        return 0
    window.closed.connect(lambda: _remember(window, path))
    _report_errors_in(window)
    return app.exec()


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
