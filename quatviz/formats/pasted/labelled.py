"""Text whose numbers say what they are, one by one: x: …, 0.5j, yaw=…, R12, 90° about z."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from quatviz.core.errors import RotationError
from quatviz.formats.calculator import calculate
from quatviz.formats.forms import Reading, axis_length_note, reading_of
from quatviz.formats.pasted.scanning import ZERO, Number, Scanned, half_digit

_COMPONENT = re.compile(r"(?:.*[._]|q|quat|quaternion|rot|rotation|orientation|o)?([wxyz])")
_INDEXED = re.compile(r"(?:.*[._])?(?:q|quat|e)_?\[?([0-4])\]?")
_ENTRY = re.compile(r"(?:.*[._])?(?:[mrea]|mat)_?\[?([0-4])(?:\]\[|_)?([0-4])\]?")
_ANGLE_NAMES = {
    **{name: name for name in ("roll", "pitch", "yaw")},
    **{"heading": "yaw", "bank": "roll", "r": "roll", "p": "pitch", "y": "yaw"},
}
_AXIS_WORDS = r"\b(?:about|around|axis)\b|angle_?axis|axis_?angle"
_UNIT_TERM = re.compile(r"(?:[0-9.)] ?\*? ?|[-+] ?|^ ?)[ijk]\b(?! ?[:=])")


def read(scanned: Scanned) -> Reading | None:
    """A quaternion is preferred to a matrix, and a matrix to angles."""
    readers: tuple[Callable[[Scanned], Reading | None], ...] = (_components, _indexed, _sum_of_units, _entries, _basis)
    if not any(len(run.numbers) in (4, 9, 12, 16) for run in scanned.runs) or scanned.says(_AXIS_WORDS):
        readers += (_named_angles, _ordered_angles, _axis_and_angle)
    return next(filter(None, (reader(scanned) for reader in readers)), None)


def _windows(scanned: Scanned, name_of: Callable[[str], str | None], wanted: set[str]) -> Iterator[dict[str, Number]]:
    """Neighbouring numbers whose labels give each wanted name once."""
    names = [name_of(number.label) for number in scanned.numbers]
    for start in range(len(names) - len(wanted) + 1):
        if set(names[start : start + len(wanted)]) == wanted:
            yield {str(names[index]): scanned.numbers[index] for index in range(start, start + len(wanted))}


def _matching(pattern: re.Pattern[str]) -> Callable[[str], str | None]:
    return lambda label: "".join(match.groups()) if (match := pattern.fullmatch(label)) else None


def _from(form: str, found: Mapping[str, Number], order: Iterable[str]) -> Reading:
    numbers = [found[name] for name in order]
    return reading_of(form, [number.value for number in numbers], half_digit(numbers))


def _components(scanned: Scanned) -> Reading | None:
    def doubt(window: dict[str, Number]) -> tuple[int, int, bool]:
        """A position's x, y and z may stand right before w. A heading or another prefix then lies between."""
        first, *rest = window.values()
        breaks = sum(len(number.words) > 1 or "}" in number.gap or ")" in number.gap for number in rest)
        size = sum(number.value * number.value for number in window.values())
        return breaks, len({number.label[:-1] for number in (first, *rest)}), not abs(size - 1) < 0.05

    windows = list(_windows(scanned, _matching(_COMPONENT), set("wxyz")))
    if not windows:
        return None
    best = min(windows, key=doubt)
    several = len({id(window["w"]) for window in windows}) > 1
    reading = _from("xyzw" if next(iter(best)) == "x" else "wxyz", best, "xyzw" if next(iter(best)) == "x" else "wxyz")
    return reading.noting(*["The text holds several quaternions, and the first was taken."] * several)


def _indexed(scanned: Scanned) -> Reading | None:
    for order in ("0123", "1234"):
        for found in _windows(scanned, _matching(_INDEXED), set(order)):
            note = f"q{order[0]} was taken as w. If the scalar comes last, choose xyzw."
            return _from("wxyz", found, order).noting(note).or_else("as xyzw", _from("xyzw", found, order))
    return None


def _sum_of_units(scanned: Scanned) -> Reading | None:
    for found in _windows(scanned, {"real": "w", "i": "x", "j": "y", "k": "z"}.get, set("wxyz")):
        return _from("wxyz", found, "wxyz")
    for part in () if scanned.says(_AXIS_WORDS) else re.split(r"[\n=:]", scanned.text):
        if _UNIT_TERM.search(part):
            try:
                value = calculate(re.sub(r"^\s*[Qq]uaternion\w*", "", part).strip(" ;,"), {}).value
            except RotationError as error:
                if re.search(r"[0-9][ijk]\b|[-+] ?[ijk]$", part):
                    raise RotationError(f"in “{part.strip()[:40]}”: {error}") from None
            else:
                return reading_of("wxyz", value.wxyz.tolist(), half_digit(scanned.numbers))
    return None


def _entries(scanned: Scanned) -> Reading | None:
    found = {name: number for number in scanned.numbers if (name := _matching(_ENTRY)(number.label))}
    digits = "012" if "00" in found else "123"
    order = [row + column for row in digits for column in digits]
    return _from("matrix", found, order) if found.keys() >= set(order) else None


def _basis(scanned: Scanned) -> Reading | None:
    """X: (…), Y: (…), Z: (…) are the body's axes, so they are columns."""
    runs = [run.numbers for run in scanned.runs if len(run.numbers) == 3 and run.numbers[0].label in ("x", "y", "z")]
    if [run[0].label for run in runs] != ["x", "y", "z"]:
        return None
    numbers = [number for row in zip(*runs, strict=True) for number in row]
    return reading_of("matrix", [number.value for number in numbers], half_digit(numbers)).noting(
        "X, Y and Z were taken as the columns."
    )


def angles_reading(scanned: Scanned, form: str, numbers: list[Number], *, usually_degrees: bool = True) -> Reading:
    values, rounding, notes = scanned.angles(numbers, usually_degrees=usually_degrees)
    reading = reading_of(form, values, rounding).noting(*notes)
    if notes:
        degrees = "degrees" in notes[0]
        scale = 1.0 if degrees else np.pi / 180
        other = reading_of(form, [number.value * scale for number in numbers], half_digit(numbers) * scale)
        return reading.or_else("in radians" if degrees else "in degrees", other)
    return reading


def _named_angles(scanned: Scanned) -> Reading | None:
    def name_of(label: str) -> str | None:
        return _ANGLE_NAMES.get(re.sub(r"^.*\.|_?(?:deg|rad)\w*$", "", label))

    def named(number: Number) -> Number:
        """A unit may follow the name: roll (deg): 10."""
        words = number.words[:-1] if re.fullmatch(r"deg\w*|rad\w*", number.label) else number.words
        return Number(number.value, number.half_digit, number.radians, (*number.words, *words[-1:]), number.gap)

    scanned = Scanned(scanned.text, [named(number) for number in scanned.numbers], [], scanned.degrees)
    for found in _windows(scanned, {"phi1": "1", "phi": "2", "phi2": "3"}.get, set("123")):
        return angles_reading(scanned, "bunge", [found[name] for name in "123"])
    given = {name_of(number.label): number for number in scanned.numbers if len(number.label) > 1}
    if None in given or not given or len(given) != len(scanned.numbers):
        given = dict(next(_windows(scanned, name_of, {"roll", "pitch", "yaw"}), {}).items())
    if not given:
        return None
    roll, pitch, yaw = (given.get(name, ZERO) for name in ("roll", "pitch", "yaw"))
    notes = ["Roll, pitch and yaw were taken about the world’s x, y and z, in that order."]
    notes += ["The angles that were not given were taken as 0."] * (len(given) < 3)
    if scanned.left_handed_engine == "Unreal":
        roll, pitch = (Number(-n.value, n.half_digit, n.radians and -n.radians, n.words, n.gap) for n in (roll, pitch))
        notes.append("Unreal counts roll and pitch the other way, so their signs were changed.")
    return angles_reading(scanned, "rpy", [roll, pitch, yaw]).noting(*notes)


def _ordered_angles(scanned: Scanned) -> Reading | None:
    """Angles named x, y and z, with an order beside them. three.js turns about the body's axes, Blender the world's."""
    order = re.search(r"(_?)order\W{1,6}([XYZ]{3})\b", scanned.text)
    found = next(_windows(scanned, _matching(_COMPONENT), set("xyz")), None)
    if not (order and found and len(set(order[2])) == 3):
        return None
    axes, kind = order[2].lower(), "intrinsic" if order[1] else "extrinsic"
    reading = angles_reading(scanned, f"{kind}-{axes}", [found[axis] for axis in axes], usually_degrees=False)
    return reading.noting(f"The order {order[2]} was taken as {kind}.")


def _axis_and_angle(scanned: Scanned) -> Reading | None:
    if not scanned.says(_AXIS_WORDS):
        return None
    numbers = scanned.numbers
    letter = re.search(
        r"(?:about|around|axis)(?: the|[ :=]){1,8}([-+]?)([xyzijk])\b(?! ?[-+] ?[xyzijk]\b)", scanned.text, re.I
    )
    if scanned.says(r"\bthen\b"):
        raise RotationError("this is several turns in a row: give one, or multiply them in the calculator")
    if len(numbers) == 1 and letter:
        sign = 1 if letter[1] in ("", "+") else -1
        angle, axis = numbers[0], [sign * float(letter[2].lower() in names) for names in ("xi", "yj", "zk")]
    elif len(numbers) == 4:
        last = numbers[3].radians is not None or not {"angle", "theta", "by"}.isdisjoint(numbers[3].words)
        last = last or scanned.says("axis_?angle")
        first = not last and (numbers[0].radians is not None or numbers[1].words or "angle" in numbers[0].label[:5])
        angle, axis = numbers[0 if first else 3], [number.value for number in (numbers[1:] if first else numbers[:3])]
    else:
        return None
    return axis_angle_reading(scanned, axis, angle, half_digit([number for number in numbers if number is not angle]))


def axis_angle_reading(scanned: Scanned, axis: list[float], angle: Number, axis_rounding: float) -> Reading:
    # Libraries count in radians, except Unity. People count in degrees.
    in_code = scanned.says(r"(?-i:[aA]ngleAxis|AxisAngle|Quaternion\(\()") and not scanned.says(
        r"Quaternion\.AngleAxis"
    )
    (radians,), rounding, notes = scanned.angles([angle], usually_degrees=not in_code)
    reading = reading_of("axis-angle", [*axis, radians], max(rounding, axis_rounding)).noting(
        *notes, *axis_length_note(axis)
    )
    if scanned.says(r"(?<!counter)(?<!anti)(?<!counter[ -])(?<!anti[ -])clockwise|\bCW\b"):
        raise RotationError("“clockwise” depends on where you look from: give a signed angle, by the right-hand rule")
    return (
        reading.or_else("in radians", reading_of("axis-angle", [*axis, angle.value]))
        if notes and "degrees" in notes[0]
        else reading
    )
