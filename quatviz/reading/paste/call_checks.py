"""Checking that every argument of a known tool's call is understood, so that the call is never half read."""

import re
from collections.abc import Sequence

from quatviz.core.errors import RotationError
from quatviz.reading.meaning import vocabulary
from quatviz.reading.meaning.rank import Rank
from quatviz.reading.meaning.tools import Rule, match_name
from quatviz.reading.paste.parsed_text import ParsedText
from quatviz.reading.paste.rotation_match import RotationMatch
from quatviz.reading.paste.syntax_tree import Node
from quatviz.reading.paste.tokens import starts_of, values_of

_LITERAL_OPTION = r"(?i)true|false|[xyz]{3}|^(?:deg|rad)[a-z]*$"


def argument_problem(call: Node, rule: Rule, all_rules: list[Rule], number_count: int) -> str:
    """Return why a call's numbers may not be its arguments, although there are as many as the rule takes, or ""."""
    if call.unknown_operand:
        return (
            f"in the call of “{call.words[-1][:40]}”, the arithmetic with “{call.unknown_operand[:40]}” "
            "cannot be worked out: put its result in its place"
        )
    for node in call.descendants():
        if node.kind == "call" and node.has_numbers and not vocabulary.is_wrapper_call(node.words[-1]):
            return f"the value of “{node.words[-1][:40]}(…)” is not known: give the number that it returns"
        if node.kind == "word" and rule.form == "axis-angle" and number_count == 1:
            # A call with no numbers, such as `Cross(up, right)`, is parsed as one run of words.
            for name in (re.split(r"[.:]", word)[-1] for word in node.words[:-1] if word != "-"):
                if "transform" in name.lower() or not vocabulary.is_wrapper_call(name):
                    return f"the value of “{name[:40]}(…)” is not known: give the axis in numbers"
    variables = _variables_in(call, rule)
    if variables and "angle" not in rule.takes:
        overloads = (other for other in all_rules if other.calls == rule.calls and other is not rule)
        if any(overload.slots(number_count + len(variables), "xyz") for overload in overloads):
            return _unknown_value(variables[-1])
    return ""


def _unknown_value(name: str) -> str:
    if not re.search(r"\w", name):
        return f"the arithmetic with “{name}” cannot be worked out, so put its result in its place"
    return f"the value of “{name[:40]}” is not known, so put a number in its place"


def _variables_in(node: Node, rule: Rule) -> list[str]:
    """Return the arguments that have no value, and that are no option such as 'xyz' or True."""
    variables = []
    for child in (child for child in node.children if isinstance(child, Node)):
        if child.has_numbers or (child.kind == "list" and child.children):
            variables += _variables_in(child, rule)
        elif child.kind != "label" and child.words:
            is_boolean = child.words[-1].lower() in ("true", "false")
            if not (is_boolean or child.is_quoted or len(rule.given_sequence(child.words)) > 1):
                variables.append(child.words[-1])
    return variables


def unknown_option_note(call: Node, rule: Rule) -> str:
    """Return a note if a variable gives the call its order or its unit, as in `axes=AXES`, or else ""."""
    if call.kind != "call" or not (rule.sequence or rule.degrees_if):
        return ""
    for argument in reversed(call.children):
        if not isinstance(argument, Node) or argument.has_numbers:
            break
        if words := [*argument.words, *argument.all_words()]:
            value = words[-1]
            is_option = argument.kind == "label" or {"order", "axes", "seq"} & set(vocabulary.words_of(value))
            if is_option and not re.search(_LITERAL_OPTION, value):
                return f"The value of “{value[:40]}” is not known, so it was guessed."
    return ""


def refuse_unmatched_calls(text: ParsedText, matches: Sequence[RotationMatch]) -> None:
    """Refuse a text in which a known call's numbers fit none of its rules, and would be read as something else."""
    best = matches[0] if matches else None
    if best and (best.likely_tool or best.rank == Rank.MATRIX):
        return
    used = starts_of(number for match in matches if match.rank == matches[0].rank for number in match.numbers)
    labelled = starts_of(number for _, number in text.labelled)
    positions = starts_of(
        number for group in text.groups if group.role == vocabulary.POSITION for number in group.own_numbers
    )
    for group in text.groups:
        starts = starts_of(group.numbers)
        rotation_is_elsewhere = best and best.rank < Rank.PARTIAL and starts.isdisjoint(starts_of(best.numbers))
        is_read_by_keyword = best and best.is_labelled and starts <= used | labelled | positions
        if rotation_is_elsewhere or is_read_by_keyword:
            continue
        is_wholly_used = best and best.rank < Rank.NEEDS_FORM and starts <= used
        for call in group.function_calls:
            rules = [rule for rule in text.detected.rules if match_name(rule.calls, call.words)]
            # Other libraries may have a call of that name, or a constructor that takes a quaternion.
            may_be_another = any(rule.assumed or (rule.form == "quaternion" and len(starts) == 4) for rule in rules)
            if all(rule.assumed for rule in rules) or (is_wholly_used and may_be_another):
                continue
            values_of(group.numbers)  # A number that has no value gives a more exact reason.
            variables = _variables_in(call, rules[0])
            unknown = call.unknown_operand or (variables[-1] if variables else "")
            reason = _unknown_value(unknown) if unknown else "they do not fit its parameters, so paste its result"
            raise RotationError(f"the numbers in the call of “{call.words[-1][:40]}” cannot all be used: {reason}")
