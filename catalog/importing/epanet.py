"""Pump curves from an EPANET input file."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath

from django.utils.translation import gettext as _

from catalog.importing.coefficients import even_flows
from catalog.importing.drafts import Draft, Key, Place, Reading
from catalog.names import name_key
from catalog.upkeep import DECIMALS
from hydraulics.units import FLOW_UNITS, FOOT, M3H
from service.numbers import parse_number
from service.spreadsheets import Worksheet

SOURCE = "EPANET, "
_SECTION = re.compile(r"^[ \t]*\[(CURV|PUMP|JUNC|PIPE)[A-Z]*\]", re.IGNORECASE | re.MULTILINE)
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
_STEEPEST_POWER = 20

Line = tuple[Place, list[str]]
Point = tuple[float, float, Place]


@dataclass
class Network:
    units: Line | None = None
    curves: dict[str, list[Line]] = field(default_factory=dict)
    # Each head curve's ID, with the place that names it and the pumps that use it.
    head_curves: dict[str, tuple[Place, list[str]]] = field(default_factory=dict)
    efficiency_curves: dict[str, tuple[Place, str]] = field(default_factory=dict)
    # The curves that a comment or a type calls a pump's, which does not make them so.
    labelled: dict[str, Place] = field(default_factory=dict)


def is_epanet(text: str) -> bool:
    return _SECTION.search(text) is not None


def read_epanet(reading: Reading, text: str, file_name: str) -> None:
    """Each head curve becomes a family, with the efficiency curve of a pump that uses it."""
    network = _parse(text)
    unit = _flow_unit(reading, network)
    if unit is None:
        return
    _add_unused_curves(reading, network)
    if not network.head_curves:
        reading.refuse("no_pump_curves", _("This EPANET file has no pump with a head curve."))
        return
    manufacturer, speed = reading.supplied("manufacturer"), reading.supplied("speed_rpm")
    key = (speed or 0, 1, reading.options.diameter_mm)
    names: set[str] = set()
    stem = file_name.removesuffix(PurePath(file_name).suffix).replace("/", " ")
    for curve, (place, pumps) in network.head_curves.items():
        name = _unused(_family_name(reading, curve.strip(), len(network.head_curves), stem), names)
        draft = reading.draft(manufacturer or "?", name, place)
        draft.default_source = SOURCE + curve.strip()
        draft.other_name = name if name.startswith(f"{stem} ") else f"{stem} {name}".strip()
        draft.is_broken |= speed is None
        heads = list(_points(reading, draft, network, place, curve))
        if len(heads) == 1:
            heads = _from_design_point(reading, draft, *heads[0])
        elif len(heads) == 3:
            heads = _power_curve(reading, draft, heads)
        _add(draft, key, "head_m", heads, unit)
        if efficiency := next(filter(None, map(network.efficiency_curves.get, pumps)), None):
            points = _points(reading, draft, network, *efficiency)
            _add(draft, key, "efficiency_pct", list(points), unit)


def _parse(text: str) -> Network:
    network, sheet = Network(), Worksheet("", [])
    section, labelled_pump = "", False
    for row, line in enumerate(text.split("\n")):
        content, _mark, comment = line.partition(";")
        words = [quoted or bare for quoted, bare in _TOKEN.findall(content)]
        keys, place = [word.upper() for word in words], Place(sheet, row)
        if not words:
            labelled_pump |= comment.strip().upper().startswith("PUMP:")
            continue
        # As in EPANET, a keyword is any word that begins like it, in any case; IDs are exact.
        if keys[0].startswith("[END"):
            break
        if keys[0].startswith("["):
            section = keys[0][1:5]
        elif section == "OPTI" and keys[0].startswith("UNIT") and keys[1:]:
            network.units = (place, keys)
        elif section == "CURV":
            network.curves.setdefault(words[0], []).append((place, words[1:3]))
            if labelled_pump or keys[3:] == ["PUMP"]:
                network.labelled.setdefault(words[0], place)
        elif section == "PUMP":
            _add_pump(network, words, place)
        elif section == "ENER" and keys[3:] and (keys[0][:4], keys[-2][:4]) == ("PUMP", "EFFI"):
            network.efficiency_curves[words[1]] = (place, words[-1])
        labelled_pump = False
    return network


def _add_pump(network: Network, words: list[str], place: Place) -> None:
    """After its ID and nodes come keywords with values or, in version 1, heads and flows."""
    pump, rest = words[0], words[3:]
    if len(rest) > 1 and all(re.fullmatch(r"[\d.]+", word) for word in rest):
        # A head and its flow; or the shut-off head, then two of those.
        figures = [rest[0], "0", *rest[1:5]] if len(rest) >= 5 else rest[:2]
        # The space keeps it apart from a curve with the pump's ID.
        network.curves[f"{pump} "] = [
            (place, figures[i : i + 2][::-1]) for i in range(0, len(figures), 2)
        ]
        network.head_curves[f"{pump} "] = (place, [pump])
    for keyword, value in zip(rest[::2], rest[1::2], strict=False):
        if keyword.upper().startswith("HEAD"):
            network.head_curves.setdefault(value, (place, []))[1].append(pump)


def _add_unused_curves(reading: Reading, network: Network) -> None:
    """Labels count only in a file that has curves and no pump to use them."""
    has_pumps = bool(network.head_curves)
    efficiencies = {curve for _place, curve in network.efficiency_curves.values()}
    for curve, place in network.labelled.items():
        if curve in network.head_curves or curve in efficiencies:
            continue
        if has_pumps:
            message = _("The curve “{curve}” was left out, as no pump uses it.")
            reading.note("curve_left_out", message.format(curve=curve[:40]), place)
        else:
            network.head_curves[curve] = (place, [])


def _flow_unit(reading: Reading, network: Network) -> str | None:
    if network.units is None:
        message = _("The file has no UNITS line, so it was read as EPANET does: gpm and feet.")
        reading.note("unit_assumed", message)
        return "GPM"
    place, words = network.units
    if unit := next((unit for unit in (*_FLOWS, "SI") if words[1].startswith(unit)), None):
        return "LPS" if unit == "SI" else unit
    message = _("UNITS must be one of: {units}.").format(units=", ".join(_FLOWS))
    reading.refuse("unit_unknown", message, place)
    return None


def _family_name(reading: Reading, curve: str, count: int, stem: str) -> str:
    if family := (reading.options.family or "").strip():
        return family if count == 1 else f"{family} {curve}"
    # Most networks have a curve called 1.
    return f"{stem} {curve}".strip() if curve.isdigit() else curve


def _unused(name: str, names: set[str]) -> str:
    """`a` and `A` are two curves to EPANET, and would be one family."""
    numbered = (f"{name} ({number})" if number > 1 else name for number in range(1, len(names) + 2))
    name = next(other for other in numbered if name_key(other) not in names)
    names.add(name_key(name))
    return name


def _points(
    reading: Reading, draft: Draft, network: Network, named_at: Place, curve: str
) -> Iterator[Point]:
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
) -> list[Point]:
    """EPANET's own rule: a third more head at shut-off, and none at twice the flow."""
    message = _("{name} has one point only; the rest of its curve is EPANET's assumption.")
    reading.note("curve_assumed", message.format(name=draft.name), place)
    return [(0, 4 * head / 3, place), (flow, head, place), (2 * flow, 0, place)]


def _power_curve(reading: Reading, draft: Draft, points: list[Point]) -> list[Point]:
    """Three points from zero flow mean H = A − B·Q^C to EPANET."""
    (start, shutoff, _place), (flow, head, place), (end, last_head, _place) = points
    if not (0 == start < flow < end and shutoff > head > last_head):
        return points
    power = math.log((shutoff - last_head) / (shutoff - head)) / math.log(end / flow)
    if power > _STEEPEST_POWER:
        return points
    message = _("{name} has three points; between them, its curve is EPANET's H = A − B·Q^C.")
    reading.note("curve_fitted", message.format(name=draft.name), place)
    between = [q for q in even_flows(0, 1)[1:-1] if abs(q - flow / end) > 0.01]
    drop = shutoff - last_head
    return sorted(
        [*points, *((q * end, shutoff - drop * q**power, place) for q in between)],
        key=lambda point: point[0],
    )


def _add(draft: Draft, key: Key, quantity: str, points: list[Point], unit: str) -> None:
    size = FOOT if quantity == "head_m" and unit in _US_FLOWS else 1
    for flow, value, place in points:
        flow_m3h = round(flow * _FLOWS[unit] / M3H, DECIMALS)
        draft.series(key, quantity).add(flow_m3h, round(value * size, DECIMALS), place)
