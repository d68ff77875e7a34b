"""Matching numbers that each have a label. `reading.meaning` interprets the labels, and this module builds readings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from quatviz.formats.forms import Reading
from quatviz.reading.fields import Field, Fields
from quatviz.reading.meaning import gravity, interpreter, vocabulary
from quatviz.reading.meaning.candidates import Candidate, about_axes, in_form
from quatviz.reading.meaning.tools import DetectedTools
from quatviz.reading.paste import matrices, readings, units
from quatviz.reading.paste.needs_form import NeedsForm
from quatviz.reading.paste.parsed_text import ParsedText
from quatviz.reading.paste.readings import ZERO
from quatviz.reading.paste.rotation_match import RotationMatch
from quatviz.reading.paste.tokens import Number
from quatviz.reading.paste.units import AngleUnit

_UNIT_OF_TITLE = {"in radians": units.RADIANS, "in degrees": units.DEGREES}


def find_matches(text: ParsedText) -> Iterator[RotationMatch]:
    """Yield a match for each rotation that the interpreter finds among the text's labelled numbers."""
    labels, numbers = zip(*text.labelled, strict=True)
    # In `x=1 y=2 z=3 rpy=[…]`, the word rpy names its own list, and is no title for x, y and z.
    has_named_list = any(
        len(group.own_numbers) == 3 and not group.has_header and vocabulary.form_in(group.names)
        for group in text.groups
    )
    for match in _row_of(text, labels, numbers).matches():
        name = labels[numbers.index(match.numbers[0])].name
        if not (has_named_list and match.read_by_axis and name.lower() in ("x", "y", "z")):
            yield match


def match_with_names(text: ParsedText, names: Sequence[str], numbers: Sequence[Number]) -> RotationMatch:
    """Return the match that the numbers would have if they were labelled with these names."""
    return _row_of(text, [Field(name) for name in names], numbers).matches()[0]


def read_about_axes(text: ParsedText, axes: str, numbers: Sequence[Number], form: str) -> Reading:
    """Read three numbers in a form, where `axes` gives the axis that each belongs to, such as "zyx"."""
    row = _row_of(text, [Field(axis) for axis in axes], numbers)
    return row.read_in_form(about_axes([axes.index(axis) for axis in "xyz"]), form)


def _row_of(text: ParsedText, labels: Sequence[Field], numbers: Sequence[Number]) -> "LabelledRow":
    # A number with no value is refused later, if it is used. Until then it must not count as a gap.
    values = np.array([[number.value if math.isfinite(number.value) else 0.0 for number in numbers]])
    return LabelledRow(text, text.detected, Fields(labels, values, text.text), numbers)


class LabelledRow(NamedTuple):
    """One number for each of some fields, which can be read as any of the interpreter's candidates."""

    text: ParsedText
    detected: DetectedTools
    fields: Fields
    numbers: Sequence[Number]

    def matches(self) -> list[RotationMatch]:
        """Return a match for each rotation that the interpreter finds in this row."""
        with np.errstate(all="ignore"):
            return [self.match(candidate) for candidate in interpreter.candidates(self.fields, self.detected)]

    def match(self, candidate: Candidate) -> RotationMatch:
        """Return the match that reads this row as the candidate describes."""
        rule, about_x = candidate.rule, next(iter(candidate.about_xyz), None)
        is_by_axis = about_x is not None and not rule and vocabulary.part_of(self.fields.names[about_x]) == "x"
        in_form_order = [self.numbers[column] for column in candidate.columns]
        ask_for_form = partial(NeedsForm.refuse, in_form_order, by_axis=is_by_axis)
        return RotationMatch(
            candidate.rank,
            [self.numbers[column] for column in sorted(set(candidate.columns))],
            partial(self.read, candidate) if candidate.form else ask_for_form,
            is_labelled=bool(candidate.form),
            tool=rule.tool if rule and not rule.assumed else None,
            likely_tool=rule.tool if rule else None,
            read_by_axis=partial(self.read_in_form, candidate) if is_by_axis else None,
        )

    def read(self, candidate: Candidate) -> Reading:
        """Read this row as the candidate describes, after checking it against any accelerometer in the row."""
        with np.errstate(all="ignore"):
            candidate = gravity.checked(self.fields, candidate)
        if candidate.form in ("wxyz", "xyzw"):
            reading = self._read_quaternion(candidate)
        elif candidate.form == "matrix":
            reading = self._read_matrix(candidate)
        else:
            reading = self._read_angles(candidate)
        return _with_candidate_notes(reading, candidate)

    def read_in_form(self, candidate: Candidate, form: str) -> Reading:
        """Read the candidate's numbers in another form. An angle that is named for an axis stays about that axis."""
        candidate = in_form(candidate, form)
        return _with_candidate_notes(self._read_angles(candidate), candidate)

    def _numbers_of(self, candidate: Candidate) -> list[Number]:
        factors = candidate.factors or [1] * len(candidate.columns)
        stated_size = self.text.stated_unusual_size if len(candidate.columns) == 3 else None
        return [
            self._number_with_unit(column, stated_size).times(Number(factor)) if factor else ZERO
            for column, factor in zip(candidate.columns, factors, strict=True)
        ]

    def _number_with_unit(self, column: int, stated_size: float | None) -> Number:
        """Return a column's number in its own unit, or else in its label's, or else in the one that the text states."""
        number, size = self.numbers[column], vocabulary.angle_size_in(self.fields[column].unit_words) or stated_size
        if size is None or number.radians is not None:
            return number
        return number.in_unit("rad") if size == 1 else number.times(Number(math.degrees(size))).in_unit("deg")

    def _read_quaternion(self, candidate: Candidate) -> Reading:
        numbers = self._numbers_of(candidate)
        if candidate.order_is_assumed:
            return readings.from_quaternion(numbers, candidate.form, candidate.note)
        form = candidate.form
        w_is_written_last = form == "wxyz" and candidate.columns[1] < candidate.columns[0] and numbers[1] is not ZERO
        if w_is_written_last:  # The reading reports the order in which the text gives the components.
            form, numbers = "xyzw", [*numbers[1:], numbers[0]]
        reading = readings.from_quaternion(numbers, form, is_labelled=True)
        return readings.offering(reading, [(other.title, self._read_quaternion(other)) for other in candidate.others])

    def _read_matrix(self, candidate: Candidate) -> Reading:
        reading = matrices.read_matrix(self._numbers_of(candidate), [3, 3, 3], "rows", may_scale=candidate.is_scaled)
        if not candidate.others:
            return reading
        _, transposed = reading.others[0]
        return replace(reading, others=((candidate.others[0].title, transposed),))

    def _read_angles(self, candidate: Candidate) -> Reading:
        def offering_conventions(reading: Reading, unit: AngleUnit) -> Reading:
            alternatives = [(other.title, self._read_in_unit(other, unit)) for other in candidate.others]
            return readings.offering(reading, alternatives)

        unit = self._unit_of(candidate)
        reading = self._read_in_unit(candidate, unit)
        # The unit and the convention may both be wrong, so the reading in the other unit offers the conventions too.
        others = tuple(
            (title, offering_conventions(other, _UNIT_OF_TITLE[title]) if title in _UNIT_OF_TITLE else other)
            for title, other in reading.others
        )
        return offering_conventions(replace(reading, others=others), AngleUnit(unit.degrees))

    def _read_in_unit(self, candidate: Candidate, unit: AngleUnit) -> Reading:
        numbers = self._numbers_of(candidate)
        if candidate.form == "axis-angle":
            return readings.from_angles("axis-angle", numbers[3:], unit, numbers[:3])
        rule_axes = candidate.rule.form.partition("-")[2] if candidate.rule else ""
        if len(rule_axes) == 1:
            return readings.from_euler("intrinsic", rule_axes, [each for each in numbers if each is not ZERO], unit)
        return readings.from_angles(candidate.form, numbers, unit)

    def _unit_of(self, candidate: Candidate) -> AngleUnit:
        numbers = [number for number in self._numbers_of(candidate) if number is not ZERO]
        labels = [label for column in candidate.columns for label in self.fields[column].labels]
        if candidate.rule and candidate.rule.unit:
            return units.unit_for_rule(self.text, candidate.rule, numbers, vocabulary.unit_in(labels))
        near = labels + self.text.words_beside(sorted(numbers, key=lambda number: number.start))
        return units.unit_for_form(self.text, self.detected, numbers, near, candidate.form)


def _with_candidate_notes(reading: Reading, candidate: Candidate) -> Reading:
    if candidate.inverse_note:
        reading = readings.offering_inverse(reading, candidate.inverse_note)
    if candidate.note and candidate.note not in reading.notes:
        reading = reading.noting(candidate.note)
    return reading.warning_that(candidate.warning) if candidate.warning else reading
