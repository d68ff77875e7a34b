"""Text with labels but no nesting: what a sketch prints to a serial monitor, or tf_echo to a terminal."""

import re
from collections.abc import Iterator
from typing import Any

from quatviz.reading.fields import key_of
from quatviz.reading.files.input_file import InputFile
from quatviz.reading.files.text_syntax import NUMBER
from quatviz.reading.meaning import vocabulary
from quatviz.reading.nested.nested_text import NestedText
from quatviz.reading.nested.records import TIME
from quatviz.reading.tables.table import Table

_PAIR = re.compile(
    rf"""(?<![\w.])(?P<label>[^\W\d][\w.]{{0,80}})["']?[ \t]*[:=][ \t]*
    (?: (?P<list>{NUMBER}(?:[, \t]+{NUMBER}){{2,}})
      | (?P<number>{NUMBER}(?:,[0-9]+)?)
      | ["']?(?P<word>[\w/-]++)(?![.(]|[ \t]*[:=]) )""",
    re.VERBOSE,
)
_MONITOR_TIME = re.compile(r"([0-9]{2}:[0-9]{2}:[0-9]{2}[.:][0-9]{3}) ->")
_SAMPLE_CHARACTERS = 10_000
_TF_ECHO = re.compile(r"At time ([0-9.]+)|Rotation: in Quaternion (?:\((\w{4})\) )?\[([^\]\n]*)\]")


def read(file: InputFile) -> list[Table]:
    return read_pairs(NestedText(file.path, file.progress))


def read_pairs(source: NestedText) -> list[Table]:
    return source.tables(_records(source))


def _records(source: NestedText) -> Iterator[dict[str, Any]]:
    """Yield the records. A record ends where one of its labels comes again."""
    record: dict[str, Any] = {}
    uses_monitor_times = _has_only_monitor_times(source.text[:_SAMPLE_CHARACTERS])
    for label, value, position in _fields(source):
        if label in record:
            yield record
            record = {}
        if uses_monitor_times and not record:
            line_start = source.text.rfind("\n", 0, position) + 1
            if stamp := _MONITOR_TIME.match(source.text, line_start):
                record["time"] = stamp[1]
        record[label] = value
    yield record


def _has_only_monitor_times(sample: str) -> bool:
    """Return whether a serial monitor has put its time before the lines, and the device prints none of its own."""
    keys = (key_of(pair["label"]) for pair in _PAIR.finditer(sample))
    has_own_time = any(vocabulary.TIME_COLUMN.fullmatch(key) or vocabulary.PERHAPS_TIME.search(key) for key in keys)
    return bool(_MONITOR_TIME.search(sample)) and not has_own_time


def _fields(source: NestedText) -> Iterator[tuple[str, Any, int]]:
    """Yield each label and value, with its place in the text.

    Letters that stand together are one field, so that a position's x never joins a w.
    """
    text, heading, letters, previous_end, on_one_line = source.text, "", dict[str, Any](), 0, False
    letters_start = 0
    end = source.end_of_whole_values()
    for pair in _PAIR.finditer(text, 0, end):
        source.reached(pair.start())
        gap, previous_end, letter = text[previous_end : pair.start()], pair.end(), pair["label"].lower()
        words = re.findall(r"[A-Za-z_]{3,}[0-9]*", gap[-200:])
        is_letter = letter in ("w", "x", "y", "z")
        if letters and (not is_letter or letter in letters or words or "---" in gap or (on_one_line and "\n" in gap)):
            yield *_field_of_letters(heading, letters), letters_start
            letters = {}
        if pair["list"]:
            value: Any = pair["list"].replace(",", " ").split()
        else:
            value = pair["word"] or pair["number"].replace(",", ".")
        if not is_letter:
            yield pair["label"], value, pair.start()
            continue
        if not letters:
            letters_start = pair.start()
        heading, on_one_line = (heading, "\n" not in gap) if letters else ("".join(words[-1:]), False)
        letters[letter] = value
    if letters:
        yield *_field_of_letters(heading, letters), letters_start


def _field_of_letters(heading: str, letters: dict[str, Any]) -> tuple[str, Any]:
    return heading or ("quaternion" if "w" in letters else "vector"), letters


def read_tf_echo(file: InputFile) -> list[Table]:
    source = NestedText(file.path, file.progress)
    return source.tables(_transforms(source))


def _transforms(source: NestedText) -> Iterator[dict[str, Any]]:
    time = None
    for match in _TF_ECHO.finditer(source.text):
        source.reached(match.start())
        if match[1]:
            time = match[1]
        else:
            yield {TIME: time, "rotation": dict(zip(match[2] or "xyzw", match[3].split(","), strict=False))}
            time = None
