"""Expressions in quaternions, unit or not."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple

from quatviz.core.errors import RotationError
from quatviz.core.quaternion import Quaternion
from quatviz.formats import typed_number
from quatviz.formats.expression import ExpressionError, Node, parse


def _real(value: float) -> Quaternion:
    if math.isinf(value):
        raise RotationError("overflow: the result is too large for a double")
    return Quaternion(value, 0, 0, 0)


def _is_real(q: Quaternion) -> bool:
    return not (q.x or q.y or q.z)


def _power(base: Quaternion, exponent: Quaternion) -> Quaternion:
    if _is_real(exponent):
        return base**exponent.w
    if _is_real(base) and base.w > 0:
        return (base.log() * exponent).exp()
    raise RotationError("an exponent that is not real needs a positive real base, since the order of factors matters")


def _from_components(*parts: Quaternion) -> Quaternion:
    if len(parts) != 4 or not all(map(_is_real, parts)):
        raise RotationError(
            "a list must be four real numbers, (w, x, y, z); inside brackets, write decimals with a point"
        )
    return Quaternion(*(part.w for part in parts))


_CONSTANTS = {
    **{name: _real(value) for name, value in typed_number.CONSTANTS.items()},
    "e": _real(math.e),
    "i": Quaternion(0, 1, 0, 0),
    "j": Quaternion(0, 0, 1, 0),
    "k": Quaternion(0, 0, 0, 1),
}
_FUNCTIONS: dict[str, Callable[..., Quaternion]] = {
    "conj": Quaternion.conjugate,
    "inv": Quaternion.inverse,
    "unit": Quaternion.normalized,
    "exp": Quaternion.exp,
    "log": Quaternion.log,
    "sqrt": lambda q: q**0.5,
    "dot": lambda p, q: _real((p * q.conjugate()).w),
    **dict.fromkeys(("norm", "abs"), lambda q: _real(q.norm())),
}
_OPERATIONS: dict[str, Callable[..., Quaternion]] = {
    **_FUNCTIONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda p, q: p / q.w if _is_real(q) else p * q.inverse(),
    "^": _power,
    "neg": operator.neg,
    "list": _from_components,
}


class Calculation(NamedTuple):
    value: Quaternion
    factors: tuple[Quaternion, Quaternion] | None
    """Those of the last product of two quaternions that are not real, which is the one worth unfolding."""
    is_product: bool
    """Whether that product is the whole expression."""


def calculate(text: str, variables: Mapping[str, Quaternion]) -> Calculation:
    names = {**_CONSTANTS, **variables, **{name.lower(): value for name, value in variables.items()}}
    products: list[tuple[Node, Quaternion, Quaternion]] = []

    def evaluate(node: Node) -> Quaternion:
        if node.operation == "number":
            return _real(node.value)
        if node.operation in names:
            return names[node.operation]
        operands = [evaluate(operand) for operand in _arguments(node)]
        if node.operation == "*" and not any(map(_is_real, operands)):
            products.append((node, operands[0], operands[1]))
        try:
            if node.operation in _OPERATIONS:
                return _OPERATIONS[node.operation](*operands)
            if not _is_real(operands[0]):
                raise RotationError(f"{node.operation} needs a real number")
        except RotationError as error:
            raise ExpressionError(str(error), node.position) from None
        return _real(typed_number.apply_real(node, operands[0].w))

    tree = parse(text, names, {*_FUNCTIONS, *typed_number.FUNCTIONS}, lists=True)
    value = evaluate(tree)
    return (
        Calculation(value, products[-1][1:], products[-1][0] is tree) if products else Calculation(value, None, False)
    )


def _arguments(node: Node) -> tuple[Node, ...]:
    if node.operation != "dot":
        return node.operands
    (inside,) = node.operands
    if inside.operation != "list" or len(inside.operands) != 2:
        raise ExpressionError("dot needs two values, as in dot(P, Q)", node.position)
    return inside.operands
