"""Deciding how to parse a text: as a table, as code with variables, and with or without decimal commas.

The modules for tables, variables and Miller indices are imported only when a text needs them, which keeps a short
command quick.
"""

import re
from contextlib import suppress
from typing import TYPE_CHECKING

from quatviz.core.errors import RotationError
from quatviz.formats.forms import Reading
from quatviz.reading.paste.parsed_text import ParsedText
from quatviz.reading.paste.selection import has_tool_call, readings_agree, select_reading

if TYPE_CHECKING:
    from quatviz.core.miller import Lattice
    from quatviz.reading.paste.variables import Code

# A line with a letter in it, above a line that holds at least two numbers.
_HEADER_ABOVE_ROW = r"[^\W\d].{0,200}\n.{0,80}[0-9][^\n]{0,80}[,;|\s][^\n]{0,80}[0-9]"
# The brackets of a crystal's direction, which hold no decimal point.
_OPENING_BRACKETS = ("[", "<", "⟨", "〈", "\u2329", "‹", r"\langle")
_MAY_BE_INDICES = r"(?:[\[<⟨〈\u2329‹]|\\langle)[^.\[\]]{3,90}(?:[\]>⟩〉\u232a›]|\\rangle)"
_MAX_UNTRACKED_VARIABLES = 5


def read_text(text: str, form: str | None, degrees: bool | None, lattice: "Lattice | None" = None) -> Reading:
    """Return the rotation in a text, or raise a `RotationError` that says why there is none."""
    has_bracket = any(bracket in text for bracket in _OPENING_BRACKETS)  # The pattern is slow to compile.
    if has_bracket and re.search(_MAY_BE_INDICES, text):
        from quatviz.reading.paste.miller_indices import read_indices

        if reading := read_indices(text, degrees, lattice):
            return reading
    if "\n" in text and re.search(_HEADER_ABOVE_ROW, text):
        from quatviz.reading.paste.pasted_table import read_table

        if reading := read_table(text, form, degrees):
            return reading
    has_several_statements = ";" in text or "\n" in text.strip()
    if "=" in text and has_several_statements:
        return _read_code(text, form, degrees)
    return _read_plain_text(text, form, degrees)


def _read_code(text: str, form: str | None, degrees: bool | None) -> Reading:
    """Read code, and refuse it if the rotation depends on a variable whose changes cannot be followed."""
    from quatviz.reading.paste.variables import Code, untracked_variable_error

    code = Code(text)
    reading = _read_with_values(code, form, degrees)
    for name in list(dict.fromkeys(code.untracked))[:_MAX_UNTRACKED_VARIABLES]:
        with suppress(RotationError):
            without_variable = _read_with_values(Code(text, ignoring=name), form, degrees)
            if readings_agree(reading, without_variable, 1e-12):
                continue
        raise untracked_variable_error(name)
    return reading


def _read_with_values(code: "Code", form: str | None, degrees: bool | None) -> Reading:
    """Read code with the values of its variables filled in, if the rotation needs them."""
    if not code.used or (not code.superseded and _has_complete_call(code.as_written, degrees)):
        return _read_plain_text(code.as_written, form, degrees)
    # A statement such as `yaw = 30` would be read as a labelled angle, so it is removed once a call holds its value.
    completed = ParsedText(code.without(code.used), degrees, decimal_commas=False)
    if has_tool_call(completed):
        return select_reading(completed, form)
    if not code.superseded:
        with suppress(RotationError):
            return _warning_of_unread_call(_read_plain_text(code.as_written, form, degrees), completed)
    return _read_plain_text(code.without(code.superseded), form, degrees)


def _warning_of_unread_call(reading: Reading, completed: ParsedText) -> Reading:
    """Warn if the reading came from the variables alone, because the known call that they go into was not read."""
    from quatviz.reading.paste.call_checks import refuse_unmatched_calls

    try:
        refuse_unmatched_calls(completed, [])
    except RotationError as error:
        return reading.warning_that(f"Only the variables were read, since {error}.")
    return reading


def _has_complete_call(text: str, degrees: bool | None) -> bool:
    """Return whether the text holds a known tool's call that can be read in only one way as it stands."""
    parsed = ParsedText(text, degrees)
    with suppress(RotationError):
        return has_tool_call(parsed) and not select_reading(parsed, None).others
    return False


def _read_plain_text(text: str, form: str | None, degrees: bool | None) -> Reading:
    """Read a text, and decide whether a comma between two digits is a decimal comma or a separator."""
    parsed = ParsedText(text, degrees)
    if not parsed.has_decimal_commas or has_tool_call(parsed):
        return select_reading(parsed, form)
    with_separators = ParsedText(text, degrees, decimal_commas=False)
    if has_tool_call(with_separators):  # In `Euler(0, 90,0)`, the number of arguments shows that commas separate.
        return select_reading(with_separators, form)
    try:
        return select_reading(parsed, form)
    except RotationError:
        if ", " in text:  # A list such as `[0,0, -1, …]` may be a rotation only if its commas separate.
            with suppress(RotationError):
                reading = select_reading(with_separators, form)
                if not reading.warning:
                    return reading
        raise
