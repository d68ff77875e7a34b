"""Turning the rows of one track into quaternions and times, with a note on all that was assumed."""

import math
import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from quatviz.core import algebra
from quatviz.core.arrays import Array
from quatviz.formats.forms import form_in_words
from quatviz.reading.meaning import conversion, unused_words, vocabulary
from quatviz.reading.meaning.evidence import median_degrees_apart
from quatviz.reading.meaning.notes import Notes
from quatviz.reading.orientations import MISSING_NUMBER
from quatviz.reading.tables import time_columns
from quatviz.reading.tables.table import FIRST_ROWS
from quatviz.reading.tables.tracks import Track

# Half turns: one swaps north and east and turns down into up, and one does the same for the body's right and down.
_WORLD_UPRIGHT, _BODY_UPRIGHT = np.array((0, math.sqrt(0.5), math.sqrt(0.5), 0)), np.array((0.0, -1, 0, 0))


def convert(track: Track, notes: Notes) -> tuple[Array, Array | None, int]:
    """Return the quaternions, times and count of skipped rows. The track is emptied, so no log is held twice."""
    for sentence in (*track.table.notes, _note_on_columns(track), track.layout.note):
        notes.add(sentence)
    readings = enumerate(track.layout.rotation.readings)
    offers = {f"Read {each.title}": {"reading": at} for at, each in readings if each is not track.reading}
    notes.add(" ".join(filter(None, (track.reading.warning, track.reading.note))), offers)
    for sentence in unused_words.notes_on_table(track.fields, track.reading, reads_stated_unit=True):
        notes.add(sentence)
    times, rows = _times(track, notes)
    rotations = np.concatenate(track.rotations)
    track.rotations.clear()
    reading = replace(track.reading, degrees=track.layout.rotation.degrees)
    wxyz = conversion.as_quaternions(rotations[rows], reading, track.fields, notes)
    wxyz = _upright(_inverted(wxyz, track, notes), track, notes)
    for sentence in (_note_on_alternation(wxyz), *track.findings.sentences(), track.last_note):
        notes.add(sentence)
    return wxyz, times, track.skipped + len(rotations) - len(wxyz)


def _note_on_columns(track: Track) -> str:
    if not track.layout.is_named:
        return ""
    listed = ", ".join(track.fields.names[at] for at in dict.fromkeys(track.reading.columns))
    return f"Read {form_in_words(track.reading.form).partition(', w ')[0]} from the columns {listed}."


def _note_on_alternation(wxyz: Array) -> str:
    """Return a note if each row is far from the next but near a later one, as when several bodies take turns."""
    first_rows = wxyz[:FIRST_ROWS]

    def usual_degrees(rows_apart: int) -> float:
        return median_degrees_apart(first_rows[rows_apart:], first_rows[:-rows_apart])

    for period in (2, 3, 4):
        if len(first_rows) >= 4 * period and usual_degrees(1) > max(5 * usual_degrees(period), 2):
            return f"The rows seem to take turns between {period} bodies or sensors, but were read as one track."
    return ""


def _times(track: Track, notes: Notes) -> tuple[Array | None, slice | NDArray[np.intp]]:
    """Return the times in seconds, and the rows that are kept, in the file's order."""
    lines = np.concatenate(track.lines)
    track.lines.clear()
    rows: slice | NDArray[np.intp] = slice(None) if (lines[1:] >= lines[:-1]).all() else lines.argsort(kind="stable")
    if track.clock is None:
        return None, rows
    stamps, lines = np.concatenate(track.stamps)[rows], lines[rows]
    track.stamps.clear()
    known = np.isfinite(stamps)
    missing = len(known) - np.count_nonzero(known)
    # A few rows with unreadable times are skipped. If there are many, the rows are kept and the times are dropped.
    readable = missing <= len(known) / 10 or (missing == 1 and len(known) > 2)
    _note_clock(track, notes, readable=bool(readable))
    if not readable:
        return None, rows
    if missing:
        track.findings.add(MISSING_NUMBER, lines[~known])
        rows, stamps, lines = np.arange(len(known))[rows][known], stamps[known], lines[known]
    times = time_columns.in_seconds(stamps, track.table, track.fields, track.clock, notes)
    later = lines[1:]
    track.findings.add("kept despite having the same time as the row before", later[times[1:] == times[:-1]])
    track.findings.add("kept despite having an earlier time than the row before", later[times[1:] < times[:-1]])
    return times, rows


def _note_clock(track: Track, notes: Notes, *, readable: bool) -> None:
    names = [track.fields.names[each.column] or f"column {each.column}" for each in track.layout.time_columns]
    chosen = notes.choices.clock % len(names)
    name, others = names[chosen], [at for at in range(min(len(names), 3)) if at != chosen]
    offers = {f"Use {names[at][-24:]}": {"clock": at, "time_unit": None, "day_first": None} for at in others}
    if not readable:
        notes.add(f"The times in {name} cannot all be read as numbers or dates, so they were left out.", offers)
    elif others:
        notes.add(f"The times are those of {name}, and not of {' or '.join(names[at] for at in others)}.", offers)


def _inverted(wxyz: Array, track: Track, notes: Notes) -> Array:
    reason = track.table.inverse_note or track.layout.rotation.inverse_note
    if tool := vocabulary.tool_storing_inverse(track.fields.names):
        reason = (
            f"The columns are named as by an {tool}, which stores the inverse: the turn from the world to the body."
        )
    if not reason and vocabulary.FROM_THE_WORLD.search(track.fields.remarks):
        reason = "The remarks speak of a rotation from the world to the body, which may be an orientation’s inverse."
    if not reason:
        return wxyz
    if notes.choices.inverse:
        notes.add(f"{reason} It was inverted, as you chose.", {"Read as stored": {"inverse": False}})
        return algebra.conjugate(wxyz)
    notes.add(f"{reason} It was read as stored.", {"Invert": {"inverse": True}})
    return wxyz


def _upright(wxyz: Array, track: Track, notes: Notes) -> Array:
    table = track.table
    stated = any(re.search(r"(?i)(?:coordinate|reference) (?:system|frame)\W+NED\b", line) for line in table.preamble)
    if not (table.north_east_down or stated or time_columns.is_px4(table, track.fields)):
        return wxyz
    if notes.choices.upright:
        note = "The file is north-east-down. As you chose, it was turned to east-north-up, with the body’s z up."
        notes.add(note, {"Read as stored": {"upright": False}})
        return algebra.multiply(algebra.multiply(_WORLD_UPRIGHT, wxyz), _BODY_UPRIGHT)
    note = "The file is north-east-down, so its z points down. It was read as stored."
    notes.add(note, {"Show upright": {"upright": True}})
    return wxyz
