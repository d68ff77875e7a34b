"""What the subcommands share."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from quatviz.formats.pasted import MAX_LENGTH
from quatviz.formats.text_file import encoding_of

SUBCOMMANDS = {
    "convert": "read a rotation in any notation, and print it in the others",
    "compare": "measure how far apart two rotations are, and say why",
    "info": "say what a log, an orientation map or a mesh holds",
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


def as_values(words: list[str]) -> list[str]:
    """Text that starts with a minus sign is a value. argparse agrees once it holds a space."""
    return [f" {word}" if word[:1] == "-" and word[1:2] not in ("", "-") and word != "-h" else word for word in words]


def text_of(argument: str) -> str:
    if argument != "-":
        return argument
    raw = sys.stdin.buffer.read(4 * MAX_LENGTH + 4)
    return raw.decode(encoding_of(raw), errors="replace")


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(f"cannot write {path}: {error.strerror}") from None
