"""Lists of numbers, read by how many they are and by the words in front of them."""

import re

import numpy as np

from quatviz.core.errors import RotationError
from quatviz.formats.forms import COUNTS, EULER_FORMS, Reading, form_in_words, reading_of
from quatviz.formats.pasted.labelled import angles_reading, axis_angle_reading
from quatviz.formats.pasted.scanning import ZERO, Number, Run, Scanned, half_digit

_MATRIX_COUNTS = (9, 12, 16)
_SPACER = r"[ ,]{0,2}q?"
_SCALAR_FIRST = rf"\bq?w{_SPACER}x{_SPACER}y{_SPACER}z\b|_wxyz|scalar.first(?! ?= ?False)"
_SCALAR_LAST = rf"\bq?x{_SPACER}y{_SPACER}z{_SPACER}w\b|_xyzw|scalar.last"
# Constructors and printouts whose order is fixed by their library.
_KNOWN_LAST = r"in Quaternion|from_quat|as_quat|THREE\.|tf2?::|coeffs|new Quaternion\(|FQuat|unity"
_KNOWN_FIRST = r"Quaternion[df]\b|glm::|\b[df]?quat\([^{}]{1,40}\{|(?-i:quaternion\()|Quaternion\(\("
_COLUMN_MAJOR = r"\b[df]?mat[34](?:x[34])?\b|elements|column.major|\bBasis\((?:\(|Vector)"


class NeedsForm(RotationError):
    """Three numbers that do not say what they are."""

    def __init__(self, numbers: list[Number]) -> None:
        super().__init__(
            "3 numbers could be Euler angles in any convention, or a rotation vector: "
            "name the form, such as rpy, bunge, intrinsic-zyx or rotvec"
        )
        self.values = [number.value for number in numbers]
        self.half_digit = half_digit(numbers)


def read(scanned: Scanned, form: str | None) -> Reading:
    if form is None and (few := _few_euler_angles(scanned)):
        return few
    run = _choose(scanned, form)
    numbers, count = run.numbers, len(run.numbers)
    left_out = len(scanned.numbers) - count
    notes = [f"{left_out} other number{'s were' if left_out > 1 else ' was'} left out."] * bool(left_out)
    if count in _MATRIX_COUNTS:
        return _matrix(scanned, numbers).noting(*notes)
    if count == 3:
        return _three(scanned, run, form).noting(*notes)
    with_unit = [index for index in (0, 3) if numbers[index].radians is not None]
    axis_in_brackets = scanned.says(r"Quaternion\(\(") and ")" in numbers[3].gap
    if form == "axis-angle" or (form is None and (with_unit or axis_in_brackets)):
        angle, axis = (numbers[0], numbers[1:]) if with_unit == [0] else (numbers[3], numbers[:3])
        return axis_angle_reading(scanned, [number.value for number in axis], angle, half_digit(axis)).noting(*notes)
    return _quaternion(scanned, numbers, form).noting(*notes)


def _few_euler_angles(scanned: Scanned) -> Reading | None:
    """SciPy's from_euler also takes one axis or two. The missing turns are 0."""
    call = re.search(r"from_euler\(\W{1,8}([xyz]{1,2}|[XYZ]{1,2})\W", scanned.text)
    if not call or len(scanned.numbers) != len(call[1]) or len(set(call[1])) != len(call[1]):
        return None
    axes, zeros = "".join(dict.fromkeys(f"{call[1].lower()}xyz")), [ZERO] * (3 - len(call[1]))
    form = f"{'intrinsic' if call[1].isupper() else 'extrinsic'}-{axes}"
    return angles_reading(scanned, form, [*scanned.numbers, *zeros], usually_degrees=False)


def _choose(scanned: Scanned, form: str | None) -> Run:
    if not scanned.numbers:
        raise RotationError("there is no rotation in this text: it holds no numbers")
    counts = (4, *_MATRIX_COUNTS, 3) if form is None else _MATRIX_COUNTS if form == "matrix" else (COUNTS[form],)
    runs = scanned.runs
    if len(runs) > 1 and len({re.sub(r"[^a-z]", "", run.context.split(" ")[-1]) for run in runs}) == 1:
        runs = [Run([number for run in runs for number in run.numbers])]  # each wrapped alike: Vector(…), Vector(…)
    elif form and len(scanned.numbers) in counts:
        runs = [Run(scanned.numbers)]
    for count in counts:
        if fitting := [run for run in runs if len(run.numbers) == count]:
            return max(fitting, key=lambda run: bool(re.search(r"quat|rot|orient", run.context)))
    if not runs:
        raise RotationError("there is no rotation in this text: its numbers are labelled as something else")
    found = f"{len(scanned.numbers):,} number{'s' * (len(scanned.numbers) != 1)}"
    if form:
        raise RotationError(f"found {found}, and {form_in_words(form)} takes {COUNTS[form]}")
    found += ", but no list of the right length" * (len(runs) > 1)
    raise RotationError(f"found {found}: a rotation has 4 (a quaternion), 9, 12 or 16 (a matrix) or 3 (angles)")


def _quaternion(scanned: Scanned, numbers: list[Number], form: str | None) -> Reading:
    def as_form(order: str) -> Reading:
        return reading_of(order, [number.value for number in numbers], half_digit(numbers))

    hints = ((_SCALAR_FIRST, "wxyz"), (_SCALAR_LAST, "xyzw"), (_KNOWN_LAST, "xyzw"), (_KNOWN_FIRST, "wxyz"))
    if order := form or next((order for pattern, order in hints if scanned.says(pattern)), None):
        return as_form(order)
    note = "The order was not given, so it was taken as wxyz. SciPy, ROS and Unity print xyzw."
    return as_form("wxyz").noting(note).or_else("as xyzw", as_form("xyzw"))


def _matrix(scanned: Scanned, numbers: list[Number]) -> Reading:
    values = np.array([number.value for number in numbers])
    grid, by_columns, notes = values.reshape(-1, 3 if len(values) == 9 else 4), scanned.says(_COLUMN_MAJOR), []
    in_rows = [index for index, number in enumerate(numbers) if index and re.search(r"[\n;\])}]", number.gap)]
    if len(values) == 12 and in_rows == [3, 6, 9]:
        grid = values.reshape(4, 3)
    certain = by_columns
    if len(values) == 16 and np.isfinite(values).all():
        empty_row, empty_column = (bool(np.abs(edge - (0, 0, 0, 1)).max() < 1e-3) for edge in (grid[3], grid[:, 3]))
        if not (empty_row or empty_column):
            raise RotationError("16 numbers, but not a pose: neither its last row nor its last column is 0 0 0 1")
        # The translation shows which way it is written. Without one, a flat list is OpenGL's, by columns.
        by_columns = (by_columns or not in_rows) if empty_row == empty_column else empty_column
        certain = certain or empty_row != empty_column
    if len(values) > 9:
        notes.append("The translation was dropped.")
    if by_columns or not certain:
        notes.append(f"The matrix was read by {'columns' if by_columns else 'rows'}.")
    rows = grid[:3, :3].T if by_columns else grid[:3, :3]
    reading, other = (reading_of("matrix", each.ravel().tolist(), half_digit(numbers)) for each in (rows, rows.T))
    return reading.noting(*notes).or_else("by rows" if by_columns else "by columns", other)


def _three(scanned: Scanned, run: Run, form: str | None) -> Reading:
    # SciPy's from_euler takes capitals for intrinsic, and it and URDF count in radians.
    call = re.search(r"from_euler\(\W{1,8}([xyz]{3}|[XYZ]{3})\W", scanned.text)
    in_words = re.search(r"(intrinsic|extrinsic)[ _-]([xyz]{3})", scanned.text.lower())
    order = re.search(r"Euler\(.{1,200}['\"]([XYZ]{3})['\"]", scanned.text)
    if form is None and order and len(set(order[1])) == 3:  # the angles are listed as x, y, z whatever the order
        form = f"{'intrinsic' if scanned.says('THREE') else 'extrinsic'}-{order[1].lower()}"
        return angles_reading(
            scanned, form, [run.numbers["XYZ".index(axis)] for axis in order[1]], usually_degrees=False
        )
    if form is None and call:
        form = f"{'intrinsic' if call[1].isupper() else 'extrinsic'}-{call[1].lower()}"
    elif form is None and in_words:
        form = f"{in_words[1]}-{in_words[2]}"
    hints = (
        (r"rotvec|rotation.vector|rvec|rodrigues", "rotvec"),
        (r"rpy|roll\W{1,3}pitch\W{1,3}yaw", "rpy"),
        (r"\bypr\b|yaw\W{1,3}pitch\W{1,3}roll", "intrinsic-zyx"),
        (r"bunge", "bunge"),
    )
    form = form or next((name for pattern, name in hints if scanned.says(pattern)), None)
    if form not in (*EULER_FORMS, "rotvec") or form is None:
        raise NeedsForm(run.numbers)
    usually_degrees = not (form == "rotvec" or call or scanned.says(r"rpy ?= ?[\"']|setRPY"))
    return angles_reading(scanned, form, run.numbers, usually_degrees=usually_degrees)
