"""Warnings and reasons: stored as a stable code with figures, worded in the reader's language."""

import re
import string
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple

from django.utils.functional import Promise
from django.utils.translation import get_language, pgettext_lazy
from pydantic import computed_field

from hydraulics.findings import Finding
from service.display_units import Unit, Units, active_units
from service.numbers import format_change, format_number
from service.schemas import Output

Severity = Literal["critical", "caution", "note"]


class CriticalIf(NamedTuple):
    """The severity of a caution that one of its figures can make critical.

    `test` takes that figure, or an array of them.
    """

    param: str
    test: Callable[[Any], Any]


# Gravest first.
SEVERITY_NAMES: dict[Severity, Any] = {
    "critical": pgettext_lazy("severity", "Critical"),
    "caution": pgettext_lazy("severity", "Caution"),
    "note": pgettext_lazy("severity", "Note"),
}

# The API's unit, where it follows a figure.
_UNIT = re.compile(r"^\s(m³/h|m)(?![\w³²/]|\.c)")
_HEADS = ("head_m", "shut_off_m", "static_m", "throttled_m")

WORDINGS: dict[str, Promise] = {}
_SEVERITIES: dict[str, Severity | CriticalIf] = {}
_CONSTANTS: dict[str, float] = {}


def register_wordings(
    wordings: Mapping[str, Any], severity: Severity | CriticalIf = "caution"
) -> None:
    """Give codes their lazy `str.format` texts. Stored results keep codes: never drop one.

    `code.x` is the text for a notice of that code whose param `case` is "x".
    """
    if clash := [code for code in wordings if code in WORDINGS]:
        raise ValueError(f"notice codes registered twice: {clash}")
    WORDINGS.update(wordings)
    _SEVERITIES.update(dict.fromkeys(wordings, severity))


def register_constants(**constants: float) -> None:
    """Figures that any wording may name as it does a param, such as a limit."""
    _CONSTANTS.update(constants)


def is_critical(code: str, params: Callable[[], Mapping[str, Any]]) -> Any:
    """Yes or no; or, where the params are arrays, perhaps an array of those."""
    severity = _SEVERITIES.get(code)
    if isinstance(severity, CriticalIf):
        figure = params().get(severity.param)
        return figure is not None and severity.test(figure)
    return severity == "critical"


def _local(value: Any, format_spec: str | None) -> str:
    """For `{head_m:.1f}` or `{head_m}`, the number as the language writes it."""
    if isinstance(value, Term):
        return value.message
    if isinstance(value, str):
        return value
    if format_spec == "d":
        return str(round(value))
    if not format_spec:
        return format_number(value, None)
    if format_spec.startswith("+"):
        return format_change(value, int(format_spec.strip("+.f")))
    decimals = int(format_spec.strip(".f"))
    # A shortfall of "0.00 m" would contradict its own sentence.
    visible = (more for more in range(decimals, decimals + 4) if value and round(value, more))
    return format_number(value, next(visible, decimals))


@cache
def _wording(code: str, language: str | None) -> str:
    return ", ".join(str(WORDINGS[part]) for part in code.split("+"))


def _worded(code: str, params: Mapping[str, Any]) -> str:
    text = _wording(f"{code}.{params['case']}" if params.get("case") else code, get_language())
    if not params:
        return text
    params = _CONSTANTS | dict(params)
    units, parts = active_units(), []
    shown: Unit | None = None
    for literal, name, format_spec, _ in string.Formatter().parse(text):
        parts.append(_UNIT.sub(f" {shown}", literal, 1) if shown else literal)
        if name and (shown := _unit_of(name, params, units)) and params[name] is not None:
            decimals = shown.decimals_for(int((format_spec or "").strip(".fd") or 1))
            parts.append(_local(params[name] / shown.size, f".{decimals}f"))
        elif name:
            parts.append(_local(params[name], format_spec))
    return "".join(parts)


def _unit_of(name: str, params: Mapping[str, Any], units: Units) -> Unit | None:
    """The reader's unit for a flow or a figure in metres, where it is not the API's."""
    if name.endswith("_m3h"):
        return units.flow if units.flow.size != 1 else None
    if not name.endswith("_m"):
        return None
    is_head = name in _HEADS or (name in ("gap_m", "limit_m") and "head_m" in params)
    unit = units.head if is_head else units.length
    return unit if unit.size != 1 else None


class Term(Output):
    """A name that changes with the language, such as a scenario's. `+` joins codes."""

    code: str
    params: dict[str, int | float | str | None] = {}

    @computed_field  # type: ignore[prop-decorator]
    @property
    def message(self) -> str:
        return _worded(self.code, self.params)


class Notice(Output):
    """A warning, or a reason for a rejection. Match on `code`; `message` is for people."""

    code: str
    params: dict[str, int | float | str | Term | None] = {}

    @computed_field  # type: ignore[prop-decorator]
    @property
    def message(self) -> str:
        return _worded(self.code, self.params)

    @computed_field(  # type: ignore[prop-decorator]
        description="`critical`: the pump may fail to deliver, or be damaged. `caution`: it costs "
        "money or service life. `note`: how a figure was obtained."
    )
    @property
    def severity(self) -> Severity:
        severity = _SEVERITIES.get(self.code, "caution")
        if isinstance(severity, CriticalIf):
            return "critical" if is_critical(self.code, lambda: self.params) else "caution"
        return severity

    @property
    def severity_name(self) -> str:
        return str(SEVERITY_NAMES[self.severity])

    @classmethod
    def of(cls, finding: Finding) -> "Notice":
        return cls(code=finding.code, params=dict(finding.params))


def notice(code: str, /, **params: Any) -> Notice:
    return Notice(code=code, params=params)


def gravest_first(notices: Iterable[Notice]) -> list[Notice]:
    order = list(SEVERITY_NAMES)
    return sorted(notices, key=lambda each: order.index(each.severity))
