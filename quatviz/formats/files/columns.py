"""Finding which columns of a table hold the rotation and the time: by their names, or else by the table's shape."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from quatviz.core.errors import RotationError
from quatviz.core.matrix import nearest_rotations
from quatviz.formats.files.table import Table
from quatviz.formats.forms import COUNTS, EULER_FORMS, form_in_words

_UNIT = re.compile(r"\((?![0-9,]+\))[^)]*\)|\[(?![0-9]+\])[^\]]*\]")
_SECONDARY = re.compile(
    r"delta|reset|setpoint|err|std|sigma|cov|var|rate|speed|vel|acc|gyr|bias|(?<![a-z])(?:sp|d)(?![a-z])"
)
_TIME = re.compile(
    r"(?:\w+_)?(?:time|timestamp|stamp|datetime|date|t|ts|zeit|seconds_elapsed|elapsed|sampletimefine|secs?|seconds)(?:_?(?:stamp|[mun]?s|[mun]?sec|seconds|utc))*"
)
_ROLL_PITCH_YAW = ("roll", "pitch", "yaw|heading|azimuth")


class Columns(NamedTuple):
    rotation: tuple[int, ...]
    form: str
    time: int | None = None
    notes: tuple[str, ...] = ()


class AmbiguousColumns(RotationError):
    def __init__(self, cause: str, table: Table) -> None:
        super().__init__(
            f"{cause}: say which with the columns option (names, or numbers from 0), and the form if need be"
        )
        self.cause, self.table = cause, table


def key_of(name: str) -> str:
    """In lower case, without its unit, and with _ between its words."""
    return "_".join(re.findall(r"[^\W_]+", _UNIT.sub("", unicodedata.normalize("NFKC", name).lower())))


def names_of(table: Table) -> list[str]:
    """The title row that names a rotation, or else the nearest with a name for every column."""
    rows = table.title_rows
    full = (
        row for row in rows if table.width <= len(row) <= 2 * table.width + 1 and sum(map(bool, row)) > table.width / 2
    )
    found = next((row for row in rows if any(_named(table, row))), None) or next(full, [])
    return [*found, *[""] * table.width][: table.width]


def unit_text(table: Table, column: int) -> str:
    """Whatever stands over a column, in its name or in a row of units."""
    return " ".join(
        row[column].lower() for row in table.title_rows[:2] if column < len(row) and len(row) >= table.width
    )


def find(table: Table, chosen: str | Sequence[str | int] | None, form: str | None) -> Columns:
    names = names_of(table)
    time = _time_column(table, names)
    if chosen is not None:
        return _chosen(table, names, chosen, form, time)
    candidates = [each for each in _named(table, names) if form is None or COUNTS[form] == COUNTS[each.form]]
    if not candidates:
        found = _by_shape(table, form)
        return found._replace(time=time) if time is not None and time not in found.rotation else found
    best = [
        each
        for each in candidates
        if COUNTS[each.form] == COUNTS[candidates[0].form] and each.form[:2] == candidates[0].form[:2]
    ]
    if len(best) > 1:
        listed = "; ".join(", ".join(names[at] for at in each.rotation) for each in best[:4])
        raise AmbiguousColumns(f"it holds {len(best)} rotations ({listed})", table)
    found = best[0]
    if form and found.notes and found.form == "wxyz":
        found = Columns(found.rotation, form)
    elif form and form in EULER_FORMS and form != found.form:
        axes = EULER_FORMS[form].axes
        by_axis = found.form == "rpy" and len(set(axes)) == 3
        found = Columns(tuple(found.rotation["xyz".index(axis)] for axis in axes) if by_axis else found.rotation, form)
    listed = ", ".join(names[at] for at in found.rotation)
    taken = f"Read {form_in_words(found.form).partition(', w ')[0]} from the columns {listed}."
    return found._replace(time=time, notes=(taken, *found.notes))


def _time_column(table: Table, names: Sequence[str]) -> int | None:
    timed = (at for at, name in enumerate(names) if _TIME.fullmatch(key_of(name)))
    filled = [at for at in timed if any(at < len(row) and re.search("[0-9]", row[at]) for row in table.rows)]
    return min(filled, key=lambda at: key_of(names[at]) == "date", default=None)


def _grouped(keys: Sequence[str], pattern: str, members: Sequence[str]) -> Iterator[tuple[int, ...]]:
    """Columns whose names differ only in the part that the pattern's groups match, and that have every member."""
    groups: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for at, key in enumerate(keys):
        if (match := re.fullmatch(pattern, key)) and not _SECONDARY.search(key):
            groups[match["stem"]]["".join(match.groups()[1:])].append(at)
    for group in groups.values():
        if all(member in group for member in members):
            # In X,Y,Z,W,X,Y,Z the quaternion's are those that stand together with its W.
            for anchor in group[members[0]]:
                spans = (range(start, start + len(members)) for start in range(anchor - len(members) + 1, anchor + 1))
                together = [
                    [next((at for at in group[member] if at in span), -1) for member in members] for span in spans
                ]
                whole = [tuple(each) for each in together if -1 not in each]
                yield from whole or [(anchor, *(group[member][0] for member in members[1:]))]


def _named(table: Table, names: Sequence[str]) -> Iterator[Columns]:
    """A quaternion first, then a matrix, then angles."""
    keys = [re.sub(r"^([wxyz])_(element|quat\w*|rot\w*)$", r"\2_\1", key_of(name)) for name in names[: table.width]]
    lettered = list(_grouped(keys, r"(?P<stem>.*?)([wxyz])", "wxyz"))
    for anchor in dict.fromkeys(found[0] for found in lettered):
        yield Columns(
            min((found for found in lettered if found[0] == anchor), key=lambda found: _norm_spread(table, found)),
            "wxyz",
        )
    for digits in ("0123", "1234"):
        for found in _grouped(keys, r"(?P<stem>(?:\w*_)?(?:q|e|quat\w*?|element|orientation))_?([0-4])", digits):
            yield Columns(
                found, "wxyz", notes=("The first was taken as w. If the scalar comes last, give the form xyzw.",)
            )
    for digits in ("012", "123"):
        entries = [row + column for row in digits for column in digits]
        if digits == "012" or not any(key.endswith(("00", "0_0")) for key in keys):
            yield from (
                Columns(found, "matrix") for found in _grouped(keys, r"(?P<stem>\D*?)_?([0-3])_?([0-3])", entries)
            )
    for form, patterns in _ANGLE_NAMES:
        found_each = [
            [at for at, key in enumerate(keys) if re.search(pattern, key) and not _SECONDARY.search(key)]
            for pattern in patterns
        ]
        yield from (Columns(found, form) for found in zip(*found_each, strict=False))


_ANGLE_NAMES: list[tuple[str, Sequence[str]]] = [
    ("rpy", _ROLL_PITCH_YAW),
    ("bunge", ("^(?:phi|φ)_?1$", "^(?:phi|φ)$", "^(?:phi|φ)_?2$")),
    ("axis-angle", ("^axis_x$", "^axis_y$", "^axis_z$", "^angle$")),
    ("rotvec", ("^rotvec_x$", "^rotvec_y$", "^rotvec_z$")),
    *((name, [f"^{name.replace('-', '_')}_{number}$" for number in "123"]) for name in EULER_FORMS),
]


def _norm_spread(table: Table, columns: Sequence[int]) -> float:
    norms = np.hypot.reduce(table.sample[:, list(columns)], axis=1)
    norms = norms[np.isfinite(norms) & (norms > 0)]
    return float(np.median(np.abs(norms - 1))) if len(norms) else np.inf


def _are_matrices(table: Table, columns: Sequence[int]) -> bool:
    return bool(nearest_rotations(table.sample[:, list(columns)].reshape(-1, 3, 3))[1].mean() > 0.5)


def _by_shape(table: Table, form: str | None) -> Columns:
    width = table.width
    if form and width - COUNTS[form] in (0, 1):
        return Columns(tuple(range(width - COUNTS[form], width)), form, 0 if width > COUNTS[form] else None)
    pose = (0, 1, 2, 4, 5, 6, 8, 9, 10)
    for count, first, entries in ((12, 0, pose), (13, 1, pose), (16, 0, pose), (9, 0, range(9)), (10, 1, range(9))):
        columns = tuple(first + at for at in entries)
        if width == count and form in (None, "matrix") and _are_matrices(table, columns):
            kind = "a pose [R|t] by rows, as in KITTI" if count > 10 else "a matrix by rows"
            timed = first and (table.sample[:, 0] % 1).any()
            return Columns(
                columns, "matrix", 0 if timed else None, (f"No column is named, so each row was read as {kind}.",)
            )
    if width >= 8 and form in (None, "wxyz", "xyzw") and _norm_spread(table, range(4, 8)) < 0.02:
        # A count of columns proves nothing, but EuRoC's clock counts whole nanoseconds and TUM's seconds.
        stamps = table.sample[:, 0]
        nanoseconds = not (stamps % 1 > 0).any() and (
            stamps[0] > 1e17 or (len(stamps) > 1 and stamps[1] - stamps[0] >= 1e5)
        )
        if form or nanoseconds or width == 8:
            form = form or ("wxyz" if nanoseconds else "xyzw")
            kind = "EuRoC’s, with w first" if form == "wxyz" else "TUM’s, with w last"
            return Columns((4, 5, 6, 7), form, 0, (f"No column is named, so the layout was taken as {kind}.",))
    if width in (4, 5) and _norm_spread(table, range(width - 4, width)) < 0.02:
        raise AmbiguousColumns("its quaternion’s columns have no names, so w could be first or last", table)
    raise AmbiguousColumns(f"no quaternion, matrix or angles were recognised among its {width} columns", table)


def _chosen(
    table: Table, names: Sequence[str], chosen: str | Sequence[str | int], form: str | None, time: int | None
) -> Columns:
    def index_of(wanted: str | int) -> int:
        text = str(wanted).strip()
        for spelling in (str.strip, key_of):
            if not isinstance(wanted, int) and text and spelling(text) in (spelt := [spelling(name) for name in names]):
                return spelt.index(spelling(text))
        if re.fullmatch("[0-9]{1,9}", text) and int(text) < table.width:
            return int(text)
        known = f"{', '.join(filter(None, names))[:300]}, or " * any(names)
        raise RotationError(f"there is no column “{text[:40]}”: the columns are {known}0 to {table.width - 1}")

    indices = [index_of(each) for each in (chosen.split(",") if isinstance(chosen, str) else chosen)]
    if form is None:
        if named := next(_named(table, [name if at in indices else "" for at, name in enumerate(names)]), None):
            return named._replace(time=next((at for at in indices if at not in named.rotation), time))
        form = {4: "wxyz", 5: "wxyz", 9: "matrix", 10: "matrix"}.get(len(indices))
        notes: tuple[str, ...] = ("The columns were taken in the order w, x, y, z.",) * (form == "wxyz")
    else:
        notes = ()
    if form is None or len(indices) - COUNTS[form] not in (0, 1):
        wanted = f"{form_in_words(form)} takes {COUNTS[form]}" if form else "angles need a form, such as rpy"
        raise RotationError(f"{len(indices)} columns were given, and {wanted}; one more in front is the time")
    return Columns(tuple(indices[-COUNTS[form] :]), form, indices[0] if len(indices) > COUNTS[form] else time, notes)
