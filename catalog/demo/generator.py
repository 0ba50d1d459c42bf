"""Seeded families: the demonstration catalogue, and catalogues of any size for benchmarks."""

import math
from decimal import Decimal
from random import Random

from catalog.demo.model import Design, Traits, factory_motor
from catalog.demo.ranges import SERIES, ProductRange
from catalog.demo.units import unit_families
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from hydraulics.units import BAR, GRAVITY, REFERENCE_DENSITY

SEED = 1750
_NOZZLES_MM = (20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400)
_PRESSURE_CLASSES_BAR = (10, 16, 25, 40, 63)


def demo_families() -> list[FamilyRecord]:
    return [
        _family(series, nozzle, flow, diameter, Random(f"{SEED} {design} {flow} {diameter}"))
        for series in SERIES
        for design in [series.curves_of or series.prefix]
        for nozzle, (flow, diameters) in series.sizes.items()
        for diameter in diameters
    ] + list(unit_families())


def generate_families(count: int, seed: int = SEED) -> list[FamilyRecord]:
    """Single-speed radial families of five diameters, from 3 to 1,000 m³/h, 100 a manufacturer."""
    random = Random(seed)
    families: list[FamilyRecord] = []
    while len(families) < count:
        flow = math.exp(random.uniform(math.log(3), math.log(1000)))
        diameter = round(math.exp(random.uniform(math.log(90), math.log(520))))
        speed = random.choice((1750, 3500))
        design = Design(flow, diameter, speed)
        if 8 <= design.nq <= 55 and design.head_m <= 150:
            series = ProductRange(
                manufacturer=f"Demo {len(families) // 100 + 1:03}",
                prefix=f"G{len(families) + 1:05}",
                speeds_rpm=(speed,),
                sizes={},
                attributes={"impeller_type": "closed"},
            )
            nozzle = next(size for size in _NOZZLES_MM if size >= 7.5 * math.sqrt(flow))
            families.append(_family(series, nozzle, flow, diameter, random))
    return families


def _family(
    series: ProductRange, nozzle: int, flow: float, diameter: int, random: Random
) -> FamilyRecord:
    record = FamilyRecord(
        manufacturer=series.manufacturer,
        name=f"{series.prefix} {nozzle}-{diameter}",
        is_demo=True,
        discharge_nozzle_mm=nozzle,
        suction_nozzle_mm=_NOZZLES_MM[_NOZZLES_MM.index(nozzle) + 1],
        **series.attributes,
    )
    design = Design(
        flow_m3h=flow * random.uniform(0.96, 1.04),
        diameter_mm=diameter,
        speed_rpm=max(series.speeds_rpm),
        traits=_traits(series, random),
        eyes=2 if record.double_suction else 1,
    )
    record.kind = design.kind
    _add_curves(record, series, design)
    price_factor = series.price_factor * random.uniform(0.92, 1.08)
    for impeller in record.impellers:
        if record.close_coupled:
            impeller.factory_motor_cv = factory_motor(impeller)
        impeller.price = _price(impeller, nozzle, diameter, price_factor)
    record.min_diameter_mm = round(diameter * series.trims[0])
    record.max_pressure_bar = _pressure_class(record)
    return record


def _traits(series: ProductRange, random: Random) -> Traits:
    return Traits(
        head_factor=random.uniform(0.98, 1.02),
        efficiency_points=series.efficiency_points + random.uniform(-1.5, 1.5),
        suction_factor=random.uniform(0.95, 1.05),
        trim_flow_exponent=random.uniform(1.15, 1.75),
        trim_head_exponent=random.uniform(2.05, 2.3),
        droop=series.droop,
    )


def _add_curves(record: FamilyRecord, series: ProductRange, design: Design) -> None:
    """NPSHr is given for the family, or for each impeller of a pump that is sold as a unit."""
    npshr_by_impeller = record.close_coupled or len(series.stages) > 1
    for speed in series.speeds_rpm:
        for stages in series.stages:
            for trim in series.trims:
                diameter = round(design.diameter_mm * trim)
                impeller = design.impeller(diameter, speed, stages)
                if npshr_by_impeller:
                    impeller.npshr_m = design.npshr(speed, diameter / design.diameter_mm)
                record.impellers.append(impeller)
        if not npshr_by_impeller:
            record.family_curves.append(FamilyCurveRecord(speed, points=design.npshr(speed)))


def _price(impeller: ImpellerRecord, nozzle: int, casing_mm: int, factor: float) -> Decimal:
    pump = (700 + 0.085 * casing_mm**1.55 * nozzle**0.7) * impeller.stages**0.55 * factor
    motor = 620 * (impeller.factory_motor_cv or 0) ** 0.8
    return Decimal(round(pump + motor, -1)).quantize(Decimal("0.01"))


def _pressure_class(record: FamilyRecord) -> float:
    shutoff = max(impeller.head_m[0][1] for impeller in record.impellers)
    needed = 1.2 * shutoff * REFERENCE_DENSITY * GRAVITY / BAR
    return next(rating for rating in _PRESSURE_CLASSES_BAR if rating >= needed)
