"""Warning about the parts of a text that may change its rotation, and that the reading did not apply.

No table knows every tool. An inverse, a function around a number, a factor beside the rotation or a plain word
may each change what the numbers mean, so the user is told about them.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from quatviz.core.errors import RotationError
from quatviz.formats.forms import Reading
from quatviz.reading.meaning import unused_words, vocabulary
from quatviz.reading.paste import readings
from quatviz.reading.paste.parsed_text import ParsedText
from quatviz.reading.paste.rotation_match import RotationMatch
from quatviz.reading.paste.tokens import Number, starts_of

_FACTOR_BEFORE = r"([A-Za-z_][\w.]{0,40})(?:\(\))? ?(?:\*=?|@) ?(?:new )?[\w.:]{0,60} ?[(\[][^=]{0,80}=?[^=]{0,9}$"
_FACTOR_OR_POWER_AFTER = r"[)\]] ?(?:[*@] ?([A-Za-z_][\w.]{0,40})|(\*\*|\^)(?! ?\(?(?:-1|T)\b))"
_TERM_AFTER = r"[)\]] ?[-+] ?([A-Za-z_][\w.]{0,40}) ?[;)]"
_ROTATE_BEFORE = r"\brotate\([\w:.]{0,9}(?:quat|mat4)[({]$"
_ANGLE_AND_AXIS_AFTER = r"[)}], ?[^,(\[{]{0,40}(?:\([^,]{0,40}\))?,"
_TURNING_CALL = (
    r"(?i)rotate|rot(?:ation)?_?[xyz]$|(?:append|prepend|add)\w{0,9}rotation|\b(?:plus|minus|times|div|pow(?:f|er)?)$"
)
_REORDERING = r"\b(?:roll|circshift|flip(?:lr|ud)?|reversed)\([\w(]{0,9}[(\[]|[)\]]\[(?:::-1|\[[0-3],)"
_INVERSE_BEFORE = r"~[\w.:]{1,60}[(\[]"
_INVERSE_AFTER = r"[)\]](?:\.[TI]\b|\.(?:t|unaryMinus)\(\)|\.?'(?= ?;? ?$)| ?(?:\*\*|\^) ?[({]?(?:-1|T)\b)"


def with_warnings(text: ParsedText, reading: Reading, matches: list[RotationMatch]) -> Reading:
    """Return the reading with a warning about anything that it ignored. `matches` are those that it was made from."""
    if not text.words and not re.search(r"['^]|\*\*", text.text):
        return reading
    numbers = sorted((number for match in matches for number in match.numbers), key=lambda number: number.start)
    line_before = text.text_before(numbers[0]).rpartition("\n")[2][-200:]
    line_after = text.text[numbers[-1].end :].partition("\n")[0][:200]
    reading = reading.noting(*unused_word_notes(text, numbers, "" if matches[0].likely_tool else reading.form))
    if note := _inverse_note(text, line_before, line_after):
        reading = readings.offering_inverse(reading, note)
    warnings = [
        *_unknown_functions(text, matches),
        *_ignored_arithmetic(text, line_before, line_after),
        *_skipped_factors(text, matches),
        *_ignored_turns(text, numbers),
    ]
    return reading.warning_that(warnings[0]) if warnings else reading


def unused_word_notes(text: ParsedText, numbers: list[Number], form: str) -> list[str]:
    """Return a note on the unused words on the lines of these numbers, and in the titles and comments next to them."""
    used = {word for tool in text.detected.tools for word in " ".join([tool.name, *tool.words]).lower().split()}
    # An inverse has a note of its own, and a unit is applied if it is in a number's label.
    used |= {word for word in text.keywords if word == "passive" or vocabulary.INVERSE_WORD.search(word)}
    for field, _ in text.labelled:
        used |= set(filter(vocabulary.is_unusual_unit, field.unit_words.split()))
    lines = text.lines_around(numbers)
    if text.stated_unusual_size:  # It is applied to labelled angles. For any others it is named, wherever it stands.
        stated_units = list(filter(vocabulary.is_unusual_unit, text.words))
        if starts_of(numbers) <= starts_of(number for _, number in text.labelled):
            used |= {word.lower() for word in stated_units}
        lines += stated_units
    if form == "matrix" and vocabulary.matrix_layout_in(text.words):
        used |= {"col", "major", "from"}
    if form in ("", "wxyz", "xyzw") and vocabulary.order_in(text.words):
        used |= {"first", "last"}
    return unused_words.notes_on(lines, form, used)


def refuse_later_changes(text: ParsedText, match: RotationMatch) -> None:
    """Refuse code that gives the rotation a name and then changes it, as in `Quaterniond q(…); q.x() = 0;`."""
    end = max(number.end for number in match.numbers)
    if text.words_between(end, len(text.text)):
        from quatviz.reading.paste import variables

        variables.refuse_changes(text.text_before(match.first_number), text.text[end:])


def refuse_directions(text: ParsedText, match: RotationMatch) -> None:
    """Refuse numbers that are only the directions given to a call such as `LookRotation`."""
    for group in text.groups:
        for name in (call.words[-1] for call in group.function_calls):
            if vocabulary.TAKES_DIRECTIONS.search(name) and starts_of(match.numbers) <= starts_of(group.numbers):
                raise RotationError(f"“{name[:40]}(…)” works a rotation out from directions: paste its result instead")


def _inverse_note(text: ParsedText, line_before: str, line_after: str) -> str:
    # MATLAB's transpose is an apostrophe, so one that closes a string does not count.
    is_in_string = line_before.count("'") % 2 == 1
    has_inverse_sign = re.search(_INVERSE_BEFORE, line_before) or (
        not is_in_string and re.search(_INVERSE_AFTER, line_after)
    )
    transposes_a_variable = ".T" in text.text and re.search(r"\w\.T\b(?! ?[=:])", text.text)
    if has_inverse_sign or transposes_a_variable or any(map(vocabulary.INVERSE_WORD.search, text.keywords)):
        return "The text mentions an inverse or a transpose, which was not applied."
    if "passive" in text.keywords or {"left", "handed"} <= text.keywords:
        return "The text mentions a passive or left-handed rotation. It was read as active, by the right-hand rule."
    return ""


def _unknown_functions(text: ParsedText, matches: list[RotationMatch]) -> Iterator[str]:
    """Yield a warning for each unknown function around one of the rotation's numbers, as in `yaw = wrap(0.5)`."""
    used = {number for match in matches if len(match.numbers) > 1 or match.is_labelled for number in match.numbers}
    for group in text.groups:
        is_one_plain_number = len(group.numbers) == 1 and group.numbers[0].radians is None
        if is_one_plain_number and group.numbers[0] in used and (group.parent or group.is_labelled):
            for name in (call.words[-1] for call in group.function_calls):
                if not vocabulary.is_wrapper_call(name):
                    yield f"The function “{name[:40]}(…)” is not known, so the number in it was used unchanged."


def _skipped_factors(text: ParsedText, factors: list[RotationMatch]) -> Iterator[str]:
    """Yield a warning for each unknown factor between two known ones, as in `rotx(10) * mount * rotz(20)`."""
    for left, right in pairwise(factors):
        between = text.text[max(number.end for number in left.numbers) : right.first_number.start]
        for name in re.findall(r"[*@]\s*([A-Za-z_][\w.:]{0,40})", between)[:-1]:
            if "translat" not in name.lower():
                yield f"The text multiplies the rotation by “{name}”, which was left out."


def _ignored_turns(text: ParsedText, used: list[Number]) -> Iterator[str]:
    """Yield a warning for each call that turns something by numbers that were not used, as `r.DoRotZ(0.5)` does."""
    for group in text.groups:
        for name in (call.words[-1] for call in group.function_calls):
            is_turn = re.search(_TURNING_CALL, name) and not text.is_commented_out(group.numbers[0])
            if is_turn and not starts_of(group.numbers) <= starts_of(used):
                yield f"The text also calls “{name[:40]}(…)”, which was not applied."


def _ignored_arithmetic(text: ParsedText, line_before: str, line_after: str) -> Iterator[str]:
    if operation := re.search(_FACTOR_BEFORE, line_before) or re.search(_FACTOR_OR_POWER_AFTER, line_after):
        factor = operation[1]
        if not factor:
            yield "The text raises the rotation to a power, which was not applied."
        elif factor != "pi":
            yield f"The text multiplies the rotation by “{factor}”, which was left out."
    if term := re.search(_TERM_AFTER, line_after):
        yield f"The text adds or subtracts “{term[1]}”, which was left out."
    called = re.findall(r"(\w+) ?\(", f"{line_before} {line_after}".lower())
    is_turned_further = re.search(_ROTATE_BEFORE, line_before) and re.match(_ANGLE_AND_AXIS_AFTER, line_after)
    if is_turned_further or any(map(vocabulary.MULTIPLICATION_WORD.search, called)):
        yield "The text multiplies the rotation by another, which was left out."
    if re.search(_REORDERING, f"{line_before}{line_after}"):
        yield "The text puts the numbers in another order, which was not applied."
    functions = {word.rpartition(".")[2].lower() for word in text.words}
    if "(" in line_before and functions & vocabulary.INTERPOLATION_WORDS:
        yield "The text blends this rotation with another, which was not applied."
