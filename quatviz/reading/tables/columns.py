"""Finding the rotations of a table, each with its time and its body: by names, by shape, or as the user says."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from os.path import commonprefix

from quatviz.core.errors import RotationError
from quatviz.formats.forms import COUNTS, form_in_words
from quatviz.reading.fields import Field, Fields, key_of
from quatviz.reading.meaning import evidence, gravity, interpreter
from quatviz.reading.meaning.candidates import Candidate, Rank, in_form, unordered
from quatviz.reading.tables import body_column, headers, time_columns, unnamed_columns
from quatviz.reading.tables.layout import Layout, TimeColumn, body_named
from quatviz.reading.tables.table import MAX_COLUMNS, Table, require_at_most

ChosenColumns = str | Sequence[str | int] | None


class AmbiguousColumns(RotationError):
    """A refusal that the user can answer by choosing the columns of `table`."""

    def __init__(self, cause: str, table: Table) -> None:
        super().__init__(
            f"{cause}: say which with the columns option (names, or numbers from 0), and the form if need be"
        )
        self.cause, self.table = cause, table


def fields_of(table: Table) -> tuple[Fields, list[Candidate]]:
    """Return the fields as named by the nearest title row that names a rotation, and all that they may hold."""

    def norm_error(fields: Fields, best: Candidate) -> float:
        return max(evidence.norm_error(fields, best.columns), 1e-4) if best.form in ("wxyz", "xyzw") else 1.0

    def is_named_here(fields: Fields, best: Candidate) -> bool:
        """An empty title is filled from the row above. If all the rotation's titles were, this row only holds units."""
        return best.rank <= Rank.SETPOINT and any(fields[at].path != (fields[at].name,) for at in best.columns)

    for ways in () if table.rotations else headers.possible_fields(table):
        found = [(fields, interpreter.candidates(fields)) for fields in ways]
        if found := [(fields, named) for fields, named in found if named and is_named_here(fields, named[0])]:
            # Names that do not fit the columns may belong at either end, and only a norm can tell.
            return min(found, key=lambda each: norm_error(each[0], each[1][0]))
    fields = headers.plain_fields(table)
    return fields, [each for _, each in table.rotations] or interpreter.candidates(fields)


def find_layouts(table: Table, chosen: ChosenColumns, form: str | None) -> tuple[Fields, list[Layout]]:
    """Return the table's fields, and a layout for each body that has columns of its own."""
    if not table.rows:
        raise RotationError("no table of orientations: it has no rows")
    require_at_most(MAX_COLUMNS, table.width, "columns")
    fields, named = fields_of(table)
    count_by_rank = Counter(each.rank for each in named if each.form)
    require_at_most(body_column.MAX_TRACKS, max(count_by_rank.values(), default=0), "tracks")
    if chosen is not None:
        found = [_chosen(fields, chosen, form)]
    else:
        found = _declared(table, form) or _recognised(table, fields, named, form)
    named_times = time_columns.find(table, fields, {at for each in found for at in each.rotation.columns})
    return fields, [_completed(table, fields, each, found, named_times, by_hand=chosen is not None) for each in found]


def _declared(table: Table, form: str | None) -> list[Layout]:
    """Return the rotations that the file's format defines. The user may still give three angles another form."""
    if any(max(rotation.columns) >= table.width for _, rotation in table.rotations):
        raise RotationError(f"its rows have {table.width} cells, which is fewer than its header describes")
    return [
        Layout(in_form(rotation, form) if form and COUNTS[form] == len(rotation.columns) == 3 else rotation, body)
        for body, rotation in table.rotations
    ]


def _recognised(table: Table, fields: Fields, named: list[Candidate], form: str | None) -> list[Layout]:
    fitting = [each for each in named if form is None or COUNTS[form] == len(each.columns)]
    worst = Rank.SETPOINT
    if form and COUNTS[form] == 3:
        worst = Rank.VECTOR if len(fields) <= 4 else Rank.NEEDS_FORM
    if usable := [each for each in fitting if each.rank <= worst and each.rank != Rank.DOUBTFUL]:
        return _by_names(fields, usable, named, form)
    if (form or not table.labelled) and (unnamed := unnamed_columns.find(table, fields, form)):
        return [unnamed]
    if usable := [each for each in fitting if each.rank == Rank.PARTIAL]:
        return _by_names(fields, usable, named, form)
    if not any(fields.names) and len(unnamed_columns.unit_windows(fields)) in ((1, 2) if table.width == 5 else (1,)):
        raise AmbiguousColumns("its quaternion’s columns have no names, so w could be first or last", table)
    if three_columns := next((each.columns for each in named if each.rank == Rank.NEEDS_FORM), None):
        listed = ", ".join(fields.names[at] for at in three_columns)
        raise AmbiguousColumns(f"{listed} could be Euler angles in any convention, or a rotation vector", table)
    raise AmbiguousColumns(f"no quaternion, matrix or angles were recognised among its {table.width} columns", table)


def _by_names(fields: Fields, usable: list[Candidate], named: list[Candidate], form: str | None) -> list[Layout]:
    """Return a layout for each body. A quaternion is preferred to a matrix, and that to angles, unless it is empty."""
    filled = [each.rank for each in usable if each.rank < Rank.SETPOINT and len(fields.filled_rows(each.columns))]
    rank = min(filled or [each.rank for each in usable])
    bodies = {each: body_named(fields, each.columns) for each in named if each.rank <= max(rank, Rank.ANGLES)}
    best, layouts = [each for each in usable if each.rank == rank], []
    for found in best:
        body = bodies[found]
        note = _note_on_passed_over(fields, found, best, bodies) or _note_on_setpoint(fields, found, named)
        found = interpreter.checked_against(fields, found, [each for each in bodies if bodies[each] == body])
        if len(best) == 1 and not form:
            found = gravity.checked(fields, found)
        if form and form != "matrix" and (found.others or COUNTS[form] == 3):
            found = in_form(found, form)
        layouts.append(Layout(found, body, is_named=True, note=note))
    return layouts


def _note_on_passed_over(fields: Fields, found: Candidate, best: list[Candidate], bodies: dict[Candidate, str]) -> str:
    """Name a rotation in a less preferred form, if it is another body's, or if it moves while this one is stuck."""
    bodies_read = {bodies[each] for each in best}
    for other, body in bodies.items():
        if other.rank <= found.rank or not len(fields.filled_rows(other.columns)):
            continue
        names = _names_of(fields, other)
        if body and body not in bodies_read:
            return f"The columns {names} hold another orientation, which was not read. To read it, choose them."
        may_be_same_body = body in ("", bodies[found])
        if may_be_same_body and evidence.spread(fields, found.columns) == 0 < evidence.spread(fields, other.columns):
            return f"These columns never change in the first rows, but {names} do. You may want to choose those."
    return ""


def _note_on_setpoint(fields: Fields, found: Candidate, named: list[Candidate]) -> str:
    setpoint = next((each for each in named if found.rank < each.rank == Rank.SETPOINT), None)
    if setpoint is None:
        return ""
    return f"The columns {_names_of(fields, setpoint)} were taken for a commanded orientation, and were not read."


def _names_of(fields: Fields, rotation: Candidate) -> str:
    return ", ".join(fields.names[at] for at in dict.fromkeys(rotation.columns))


def _completed(
    table: Table, fields: Fields, found: Layout, bodies: list[Layout], named_times: list[TimeColumn], *, by_hand: bool
) -> Layout:
    """Return the layout with its time columns, and the column that names each row's body."""

    def belongs_to_body(column: int) -> bool:
        """Among bodies side by side, a column goes with those whose names start most like its own."""
        shared = [_shared_word_count(fields.keys[column], fields.keys[each.rotation.columns[0]]) for each in bodies]
        return shared[bodies.index(found)] == max(shared)

    own_times = [clock for clock in named_times if belongs_to_body(clock.column)] or named_times
    # Where each body has a column of the same name, its own is the last before it.
    if len(own_times) > 1 and len(alike := fields.places[fields.keys[own_times[0].column]]) == len(bodies) > 1:
        column = alike[bodies.index(found)]
        own_times = [TimeColumn(column, fields[column].unit_words)]
    if found.time_columns and (by_hand or not own_times):
        given = found.time_columns[0]
        own_times = [next((each for each in named_times if each.column == given.column), None) or given]
    label_column = found.body_column
    if label_column is None and not (found.is_of_crystals or table.rotations):  # a grain or a phase is no body
        label_column = body_column.find(table, fields, found.rotation, own_times, belongs_to_body)
    phase = next(iter(fields.places.get("phase", ())), None) if found.is_of_crystals else None
    return replace(found, time_columns=tuple(own_times), body_column=label_column, phase_column=phase)


def _shared_word_count(first: str, second: str) -> int:
    return len(commonprefix([first.split("_"), second.split("_")]))  # noqa: RUF071 (not paths)


def _column_called(fields: Fields, wanted: str | int) -> int:
    text = str(wanted).strip()
    for spelling in (str.strip, key_of):
        spellings = [spelling(name) for name in fields.names]
        if not isinstance(wanted, int) and text and spelling(text) in spellings:
            return spellings.index(spelling(text))
    if re.fullmatch("[0-9]{1,9}", text) and int(text) < len(fields):
        return int(text)
    known = f"{', '.join(filter(None, fields.names))[:300]}, or " if any(fields.names) else ""
    raise RotationError(f"there is no column “{text[:40]}”: the columns are {known}0 to {len(fields) - 1}")


def _chosen(fields: Fields, chosen: str | Sequence[str | int], form: str | None) -> Layout:
    """Return the layout of the columns that the user chose. A column that the rotation leaves over is the time."""
    columns = [_column_called(fields, each) for each in (chosen.split(",") if isinstance(chosen, str) else chosen)]
    chosen_only = [field if at in columns else Field("") for at, field in enumerate(fields.each)]
    named = interpreter.candidates(replace(fields, each=chosen_only, names_fit=True, trusts_angles=True))
    by_axis = [each for each in named if each.about_xyz and set(each.columns) == set(columns[-3:])]
    if form is None and named and named[0].rank <= Rank.SETPOINT:
        rotation = named[0]
    elif form and COUNTS[form] == 3 and by_axis and len(columns) <= 4:
        rotation = in_form(by_axis[0], form)
    else:
        as_form = form or {4: "wxyz", 5: "wxyz", 9: "matrix", 10: "matrix"}.get(len(columns))
        if as_form is None or len(columns) - COUNTS[as_form] not in (0, 1):
            wanted = (
                f"{form_in_words(as_form)} takes {COUNTS[as_form]}" if as_form else "angles need a form, such as rpy"
            )
            raise RotationError(
                f"{len(columns)} columns were given, and {wanted}. To include the time, put its column first"
            )
        rotation = Candidate(tuple(columns[-COUNTS[as_form] :]), as_form)
        if as_form == "wxyz" and not form:
            rotation = unordered(rotation.columns, as_form, "No form was given, so")
    rest = [at for at in columns if at not in rotation.columns]
    return Layout(rotation, time_columns=tuple(TimeColumn(at, fields[at].unit_words) for at in rest[:1]))
