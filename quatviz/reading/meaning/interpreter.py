"""Finding every rotation that some labelled fields may hold, and ranking them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from quatviz.core.algebra import conjugate
from quatviz.core.arrays import Array
from quatviz.reading.fields import Fields
from quatviz.reading.meaning import angles, evidence, matrices, quaternions, tool_fields, tools, vocabulary
from quatviz.reading.meaning.candidates import Candidate, Rank, unordered

_AGREEING_DEGREES, _DISAGREEING_DEGREES = 2, 10

# The tables of these topics call rates and the positions of sticks roll, pitch and yaw.
_PX4_NO_ANGLES = re.compile(r"vehicle_rates_setpoint|manual_control_")
_FORMS_WITHOUT_ANGLES = ("wxyz", "xyzw", "matrix")


def candidates(fields: Fields, detected: tools.DetectedTools | None = None) -> list[Candidate]:
    """Return every rotation that the fields may hold, the best first. No field is part of two.

    `detected` holds the tools that the source shows signs of. By default they are detected in the fields' own words.
    """
    if detected is None:
        detected = tools.detect(tools.keywords_in(fields.remarks, fields.names), len(fields))
    by_names = (each for finder in (quaternions, matrices, angles) for each in finder.candidates(fields, detected))
    claims = [*tool_fields.candidates(fields, detected), *((each, each.columns) for each in by_names)]
    # A tool's exact row of names goes before all else: FANUC's X Y Z W P R holds no quaternion.
    claims.sort(key=lambda claim: (not (claim[0].rule and claim[0].rule.fields), claim[0].rank))
    found: list[Candidate] = []
    taken: set[int | None] = set()
    for candidate, columns in claims:
        if taken.isdisjoint(columns):
            taken.update(columns)
            found += _ranked_by_labels(fields, detected, candidate)
    return sorted(found, key=lambda candidate: (candidate.rank, min(candidate.columns)))


def _ranked_by_labels(fields: Fields, detected: tools.DetectedTools, candidate: Candidate) -> list[Candidate]:
    """Lower the candidate's rank, or drop it, if its labels show that it is a rate, an error or a setpoint."""
    first, key = fields[candidate.columns[0]], fields.keys[candidate.columns[0]]
    # The part is taken out of the key, so that what is left of DesRoll is a word of its own.
    stem = re.sub("|".join(vocabulary.ROLL_PITCH_YAW), "_", key)
    words = f"{key} {''.join(first.path[-1:]).lower()}" if len(key) == 1 else stem
    is_doubtful, is_setpoint = vocabulary.RATE_OR_ERROR.search(words), vocabulary.SETPOINT.search(words)
    if candidate.form not in _FORMS_WITHOUT_ANGLES:
        is_rate = any(vocabulary.PER_SECOND.search(fields[column].unit_words) for column in candidate.columns)
        if is_rate or not fields.trusts_angles or _PX4_NO_ANGLES.search(fields.file_name):
            return []
        if vocabulary.is_measurement(first.labels) and not _only_names_a_sensor(fields, first.labels):
            return []
        words = f"{words} {fields.topic.lower()}"
        is_doubtful = vocabulary.RATE_OR_ERROR.search(words) or vocabulary.NOT_AN_ANGLE.search(words)
        is_setpoint = is_setpoint or vocabulary.SETPOINT.search(words) or vocabulary.ANGLE_SETPOINT.search(stem)
        if (tool := detected.agreed_on("unit")) and tool.unit == "degrees" and not candidate.rule:
            candidate = replace(candidate, degrees=True)
    if negated := next((fields.names[at] for at in candidate.columns if re.match(r"-\w\w", fields.names[at])), ""):
        candidate = replace(candidate, warning=f"The minus sign in the name “{negated[:40]}” was not applied.")
    if is_doubtful and candidate.rank >= Rank.NEEDS_FORM:
        return []
    if is_doubtful or is_setpoint:
        best_possible = Rank.DOUBTFUL if is_doubtful else Rank.SETPOINT
        candidate = replace(candidate, rank=max(candidate.rank, best_possible))
    return [candidate]


def _only_names_a_sensor(fields: Fields, labels: Sequence[str]) -> bool:
    """Return whether a label such as `gyro roll` stands alone. It is then more likely an angle than a rate."""
    rest = [word for word in vocabulary.all_words(labels) if word not in vocabulary.SENSORS]
    return len(fields) <= 3 and not vocabulary.is_measurement(rest)


def checked_against(fields: Fields, candidate: Candidate, witnesses: Sequence[Candidate]) -> Candidate:
    """Check a rotation against the angles or the matrix of the same body.

    An order of components that was only assumed is corrected. If the others give the inverse, that is only noted.
    """
    from quatviz.reading.meaning import conversion  # It is imported late, since a paste does not need it.

    witness = next((each for each in witnesses if candidate.rank < each.rank <= Rank.ANGLES), None)
    if not witness:
        return candidate
    reference = conversion.first_rows(fields, witness)

    def agrees(wxyz: Array) -> bool:
        return evidence.median_degrees_apart(wxyz, reference) < _AGREEING_DEGREES

    as_read = conversion.first_rows(fields, candidate)
    if not evidence.median_degrees_apart(as_read, reference) > _DISAGREEING_DEGREES:
        return candidate
    if candidate.order_is_assumed and agrees(conversion.first_rows(fields, candidate.others[0])):
        return unordered(candidate.columns, candidate.others[0].form, "To agree with the other columns,")
    if agrees(conjugate(as_read)):
        first, last = fields.names[min(witness.columns)], fields.names[max(witness.columns)]
        return replace(
            candidate, inverse_note=f"The rotation is the inverse of the one in the columns {first} to {last}."
        )
    return candidate
