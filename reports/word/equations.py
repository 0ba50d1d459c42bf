"""The trees of `reports.formulas` as Office Math (OMML), which Word and LibreOffice both edit."""

from typing import Any

from reports.blocks import Equation
from reports.word.markup import element

# The element for each kind of node, and those that hold its parts.
_STRUCTURES = {
    "fraction": ("m:f", "m:num", "m:den"),
    "power": ("m:sSup", "m:e", "m:sup"),
    "index": ("m:sSub", "m:e", "m:sub"),
    "brackets": ("m:d", "m:e"),
}
_SIGNS = {"−", "/"}


def formula(step: Equation) -> Any:
    """`symbol = formula`. In an `oMathPara`, LibreOffice would centre it."""
    parts = _nodes(step.symbol)
    if step.formula is not None:
        parts += [_run("="), *_nodes(step.formula)]
    return element("m:oMath", *parts)


def _nodes(node: Any) -> list[Any]:
    match node:
        case str():
            return [_run(node, is_text=node not in _SIGNS)]
        case ["letter" | "operator", sign]:
            return [_run(sign)]
        case ["row", *parts]:
            return [each for part in parts for each in _nodes(part)]
        case ["product", left, right]:
            return [*_nodes(left), _run("·"), *_nodes(right)]
        case ["root", under]:
            square = element("m:radPr", element("m:degHide", val=1))
            return [element("m:rad", square, element("m:deg"), element("m:e", *_nodes(under)))]
    tag, *holders = _STRUCTURES[node[0]]
    held = zip(holders, node[1:], strict=True)
    return [element(tag, *(element(holder, *_nodes(part)) for holder, part in held))]


def _run(text: str, is_text: bool = False) -> Any:
    """As text, a name is upright and a decimal comma takes no space after it."""
    upright = [element("m:rPr", element("m:nor"))] if is_text else []
    font = element("w:rPr", element("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    letters = element("m:t")
    letters.text = text
    letters.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    return element("m:r", *upright, font, letters)
