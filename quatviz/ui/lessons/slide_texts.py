"""Converts a step's slide and derivation to the texts that the editor shows, and back."""

import re

from quatviz.core.errors import RotationError
from quatviz.formats.toml_values import BadKey, whole_number_of
from quatviz.lessons import step_keys
from quatviz.model.state import Step
from quatviz.model.step_content import DerivationLine
from quatviz.ui.lessons.exercise_texts import LINE_BREAK, Changes

_BULLET = re.compile(r"^[-*•]\s+")
_BEFORE_THE_REASON = re.compile(r"(?<!\\)%")


def line_text(line: DerivationLine) -> str:
    """Return a line of a derivation as the author types it."""
    return f"{line.formula}  % {line.why}" if line.why else line.formula


def lines_changes(_step: Step, text: str, given: str) -> Changes:
    """Return the changes that the typed lines make to a step, or raise a RotationError that names the line."""
    parts = (_BEFORE_THE_REASON.split(line, maxsplit=1) for line in text.splitlines() if line.strip())
    tables = [dict(zip(DerivationLine._fields, map(str.strip, each), strict=False)) for each in parts]
    for number, table in enumerate(tables, 1):
        try:
            step_keys.lines_of([table])
        except BadKey as error:
            place = f"the reason in line {number} is" if error.key.endswith(".why") else f"line {number}:"
            raise RotationError(f"{place} {error.problem}") from None
    return {"lines": step_keys.lines_of(tables), "given": _given(given)}


def _given(text: str) -> int | None:
    return whole_number_of(text, 0, step_keys.MAX_GIVEN) if text else None


def given_text(step: Step) -> str:
    """Return the text of the field that says how many points or lines are shown from the start."""
    return "" if step.given is None else str(step.given)


def slide_changes(_step: Step, heading: str, text: str, given: str) -> Changes:
    """Return the changes that a typed heading and points make to a step.

    A bullet that was typed or pasted before a point is dropped, since the slide draws its own.
    """
    typed = (line.strip().replace(LINE_BREAK, "\n") for line in text.split("\n"))
    points = [_BULLET.sub("", point) for point in typed if point]
    if len(heading) > step_keys.MAX_HEADING:
        raise RotationError(f"a heading may have {step_keys.MAX_HEADING} characters")
    if len(points) > step_keys.MAX_POINTS:
        raise RotationError(f"a step may have {step_keys.MAX_POINTS} points. Move the others to a new step")
    for number, point in enumerate(points, 1):
        if len(point) > step_keys.MAX_POINT:
            raise RotationError(f"point {number} is longer than the limit of {step_keys.MAX_POINT} characters")
    return {"heading": heading.strip(), "points": step_keys.points_of(points), "given": _given(given)}


def slide_texts(step: Step) -> tuple[str, ...]:
    """Return the texts of the fields that `slide_changes` reads."""
    return step.heading, "\n".join(point.replace("\n", LINE_BREAK) for point in step.points), given_text(step)
