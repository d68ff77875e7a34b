"""The one table reader: finding a file's shape from its start, then reading columns of it in blocks."""

import codecs
import csv
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quatviz.core.arrays import Array
from quatviz.core.errors import RotationError
from quatviz.formats.files.cells import number
from quatviz.formats.text_file import encoding_of, without_colour_codes

MAX_BYTES = 4 * 10**9
_SAMPLE_BYTES, _BLOCK_CHARACTERS, _MOST_COLUMNS = 2**18, 2**20, 2000
_DELIMITERS = ("\t", ";", ",", "|", None)
_COMMENT = ("#", "//", "%", "```")
_SHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)")
_SPACE_IN_A_DATE = re.compile(r"(?<=[0-9][-/.][0-9]{2}) (?=[0-9]{1,2}:)|(?<=[-/.][0-9]{4}) (?=[0-9]{1,2}:)")

Progress = Callable[[float], None]
"""Gets the share that is done. It may raise, to cancel."""


class Block(NamedTuple):
    values: Array
    """NaN where a cell is empty, missing or no number."""
    lines: NDArray[np.intp]


def split(line: str, delimiter: str | None) -> list[str]:
    line = line.rstrip("\n")
    if delimiter is None:
        # A spreadsheet takes a row with spaces in it for one cell, and may save that in quotes.
        if line.count('"') == 2 and line[0] == line[-1] == '"':
            line = line[1:-1]
        return re.findall(r'"[^"]*"|\S+(?: [\[(][^\])]{0,20}[\])])?', _SPACE_IN_A_DATE.sub("T", line))
    if '"' in line:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return line.split(delimiter)


def _count_numbers(cells: Sequence[str]) -> int:
    return sum(value == value for value in map(number, cells[:_MOST_COLUMNS]))


def _is_remark(line: str) -> bool:
    start = line.lstrip(' "')
    return not start.strip(' \t\n,;|"\x1a') or (start.startswith(_COMMENT) and not _SHEET_ERROR.match(start))


@dataclass(frozen=True)
class Table:
    path: Path
    encoding: str
    delimiter: str | None
    preamble: list[str]
    """The lines before the first row of numbers."""
    rows: list[list[str]]
    """The first of those rows."""

    @classmethod
    def open(cls, path: Path) -> "Table":
        lines, encoding = _first_lines(path)
        data = [line for line in lines if not _is_remark(line)]
        tail = data[-30:]
        delimiter = max(_DELIMITERS, key=lambda each: sum(_count_numbers(split(line, each)) for line in tail))
        counts = sorted(_count_numbers(split(line, delimiter)) for line in tail)
        # The fullest rows set the measure, since a short file may be mostly titles.
        needed = max(3, counts[-1] // 2 if counts else 0)
        for start, line in enumerate(lines):
            if (
                not _is_remark(line)
                and _is_row(cells := split(line, delimiter), needed)
                and not _is_numbering(cells, start)
            ):
                rows = [split(row, delimiter) for row in lines[start : start + 200] if not _is_remark(row)]
                return cls(path, encoding, delimiter, lines[:start], rows)
        raise RotationError("no table of orientations: it has no row with three or more numbers")

    @cached_property
    def width(self) -> int:
        """Without empty cells at the end."""
        ends = sorted(max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0) for row in self.rows)
        return min(ends[-1], _MOST_COLUMNS)

    @cached_property
    def sample(self) -> Array:
        return np.array([[number(cell) for cell in (*row, *[""] * self.width)[: self.width]] for row in self.rows])

    @property
    def title_rows(self) -> list[list[str]]:
        """Those that might name the columns, the nearest first."""
        lines = [line.lstrip(" #%/") for line in self.preamble if line.strip(' \t\n,;|"#')][:-9:-1]
        return [[cell.strip(" \"#'") for cell in split(line, self.delimiter)] for line in lines]

    def blocks(
        self, columns: Sequence[int], progress: Progress, converters: Mapping[int, Callable[[str], float]] = {}
    ) -> Iterator[Block]:
        size, done = max(self.path.stat().st_size, 1), len(self.preamble)
        with self.path.open(encoding=self.encoding, errors="replace") as file:
            for _ in self.preamble:
                file.readline()
            while text := file.read(_BLOCK_CHARACTERS):
                rest = file.readline(_BLOCK_CHARACTERS)
                if len(rest) == _BLOCK_CHARACTERS:
                    raise RotationError(f"a line after line {done:,} is longer than {_BLOCK_CHARACTERS:,} characters")
                text += rest
                lines = without_colour_codes(text).removesuffix("\n").split("\n")
                block = self._block(lines, done, columns, converters)
                if not text.endswith("\n") and len(block.values) and self._is_cut_short(lines[-1]):
                    block.values[-1] = np.nan
                yield block
                done += len(lines)
                progress(min(os.lseek(file.fileno(), 0, os.SEEK_CUR) / size, 1.0))

    def _is_cut_short(self, line: str) -> bool:
        return not _is_remark(line) and len(split(line, self.delimiter)) < self.width

    def _block(
        self, lines: list[str], before: int, columns: Sequence[int], converters: Mapping[int, Callable[[str], float]]
    ) -> Block:
        numbers = before + 1 + np.arange(len(lines))
        if not converters and (values := self._quickly(lines, columns)) is not None:
            return Block(values, numbers)
        kept = [index for index, line in enumerate(lines) if not _is_remark(line)]
        lines = [lines[index] for index in kept]
        plain = [line.replace(",", ".") for line in lines] if self.delimiter != "," else lines
        if converters or (values := self._quickly(plain, columns)) is None:
            readers, rows = (
                [converters.get(column, number) for column in columns],
                (split(line, self.delimiter) for line in lines),
            )
            cells = [
                [read(row[at]) if at < len(row) else np.nan for read, at in zip(readers, columns, strict=True)]
                for row in rows
            ]
            values = np.array(cells).reshape(-1, len(columns))
        return Block(values, numbers[kept])

    def _quickly(self, lines: list[str], columns: Sequence[int]) -> Array | None:
        """None unless every line is a clean row. Only one column's worth of a remark could pass for one."""
        if not lines or _is_remark(lines[0]):
            return None
        try:
            values = np.loadtxt(lines, delimiter=self.delimiter, usecols=columns, quotechar='"', ndmin=2)
        except ValueError:
            return None
        return values if len(values) == len(lines) else None


def _is_row(cells: Sequence[str], needed: int) -> bool:
    """Some of its cells may be empty, where tracking dropped, but few are words."""
    cells = ["0" if _SHEET_ERROR.match(cell.strip()) else cell for cell in cells]
    words = sum(bool(re.search(r"[^\W\d]{2}", cell)) and cell.strip().lower() != "nan" for cell in cells)
    numbers = _count_numbers(cells)
    gaps = sum(cell.strip().lower() in ("", "nan") for cell in cells)
    return (numbers >= needed and words < numbers / 2) or (
        numbers > 0 and not words and gaps >= 3 and numbers + gaps == len(cells)
    )


def _is_numbering(cells: Sequence[str], line_index: int) -> bool:
    """pandas heads columns that have no names 0, 1, 2, 3."""
    named = [cell.strip() for cell in cells if cell.strip()]
    return line_index == 0 and named == [str(index) for index in range(len(named))]


def _first_lines(path: Path) -> tuple[list[str], str]:
    if path.exists() and not path.is_file():
        raise RotationError("this is not a file")
    if path.stat().st_size > MAX_BYTES:
        raise RotationError(f"too large: the limit is {MAX_BYTES / 1e9:g} GB")
    with path.open("rb") as file:
        raw = file.read(_SAMPLE_BYTES)
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise RotationError("this is a workbook or an archive, not text: save it as CSV")
    encoding = encoding_of(raw)
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(raw)
    except UnicodeDecodeError:
        # Only names and remarks can depend on the code page. Digits are the same in all of them.
        encoding, text = "cp1252", raw.decode("cp1252", errors="replace")
    if not text.strip():
        raise RotationError("the file is empty")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:4000])) > 4:
        raise RotationError("this is a binary file, not a table")
    lines = re.split(r"\r\n?|\n", without_colour_codes(text))
    return lines[:-1] if len(raw) == _SAMPLE_BYTES else lines, encoding
