"""What the subcommands share."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

SUBCOMMANDS = {
    "lessons": "list the built-in lessons",
    "render": "turn a lesson into a picture, slides or a video",
}


class Refusal(Exception):
    """The command cannot be carried out. The message says why, and how to mend it."""


class Parser(argparse.ArgumentParser):
    def __init__(self, subcommand: str = "", description: str = "", epilog: str = "") -> None:
        super().__init__(
            f"quatviz {subcommand}".strip(),
            description=description or f"{SUBCOMMANDS[subcommand].capitalize()}.",
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message} (see {self.prog} --help)")


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(f"cannot write {path}: {error.strerror}") from None
