"""Matching lists of numbers that no label or tool explains, by their length and by the words beside them."""

from collections.abc import Iterator
from functools import partial
from typing import NoReturn

from quatviz.formats.forms import Ambiguous, Reading
from quatviz.reading.meaning import vocabulary
from quatviz.reading.meaning.quaternion_order import infer_order
from quatviz.reading.meaning.rank import Rank
from quatviz.reading.meaning.tools import MATRIX_COUNTS
from quatviz.reading.paste import matrices, named_form, poses, readings, units
from quatviz.reading.paste.needs_form import NeedsForm
from quatviz.reading.paste.parsed_text import NumberGroup, ParsedText
from quatviz.reading.paste.rotation_match import RotationMatch
from quatviz.reading.paste.tokens import Number, starts_of

_MAX_LIST_LENGTH = 40
_STRICT_MATRIX_TOLERANCE = 2e-3
_USUAL_AXES = "Roll, pitch and yaw were taken about the world’s x, y and z, in that order."


def find_matches(text: ParsedText) -> Iterator[RotationMatch]:
    """Yield a match for each list. Its inner lists and its rows are tried only if it is no rotation as a whole."""
    pending = [text.root]
    while pending:
        group = pending.pop()
        if group.has_header or not group.numbers:
            continue
        if group.is_list and (whole := _match_list(text, group, _without_prefix(text, group))):
            yield whole
            if whole.rank <= Rank.UNNAMED or not _may_hold_several_rotations(text, group):
                continue
        pending += group.subgroups
        rows = text.rows(group.own_numbers, "\n;[(")
        if group.subgroups or len(rows) > 1:
            for row in rows:
                match = _match_list(text, group, row)
                if match and (match.rank <= Rank.NEEDS_FORM or group.subgroups):
                    yield match
    yield from _matrices_among_columns(text)


def _matrices_among_columns(text: ParsedText) -> Iterator[RotationMatch]:
    """Match an accurate rotation matrix on three lines whose other columns hold names or indices."""
    other_groups = (group for group in text.groups if group.role == vocabulary.OTHER)
    excluded = starts_of(number for group in other_groups for number in group.own_numbers)
    lines = text.rows([number for number in text.numbers if number.start not in excluded], "\n")
    for first, second, third in zip(lines, lines[1:], lines[2:], strict=False):
        if len(first) == len(second) == len(third) <= 8:
            column_ranges = (slice(start, start + 3) for start in range(len(first) - 2))
            blocks = (first[columns] + second[columns] + third[columns] for columns in column_ranges)
            rotations = [block for block in blocks if matrices.looks_like_matrix(block, _STRICT_MATRIX_TOLERANCE)]
            if len(rotations) == 1:
                yield RotationMatch(Rank.PARTIAL, rotations[0], partial(named_form.read, text, "matrix", rotations[0]))


def _may_hold_several_rotations(text: ParsedText, group: NumberGroup) -> bool:
    """Return whether a group's rows may be rotations. The rows of a bad matrix count only if each has norm 1."""
    if len(group.numbers) not in MATRIX_COUNTS:
        return True
    rows = text.rows(group.numbers)
    return len(rows) > 1 and all(len(row) == 4 and readings.has_unit_norm(row) for row in rows)


def _without_prefix(text: ParsedText, group: NumberGroup) -> list[Number]:
    """Return a group's numbers without a leading time or index, and with a leading factor multiplied in."""
    first, *rest = group.numbers
    if len(rest) in (4, *MATRIX_COUNTS) and group.label.lower() in vocabulary.TIMES:
        return rest
    gap = text.text[first.end : rest[0].start] if rest else ""
    is_fraction_before_matrix = len(rest) == 9 and "/" in text.text[first.start : first.end]
    if "\n" in gap and (gap.strip(" ").startswith("*") or is_fraction_before_matrix):
        return [number.times(first) for number in rest]
    if matrices.looks_like_matrix(rest, _STRICT_MATRIX_TOLERANCE):
        return rest
    return group.numbers


def _match_list(text: ParsedText, group: NumberGroup, numbers: list[Number]) -> RotationMatch | None:
    count = len(numbers)
    is_whole_text = count == len(text.numbers)
    is_called_something_else = group.role in vocabulary.NOT_ROTATION
    if is_whole_text and count == 4 and is_called_something_else and readings.has_convincing_unit_norm(numbers):
        return RotationMatch(Rank.DOUBTFUL, numbers, partial(_read_unordered_quaternion, text, numbers, []))
    if not 3 <= count <= _MAX_LIST_LENGTH or group.role == vocabulary.OTHER:
        return None
    if count == 3:
        return _match_three(text, group, numbers)
    if count == 4:
        return _match_four(text, group, numbers)
    if count in MATRIX_COUNTS:
        is_homogeneous = count == 16 and _has_homogeneous_edge(numbers)
        if count == 16 and not is_homogeneous and _may_hold_several_rotations(text, group):
            return None
        read_matrix = partial(named_form.read, text, "matrix", numbers)
        if matrices.looks_like_matrix(numbers):
            return RotationMatch(Rank.MATRIX, numbers, read_matrix)
        if len(text.rows(numbers)) > 1 or not poses.quaternion_starts(numbers):
            is_meant_as_matrix = is_whole_text or is_homogeneous or group.role == vocabulary.ROTATION
            return RotationMatch(Rank.DOUBTFUL, numbers, read_matrix) if is_meant_as_matrix else None
    is_one_record = count < 8 or len(text.rows(numbers, "\n")) <= 2  # A long line may have been wrapped once.
    if count == 6 or (count == 7 and is_whole_text) or (is_one_record and poses.quaternion_starts(numbers)):
        return RotationMatch(Rank.POSE, numbers, partial(poses.read, text, numbers))
    return None


def _has_homogeneous_edge(numbers: list[Number]) -> bool:
    """Return whether the last row or the last column of a 4×4 matrix is 0 0 0 1."""
    return any([number.value for number in edge] == [0, 0, 0, 1] for edge in (numbers[12:], numbers[3::4]))


def _match_four(text: ParsedText, group: NumberGroup, numbers: list[Number]) -> RotationMatch | None:
    """Match four numbers as a quaternion, or as an axis and an angle."""
    is_called_rotation = group.role == vocabulary.ROTATION
    has_quaternion_norm = readings.looks_like_quaternion(numbers)
    if group.own_role == vocabulary.POSITION or (group.role == vocabulary.POSITION and not has_quaternion_norm):
        return None
    angle_indices = [index for index, number in enumerate(numbers) if number.radians is not None]
    if angle_indices == [3] and vocabulary.form_in(group.names) not in ("", "rotvec"):
        return _match_three(text, group, numbers[:3])  # The last is a remark, as in `rpy: [0, 0, 1.57]  # 90°`.
    if angle_indices in ([0], [3]):
        angle, axis = numbers[angle_indices[0]], [number for number in numbers if number.radians is None]
        read = partial(readings.from_angles, "axis-angle", [angle], units.RADIANS, axis)
        return RotationMatch(Rank.IN_WORDS, numbers, read)
    if any(number.unit for number in numbers):
        return None

    read_quaternion = partial(_read_unordered_quaternion, text, numbers, group.path())
    if has_quaternion_norm:
        if group.shape == (1, 3):
            read_quaternion = partial(readings.from_quaternion, numbers, "wxyz")
        elif group.shape == (3, 1):
            note = "The number that stands apart was taken as w."
            read_quaternion = partial(readings.from_quaternion, numbers, "xyzw", note)
        return RotationMatch(Rank.QUATERNION if is_called_rotation else Rank.UNNAMED, numbers, read_quaternion)
    if not is_called_rotation and len(text.numbers) != 4:
        return None
    if is_called_rotation and readings.has_convincing_unit_norm(numbers[:3]):
        return RotationMatch(Rank.IN_WORDS, numbers, partial(_read_axis_then_angle, text, numbers))
    labels = [word for node in group.nodes if node.kind == "label" for word in node.words]
    has_other_name = not is_called_rotation and not vocabulary.is_generic_name(labels)
    if has_other_name or group.shape in ((1, 3), (3, 1)):
        return RotationMatch(Rank.DOUBTFUL, numbers, partial(_refuse_four, numbers))
    return RotationMatch(Rank.DOUBTFUL, numbers, read_quaternion)


def _read_unordered_quaternion(text: ParsedText, numbers: list[Number], labels: list[str]) -> Reading:
    """Read four numbers whose order is not fixed by a call, or by a label on each."""
    if order := vocabulary.order_in(text.words_beside(numbers)):
        return readings.from_quaternion(numbers, order)
    order, note = infer_order(labels, text.words, text.detected)
    if not order:
        order, note = "wxyz", readings.ORDER_NOT_GIVEN
    return readings.from_quaternion(numbers, order, note)


def _read_axis_then_angle(text: ParsedText, numbers: list[Number]) -> Reading:
    axis, angle = numbers[:3], numbers[3:]
    default = "rad" if units.may_be_radians(angle) else "deg"
    unit = units.infer_unit(text, text.detected, angle, text.words_beside(numbers), default)
    reading = readings.from_angles("axis-angle", angle, unit, axis)
    reading = readings.offering(reading, readings.quaternion_alternatives(numbers))
    return reading.noting("The first three numbers have norm 1, so they were taken as an axis.")


def _refuse_four(numbers: list[Number]) -> NoReturn:
    raise Ambiguous(
        f"these 4 numbers have norm {readings.norm_of(numbers):.4g}, and nothing says that they are a quaternion: "
        "name the form, such as wxyz, xyzw or axis-angle",
        [*readings.axis_angle_alternatives(numbers), *readings.quaternion_alternatives(numbers)],
    )


def _match_three(text: ParsedText, group: NumberGroup, numbers: list[Number]) -> RotationMatch | None:
    """Match three numbers as Euler angles or a rotation vector. Only words in the text, or the user, can say which."""
    if group.role == vocabulary.POSITION or any(number.unit == "other" for number in numbers):
        return None
    form = vocabulary.form_in(group.names) or vocabulary.form_in(text.words_beside(numbers))
    if not form and len(text.numbers) == 3:
        form = vocabulary.form_in(text.words)
    if not form:
        rank = Rank.NEEDS_FORM if group.role == vocabulary.ROTATION else Rank.VECTOR
        axes = text.axes_of(numbers)
        in_xyz_order = [numbers[axes.index(axis)] for axis in "xyz"] if axes else numbers
        return RotationMatch(rank, numbers, partial(NeedsForm.refuse, in_xyz_order, by_axis=bool(axes)))
    is_roll_pitch_yaw = form in ("rpy", "intrinsic-zyx") and "intrinsic" not in text.keywords
    if is_roll_pitch_yaw and text.detected.agreed_on("roll_pitch_yaw"):
        from quatviz.reading.paste import labelled_numbers

        names = ("roll", "pitch", "yaw") if form == "rpy" else ("yaw", "pitch", "roll")
        return labelled_numbers.match_with_names(text, names, numbers)._replace(is_labelled=False)
    notes = [_USUAL_AXES] if is_roll_pitch_yaw else []
    return RotationMatch(Rank.ANGLES, numbers, lambda: named_form.read(text, form, numbers).noting(*notes))
