"""Fictional pumps that are sold as units with their motors, and publish no impeller diameter."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from catalog.demo.model import Design, Traits, factory_motor
from catalog.demo.ranges import BOITATA, CURUPIRA, IARA
from catalog.records import FamilyRecord, ImpellerRecord

# Body in mm, and for each best flow the impeller that it hides and its numbers of stages.
_BOREHOLE = {
    (4, 98): {
        3: (70, (8, 11, 15, 20, 26)),
        6: (72, (7, 10, 13, 17, 22)),
        12: (74, (6, 9, 12, 16, 21)),
    },
    (6, 144): {20: (102, (4, 6, 8, 10, 13)), 40: (110, (4, 6, 8, 10, 12))},
}
# As makers' often do, these sets draw more than their motors' ratings: inches, body, best flow,
# impeller and stages.
_TIGHTLY_POWERED = (6, 144, 28, 104, (3, 5, 7, 9, 12))
_SERVICE_FACTOR = 1.15
# By nozzle: best flow, free passage, impeller type, and the impellers that make its models.
_SEWAGE = {
    50: (18, 35, "semi-open", (140, 170)),
    80: (45, 50, "semi-open", (160, 195, 235)),
    100: (100, 80, "closed", (190, 230, 275)),
    150: (230, 100, "closed", (240, 285)),
}
_TABLE_ONLY = ((3, 84), (4, 100), (7, 92), (8, 116), (14, 108))


def unit_families() -> Iterator[FamilyRecord]:
    yield from _borehole_pumps()
    yield from _sewage_pumps()
    yield from _table_only_pumps()


def _borehole_pumps() -> Iterator[FamilyRecord]:
    for (inches, body), sizes in _BOREHOLE.items():
        for flow, (diameter, stage_counts) in sizes.items():
            yield _borehole_family(inches, body, flow, diameter, stage_counts)
    yield _borehole_family(*_TIGHTLY_POWERED, service_factor=_SERVICE_FACTOR)


def _borehole_family(
    inches: int,
    body: int,
    flow: int,
    diameter: int,
    stage_counts: tuple[int, ...],
    service_factor: float | None = None,
) -> FamilyRecord:
    design = Design(flow, diameter, 3450, Traits(efficiency_points=3))
    models = [
        _model(design, stages, 260 * inches * stages**0.7, service_factor)
        for stages in stage_counts
    ]
    return _family(
        IARA,
        f"PS {inches}-{flow}",
        [replace(model, npshr_m=design.npshr(3450)) for model in models],
        pump_type="borehole",
        impeller_type="closed",
        body_diameter_mm=body,
        discharge_nozzle_mm=40 if inches == 4 else 80,
        max_pressure_bar=40,
    )


def _sewage_pumps() -> Iterator[FamilyRecord]:
    for nozzle, (flow, passage, impeller_type, diameters) in _SEWAGE.items():
        for letter, diameter in zip("ABC", diameters, strict=False):
            design = Design(flow, diameter, 1750, Traits(efficiency_points=-12))
            yield _family(
                BOITATA,
                f"ES {nozzle}{letter}",
                [replace(_model(design, 1, 55 * nozzle), npshr_m=design.npshr(1750))],
                pump_type="submersible",
                impeller_type=impeller_type,
                free_passage_mm=passage,
                suction_nozzle_mm=nozzle,
                discharge_nozzle_mm=nozzle,
                max_pressure_bar=6,
            )


def _table_only_pumps() -> Iterator[FamilyRecord]:
    """As a selection table prints them: flows at even heads, and a motor."""
    for flow, diameter in _TABLE_ONLY:
        model = _model(Design(flow, diameter, 3500, Traits(efficiency_points=-4)), 1, 380)
        flows, heads = np.array(model.head_m).T
        columns = np.arange(np.ceil(heads[-1]), 0.96 * heads[0], 1 + heads[0] // 20)
        points = [
            [round(float(np.interp(-head, -heads, flows)), 1), head] for head in columns.tolist()
        ]
        printed = [[0, round(float(heads[0]), 1)], *points[::-1]]
        yield _family(
            CURUPIRA,
            f"BT {flow}-{heads[0]:.0f}",
            [replace(model, head_m=printed, efficiency_pct=[], power_kw=[])],
            pump_type="end-suction",
            suction_nozzle_mm=32,
            discharge_nozzle_mm=25,
        )


def _model(
    design: Design, stages: int, pump_price: float, service_factor: float | None = None
) -> ImpellerRecord:
    impeller = design.impeller(design.diameter_mm, design.speed_rpm, stages)
    motor = factory_motor(impeller, service_factor or 1)
    return replace(
        impeller,
        diameter_mm=None,
        factory_motor_cv=motor,
        service_factor=service_factor,
        phases=1 if motor <= 2 else 3,
        voltage="127/220 V" if motor <= 2 else "220/380 V",
        price=Decimal(round(pump_price + 900 * motor**0.8, -1)).quantize(Decimal("0.01")),
    )


def _family(maker: str, name: str, models: list[ImpellerRecord], **attributes: Any) -> FamilyRecord:
    return FamilyRecord(
        maker, name, models, is_demo=True, close_coupled=True, max_temperature_c=40, **attributes
    )
