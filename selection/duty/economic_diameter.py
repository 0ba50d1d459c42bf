"""The sizes of a main side by side, by the cost of its pipe and of the energy that it takes."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from hydraulics.energy import present_value_factor
from hydraulics.similarity import hydraulic_power
from hydraulics.units import BAR, KW, M3H, PERCENT
from selection.duty.line_steps import pipe_design
from selection.duty.piping import LaidPipe
from selection.duty.resolve import resolve_duty
from selection.duty.scenario import ResolvedDuty
from selection.schema.economic_diameter import EconomicDiameter, PricedSize, SizeCost, SizeLoad
from selection.schema.installation import PipeInput, Sizing
from selection.schema.request import EnergyInput, SelectionRequest
from service.notices import Notice, notice
from service.schemas import InputError

# Stretches of one main may differ in these, and in nothing else.
_OF_A_STRETCH = {"length_m", "fittings", "end_level_m", "pressure_class_bar"}
_COEFFICIENTS = ("hazen_williams_c", "aged_hazen_williams_c", "roughness_mm", "aged_roughness_mm")


def compare_sizes(
    request: SelectionRequest, laid: Sequence[LaidPipe] = ()
) -> EconomicDiameter | None:
    """None unless the request prices any. `laid` are its discharge pipes as they stand."""
    study, terms = request.economic_diameter, request.energy
    if not (study and terms):
        return None
    factor = present_value_factor(terms.years, terms.discount_rate_pct * PERCENT)
    in_use = laid[_main(request)[0]] if laid else None
    sizes = [_cost(request, index, factor, in_use) for index in range(len(study.sizes))]
    best = min(sizes, key=lambda size: (size.holds_pressure is False, size.present_cost))
    return EconomicDiameter(
        best_inner_diameter_mm=best.inner_diameter_mm,
        best_nominal_mm=best.nominal_mm,
        length_m=sum(pipe.length_m * pipe.parallel_count for pipe in best.pipes),
        overall_efficiency_pct=study.overall_efficiency_pct,
        present_value_factor=factor,
        sizes=[size.model_copy(update={"is_best": size is best}) for size in sizes],
        warnings=_warnings(sizes, best),
    )


def with_size(request: SelectionRequest, size: PricedSize) -> SelectionRequest:
    """The same request with its main in that size."""
    main = _main(request)
    pipes = [
        _resized(pipe, size) if index in main else pipe
        for index, pipe in enumerate(request.discharge_pipes)
    ]
    if request.system:
        system = request.system.model_copy(update={"pipes": pipes})
        return request.model_copy(update={"system": system})
    site = request.installation
    assert site
    common, reservoirs = len(site.discharge), site.reservoirs
    if pipes[common:]:
        reservoirs = [reservoirs[0].model_copy(update={"pipes": pipes[common:]})]
    site = site.model_copy(update={"discharge": pipes[:common], "reservoirs": reservoirs})
    return request.model_copy(update={"installation": site})


def _main(request: SelectionRequest) -> list[int]:
    """Where its stretches stand among the discharge pipes."""
    pipes = request.discharge_pipes
    kind = max(pipes, key=lambda pipe: pipe.length_m).model_dump(exclude=_OF_A_STRETCH)
    return [n for n, pipe in enumerate(pipes) if pipe.model_dump(exclude=_OF_A_STRETCH) == kind]


def _resized(pipe: PipeInput, size: PricedSize) -> PipeInput:
    changes = size.model_dump(include={"nominal_mm", "inner_diameter_mm"})
    if size.material and size.material != pipe.material:
        changes["material"] = size.material
        if pipe.material:  # What was stated of the old material does not hold for the new.
            changes |= dict.fromkeys((*_COEFFICIENTS, "wall", "pressure_class_bar"))
    if size.pressure_class_bar:
        changes["pressure_class_bar"] = size.pressure_class_bar
    return pipe.model_copy(update=changes)


def _duty_with(request: SelectionRequest, size: PricedSize, path: str) -> ResolvedDuty:
    if size.nominal_mm and not (
        size.material or request.discharge_pipes[_main(request)[0]].material
    ):
        raise InputError({f"{path}.material": _("Give a material or an inner diameter.")})
    try:
        return resolve_duty(with_size(request, size))
    except InputError as error:
        field, reasons = next(iter(error.fields.items()))
        name = field.rpartition(".")[2]
        if name in ("material", "nominal_mm") and ".suction." not in field:
            raise InputError({f"{path}.{name}": reasons}) from None
        if field in ("system", "installation") or ".suction." in field:
            name = "nominal_mm" if size.nominal_mm else "inner_diameter_mm"
            raise InputError({f"{path}.{name}": reasons}) from None
        raise


def _cost(
    request: SelectionRequest, index: int, factor: float, in_use: LaidPipe | None
) -> SizeCost:
    study, terms, site = request.economic_diameter, request.energy, request.installation
    assert study
    assert terms
    size, main = study.sizes[index], _main(request)
    duty = _duty_with(request, size, f"economic_diameter.sizes.{index}")
    aged = bool(site and site.design_pipe == "aged")
    pipes = [pipe_design(duty.discharge[n], duty.flow, aged, duty.liquid.viscosity) for n in main]
    first, laid = pipes[0], duty.discharge[main[0]]
    loads = _loads(duty, terms, study.overall_efficiency_pct * PERCENT)
    kwh = sum(load.input_power_kw * load.hours for load in loads)
    yearly = kwh * (terms.tariff_per_kwh or 0)
    pipe_cost = size.cost_per_m * sum(pipe.length_m * pipe.parallel_count for pipe in pipes)
    limits = site.sizing if site else Sizing()
    least = limits.min_velocity_m_s if duty.liquid_properties.solids else 0
    pressure, rating, holds = _pressure(duty, main)
    return SizeCost(
        inner_diameter_mm=first.inner_diameter_mm,
        nominal_mm=first.nominal_mm,
        cost_per_m=size.cost_per_m,
        velocity_m_s=first.velocity_m_s,
        loss_m=sum(pipe.loss_m for pipe in pipes),
        head_m=duty.head,
        pressure_bar=pressure,
        pressure_class_bar=rating,
        holds_pressure=holds,
        within_velocity_limits=least <= first.velocity_m_s <= limits.max_discharge_velocity_m_s,
        kwh_per_year=kwh,
        energy_cost_per_year=round(yearly, 2),
        energy_present_value=round(factor * yearly, 2),
        pipe_cost=round(pipe_cost, 2),
        present_cost=round(pipe_cost + factor * yearly, 2),
        is_in_use=in_use is not None and _identity(in_use) == _identity(laid),
        pipes=pipes,
        loads=loads,
    )


def _identity(pipe: LaidPipe) -> tuple[object, ...]:
    return pipe.given.material, pipe.new.bore, pipe.pressure_class_bar


def _loads(duty: ResolvedDuty, terms: EnergyInput, efficiency: float) -> list[SizeLoad]:
    profile = [(step.flow_pct, step.time_pct) for step in terms.load_profile] or [(100, 100)]
    loads = []
    for flow_pct, time_pct in profile:
        flow = duty.flow * flow_pct * PERCENT
        # A flow that runs by gravity gives no energy back.
        head = max(float(duty.scenarios[0].head(flow)), 0)
        power = hydraulic_power(flow, head, duty.liquid.density) / efficiency
        hours = terms.hours_per_year * time_pct * PERCENT
        loads.append(
            SizeLoad(flow_m3h=flow / M3H, head_m=head, hours=hours, input_power_kw=power / KW)
        )
    return loads


def _pressure(duty: ResolvedDuty, main: list[int]) -> tuple[float, float | None, bool | None]:
    """In bar, the pressure and class of the stretch nearest its limit; and whether all hold."""
    after_pump = [stretch for stretch in duty.stretches if stretch.after_pump]
    stretches = [after_pump[n] for n in main]
    worst = max(stretches, key=lambda each: (each.running / (each.class_bar or 1e9), each.running))
    pressure = duty.liquid.pressure(worst.running) / BAR
    is_unfit = any(each.derating and each.derating.is_unfit for each in stretches)
    if is_unfit or (worst.class_bar and pressure > worst.class_bar):
        return pressure, worst.class_bar, False
    return pressure, worst.class_bar, all(each.class_bar for each in stretches) or None


def _warnings(sizes: list[SizeCost], best: SizeCost) -> list[Notice]:
    found = []
    cheapest = min(sizes, key=lambda size: size.present_cost)
    bores = [size.inner_diameter_mm for size in sizes]
    if best.holds_pressure is False:
        found.append(notice("no_size_holds_pressure"))
    if not best.within_velocity_limits:
        found.append(notice("best_size_velocity", velocity_m_s=best.velocity_m_s))
    if cheapest.present_cost < best.present_cost:
        found.append(notice("cheaper_size_over_class", bore_mm=cheapest.inner_diameter_mm))
    if best.inner_diameter_mm in (min(bores), max(bores)):
        found.append(notice("best_size_at_end"))
    return found
