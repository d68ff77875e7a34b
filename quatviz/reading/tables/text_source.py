"""The text of a file or a worksheet, in pieces of whole lines."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from quatviz.core.errors import RotationError
from quatviz.formats.text_file import open_leniently, without_colour_codes
from quatviz.reading.reporting import Progress
from quatviz.reading.tables.cells import cell_text

LONGEST_LINE = 10**7
_PIECE_CHARACTERS, _PIECE_ROWS = 2**18, 2000


@dataclass(frozen=True, eq=False)
class TextSource:
    """Text that can be gone through many times, without all of it being in memory at once."""

    path: Path
    pieces: Callable[[Progress], Iterator[str]]
    """Each piece ends with a newline, unless it ends a file whose last line has none."""

    @classmethod
    def of_string(cls, content: str) -> "TextSource":
        """Return text that is already in memory."""
        lines = without_colour_codes(content.replace("\r\n", "\n").replace("\r", "\n"))
        return cls(Path(), lambda _: iter([lines]))

    @classmethod
    def of_file(cls, path: Path) -> "TextSource":
        """Return the text of a file, which is read from the disk again on each pass."""

        def pieces(progress: Progress) -> Iterator[str]:
            size = max(path.stat().st_size, 1)
            with open_leniently(path) as file:
                while piece := file.read(_PIECE_CHARACTERS):
                    rest = file.readline(LONGEST_LINE)
                    if len(rest) == LONGEST_LINE:
                        raise RotationError(f"a line is too long: the limit is {LONGEST_LINE:,} characters")
                    yield without_colour_codes(piece + rest)
                    progress(min(os.lseek(file.fileno(), 0, os.SEEK_CUR) / size, 1.0))

        return cls(path, pieces)

    @classmethod
    def of_rows(cls, rows: list[list[Any]]) -> "TextSource":
        """Return a worksheet as if it were saved with tabs, so that it reads as its text would."""

        def pieces(progress: Progress) -> Iterator[str]:
            for start in range(0, len(rows), _PIECE_ROWS):
                yield "".join("\t".join(map(cell_text, row)) + "\n" for row in rows[start : start + _PIECE_ROWS])
                progress(start / len(rows))

        return cls(Path(), pieces)

    @cached_property
    def start(self) -> list[str]:
        """The first lines, of which there are enough to tell a table's shape."""
        lines: list[str] = []
        size = 0
        for piece in self.pieces(lambda _: None):
            lines += lines_of(piece)
            size += len(piece)
            if len(lines) > 300 or size > 8 * _PIECE_CHARACTERS:
                break
        return lines

    def lines(self, progress: Progress = lambda _: None) -> Iterator[str]:
        """Yield every line, without its newline."""
        for piece in self.pieces(progress):
            yield from lines_of(piece)

    def substituted(self, pattern: str, replacement: str | Callable[[re.Match[str]], str]) -> "TextSource":
        """Return the text with a substitution made throughout. The pattern must not match a newline."""
        substitute = partial(re.sub, pattern, replacement)
        return TextSource(self.path, lambda progress: map(substitute, self.pieces(progress)))


def lines_of(piece: str) -> list[str]:
    lines = piece.split("\n")
    if not lines[-1]:
        lines.pop()
    return lines
