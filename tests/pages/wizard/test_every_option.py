"""All that a request can say has a box, and comes back through the form unchanged."""

import pytest
from pydantic import BaseModel

from catalog.models import Family, ReserveRule
from pages.wizard.forms.request import DutyForm, InstallationForm, SystemForm
from selection.schema.request import SelectionRequest
from selection.store import create_selection
from tests.pages.wizard.pages import PORTUGUESE, address, filled_in, selection_at

PIPE = {"length_m": 12.125, "material": "pvc-pba", "nominal_mm": 100}
ODD_PIPE = {
    "length_m": 40,
    "inner_diameter_mm": 90.5,
    "hazen_williams_c": 130,
    "aged_hazen_williams_c": 110,
    "roughness_mm": 0.05,
    "aged_roughness_mm": 0.2,
    "parallel_count": 2,
    "per_pump": True,
    "pressure_class_bar": 12.5,
    "end_level_m": 10,
    "fittings": [
        {"code": "bend-90", "count": 3},
        {"name": "Meter", "k": 2.5},
        {"equivalent_length_m": 1.125},
    ],
}
TEXTBOOK = {
    "friction": "fair-whipple-hsiao",
    "atmospheric_head_m": 9.5,
    "vapor_head_m": 0.25,
    "suction": [PIPE | {"friction_factor": 0.025}],
    "discharge": [PIPE | {"wall": "rough"}],
}
PIPING = {
    "friction": "darcy-weisbach",
    "fitting_method": "k",
    "check_valves": False,
    "check_each_branch": False,
}
LEVELS = {"min_level_m": 29, "max_level_m": 32, "pressure_bar": 0.3}
OIL = {"density_kg_m3": 900, "viscosity_cst": 3, "vapor_pressure_kpa": 1.5, "solids": True}
PREFERENCES = {
    "head_m": 40.5,
    "static_head_m": 20,
    "min_static_head_m": 18,
    "max_static_head_m": 22,
    "npsha_m": 7,
    "liquid": {"temperature_c": 35, **OIL},
    "frequency_hz": 50,
    "poles": 2,
    "manufacturers": ["Other Pumps", "Test Pumps"],
    "exclude_manufacturers": ["A maker that has gone"],
    "impeller_type": "open",
    "published_diameters_only": True,
    "pumps": {
        "min_count": 2,
        "max_count": 3,
        "arrangement": "series",
        "standby": 1,
        "check_one_stopped": False,
        "min_running": 2,
    },
    "control": "speed",
    "trim_law": "linear",
    "motor_basis": "whole_curve",
    "npsh_margin_m": 0,
    "npsh_margin_ratio": 1.3,
    "test_tolerance": "2B",
    "energy": {
        "hours_per_year": 3000,
        "tariff_per_kwh": 0.875,
        "load_profile": [{"flow_pct": 100, "time_pct": 40}, {"flow_pct": 70, "time_pct": 60}],
        "years": 10,
        "discount_rate_pct": 0,
        "maintenance_per_year": 1200,
        "drive_efficiency_pct": 95,
    },
    "rank_by": "life_cycle_cost",
    "liquid_name": "Brine",
    "reference": "P-101 A/B",
    "limit": 3,
    "min_flow_pct": 20,
    "motor_list": "market",
    "altitude_m": 1800,
    "ambient_temperature_c": 45,
    "motor_derating": 0.9,
    "pump_types": ["end-suction", "inline"],
    "voltage_v": 380,
    "phases": 3,
}
INSTALLATION = PIPING | {
    "altitude_m": 800,
    "atmosphere": "textbook",
    "pump_level_m": -1,
    "source": {"level_m": 1, "min_level_m": 0, "max_level_m": 2, "saturated": True},
    "suction": [PIPE],
    "discharge": [ODD_PIPE],
    "reservoirs": [
        {"name": "North", "level_m": 30, "pipes": [PIPE], **LEVELS},
        {"level_m": 28, "pipes": [PIPE]},
    ],
    "design_pipe": "aged",
    "check_aged_pipe": False,
    "sizing": {
        "bresse_k": 1.2,
        "hours_per_day": 12,
        "max_discharge_velocity_m_s": 2,
        "max_suction_velocity_m_s": 1,
        "min_velocity_m_s": 0.8,
    },
}
NESTED = [{"k": 1e-4}, {"parallel": [{"k": 0.001}, {"series": [{"k": 0.002}]}]}]
BRANCHES = [{"name": "High", "static_head_m": 5, "k": 0.002}, {"pipes": [PIPE]}]
WELL = {"casing_mm": 150, "static_level_m": 10, "dynamic_level_m": 20, "setting_depth_m": 30}
WELL_LIMITS = {"min_clearance_mm": 10, "min_cooling_velocity_m_s": 0.3}
RISER = {"material": "steel", "nominal_mm": 100, "fittings": [{"code": "check-valve"}]}
FROM_A_WELL = {"discharge": [RISER, PIPE], "reservoirs": [{"level_m": 12}]}
WET_WELL = {
    "starts_per_hour": 8,
    "inflow_m3h": 20,
    "plan_area_m2": 3,
    "inlet_diameter_mm": 150,
    "max_detention_min": 20,
}
FIRE = {"overload_flow_pct": 140, "min_overload_head_pct": 60, "max_shut_off_head_pct": 130}
SEWAGE = {"application": "sewage", "wet_well": WET_WELL, "liquid": {"solids_mm": 30}}
PEOPLE = {"people": 5000, "litres_per_person_day": 150}
BASIN = {"k1": 1.25, "k2": 1.4, "return_coefficient": 0.9}
BASIN |= {"sewer_length_km": 8, "infiltration_l_s_km": 0.2}
CROP = {"area_ha": 11, "depth_mm_day": 6, "efficiency_pct": 80, "hours_per_day": 15}
SIZES = [
    {"material": "pvc", "nominal_mm": 100, "cost_per_m": 80},
    {"inner_diameter_mm": 125.5, "pressure_class_bar": 16, "cost_per_m": 120.5},
]
STATIONS = [
    {"head_m": 40, "flow_m3h": None, "demand": {"kind": "irrigation", **CROP}},
    {
        "installation": INSTALLATION,
        "demand": {"kind": "sewage", **PEOPLE, **BASIN},
        "plan": [{"year": 2030, "flow_m3h": 30}, {"year": 0, "flow_m3h": 20.5}],
        "plan_end_year": 2046,
        "energy": {"hours_per_year": 3000, "tariff_per_kwh": 0.875},
        "economic_diameter": {"sizes": SIZES, "overall_efficiency_pct": 65},
    },
]
APPLICATIONS = [
    {"application": "borehole", "head_m": 40, "pump_types": ["borehole", "vertical-turbine"]},
    {"application": "borehole", "well": WELL | WELL_LIMITS, "installation": FROM_A_WELL},
    {"well": WELL, "installation": FROM_A_WELL | {"discharge": [RISER | {"length_m": 35}]}},
    {
        "application": "borehole",
        "well": {"casing_mm": 200},
        "installation": INSTALLATION | {"suction": []},
    },
    SEWAGE | {"installation": INSTALLATION},
    SEWAGE | {"head_m": 40, "well": WELL, "fire_pump": True, "fire_limits": FIRE},
    {"application": "fire", "head_m": 40},
    {"application": "irrigation", "installation": INSTALLATION},
]


@pytest.fixture
def requests():
    pump = {"diameter_mm": 190, "speed_rpm": 3400, "stages": 1, "poles": 2}
    stated = [
        PREFERENCES | {"reserve_rule": ReserveRule.objects.last().code},
        {"head_m": 40, "pump": {"family_id": Family.objects.get(name="Exact").pk, **pump}},
        {"installation": INSTALLATION},
        {"installation": INSTALLATION | TEXTBOOK},
        {"installation": INSTALLATION | {"source": {"level_m": 30, **LEVELS}, "pump_level_m": 0}
                                      | {"reservoirs": [{"level_m": 60}]}},
        {"system": {"static_head_m": 20, "k": 0.001, "series": NESTED, "parallel": NESTED}},
        {"system": PIPING | {"static_head_m": 30, "pipes": [PIPE], "branches": BRANCHES}},
        {"system": {"points": [[0, 20], [30.125, 27], [70, 55]]}, "npsha_m": 6},
        *APPLICATIONS,
        *STATIONS,
    ]  # fmt: skip
    return [SelectionRequest.parse({"flow_m3h": 54.125} | each) for each in stated]


@pytest.mark.parametrize("headers", [{}, PORTUGUESE], ids=["en", "pt"])
def test_a_request_opened_in_the_form_and_sent_again_is_the_same(
    as_owner, owner, requests, headers
):
    for asked in requests:
        stored = create_selection(asked, owner=owner)
        page = as_owner.get(address(stored, "edit/"), headers=headers)
        way = {DutyForm: "/", SystemForm: "/system/", InstallationForm: "/installation/"}
        sent = as_owner.post(way[type(page.context["form"])], filled_in(page), headers=headers)
        assert sent.status_code == 302, sent.context["problems"]
        assert selection_at(sent.url).snapshot.request.model_dump() == asked.model_dump()
        assert as_owner.get(sent.url, headers=headers).status_code == 200


def test_those_requests_use_every_option_that_there_is(requests):
    offered, used = set(), set()

    def visit(value):
        if isinstance(value, BaseModel):
            for name, declared in type(value).model_fields.items():
                offered.add((type(value).__name__, name))
                if getattr(value, name) != declared.default:
                    used.add((type(value).__name__, name))
                visit(getattr(value, name))
        elif isinstance(value, list):
            for item in value:
                visit(item)

    visit(requests)
    assert offered - used == set()
