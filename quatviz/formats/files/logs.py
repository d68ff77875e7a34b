"""A table of orientations over time: TUM, EuRoC, KITTI, or any other."""

import math
import re
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from quatviz.core import euler, matrix
from quatviz.core.algebra import X_AXIS
from quatviz.core.arrays import Array, direction, length
from quatviz.core.axis_angle import from_axis_angle, from_rotation_vector
from quatviz.core.errors import RotationError
from quatviz.formats.files import cells
from quatviz.formats.files.columns import Columns, unit_text
from quatviz.formats.files.orientations import Findings, Orientations
from quatviz.formats.files.table import Progress, Table
from quatviz.formats.forms import EULER_FORMS

_TIME_UNITS = {"seconds": 1.0, "milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9}
_TIME_WORDS = {
    "nanoseconds": "n(?:s|sec|ano[a-z]*)",
    "microseconds": "[uµμ]s(?:ec)?|micro[a-z]*",
    "milliseconds": "m(?:s|sec|illi[a-z]*)",
    "seconds": "s|secs?|seconds?",
}


def read_log(table: Table, columns: Columns, progress: Progress) -> Orientations:
    notes, findings, timed = list(columns.notes), Findings(), columns.time is not None
    wanted = [*columns.rotation, *([] if columns.time is None else [columns.time])]
    converters = _date_reader(table, columns.time, notes) if columns.time is not None else {}
    kept, stamps, skipped, last_time = [], [], 0, -math.inf
    for values, lines in table.blocks(wanted, progress, converters):
        whole = np.isfinite(values).all(axis=1)
        findings.add("Skipped, with a cell that is empty, missing or no number", lines[~whole])
        values, lines = (values, lines) if whole.all() else (values[whole], lines[whole])
        rotations, valid = _rotations(values[:, : len(columns.rotation)], columns.form, lines, findings)
        kept.append(rotations)
        skipped += whole.size - len(rotations)
        if timed and len(rotations):
            stamps.append(values[valid, -1])
            steps, last_time = np.diff(stamps[-1], prepend=last_time), stamps[-1][-1]
            findings.add("Kept, with the same time as the row before", lines[valid][steps == 0])
            findings.add("Kept, with an earlier time than the row before", lines[valid][steps < 0])
    if not sum(map(len, kept)):
        raise RotationError(f"no row holds an orientation. {' '.join(findings.sentences())}".rstrip("."))
    rotations = np.concatenate(kept)
    kept.clear()
    times = np.concatenate(stamps) if timed else None
    if times is not None and columns.time is not None and not converters:
        times *= _time_unit(times, unit_text(table, columns.time), notes)
    if columns.form not in ("wxyz", "xyzw", "matrix"):
        rotations = _from_angles(
            rotations, columns.form, " ".join(unit_text(table, at) for at in columns.rotation), notes
        )
    return Orientations(rotations, times, skipped, (*notes, *findings.sentences()), table.path)


def _rotations(
    values: Array, form: str, lines: NDArray[np.intp], findings: Findings
) -> tuple[Array, NDArray[np.bool_]]:
    """Those of the rows that have one. Angles are left as they are, since their unit may depend on all of them."""
    if form == "matrix":
        nearest, valid = matrix.nearest_rotations(values.reshape(-1, 3, 3))
        findings.add("Skipped, since the matrix is a reflection, singular or scaled", lines[~valid])
        moved = np.abs(nearest.reshape(-1, 9) - values).max(axis=1, initial=0) > 1e-3
        findings.add("Moved to the nearest rotation, by more than 0.001", lines[valid & moved])
        return matrix.from_matrix(nearest[valid]), valid
    if form == "axis-angle":
        valid = values[:, :3].any(axis=1) | (values[:, 3] == 0)
        findings.add("Skipped, since the axis is zero", lines[~valid])
        return values[valid], valid
    if form not in ("wxyz", "xyzw"):
        return values.copy(), np.ones(len(values), bool)
    values = values[:, (3, 0, 1, 2)] if form == "xyzw" else values
    norms = np.sqrt(np.einsum("ij,ij->i", values, values))
    if not ((norms > 1e-150) & (norms < 1e150)).all():
        norms = length(values)
    valid = (norms > 0) & np.isfinite(norms)
    findings.add("Skipped, since the quaternion is zero", lines[~valid])
    findings.add("Normalised, with a norm more than 0.1 % from 1", lines[valid & (np.abs(norms - 1) > 1e-3)])
    return (values if valid.all() else values[valid]) / norms[valid, None], valid


def _from_angles(values: Array, form: str, units: str, notes: list[str]) -> Array:
    angles = values[:, 3:] if form == "axis-angle" else values
    if re.search("deg|°|grad", units) or "rad" in units:
        degrees = bool(re.search("deg|°|grad", units))
    else:
        degrees = form != "rotvec" and bool(np.abs(angles).max() > 6.3)
        why = "some pass 2π" if degrees else "none passes 2π"
        notes.append(f"The angles name no unit and {why}, so they were taken as {'degrees' if degrees else 'radians'}.")
    angles *= math.radians(1) if degrees else 1
    if form in EULER_FORMS:
        notes += ["Roll, pitch and yaw were taken about the world’s x, y and z, in that order."] * (form == "rpy")
        return euler.from_euler(values, EULER_FORMS[form])
    if form == "rotvec":
        return from_rotation_vector(values)
    return from_axis_angle(direction(values[:, :3], X_AXIS), values[:, 3])


def _date_reader(table: Table, column: int, notes: list[str]) -> dict[int, Callable[[str], float]]:
    if np.isfinite(table.sample[:, column]).mean() > 0.5:
        return {}
    texts = [row[column] for row in table.rows if column < len(row)]

    def doubt(day_first: bool) -> tuple[int, float]:
        """The wrong order gives dates that do not exist, or leaps of a month."""
        times = np.array([cells.seconds(text, day_first=day_first) for text in texts])
        known = times[np.isfinite(times)]
        return len(times) - len(known), float(np.ptp(known)) if len(known) else 0.0

    day_first = min((True, False), key=doubt)
    if doubt(day_first)[0] == len(texts):
        raise RotationError(
            f"its times, such as “{texts[0][:40]}”, are not dates or numbers: name another with the columns option"
        )
    unclear = any(re.match(r"\W*[0-9]{1,2}[-/.][0-9]{1,2}[-/.]", text) for text in texts)
    notes.append(f"The times are dates{f''', read with the {'day' if day_first else 'month'} first''' * unclear}.")
    return {column: partial(cells.seconds, day_first=day_first)}


def _time_unit(times: Array, title: str, notes: list[str]) -> float:
    if "sampletimefine" in title:
        notes.append("SampleTimeFine was taken to count tenths of a millisecond.")
        return 1e-4
    for unit, words in _TIME_WORDS.items():
        if re.search(rf"(?<![a-z])(?:{words})(?![a-z])", title):
            return _TIME_UNITS[unit]
    steps = np.diff(times[:1000])
    step = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    # A clock that reads as a date of this era gives its unit away. Otherwise, sensors run at 2 Hz to 2 kHz.
    as_date = (unit for unit, size in _TIME_UNITS.items() if 9e8 < times[0] * size < 4e9 and step * size < 100)
    by_rate = (unit for unit, size in _TIME_UNITS.items() if step * size <= (1 if size == 1 else 0.5))
    fractional = step < 100 and bool((times[:1000] % 1).any())
    unit = next(as_date, None) or ("seconds" if fractional else next(by_rate, "nanoseconds"))
    notes.append(f"The times name no unit, and were taken as {unit}.")
    return _TIME_UNITS[unit]


def first_rotation(table: Table, columns: Columns, row: int) -> tuple[Array, list[str]]:
    """That of one of the first rows, for a preview."""
    values, notes = table.sample[:, list(columns.rotation)], list[str]()
    whole = np.isfinite(values).all(axis=1)
    rotations, valid = _rotations(values[whole], columns.form, np.flatnonzero(whole), Findings())
    rows = np.flatnonzero(whole)[valid].tolist()
    if row not in rows:
        raise RotationError("this row holds no rotation")
    if columns.form in ("wxyz", "xyzw"):
        notes.append(f"Its norm is {length(values[row]):.4g}.")
    elif columns.form != "matrix":
        rotations = _from_angles(
            rotations, columns.form, " ".join(unit_text(table, at) for at in columns.rotation), notes
        )
    return rotations[rows.index(row)], notes
