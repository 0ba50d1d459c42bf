"""Print a formula twice: in symbols, and with its numbers put in.

Formulas are written as Python expressions, where `H_g` is H with the index g, and `π` and `g` are
constants. Results come from the snapshot. A formula is evaluated only to see that it is fit to be
printed beside its result.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hydraulics.units import GRAVITY
from reports.blocks import Equation
from selection.presenting.formatting import round_money
from service.numbers import UNKNOWN

Node = str | list["Node"]
SIGNIFICANT_DIGITS = 5
_SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "×", ast.Div: "/"}
_PRECEDENCE = {ast.Add: 1, ast.Sub: 1, ast.Mult: 2, ast.Div: 2, ast.Pow: 3}
_ATOM = 4
# A comma would be taken for a decimal mark.
_SEPARATOR = "; "
# Below this, the zeros would be hard to count.
_SMALL = 1e-4
_OPERATIONS: dict[object, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    "sqrt": math.sqrt,
    "log": math.log10,
    "max": max,
}


def equation(
    label: str, formula: str, result: float | None, unit: str = "", /, **values: float | None
) -> Equation | None:
    """The step `name = expression`, or None if its result or an operand is unknown.

    Where the formula does not give the result, as at the edge of a method, only the result shows.
    """
    known = {name: value for name, value in values.items() if value is not None}
    if result is None or len(known) < len(values):
        return None
    name, expression = formula.split(" = ")
    tree = ast.parse(expression, mode="eval").body
    if not _gives(tree, known, result):
        remark = _("(found numerically: the usual formula does not hold here)")
        return Equation(label, _symbol(name), None, remark, precise(result, unit))
    numbers = "" if isinstance(tree, ast.Name) else _linear(tree, known)
    return Equation(label, _symbol(name), _symbolic(tree), numbers, precise(result, unit))


def cost_equation(
    label: str, formula: str, result: float | None, currency: str, /, **values: float | None
) -> Equation | None:
    """An equation whose result is written as money, with the currency first."""
    step = equation(label, formula, result, **values)
    return step and replace(step, result=round_money(result, currency))


def total(
    label: str, name: str, result: float | None, unit: str, parts: Sequence[float | None]
) -> Equation | None:
    """The sum of two or more parts, which are `name` numbered from 1."""
    terms = {f"{name}_{position}": part for position, part in enumerate(parts, 1)}
    if len(terms) < 2:
        return None
    return equation(label, f"{name} = {' + '.join(terms)}", result, unit, **terms)


def precise(value: float | None, unit: str = "") -> str:
    """Five significant digits, and any level to the centimetre, so that a step can be redone."""
    if value is None:
        return UNKNOWN
    decimals = SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(value) or 1))
    decimals = max(decimals, 2) if decimals > 0 else 0
    return f"{_trimmed(value, decimals)}\xa0{unit}".strip()


def _trimmed(value: float, decimals: int) -> str:
    """With no thousands separator, which could be keyed in as a decimal mark."""
    text = f"{value:z.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if decimals else text
    return text.replace(".", formats.get_format("DECIMAL_SEPARATOR")).replace("-", "−")


def _gives(tree: ast.expr, values: Mapping[str, float], result: float) -> bool:
    try:
        found = _value(tree, {"π": math.pi, "g": GRAVITY, **values})
    except (ArithmeticError, ValueError):
        return False
    return math.isclose(found, result, rel_tol=2e-4, abs_tol=1e-6)


def _value(node: ast.expr, values: Mapping[str, float]) -> float:
    match node:
        case ast.Name(name):
            return values[name]
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, values)
        case ast.Call(ast.Name(function), arguments):
            return _OPERATIONS[function](*(_value(argument, values) for argument in arguments))
        case ast.BinOp(left, operation, right):
            return _OPERATIONS[type(operation)](_value(left, values), _value(right, values))
    return ast.literal_eval(node)


def _symbol(name: str) -> Node:
    local = {
        "d": pgettext("index for discharge", "d"),
        "b": pgettext("index for branch", "b"),
        "p": pgettext("index for each pump", "p"),
        "dyn": pgettext("index for the dynamic level", "dyn"),
        "stat": pgettext("index for the static level", "stat"),
    }
    base, *indices = name.replace("NPSHa", _("NPSHa")).split("_")
    indices = [local.get(index, index) for index in indices]
    letter: Node = ["letter", base] if len(base) == 1 else base
    return ["index", letter, ",".join(indices)] if indices else letter


def _precedence(node: ast.expr) -> int:
    if isinstance(node, ast.Call | ast.UnaryOp):
        return _PRECEDENCE[ast.Mult if isinstance(node, ast.UnaryOp) else ast.Pow]
    return _PRECEDENCE[type(node.op)] if isinstance(node, ast.BinOp) else _ATOM


def _needs_brackets(node: ast.BinOp) -> tuple[bool, bool]:
    own = _precedence(node)
    return (
        _precedence(node.left) < own + isinstance(node.op, ast.Pow),
        _precedence(node.right) < own + isinstance(node.op, ast.Sub | ast.Div | ast.Pow),
    )


def _symbolic(node: ast.expr) -> Node:
    match node:
        case ast.Name(name):
            return _symbol(name)
        case ast.Constant(int(value) | float(value)):
            return _trimmed(value, 10)
        case ast.UnaryOp(ast.USub(), operand):
            return ["row", "−", _symbolic(operand)]
        case ast.Call(ast.Name("sqrt"), [argument]):
            return ["root", _symbolic(argument)]
        case ast.Call(ast.Name(function), arguments):
            listed = [part for each in arguments for part in (_SEPARATOR, _symbolic(each))]
            return ["row", function, ["brackets", ["row", *listed[1:]]]]
        case ast.BinOp(left, ast.Div(), right):
            return ["fraction", _slashed(_symbolic(left)), _slashed(_symbolic(right))]
        case ast.BinOp():
            return _symbolic_operation(node)
    raise ValueError(f"cannot print {ast.unparse(node)}")


def _slashed(node: Node) -> Node:
    """A fraction inside another would be set too small to read."""
    match node:
        case ["fraction", above, str() | ["letter", _] | ["index", _, _] as below]:
            return ["row", above, "/", below]
        case [kind, *parts]:
            return [kind, *map(_slashed, parts)]
    return node


def _symbolic_operation(node: ast.BinOp) -> Node:
    left, right = _symbolic(node.left), _symbolic(node.right)
    around_left, around_right = _needs_brackets(node)
    left = ["brackets", left] if around_left else left
    if isinstance(node.op, ast.Pow):
        return ["power", left, right]
    right = ["brackets", right] if around_right else right
    if isinstance(node.op, ast.Mult) and not ast.unparse(node.right)[0].isdigit():
        return ["product", left, right]
    return ["row", left, ["operator", _SIGNS[type(node.op)]], right]


def _linear(node: ast.expr, values: Mapping[str, float]) -> str:
    """On one line, as it would be keyed into a calculator."""
    match node:
        case ast.Name("π"):
            return "π"
        case ast.Name("g"):
            return _trimmed(GRAVITY, 10)
        case ast.Name(name):
            return _operand(values[name])
        case ast.Constant(int(value) | float(value)):
            return _trimmed(value, 10)
        case ast.UnaryOp(ast.USub(), operand):
            return f"−{_linear(operand, values)}"
        case ast.Call(ast.Name(function), arguments):
            listed = _SEPARATOR.join(_linear(argument, values) for argument in arguments)
            return f"{'√' if function == 'sqrt' else function}({listed})"
        case ast.BinOp(left, operation, right):
            first, second = (
                f"({_linear(side, values)})" if bracketed else _linear(side, values)
                for side, bracketed in zip((left, right), _needs_brackets(node), strict=True)
            )
            sign = "^" if isinstance(operation, ast.Pow) else f" {_SIGNS[type(operation)]} "
            return f"{first}{sign}{second}"
    raise ValueError(f"cannot print {ast.unparse(node)}")


def _operand(value: float) -> str:
    if 0 < abs(value) < _SMALL:
        mantissa, exponent = f"{value:.{SIGNIFICANT_DIGITS - 1}e}".split("e")
        return f"({precise(float(mantissa))} × 10^({precise(int(exponent))}))"
    return f"({precise(value)})" if value < 0 else precise(value)
