"""A motor's supply within a header, a heading or a description: `Preço trifásico 220/380 V`."""

import re
from typing import Any

_VOLTS = r"(?:11[05]|12[07]|208|2[234]0|254|277|380|4[0468]0|415|575|6[69]0|760)"
_UNIT = r"(?: ?v(?:ac|ca|olts?)?)"
_VOLTAGES = re.compile(
    rf"(?<![\d.,/])(?<![^\W\dx]){_VOLTS}(?:{_UNIT}? ?[/,-] ?{_VOLTS})*({_UNIT})?(?![^\W_]|[.,/]\d)",
    re.IGNORECASE,
)
_NOT_OF_PHASES = r"(?![ -]?(?:est[áa]g|etapa|stage|bloc|celul))"
_PHASES = {
    count: re.compile(
        rf"(?<![^\W_])(?:(?:{prefix}(?:f(?:[áa]s(?:ic[oa]s?)?)?)?{_NOT_OF_PHASES}"
        rf"|(?:{word}|{count})[ -]?(?:ph|phases?|fases?))(?![^\W_])\.?"
        rf"|{count} ?~|{count} ?[x×] ?(?={_VOLTS}{_UNIT}))",
        re.IGNORECASE,
    )
    for count, prefix, word in ((1, "mono", "single"), (3, "tri", "three"))
}
_LONGEST = 300


def supply_in(text: str) -> tuple[dict[str, Any], str]:
    """Its `phases` and `voltage`, and the rest of it. Nothing, if it names both supplies."""
    counts = [count for count, pattern in _PHASES.items() if pattern.search(text[:_LONGEST])]
    if len(counts) > 1 or len(text) > _LONGEST:
        return {}, text
    supply: dict[str, Any] = {"phases": counts[0]} if counts else {}
    rest = _PHASES[counts[0]].sub(" ", text) if counts else text
    # A lone 220 may be a model's number or a diameter.
    found = [each for each in _VOLTAGES.finditer(rest) if each[1] or "/" in each[0]]
    if len(found) == 1:
        supply["voltage"] = re.sub(r"[^\d/,-]", "", found[0][0]) + " V"
        rest = f"{rest[: found[0].start()]} {rest[found[0].end() :]}"
    return supply, " ".join(rest.split())
