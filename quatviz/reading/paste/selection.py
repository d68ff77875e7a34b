"""Collecting every rotation that a parsed text may hold, and selecting the one that is meant.

Each matcher is imported only for a text in which it could find something, which keeps a short command quick.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from quatviz.core.bulk_angles import misorientation_angles
from quatviz.core.errors import RotationError
from quatviz.formats.forms import COUNTS, EULER_FORMS, Reading, form_in_words
from quatviz.reading.meaning import vocabulary
from quatviz.reading.meaning.rank import Rank
from quatviz.reading.meaning.tools import MATRIX_COUNTS
from quatviz.reading.paste import bare_lists, ignored_operations, named_form, poses, products
from quatviz.reading.paste.parsed_text import ParsedText
from quatviz.reading.paste.rotation_match import SEVERAL_TURNS, RotationMatch
from quatviz.reading.paste.tokens import starts_of

_Matcher = Callable[[ParsedText], Iterator[RotationMatch]]
_LEFT_HANDED = "{} is left-handed. The numbers were not converted, so the rotation is shown as its mirror image."
_OTHERS_LEFT_OUT = "The other numbers were left out."
_ORDINALS = ("second", "third", "fourth")
_AGREEMENT_RADIANS = 0.03


def select_reading(text: ParsedText, form: str | None) -> Reading:
    """Return the best rotation in a parsed text, with its notes and the other ways to read it."""
    matches = _all_matches(text)
    if text.detected.rules:
        from quatviz.reading.paste import call_checks

        call_checks.refuse_unmatched_calls(text, matches)
    if form and (reading := _read_in_named_form(text, matches, form)):
        unused = ignored_operations.unused_word_notes(text, text.numbers, form) if text.words else []
        return _with_notes(reading, [*text.notes, *unused])
    if not matches:
        raise _no_rotation_error(text, form)
    best = matches[0]
    has_own_form = best.is_labelled or best.tool
    if form and not has_own_form:
        raise _no_rotation_error(text, form)
    if len(best.numbers) == 3 and (name := vocabulary.unsupported_vector_in(text.words_beside(best.numbers))):
        raise RotationError(f"the text holds {name}, which cannot be read: paste a quaternion or a matrix instead")
    ignored_operations.refuse_directions(text, best)
    ignored_operations.refuse_later_changes(text, best)

    factors = products.factors_in(text, matches)
    reading = products.multiply(factors) if factors else _read_best(matches)
    left_out = len(text.numbers) - len(best.numbers)
    if form:
        reading = _noting_unused_form(reading, form)
    elif left_out and not has_own_form and len(matches) == 1:
        subject = "1 other number was" if left_out == 1 else f"{left_out} other numbers were"
        reading = reading.noting(f"{subject} left out.")
    reading = ignored_operations.with_warnings(text, reading, factors or [best])

    tools = [best.tool] if best.tool else text.detected.tools
    handedness_notes = [_LEFT_HANDED.format(tool.name) for tool in tools if tool.left_handed]
    return _with_notes(reading, [*text.notes, *handedness_notes[:1]])


def select_from_table(matches: list[RotationMatch], form: str | None) -> Reading:
    """Return the best of the matches in the first rows of a pasted table."""
    matches = sorted(matches, key=lambda match: match.rank)
    if form and COUNTS[form] == 3 and matches[0].read_by_axis:
        matches = [match._replace(read=partial(match.read_by_axis, form)) for match in matches if match.read_by_axis]
    elif form and not matches[0].is_labelled:
        raise RotationError(f"the table’s columns do not hold {form_in_words(form)}: name another form")
    reading = _read_best(matches)
    return _noting_unused_form(reading, form) if form else reading


def has_tool_call(text: ParsedText) -> bool:
    """Return whether a rule in the table of tools explains some of the text's numbers."""
    from quatviz.reading.paste import tool_calls

    return any(tool_calls.find_matches(text))


def readings_agree(first: Reading, second: Reading, tolerance: float = _AGREEMENT_RADIANS) -> bool:
    """Return whether two readings differ by less than the tolerance, which is in radians."""
    return bool(misorientation_angles(first.quaternion, second.quaternion) < tolerance)


def _matchers(text: ParsedText) -> Iterator[_Matcher]:
    """Yield the matchers that apply to a text, from the most specific to the least."""
    if text.detected.rules:
        from quatviz.reading.paste import tool_calls

        yield tool_calls.find_matches
    if text.words:
        from quatviz.reading.paste import handwritten

        yield handwritten.find_matches
    if text.labelled:
        from quatviz.reading.paste import labelled_numbers

        yield labelled_numbers.find_matches
    if any(group.names for group in text.groups[1:]):
        from quatviz.reading.paste import named_vectors

        yield named_vectors.find_matches
    yield bare_lists.find_matches


def _all_matches(text: ParsedText) -> list[RotationMatch]:
    """Return the matches, the best first. Numbers that one matcher explains are not matched again by a vaguer one."""
    matches: list[RotationMatch] = []
    explained: set[int] = set()
    for matcher in _matchers(text):
        for match in sorted(matcher(text), key=lambda match: (match.rank >= Rank.PARTIAL, -len(match.numbers))):
            starts = starts_of(match.numbers)
            if starts.isdisjoint(explained):
                matches.append(match)
                if match.rank < Rank.NEEDS_FORM:
                    explained |= starts

    def preference(match: RotationMatch) -> tuple[Rank, bool, int]:
        return match.rank, text.is_commented_out(match.first_number), match.first_number.start

    return sorted(matches, key=preference) if len(matches) > 1 else matches


def _read_best(matches: list[RotationMatch]) -> Reading:
    reading = _with_order_confirmed(matches[0].read(), matches)
    return _offering_later_rotations(reading, matches)


def _read_in_named_form(text: ParsedText, matches: list[RotationMatch], form: str) -> Reading | None:
    """Read the text in the user's form. Return None if its labels give a form, or if no list has the right length."""
    counts = MATRIX_COUNTS if form == "matrix" else (COUNTS[form],)
    best = matches[0] if matches else None
    if best and best.is_labelled and not best.read_by_axis:
        return None
    first_fit = next((match for match in matches if match.read_by_axis or len(match.numbers) in counts), None)
    if first_fit and first_fit.read_by_axis and COUNTS[form] == 3:
        reading = first_fit.read_by_axis(form)
        return reading.noting(_OTHERS_LEFT_OUT) if len(text.numbers) > 3 else reading
    for numbers in (*(match.numbers for match in matches), text.numbers):
        if len(numbers) not in counts:
            continue
        if len(numbers) >= len(text.numbers):
            return named_form.read(text, form, numbers)
        passes_over_a_call = best and best.tool and numbers is not best.numbers
        if not passes_over_a_call:
            return named_form.read(text, form, numbers).noting(_OTHERS_LEFT_OUT)
    pose = next((match for match in matches if match.rank == Rank.POSE), None)
    return poses.read_in_form(text, form, pose.numbers, text.detected) if pose else None


def _noting_unused_form(reading: Reading, form: str) -> Reading:
    """Add a note if the text's labels gave another form than the one that the user named."""
    is_same = COUNTS[form] == COUNTS[reading.form] and EULER_FORMS.get(form) == EULER_FORMS.get(reading.form)
    if is_same or (form, reading.form) == ("intrinsic-zyx", "rpy"):
        return reading
    return reading.noting(f"The text is labelled as {form_in_words(reading.form)}, so the form {form} was not used.")


def _with_notes(reading: Reading, notes: list[str]) -> Reading:
    """Add the notes to a reading and to each of its alternatives."""
    if not notes:
        return reading
    others = tuple((title, other.noting(*notes)) for title, other in reading.others)
    return replace(reading.noting(*notes), others=others)


def _no_rotation_error(text: ParsedText, form: str | None) -> RotationError:
    count = len(text.numbers)
    if not count:
        return RotationError("there is no rotation in this text: it holds no numbers")
    if "then" in text.keywords and text.keywords & {"about", "around"}:
        return RotationError(SEVERAL_TURNS)
    lists = [group for group in text.groups if not group.subgroups]
    if all(group.role in vocabulary.NOT_ROTATION for group in lists):
        return RotationError("there is no rotation in this text: its numbers are labelled as something else")
    if problem := next((number.problem for number in text.numbers if number.problem), ""):
        return RotationError(problem)
    found = "found 1 number" if count == 1 else f"found {count:,} numbers"
    if form:
        return RotationError(f"{found}, and {form_in_words(form)} takes {COUNTS[form]}")
    if len(lists) > 1:
        found += ", but no list among them that is a rotation"
    return RotationError(f"{found}: a rotation has 4 (a quaternion), 9, 12 or 16 (a matrix) or 3 (angles)")


def _with_order_confirmed(reading: Reading, matches: list[RotationMatch]) -> Reading:
    """Correct the assumed order of a quaternion, if the text gives the same rotation in a second form."""
    order_is_assumed = reading.others and reading.others[0][0] in ("as wxyz", "as xyzw")
    second = next((match for match in matches if matches[0].rank != match.rank <= Rank.IN_WORDS), None)
    if second is None or not order_is_assumed:
        return reading
    try:
        second_form = second.read()
    except RotationError:
        return reading
    in_either_unit = [second_form, *(other for title, other in second_form.others if title.startswith("in "))]
    _, reordered = reading.others[0]
    assumed_order_fits = any(readings_agree(reading, each) for each in in_either_unit)
    other_order_fits = any(readings_agree(reordered, each) for each in in_either_unit)
    if assumed_order_fits or not other_order_fits:
        return reading
    note = f"The order was taken as {reordered.form}, which agrees with {form_in_words(second_form.form)} in the text."
    return reordered.noting(note).or_else(f"as {reading.form}", replace(reading, notes=reordered.notes, others=()))


def _offering_later_rotations(reading: Reading, matches: list[RotationMatch]) -> Reading:
    """Offer the next few matches of the same rank, where they are different rotations."""
    later_matches = [match for match in matches[1:] if match.rank == matches[0].rank]
    alternatives = []
    for ordinal, match in zip(_ORDINALS, later_matches, strict=False):
        with suppress(RotationError):
            other = replace(match.read(), others=())
            tolerance = min(reading.uncertainty + other.uncertainty, _AGREEMENT_RADIANS) + 1e-9
            if not readings_agree(reading, other, tolerance):
                alternatives.append((f"from the {ordinal} rotation", other))
    if not alternatives:
        return reading
    is_first = all(matches[0].first_number.start <= match.first_number.start for match in later_matches)
    which = "the first" if is_first else "the first that is not in a comment"
    reading = reading.noting(f"The text holds several rotations, and {which} was taken.")
    return replace(reading, others=(*reading.others, *alternatives))
