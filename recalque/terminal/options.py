"""The command's options, each of which fills one field of the request."""

import argparse
import re
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from django.utils.translation import gettext as _

from selection.schema.prompts import Section
from selection.schema.request import SelectionRequest
from selection.schema.requirements import PROMPTS
from service.numbers import AmbiguousNumberError, parse_number
from service.schemas import InputError
from service.strict_json import MAX_JSON_BYTES, load_json, parse_strictly, too_large_message

if TYPE_CHECKING:
    from selection.schema.installed import ReplacedPump


class Option(NamedTuple):
    flag: str
    field: str
    # N for a number, NAME... for text that may be repeated, nothing for a switch.
    value: str
    help: str


def _prompted(*sections: Section) -> list[Option]:
    values = {"switch": "", "number": "N", "text": "NAME", "list": "NAME..."}
    return [
        Option(prompt.flag, name, values[prompt.kind], prompt.help)
        for name, prompt in PROMPTS.items()
        if prompt.section in sections
    ]


OPTIONS = {
    "duty": [
        Option("--flow", "flow_m3h", "N", "flow, m3/h"),
        Option("--head", "head_m", "N", "total head, m"),
        Option("--static-head", "static_head_m", "N", "the static part of the head, m (0)"),
        Option("--npsha", "npsha_m", "N", "NPSH available, m"),
        Option("--temperature", "liquid.temperature_c", "N", "of the liquid, Celsius"),
        Option("--density", "liquid.density_kg_m3", "N", "if not water, kg/m3"),
        Option("--viscosity", "liquid.viscosity_cst", "N", "if not water, cSt"),
        Option("--liquid-name", "liquid_name", "TEXT", "for the reports; it sets no property"),
        Option("--solids", "liquid.solids", "", "the liquid carries solids"),
        Option("--solids-mm", "liquid.solids_mm", "N", "the largest solid, mm"),
        Option("--reference", "reference", "TEXT", "your own tag"),
    ],
    "a demand, in place of --flow": [
        Option("--demand", "demand.kind", "KIND", "water-supply, sewage, building or irrigation"),
        Option("--people", "demand.people", "N", "served"),
        Option("--litres-per-person", "demand.litres_per_person_day", "N", "a day"),
        Option("--k1", "demand.k1", "N", "peak day factor (1.2)"),
        Option("--k2", "demand.k2", "N", "peak hour factor, of sewage (1.5)"),
        Option("--return-coefficient", "demand.return_coefficient", "N", "of sewage (0.8)"),
        Option("--sewer-length", "demand.sewer_length_km", "N", "km"),
        Option("--infiltration", "demand.infiltration_l_s_km", "N", "L/s in each km"),
        Option("--irrigated-area", "demand.area_ha", "N", "ha"),
        Option("--irrigation-depth", "demand.depth_mm_day", "N", "net, mm a day"),
        Option("--irrigation-efficiency", "demand.efficiency_pct", "N", "percent"),
        Option("--pumping-hours", "demand.hours_per_day", "N", "a day (24 for water supply)"),
    ],
    "a plan, and the economic diameter (which needs --hours and --tariff)": [
        Option("--plan", "plan", "YEAR=FLOW...", "an earlier year and its flow, m3/h"),
        Option("--plan-end", "plan_end_year", "N", "the year of --flow"),
        Option("--pipe-price", "economic_diameter.sizes", "DN=PRICE...", "of a metre of the main"),
        Option(
            "--overall-efficiency",
            "economic_diameter.overall_efficiency_pct",
            "N",
            "of pump and motor, percent (70)",
        ),
    ],
    "applications": [
        Option("--casing", "well.casing_mm", "N", "a borehole's inner diameter, mm"),
        Option("--static-level", "well.static_level_m", "N", "below the wellhead, m"),
        Option("--dynamic-level", "well.dynamic_level_m", "N", "below the wellhead, m"),
        Option("--setting-depth", "well.setting_depth_m", "N", "of the pump, m"),
        Option("--starts-per-hour", "wet_well.starts_per_hour", "N", "sizes a wet well"),
        Option("--inflow", "wet_well.inflow_m3h", "N", "into the wet well, m3/h"),
        Option("--plan-area", "wet_well.plan_area_m2", "N", "of the wet well, m2"),
        Option("--fire-pump", "fire_pump", "", "check the three points, after NFPA 20"),
    ],
    "levels and pipes, in place of --head (lengths include fittings)": [
        Option("--suction-lift", "line.suction_lift_m", "N", "of the pump over the water, m"),
        Option("--suction-length", "line.suction_length_m", "N", "m"),
        Option("--suction-dn", "line.suction_nominal_mm", "N", "suggested if left out"),
        Option("--riser-material", "line.riser_material", "NAME", "in a well (the pipe's)"),
        Option("--riser-dn", "line.riser_nominal_mm", "N", "suggested if left out"),
        Option("--pipe-material", "line.pipe_material", "NAME", "such as pvc or steel"),
        Option("--pipe-length", "line.pipe_length_m", "N", "from the pump or wellhead, m"),
        Option("--pipe-dn", "line.pipe_nominal_mm", "N", "suggested if left out"),
        Option("--outlet-level", "line.outlet_level_m", "N", "over the pump or wellhead, m"),
        Option("--outlet-pressure", "line.outlet_pressure_bar", "N", "needed there, bar (0)"),
        Option(
            "--friction",
            "line.friction",
            "NAME",
            "hazen-williams, darcy-weisbach or fair-whipple-hsiao",
        ),
        Option("--friction-factor", "line.friction_factor", "N", "Darcy's f, of every pipe"),
        Option("--atmospheric-head", "line.atmospheric_head_m", "N", "m (from the altitude)"),
        Option("--vapor-head", "line.vapor_head_m", "N", "m (from the temperature)"),
    ],
    "an installed pump's readings, in place of --head": [
        Option("--suction-pressure", "installed.suction_pressure_bar", "N", "gauge, bar"),
        Option("--discharge-pressure", "installed.discharge_pressure_bar", "N", "gauge, bar"),
        Option("--input-power", "installed.input_power_kw", "N", "electrical, kW"),
        Option("--motor-efficiency", "installed.motor_efficiency_pct", "N", "percent"),
        Option("--suction-bore", "installed.suction_bore_mm", "N", "at the gauge, mm"),
        Option("--discharge-bore", "installed.discharge_bore_mm", "N", "at the gauge, mm"),
        Option("--gauge-height", "installed.gauge_height_m", "N", "discharge over suction, m (0)"),
        Option("--measured-flow", "installed.flow_m3h", "N", "m3/h, if --flow is the one needed"),
        Option("--valve-loss", "installed.valve_loss_m", "N", "in a valve that could be opened, m"),
        Option("--installation-cost", "installed.costs.installing", "N", "of a new pump"),
    ],
    "filters": _prompted("mains", "pump"),
    "pumps and motor": [
        Option("--pumps", "pumps.min_count", "N", "identical pumps that share the duty (1)"),
        Option("--max-pumps", "pumps.max_count", "N", "try every count up to this"),
        Option("--arrangement", "pumps.arrangement", "KIND", "parallel (default) or series"),
        Option("--standby", "pumps.standby", "N", "spare pumps (0)"),
        Option("--min-running", "pumps.min_running", "N", "fewest that ever run together (1)"),
        *_prompted("motor", "margins"),
    ],
    "ranking": [
        Option("--hours", "energy.hours_per_year", "N", "running hours a year"),
        Option("--tariff", "energy.tariff_per_kwh", "N", "price of a kWh"),
        Option("--years", "energy.years", "N", "of life (15)"),
        Option("--discount-rate", "energy.discount_rate_pct", "N", "percent a year (8)"),
        Option("--rank-by", "rank_by", "KEY", "score (default), energy, price or life_cycle_cost"),
        Option("--limit", "limit", "N", "pumps to list (10)"),
    ],
}
# The fields of a list's rows, which are typed as two numbers with "=" between them.
_PAIRS = {"plan": ("year", "flow_m3h"), "economic_diameter.sizes": ("nominal_mm", "cost_per_m")}
_ALL = [option for group in OPTIONS.values() for option in group]
# A message names both the option typed and the field, which is what the guides speak of.
LABELS = {option.field: f"{option.flag} ({option.field})" for option in _ALL}


def add_request_options(parser: argparse.ArgumentParser) -> None:
    # Otherwise `-3,5` is taken for an option.
    parser._negative_number_matcher = re.compile(r"-[.,]?\d")
    parser.add_argument(
        "--request",
        metavar="FILE",
        help="a JSON request as the API takes it, or - for standard input; options override it",
    )
    for title, options in OPTIONS.items():
        group = parser.add_argument_group(title)
        for flag, field, value, help_text in options:
            if value:
                action = "append" if value.endswith("...") else "store"
                kind: dict[str, Any] = {"action": action, "metavar": value.rstrip(".")}
            else:
                kind = {"action": "store_const", "const": True}
            group.add_argument(flag, dest=field, help=help_text, **kind)


def build_request(given: Mapping[str, Any], remark: Callable[[str], None]) -> SelectionRequest:
    return request_and_installed_pump(given, remark)[0]


def request_and_installed_pump(
    given: Mapping[str, Any], remark: Callable[[str], None]
) -> tuple[SelectionRequest, "ReplacedPump | None"]:
    """The second is None unless its readings gave the duty."""
    data = read_json(given["request"], "--request") if given["request"] is not None else {}
    for option in _ALL:
        if (value := given.get(option.field)) is None:
            continue
        *parents, name = option.field.split(".")
        target: Any = data
        for parent in parents:
            if isinstance(target, dict):
                if target.get(parent) is None:
                    target[parent] = {}
                target = target[parent]
        if option.field in _PAIRS:
            value = [_pair(option, text, remark) for text in value]
        if isinstance(target, dict):
            target[name] = _number(option, str(value), remark) if option.value == "N" else value
    replaced = None
    # Few runs need these, which are slow to import.
    if "line" in data:
        from catalog.pipes import pipe_catalogue
        from selection.duty.simple_line import with_installation

        data = with_installation(data, pipe_catalogue())
    if "installed" in data:
        from selection.installed.replacing import with_measured_duty

        data, replaced = with_measured_duty(data)
    return parse_strictly(SelectionRequest, data), replaced


def _pair(option: Option, text: str, remark: Callable[[str], None]) -> dict[str, float]:
    if text.count("=") != 1:
        problem = _("Write it as {form}.").format(form=option.value.rstrip("."))
        raise InputError({option.field: problem})
    numbers = (_number(option, part, remark) for part in text.split("="))
    return dict(zip(_PAIRS[option.field], numbers, strict=True))


def _number(option: Option, text: str, remark: Callable[[str], None]) -> float:
    try:
        value = parse_number(text)
    except ValueError as error:
        # Scripts print 27.778, so a dot is taken as the decimal mark, but not silently.
        if not (isinstance(error, AmbiguousNumberError) and "." in text):
            raise InputError({option.field: str(error)}) from None
        value = parse_number(text, ".")
        message = _("{option}: “{text}” was read as a decimal, not as {thousands}.")
        remark(message.format(option=option.flag, text=text, thousands=text.replace(".", "")))
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def read_json(name: str, flag: str) -> dict[str, Any]:
    from service.spreadsheets import SpreadsheetError, decode_text  # Slow to import.

    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            content = file.read(MAX_JSON_BYTES + 1)
    except OSError as error:
        raise InputError({flag: f"{name}: {error.strerror}"}) from None
    if len(content) > MAX_JSON_BYTES:
        raise InputError({flag: too_large_message()})
    try:
        data = load_json(decode_text(content).encode())
    except SpreadsheetError:
        data = None
    if not isinstance(data, dict):
        raise InputError({flag: _("The file must hold one JSON object.")})
    return data
