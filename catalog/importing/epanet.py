"""Pump curves from an EPANET input file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath

from django.utils.translation import gettext as _

from catalog.importing.drafts import Draft, Key, Place, Reading
from catalog.upkeep import DECIMALS
from hydraulics.units import FLOW_UNITS, FOOT, M3H
from service.numbers import parse_number
from service.spreadsheets import Sheet

_SECTION = re.compile(r"^[ \t]*\[(CURVES|PUMPS|JUNCTIONS|PIPES)\]", re.IGNORECASE | re.MULTILINE)
_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_DAY = 86_400
_GALLON = FLOW_UNITS["gpm"] * 60
# Each flow unit in m³/s. Heads are in feet with the US units and in metres with the others.
_US_FLOWS = {
    "CFS": FOOT**3,
    "GPM": FLOW_UNITS["gpm"],
    "MGD": 1e6 * _GALLON / _DAY,
    "IMGD": 4546.09 / _DAY,
    "AFD": 43_560 * FOOT**3 / _DAY,
}
_FLOWS = _US_FLOWS | {
    "LPS": FLOW_UNITS["L/s"],
    "LPM": FLOW_UNITS["L/min"],
    "MLD": 1000 / _DAY,
    "CMH": M3H,
    "CMD": 1 / _DAY,
    "CMS": 1.0,
}

Line = tuple[Place, list[str]]


@dataclass
class Network:
    units: Line | None = None
    curves: dict[str, list[Line]] = field(default_factory=dict)
    # Each head curve's ID, with the place that names it and the pumps that use it.
    head_curves: dict[str, tuple[Place, list[str]]] = field(default_factory=dict)
    efficiency_curves: dict[str, tuple[Place, str]] = field(default_factory=dict)


def is_epanet(text: str) -> bool:
    return _SECTION.search(text) is not None


def read_epanet(reading: Reading, text: str, file_name: str) -> None:
    """Each head curve becomes a family, with the efficiency curve of a pump that uses it."""
    network = _parse(text)
    unit = _flow_unit(reading, network)
    if unit is None:
        return
    if not network.head_curves:
        reading.refuse("no_pump_curves", _("This EPANET file has no pump with a head curve."))
        return
    manufacturer, speed = reading.supplied("manufacturer"), reading.supplied("speed_rpm")
    key = (speed or 0, 1, reading.options.diameter_mm)
    for curve, (place, pumps) in network.head_curves.items():
        name = _family_name(reading, curve, len(network.head_curves), file_name)
        draft = reading.draft(manufacturer or "?", name, place)
        draft.default_source = f"EPANET, {curve}"
        draft.is_broken |= speed is None
        heads = list(_points(reading, draft, network, place, curve))
        if len(heads) == 1:
            heads = _from_design_point(reading, draft, *heads[0])
        _add(draft, key, "head_m", heads, unit)
        if efficiency := next(filter(None, map(network.efficiency_curves.get, pumps)), None):
            points = _points(reading, draft, network, *efficiency)
            _add(draft, key, "efficiency_pct", list(points), unit)


def _parse(text: str) -> Network:
    network, sheet = Network(), Sheet("", [])
    section, labelled_pump = "", False
    for row, line in enumerate(text.split("\n")):
        content, _mark, comment = line.partition(";")
        words = [quoted or bare for quoted, bare in _TOKEN.findall(content)]
        keys, place = [word.upper() for word in words], Place(sheet, row)
        if not words:
            labelled_pump |= comment.strip().upper().startswith("PUMP:")
            continue
        if keys[0] == "[END]":
            break
        if keys[0].startswith("["):
            section = keys[0]
        elif section == "[OPTIONS]" and keys[0] == "UNITS":
            network.units = (place, keys)
        elif section == "[CURVES]":
            network.curves.setdefault(words[0], []).append((place, words[1:3]))
            if labelled_pump or keys[3:] == ["PUMP"]:
                network.head_curves.setdefault(words[0], (place, []))
        elif section == "[PUMPS]" and "HEAD" in keys[3:-1]:
            curve = words[keys.index("HEAD", 3) + 1]
            network.head_curves.setdefault(curve, (place, []))[1].append(words[0])
        elif (
            section == "[ENERGY]" and keys[0] == "PUMP" and len(keys) > 3 and keys[2][:4] == "EFFI"
        ):
            network.efficiency_curves[words[1]] = (place, words[3])
        labelled_pump = False
    return network


def _flow_unit(reading: Reading, network: Network) -> str | None:
    if network.units is None:
        message = _("The file has no UNITS line, so it was read as EPANET does: gpm and feet.")
        reading.note("unit_assumed", message)
        return "GPM"
    place, words = network.units
    if words[1:2] and words[1] in _FLOWS:
        return words[1]
    message = _("UNITS must be one of: {units}.").format(units=", ".join(_FLOWS))
    reading.refuse("unit_unknown", message, place)
    return None


def _family_name(reading: Reading, curve: str, count: int, file_name: str) -> str:
    if family := (reading.options.family or "").strip():
        return family if count == 1 else f"{family} {curve}"
    # Most networks have a curve called 1.
    return f"{PurePath(file_name).stem} {curve}".strip() if curve.isdigit() else curve


def _points(
    reading: Reading, draft: Draft, network: Network, named_at: Place, curve: str
) -> Iterator[tuple[float, float, Place]]:
    lines = network.curves.get(curve)
    if lines is None:
        message = _("The curve “{curve}” is not in the file.").format(curve=curve[:40])
        reading.refuse("curve_missing", message, named_at)
        draft.is_broken = True
    for place, words in lines or ():
        try:
            if len(words) < 2:
                raise ValueError(_("This point lacks its X or its Y."))
            if "," in "".join(words):
                raise ValueError(_("Numbers in an EPANET file take a decimal point, not a comma."))
            yield parse_number(words[0], "."), parse_number(words[1], "."), place
        except ValueError as error:
            reading.refuse("cell_unreadable", str(error), place)
            draft.is_broken = True


def _from_design_point(
    reading: Reading, draft: Draft, flow: float, head: float, place: Place
) -> list[tuple[float, float, Place]]:
    """EPANET's own rule: a third more head at shut-off, and none at twice the flow."""
    message = _("{name} has one point only; the rest of its curve is EPANET's assumption.")
    reading.note("curve_assumed", message.format(name=draft.name), place)
    return [(0, 4 * head / 3, place), (flow, head, place), (2 * flow, 0, place)]


def _add(
    draft: Draft, key: Key, quantity: str, points: list[tuple[float, float, Place]], unit: str
) -> None:
    size = FOOT if quantity == "head_m" and unit in _US_FLOWS else 1
    for flow, value, place in points:
        flow_m3h = round(flow * _FLOWS[unit] / M3H, DECIMALS)
        draft.series(key, quantity).add(flow_m3h, round(value * size, DECIMALS), place)
