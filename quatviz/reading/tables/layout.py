"""Where a table keeps one body's rotation, its time and its name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from os.path import commonprefix

from quatviz.reading.fields import Fields
from quatviz.reading.meaning.candidates import Candidate

_GENERIC_ENDING = re.compile(
    r"(?i)(?:[\W_]*(?:quaternion|quat|orientation|rotation|attitude|element|matrix|euler|rpy(?:_deg|_rad)?|ypr|(?<![a-z])(?:q|rot|ori|mat|r)))*"
    r"[\W_]*$"
)


@dataclass(frozen=True)
class TimeColumn:
    """Where a table keeps its times."""

    column: int
    title: str = ""
    fraction: int | None = None
    """The column that holds the part of a second."""
    fraction_size: float = 0.0
    frame_rate: float | None = None
    counts_rows: bool = False
    """Whether the rows themselves are the frames, so that the column's values are not used."""


@dataclass(frozen=True)
class Layout:
    """The columns that belong to one body."""

    rotation: Candidate
    body: str = ""
    time_columns: tuple[TimeColumn, ...] = ()
    """The columns that may be the time, the likeliest first."""
    body_column: int | None = None
    """The column that says which body a row belongs to."""
    phase_column: int | None = None
    """In a table of crystals, the column that is 0 where a point is not indexed."""
    is_named: bool = False
    """Whether the rotation was found by the names of its columns."""
    note: str = ""
    """A sentence on another rotation in the table that was passed over, and that the user may want instead."""

    @property
    def is_of_crystals(self) -> bool:
        return self.rotation.form in ("bunge", "intrinsic-zxz")


def body_named(fields: Fields, columns: Sequence[int]) -> str:
    """Return what the columns' names have in common, as the file spells it, without the words for a rotation."""
    names = [re.sub(r"\s*[(\[][^)\]0-9]*[)\]]", "", fields.names[at]) for at in columns]
    start = shared_start(names)
    if start.endswith("[") and len(columns) == 3:
        start = re.sub(r"(?i)[^.]*(?:rvec|rot_?vec|rodrigues|axis_?angle|angle_?axis)[^.]*$", "rotvec", start)
    elif f"{start}6]" in fields.names and len(columns) == 4 and "pose" not in start.rpartition(".")[2].lower():
        start = f"{start[:-1]}.pose"
    end = shared_start([name[len(start) :][::-1] for name in names])[::-1]
    parts = (_GENERIC_ENDING.sub("", start[-200:]), _GENERIC_ENDING.sub("", end[:200]))
    return " ".join(filter(None, (fields[min(columns)].body, *(part.strip(" ._-/:[]") for part in parts))))


def shared_start(names: list[str]) -> str:
    """Return the longest text that all the names start with."""
    return commonprefix(names)  # noqa: RUF071 (not paths)
