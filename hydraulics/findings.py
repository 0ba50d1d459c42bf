"""Coded remarks on a result. The layers above put them into words."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Finding:
    """A stable code and its figures, each named with its unit (`flow_m3h`)."""

    code: str
    params: dict[str, float | str] = field(default_factory=dict)
