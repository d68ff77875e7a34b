"""The quatviz command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import quatviz
from quatviz.ui.startup import CannotStart, import_advice, require_display


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"quatviz: {message} (see {self.prog} --help)\n")


def _png_path(text: str) -> Path:
    if Path(text).suffix.lower() != ".png":
        raise argparse.ArgumentTypeError(f"“{text}” must end in .png")
    return Path(text)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="quatviz", description="See and understand 3D rotations and quaternions.", allow_abbrev=False)
    parser.add_argument("--screenshot", type=_png_path, metavar="OUT.png", help="save a picture of the window and exit")
    parser.add_argument("--version", action="version", version=f"quatviz {quatviz.__version__}")
    options = parser.parse_args(arguments)
    try:
        return _open_window(options.screenshot)
    except CannotStart as problem:
        print(f"quatviz: {problem}", file=sys.stderr)
    except OSError as error:
        print(f"quatviz: cannot write {options.screenshot}: {error.strerror}", file=sys.stderr)
    return 2


def _open_window(screenshot: Path | None) -> int:
    require_display()
    try:
        from quatviz.ui.application import run
    except (ImportError, OSError) as error:
        raise CannotStart(import_advice(error)) from None
    return run(screenshot)
