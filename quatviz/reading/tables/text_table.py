"""A table of text: finding its shape from its start, then reading columns of it in blocks."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse, islice, pairwise, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quatviz.core.arrays import Array
from quatviz.reading.reporting import Progress
from quatviz.reading.tables.cells import number, packed
from quatviz.reading.tables.cut_numbers import row_is_cut
from quatviz.reading.tables.lines import (
    DELIMITERS,
    count_numbers,
    delimiter_of,
    first_row,
    is_comment,
    is_header,
    keeps_empty_cells,
    split,
)
from quatviz.reading.tables.table import FIRST_ROWS, MAX_COLUMNS, Block, Converters, Table, filled, require_at_most
from quatviz.reading.tables.text_source import TextSource, lines_of

_SUMMARY = re.compile(r'(?i)[ "]*(?:(?:grand )?totals?|summe|sum|mean|average|mittelwert)[:"]*[\t,; ]')
_COLUMN_COMMENT = re.compile(r"(?i)\W*columns? +([0-9]{1,4})(?: ?- ?([0-9]{1,4}))? ?: ([^(]*)(\([^)]*\))?")
_CELL_WITH_A_NUMBER = re.compile(r'(?:^|[\s,;|"])[-+]?[0-9]')
_MAX_HEADER_ROWS, _MAX_FIRST_CELLS = 16, 100_000


@dataclass(frozen=True, eq=False, kw_only=True)
class TextTable(Table):
    """A table whose rows are lines of text. Only the first rows are kept in memory."""

    text: TextSource
    span: slice
    """The lines that may hold its rows."""
    is_record: Callable[[str], object] | None = None
    """Which of those lines do, where records of several kinds are mixed."""
    packs: dict[int, int] = field(default_factory=dict)
    """How many numbers each cell holds, for the columns that have several in a cell."""

    @classmethod
    def of(cls, text: TextSource, lines: Sequence[str] | None = None, before: int = 0) -> "TextTable":
        """Find the table in a text. If it starts after `before` other lines, `lines` are its first ones."""
        lines = text.start if lines is None else lines
        delimiter = delimiter_of(lines)
        start = first_row(lines, delimiter)
        if delimiter is None and any(
            keeps_empty_cells(line, lines[start]) for line in lines[max(start - 2, 0) : start]
        ):
            delimiter = " "
        rows = _first_rows(filterfalse(is_comment, lines[start:]), delimiter)
        packs = _packs(rows)
        titles = _header_rows(lines[:start], delimiter, max(map(filled, rows)))
        return cls(
            path=text.path,
            text=text,
            span=slice(before + start, None),
            delimiter=delimiter,
            preamble=lines[:start],
            packs=packs,
            rows=[_unpacked(row, packs) for row in rows],
            header_rows=[_unpacked_titles(row, packs) for row in titles],
        )

    @classmethod
    def of_records(
        cls, text: TextSource, pattern: str, titles: Sequence[str], span: slice = slice(0, None), **facts: Any
    ) -> list["TextTable"]:
        """Return the table of the lines that start with a pattern, or no table if there are none.

        The file's format gives the `titles`. `facts` are other fields of Table.
        """
        is_record = re.compile(pattern).match
        lines = list(islice(filter(is_record, islice(text.lines(), span.start, span.stop)), FIRST_ROWS))
        delimiter = delimiter_of(lines)
        rows = [row[: len(titles)] for row in _first_rows(lines, delimiter)]
        facts |= {"path": text.path, "delimiter": delimiter, "header_rows": [list(titles)], "labelled": True}
        return [cls(text=text, span=span, is_record=is_record, rows=rows, **facts)] if rows else []

    def blocks(self, columns: Sequence[int], progress: Progress, converters: Converters) -> Iterator[Block]:
        lines_read = 0
        for piece in self.text.pieces(progress):
            lines = lines_of(piece)
            first, last = max(self.span.start - lines_read, 0), len(lines)
            if self.span.stop is not None:
                last = min(self.span.stop - lines_read, last)
            if first < last:
                block = self._block(lines[first:last], lines_read + 1 + np.arange(first, last), columns, converters)
                if not piece.endswith("\n") and lines_read + len(lines) in block.lines[-1:]:
                    last_rows = [self._cells(lines[number - lines_read - 1]) for number in block.lines[-FIRST_ROWS:]]
                    block = self._without_cut_cells(block, last_rows, columns, converters)
                yield block
                if block.note:
                    return
            lines_read += len(lines)

    def _without_cut_cells(
        self, block: Block, last_rows: list[list[str]], columns: Sequence[int], converters: Converters
    ) -> Block:
        """Blank what cannot be trusted in the last row of a file that does not end with a newline."""
        *earlier, row = last_rows
        # The rows just before show best how numbers are written, since a log may start with whole numbers at rest.
        if len(earlier) < len(self.rows) / 2:
            earlier = self.rows[:-1]
        lengths = Counter(map(len, self.rows))
        usual_length = max(lengths, key=lambda length: (lengths[length], length))
        if len(row) < min(usual_length, self.width):
            cut = [column not in converters for column in columns]
        elif len(row) - 1 in columns and row_is_cut(row, earlier):
            cut = [column == len(row) - 1 for column in columns]
        else:
            return block
        block.values[-1, cut] = np.nan
        return block._replace(note=f"The file seems to be cut short in the middle of line {block.lines[-1]:,}.")

    def _cells(self, line: str) -> list[str]:
        return _unpacked(split(line, self.delimiter), self.packs)

    def _block(
        self, lines: list[str], numbers: NDArray[np.intp], columns: Sequence[int], converters: Converters
    ) -> Block:
        """Read lines with numpy where they are clean, and cell by cell where they are not."""
        if self.is_record:
            kept = [index for index, line in enumerate(lines) if self.is_record(line)]
        elif sums := [at for at in range(len(lines))[-6:] if _SUMMARY.match(lines[at])]:
            rest = self._block(lines[: sums[0]], numbers[: sums[0]], columns, converters)
            return rest._replace(note=rest.note or f"The summary from line {numbers[sums[0]]:,} on was left out.")
        elif (values := self._read_with_numpy(lines, columns, converters)) is not None:
            return Block(values, numbers)
        elif (end := self._changed_titles(lines)) is not None:
            rest = self._block(lines[:end], numbers[:end], columns, converters)
            note = f"The titles change at line {numbers[end]:,}, so the rows from there on were left out."
            return rest._replace(note=rest.note or note)
        else:
            kept = [index for index, line in enumerate(lines) if not is_comment(line)]
        lines, numbers = [lines[index] for index in kept], numbers[kept]
        plain = lines if self.delimiter == "," or converters else [line.replace(",", ".") for line in lines]
        if (values := self._read_with_numpy(plain, columns, converters)) is not None:
            return Block(values, numbers)
        rows, note = [self._cells(line) for line in lines], ""
        if (end := self._next_table(rows)) is not None:
            rows, note = rows[:end], f"Another table starts at line {numbers[end]:,}, and was left out."
        readers = [(at, converters.get(at, number)) for at in columns]
        cells = [[read(row[at] if at < len(row) else "") for at, read in readers] for row in rows]
        return Block(np.array(cells).reshape(-1, len(columns)), numbers[: len(rows)], note)

    def _changed_titles(self, lines: list[str]) -> int | None:
        """Return the line at which the table's titles come again in another order or unit, as in two joined logs."""
        headers = [_to_compare(row) for row in self.header_rows]
        for at, line in enumerate(lines):
            if not _CELL_WITH_A_NUMBER.search(line) and is_header(
                cells := _titles_in(line, self.delimiter, self.width), 3
            ):
                titles = _to_compare(cells)
                is_alike = any(len(row) == len(titles) and not set(row).isdisjoint(titles) for row in headers)
                if is_alike and titles not in headers:
                    return at
        return None

    def _next_table(self, rows: list[list[str]]) -> int | None:
        """Return the row at which new titles stand over rows that they fit."""
        if self.delimiter is None or not self.header_rows:
            return None
        for at, (row, below) in enumerate(pairwise(rows)):
            if len(row) == len(below) and row[0].strip()[:1].isalpha() and is_header(row, 3) and count_numbers(below):
                names = {cell.strip(" \"#'%").lower() for cell in row} - {""}
                if len(names) > len(row) / 2 and not names <= self._known_titles:
                    return at
        return None

    @cached_property
    def _known_titles(self) -> set[str]:
        return {cell.lower() for row in self.header_rows for cell in row}

    def _read_with_numpy(self, lines: list[str], columns: Sequence[int], converters: Converters) -> Array | None:
        """Read the lines with numpy, or return None unless every one of them is a clean row."""
        if not lines or self.packs or is_comment(lines[0]) or (converters and self.delimiter is None):
            return None
        by_column: dict[int | str, Callable[[str], float]] = dict(converters.items())
        try:
            values = np.loadtxt(
                lines,
                delimiter=self.delimiter,
                usecols=columns,
                quotechar='"',
                ndmin=2,
                converters=by_column or None,
                comments=None if converters else "#",
            )
        except ValueError:
            return None
        return values if len(values) == len(lines) else None


def _first_rows(lines: Iterable[str], delimiter: str | None) -> list[list[str]]:
    rows, cells = [], 0
    for line in islice(lines, FIRST_ROWS):
        width = line.count(delimiter) + 1 if delimiter else len(line.split(maxsplit=MAX_COLUMNS))
        require_at_most(MAX_COLUMNS, width, "columns")
        rows.append(split(line, delimiter))
        if (cells := cells + len(rows[-1])) > _MAX_FIRST_CELLS:
            break
    return rows


def _header_rows(preamble: Sequence[str], delimiter: str | None, width: int) -> list[list[str]]:
    """Return the lines above the table that may name its columns, as cells, the nearest first."""
    if listed := _titles_in_comments(preamble, width):
        return [listed]
    with_words = (line for line in reversed(preamble) if re.search(r"[^\W\d]|°", line))
    return [_titles_in(line, delimiter, width) for line in islice(with_words, _MAX_HEADER_ROWS)]


def _titles_in(line: str, delimiter: str | None, width: int) -> list[str]:
    # Split at its spaces and saved again, a remark has its sign in a cell of its own.
    if delimiter and (sign := re.match(rf'"?(?:#|%|//)"?{re.escape(delimiter)}', line)):
        line = line[sign.end() :] if filled(split(line, delimiter)) > width else line
    line = re.sub(r'^("?)(?:[ #%\ufeff]|//+|/(?!\w))+', r"\1", line)
    return [cell.strip(" \t\"#'") for cell in _split_titles(line, delimiter, width)[:MAX_COLUMNS]]


def _to_compare(titles: list[str]) -> list[str]:
    return [re.sub(r"\W", "", title.lower()) for title in titles[: filled(titles)]]


def _split_titles(line: str, delimiter: str | None, width: int) -> list[str]:
    """Split titles so that they fit the rows. They may have a word of introduction, or another delimiter."""
    as_rows = split(line, delimiter)
    if filled(as_rows) != width:
        for spelling, other in product((line, re.sub(r"^[^:]{0,60}: ", "", line)), (delimiter, *DELIMITERS)):
            cells = split(spelling, other)
            # Titles that the table's own delimiter splits well are never split further.
            if filled(cells) == width and (filled(as_rows) < 3 or len(cells) < len(as_rows)):
                return cells
    return as_rows


def _titles_in_comments(preamble: Sequence[str], width: int) -> list[str]:
    """Return the titles given by remarks such as "Column 1-3: phi1, PHI, phi2 (in radians)"."""
    titles = [""] * width
    for found in filter(None, (_COLUMN_COMMENT.match(re.sub(r'[\t;,"]+', " ", line[:300])) for line in preamble)):
        first, last, unit = int(found[1]), int(found[2] or found[1]), found[4] or ""
        names = found[3].split() if last > first else [found[3].strip()]
        if len(names) == last - first + 1 and first > 0 and last <= width:
            titles[first - 1 : last] = [f"{name} {unit}".strip() for name in names]
    return titles if sum(map(bool, titles)) >= 3 else []


def _packs(rows: Sequence[list[str]]) -> dict[int, int]:
    """Return the columns whose cells hold several numbers, such as "(0, 0, 0, 1)", with how many they hold."""
    sizes = Counter((at, size) for row in rows[:30] for at, cell in enumerate(row) if (size := len(packed(cell))))
    # The last row may be cut short after the first number of such a cell.
    numeric = {at for row in rows[:-1][:30] for at, cell in enumerate(row) if np.isfinite(number(cell))}
    return {at: size for (at, size), _ in reversed(sizes.most_common()) if at not in numeric}


def _unpacked(row: list[str], packs: dict[int, int]) -> list[str]:
    if not packs:
        return row
    cells = []
    for at, cell in enumerate(row):
        parts = packed(cell) if at in packs else [cell]
        cells += parts if len(parts) == packs.get(at, 1) else [""] * packs[at]
    return cells


def _unpacked_titles(titles: list[str], packs: dict[int, int]) -> list[str]:
    return [
        f"{title}[{index}]" if at in packs else title
        for at, title in enumerate(titles)
        for index in range(packs.get(at, 1))
    ]
