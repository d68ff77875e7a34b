"""Following the variables of a piece of code: `yaw = 0.5`, then `yaw *= 2`, and then `setRPY(0, 0, yaw)`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quatviz.core.errors import RotationError
from quatviz.reading.meaning import vocabulary

_MAX_STATEMENTS = 200
_MAX_VALUE_LENGTH = 400
_NAME = r"[A-Za-z_]\w{0,40}(?:\.[A-Za-z_]\w{0,40}){0,3}"
_ASSIGNMENT = re.compile(
    rf"(?s)(?P<prefix>[^=(\[]{{0,80}}?|\s*(?:if|for|while)\b.{{0,200}}?[):]\s*)(?<![\w.])(?<!, )(?<!,)"
    rf"(?P<names>{_NAME}(?:, ?{_NAME}){{0,8}})(?:: ?\w{{1,20}}(?= =))? ?(?P<operator>[-+*/]?):?=(?!=) ?(?P<value>.+)"
)
_VECTOR_DECLARATION = rf"([\w:]{{0,20}}[Vv]ec(?:tor)?3[df]?) ({_NAME})(?=[({{])"  # vec3 axis(0, 0, 1)
_SEVERAL_DECLARATIONS = (
    r"\b(?:double|float|int|auto|var|let|const) \w{1,40} ?=[^;\n(\[{]{1,200};"  # double a = 1, b = 2;
)
_INDEX = r"\[[^\]]{0,20}\]|\([0-9:, ]{1,9}\)"
_CHANGE_IN_PLACE = re.compile(
    rf"(?<![\w.])({_NAME})(?:(?:{_INDEX}|\.\w{{1,20}}(?:\(\))?) ?[-+*/]?=(?!=)"
    r"|\+\+|--| ?(?:\*\*|//|%|@)=| ?<< ?[-0-9]"
    r"|\.(?:append|insert|pop|reverse|sort|push|set\w*|add\w*|sub\w*|mul\w*|negate|rotate\w*)\()"
)
_VARIABLE_USE = rf"(?<![\w.'\":])(?<!->){_NAME}\b(?![(\['\"]| ?=[^=]| ?:)"
_USEFUL_VALUE = r"[0-9'\"]|\bpi\b|PI|\b(?:True|False|true|false)\b|Unit"
_WAYS_TO_SET = (
    rf"(?<![\w.])({_NAME}) ?(?:=|<<)",  # q = …, or R << …
    rf"(?<![\w.])({_NAME})\.set\w{{0,30}}\(",  # q.setRPY(…)
    r"[\w>] ([A-Za-z_]\w{0,40}) ?[({]",  # Quaterniond q(…)
)
_BRACKET_OR_STATEMENT_END = r"[(\[]|[)\]]|(?:(?:#|%(?!=)|//(?!=)).*|;[ \t]*(?:(?:#|%|//).*)?)\n?|\n|\Z"


class _Variable(NamedTuple):
    value: str
    statement: int
    """The index of the statement that set the variable last."""
    indent: int


def untracked_variable_error(name: str) -> RotationError:
    """Return the refusal of a rotation that depends on a variable whose changes cannot be followed."""
    return RotationError(
        f"“{name}” is changed after it is set, in a way that cannot be followed: paste its final value instead"
    )


def refuse_changes(before: str, after: str) -> None:
    """Refuse a value if the code `before` it gives it a name, and the code `after` it changes that variable."""
    statement = re.split(r"[;\n]", before.rstrip("[({ \t\n"))[-1][-200:] + "("
    setting = next(filter(None, (re.search(pattern, statement) for pattern in _WAYS_TO_SET)), None)
    if not setting:
        return
    name = re.escape(setting[1])
    attribute = r"\.(?i:[wxyz]|roll|pitch|yaw|vec|coeffs|real|imag)(?:\(\))?"
    part_is_set = rf"(?:{attribute}|{_INDEX}|_[0-4]{{1,2}}) ?[-+*/]?=(?!=)"
    is_worked_on = rf" ?[-+*/@]=| ?=(?!=)[^;\n]{{0,200}}(?:[-*@] ?{name}\b|\b{name}(?: ?[*@]|\[|\.[TI]\b|\.?'))"
    has_method_called = r"\.(?:(?:pre|post)?(?:mul|rotate)\w{0,20}|set_?[wxyzWXYZ])\("
    if re.search(rf"(?m)(?:^|[;{{])[ \t]{{0,40}}{name}(?:{part_is_set}|{is_worked_on}|{has_method_called})", after):
        raise untracked_variable_error(setting[1])


class Code:
    """A piece of code, with each variable's value written where the variable is used.

    The statements that set the variable named `ignoring` are left out.
    """

    def __init__(self, text: str, ignoring: str = "") -> None:
        self.as_written = ""
        """The code with no value filled in."""
        self.superseded: set[int] = set()
        """The indices of the statements whose values went into a later value of the same variable."""
        self.used: set[int] = set()
        """The indices of the statements whose values were filled in somewhere else."""
        self.untracked: list[str] = []
        """The variables that are changed in a way that cannot be followed."""
        self._ignoring = ignoring
        self._statements: list[str] = []
        self._variables: dict[str, _Variable] = {}
        for statement, ending in _split_statements(re.sub(_SEVERAL_DECLARATIONS, _one_at_a_time, text)):
            self._add_statement(statement, ending)

    def without(self, indices: set[int]) -> str:
        """Return the code with its values filled in, and with an empty line in place of each of these statements."""
        return "".join("\n" if index in indices else statement for index, statement in enumerate(self._statements))

    def _add_statement(self, statement: str, ending: str) -> None:
        self.untracked += [name for name in _CHANGE_IN_PLACE.findall(statement) if name in self._variables]
        if len(self._statements) < _MAX_STATEMENTS and (assignment := _parse_assignment(statement)):
            names = re.split(", ?", assignment["names"])
            filled_in = f"{assignment['prefix']}{assignment['names']} = {self._assign(assignment, names, ending)}"
            if self._ignoring in names:
                statement, filled_in, ending = "", "", "\n"
        else:
            filled_in = self._fill_in(statement)
        self._statements.append(filled_in + ending)
        self.as_written += statement + ending

    def _assign(self, assignment: re.Match[str], names: list[str], ending: str) -> str:
        """Record the new values of the variables, and return the right-hand side with earlier values filled in."""
        indent = len(assignment[0]) - len(assignment[0].lstrip(" \t"))
        expression = assignment["value"].strip()
        if assignment["operator"]:
            expression = f"{names[0]} {assignment['operator']} {_as_operand(expression)}"
        value = self._fill_in(expression, assigned_names=names)
        is_conditional = re.search(r"\b(?:if|else|for|while)\b", assignment["prefix"])
        for name in names:
            if earlier := self._variables.pop(name, None):
                if is_conditional or earlier.indent < indent:
                    self.untracked.append(name)
                if re.search(rf"(?<![\w.]){re.escape(name)}\b", expression):
                    self.superseded.add(earlier.statement)
        values = [value] if len(names) == 1 else re.sub(r"^[(\[](.*)[)\]]$", r"\1", value).split(",")
        # A comment that gives the order of the numbers says what the writer means, whatever they are passed to.
        has_order_comment = vocabulary.order_in([ending])
        if len(values) == len(names) and len(value) <= _MAX_VALUE_LENGTH and not has_order_comment:
            for name, own_value in zip(names, values, strict=True):
                if name != self._ignoring and re.search(_USEFUL_VALUE, own_value):
                    self._variables[name] = _Variable(own_value.strip(), len(self._statements), indent)
        return value

    def _fill_in(self, text: str, assigned_names: Sequence[str] = ()) -> str:
        """Replace each variable by its value. Before a dot, only the variables that are being assigned are replaced."""

        def value_of(use: re.Match[str]) -> str:
            name, preceding, following = use[0], text[: use.start()][-40:], text[use.end() : use.end() + 2]
            variable = self._variables.get(name)
            if not variable or (following.startswith(".") and name not in assigned_names):
                return name
            self.used.add(variable.statement)
            is_whole_argument = re.search(r"(?:^|[(\[{,=])\s*$", preceding) and re.match(r"\s*(?:$|[)\]},])", following)
            return variable.value if is_whole_argument else _as_operand(variable.value)

        if not self._variables or len(text) > 4 * _MAX_VALUE_LENGTH:
            return text
        return re.sub(_VARIABLE_USE, value_of, text)


def _parse_assignment(statement: str) -> re.Match[str] | None:
    """Match one assignment. A line such as `roll=10 pitch=20` is a printout, and no assignment."""
    if "=" not in statement:
        statement = re.sub(_VECTOR_DECLARATION, r"\1 \2 = \1", statement)
    assignment = _ASSIGNMENT.fullmatch(statement) if "=" in statement else None
    if assignment and "=" in re.sub(r"(?s)[(\[{].*[)\]}]", "", assignment["value"]):
        return None
    return assignment


def _one_at_a_time(declarations: re.Match[str]) -> str:
    return re.sub(r", ?(?=\w{1,40} ?=)", ";", declarations[0])


def _split_statements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each statement, and the comment or the separator that ends it."""
    start, depth = 0, 0
    for mark in re.finditer(_BRACKET_OR_STATEMENT_END, text):
        if mark[0] in ("(", "["):
            depth += 1
        elif mark[0] in (")", "]"):
            depth = max(depth - 1, 0)
        elif not depth or mark.end() == len(text):
            yield text[start : mark.start()], mark[0]
            start = mark.end()


def _as_operand(value: str) -> str:
    """Return the value in brackets, unless it is one number, one name, one call or one list."""
    return value if re.fullmatch(r"[\w.]+|(?:new )?[\w.:<>]*[(\[][^+*/]*[)\]]", value) else f"({value})"
