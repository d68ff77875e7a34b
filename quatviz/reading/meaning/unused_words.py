"""Naming the words beside a rotation that played no part in reading it.

No list can hold every word that changes what numbers mean, such as "nose down" or "half of". So the words that are
understood or harmless are listed instead, and the user is shown the rest. Code and the names of things are passed over.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from quatviz.formats.forms import EULER_FORMS
from quatviz.reading.fields import BRACKETED_UNIT, Fields
from quatviz.reading.meaning import vocabulary
from quatviz.reading.meaning.candidates import Candidate

_SEQUENCE = r"[123]-[123]-[123]|[sr]?[xyz]{3}|[XYZ]{3}"
# One letter counts as a word only after an angle, as in `15° L`.
_LETTER_AFTER_ANGLE = r"(?:(?<=[°0-9g] )|(?<=°))[A-W]\b(?! ?[-:=0-9])"
_WORD = rf"(?<![\w./-])(?:{_SEQUENCE})\b|(?<![^\W\d])(?<![./])[^\W\d](?:\w|[./:]+\w)+|{_LETTER_AFTER_ANGLE}"
_SIGN_OF_CODE = r"[;{] *$|<[\w/]|\.\w+\(|\w\((?![^\W\d][\w °,+-]*\))"
_NAME_OF_CODE = r"[_./:0-9]|[a-z][A-Z]"
_MAX_LINE, _MAX_PHRASES, _MAX_PHRASE_LENGTH = 400, 4, 60


def notes_on(lines: Iterable[str], form: str, used: Collection[str] = ()) -> list[str]:
    """Return one note on the words that a reading in this form did not use, or no note if there are none.

    `used` holds further words, in lower case, that the caller has acted on. The form is "" if it is a tool's own.
    """
    phrases = dict.fromkeys(phrase for line in lines for phrase in _unused_phrases(line[:_MAX_LINE], form, used))
    listed = ", ".join(f"“{phrase[:_MAX_PHRASE_LENGTH]}”" for phrase in list(phrases)[:_MAX_PHRASES])
    if len(phrases) > _MAX_PHRASES:
        listed += " and others"
    return [f"These words were not used: {listed}. Check that they do not change the meaning."] if listed else []


def notes_on_table(fields: Fields, candidate: Candidate, *, reads_stated_unit: bool) -> list[str]:
    """Return that note for the titles of the rotation's columns, and for the remarks that may bear on it."""
    names = [fields.names[column] for column in candidate.columns]
    remarks = [line for line in fields.remarks.splitlines() if not all(name in line for name in fields.names)]
    lines = list(filter(_changes_the_meaning, (*names, *remarks)))
    if candidate.rule or candidate.form in ("wxyz", "xyzw", "matrix"):
        return notes_on(lines, "")
    brackets = BRACKETED_UNIT.findall(" ".join(names))
    lines += [bracket for bracket in brackets if not vocabulary.angle_size_in(bracket.lower())]
    for line in remarks:
        is_used = reads_stated_unit and vocabulary.stated_angle_size(line)
        if not is_used and (vocabulary.SPEAKS_OF_ANGLES.search(line) or re.search(rf"\b(?:{_SEQUENCE})\b", line)):
            lines.append(line)
    return notes_on(lines, candidate.form if candidate.note else "")


def _changes_the_meaning(text: str) -> bool:
    return bool(vocabulary.CHANGES_THE_MEANING.search(" ".join(vocabulary.words_of(text))))


def _unused_phrases(line: str, form: str, used: Collection[str]) -> Iterator[str]:
    """Yield each run of unused words, with any small words within it, as in `from camera to world`."""
    statement, *comment = re.split(r"#|//|(?<!\S)%|/\*|<!--", line, maxsplit=1)
    for prose in comment if re.search(_SIGN_OF_CODE, statement) else (statement, *comment):
        for clause in re.findall(r"[^,;()\[\]{}]+", prose):
            words = [word for word in re.finditer(_WORD, clause) if word[0].lower() not in vocabulary.SMALL_WORDS]
            for is_unused, run in groupby(words, lambda word: _is_unused(word, line, form, used)):
                if is_unused:
                    phrase = list(run)
                    yield clause[phrase[0].start() : phrase[-1].end()]


def _is_unused(word: re.Match[str], line: str, form: str, used: Collection[str]) -> bool:
    if word[0].lower() in used:
        return False
    if _changes_the_meaning(word[0]):
        return True
    before, after = word.string[: word.start()], word.string[word.end() :]
    if re.fullmatch(_SEQUENCE, word[0]):
        labels_a_position = word[0].lower() == "xyz" and re.match(r" ?[:=]| [-0-9]| pos", after)
        return form in EULER_FORMS and not labels_a_position and not _is_sequence_of(form, word[0], line)
    if vocabulary.is_unusual_unit(word[0]):
        return form not in ("wxyz", "xyzw", "matrix")
    if vocabulary.is_understood(word[0]) or re.search(_NAME_OF_CODE, word[0]):
        return False
    # A label is only a name, unless it qualifies an angle, as in `pitch down: 10` or `left roll: 5`.
    label = re.match(r"( \w+)?['\"]? ?[:=]", after)
    if label and (label[1] or before.rstrip(" ")[-1:].isalpha()):
        return bool(re.search(vocabulary.ANGLE_WORD, f"{before[-12:]} {label[0]}"))
    if label:
        return bool(re.search(r"\b(?:about|around)\b", after))  # as in `Reversed: 30° about z`
    return not re.search(vocabulary.KEY_OF_A_NAME, before)


def _is_sequence_of(form: str, sequence: str, line: str) -> bool:
    """Return whether a named order of turns is the form's. Capitals and digits are intrinsic, unless the line says."""
    axes = EULER_FORMS[form].axes
    intrinsic_axes = axes[::-1] if form.startswith(("rpy", "extrinsic")) else axes
    named = sequence.translate(str.maketrans("123", "XYZ", "-sr"))
    if "extrinsic" in line.lower():
        return named.lower() == intrinsic_axes[::-1]
    may_be_extrinsic = named.islower() and "intrinsic" not in line.lower()
    return named.lower() == intrinsic_axes or (may_be_extrinsic and named == intrinsic_axes[::-1])
