"""The options for a duty: each offer and number of pumps, sized as nearly as it can be."""

from dataclasses import dataclass, replace

import numpy as np
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from catalog.curves import between, cut_to, holders_of, one_of
from catalog.index import CatalogIndex
from catalog.index.reach import Reach
from catalog.items import Item
from hydraulics.arrays import Bools, Columns, Floats, Ints, spread
from hydraulics.motors import MotorRange
from hydraulics.pumps import SAME_DIAMETER, Pumps
from hydraulics.similarity import TRIM_LAWS
from hydraulics.sizing import Sized, size_diameter, size_speed
from hydraulics.units import PERCENT
from hydraulics.viscosity import needs_correction
from selection.duty import ResolvedDuty
from selection.motor_site import MotorSite
from selection.schema.request import PumpChoice, SelectionRequest
from service.schemas import InputError

# A drive may run a motor this far above its own speed, if the pump allows it.
MAX_OVERSPEED = 1.2
# A pump cut or slowed to its limit is still offered with up to this share of head too much.
MAX_EXCESS_HEAD = 0.25


@dataclass(frozen=True)
class SearchContext:
    request: SelectionRequest
    duty: ResolvedDuty
    index: CatalogIndex
    motors: MotorRange
    with_prices: bool

    @cached_property
    def motor_site(self) -> MotorSite:
        request = self.request
        altitude = request.installation.altitude_m if request.installation else request.altitude_m
        return MotorSite(altitude, request.ambient_temperature_c, request.motor_derating)

    @cached_property
    def bought_items(self) -> dict[int, Item]:
        """By impeller, as `selection.search.items` has chosen them so far."""
        return {}

    @property
    def reach(self) -> Reach:
        return self.index.reach[self.request.frequency_hz]

    @property
    def is_viscous(self) -> bool:
        return needs_correction(self.duty.liquid.viscosity)

    @property
    def ranks_plainly(self) -> bool:
        """By score, with water."""
        return self.request.rank_by == "score" and not self.is_viscous

    def npsh_required(self, npshr: Floats) -> Floats:
        request = self.request
        return np.maximum(npshr * request.npsh_margin_ratio, npshr + request.npsh_margin_m)

    def shares(self, count: Floats) -> tuple[Floats, Floats]:
        """How many of `count` pumps share the flow, and how many the head."""
        one = np.ones(count.shape)
        return (count, one) if self.request.pumps.arrangement == "parallel" else (one, count)


@dataclass(frozen=True)
class Options(Columns):
    """Arrays have one entry an option."""

    problem: SearchContext
    offer: Ints
    count: Floats
    pumps: Pumps
    oversized: Bools
    uses_drive: bool = False
    # Each is one published impeller already, and no longer stands for its whole series.
    is_parted: bool = False

    @classmethod
    def unsized(cls, problem: SearchContext, offer: Ints, count: Floats) -> "Options":
        law = TRIM_LAWS.get(problem.request.trim_law or "")
        pumps = replace(
            problem.index.largest_pumps(offer), liquid=problem.duty.liquid, trim_law=law
        )
        return cls(problem, offer, count, pumps, np.zeros(len(offer), bool))

    def __len__(self) -> int:
        return len(self.offer)

    def with_pumps(self, **changes: object) -> "Options":
        return replace(self, pumps=replace(self.pumps, **changes))  # type: ignore[arg-type]

    def of_offer(self, column: str) -> np.ndarray:
        return self.problem.index.offers[column][self.offer]

    def of_product(self, column: str) -> Floats:
        """Of the published impeller that this one is, or is cut from."""
        return self.problem.index.products[column][self.pumps.upper]

    @cached_property
    def family(self) -> Ints:
        return self.problem.index.offer_family[self.offer]

    @cached_property
    def shares(self) -> tuple[Floats, Floats]:
        return self.problem.shares(self.count)

    @cached_property
    def flow(self) -> Floats:
        """One pump's share of the duty, as is `head`."""
        return self.problem.duty.flow / self.shares[0]

    @cached_property
    def head(self) -> Floats:
        return self.problem.duty.head / self.shares[1]

    @property
    def trimmable(self) -> Bools:
        allowed = not self.problem.request.published_diameters_only
        return self.problem.index.offer_trimmable[self.offer] & allowed

    @cached_property
    def min_flow(self) -> Floats:
        """The maker's, in proportion to speed; else the request's share of the BEP flow."""
        by_rule = self.problem.request.min_flow_pct * PERCENT * self.pumps.reference_flow
        sources = self.pumps.sources
        stated = self.problem.index.products["min_flow"][sources.impellers] * self.pumps.speed_ratio
        if np.isnan(stated).all():
            return by_rule
        blend = sources.blend(np.where(np.isnan(stated), stated[-1], stated))
        return np.where(np.isnan(stated[-1]), np.fmax(stated[0], by_rule), blend)

    @property
    def min_flow_basis(self) -> np.ndarray:
        pumps = self.pumps
        by_rule = self.problem.request.min_flow_pct * PERCENT * pumps.reference_flow
        is_makers = np.isfinite(self.of_product("min_flow")) | (self.min_flow > by_rule)
        return np.select(
            [is_makers, pumps.reference_flow == pumps.bep_flow], ["maker", "bep"], "curve"
        )

    @property
    def drive_limits(self) -> tuple[Floats, Floats]:
        return drive_limits(*map(self.of_offer, ("speed", "slowest", "fastest")))

    def by_diameter(self) -> "Options":
        whole = self.pumps.as_published(self.problem.index.offer_largest[self.offer])
        smallest = self.of_product("smallest")
        return self._sized(size_diameter(whole, self.flow, self.head, smallest, self.trimmable))

    def by_speed(self) -> "Options":
        sized = size_speed(self.pumps, self.flow, self.head, self.drive_limits)
        return replace(self._sized(sized), uses_drive=True)

    def _sized(self, sized: Sized) -> "Options":
        return replace(self, pumps=sized.pumps, oversized=sized.oversized)

    def in_every_diameter(self) -> "Options":
        return self.in_diameters(np.full(len(self), -1))[0]

    def in_diameters(self, impeller: Ints) -> tuple["Options", Ints]:
        """Each with its `impeller` or, for −1, every permitted one; and which each came from."""
        table, is_whole = self.pumps.table, impeller < 0
        series = table.series[self.pumps.upper]
        first = np.where(is_whole, table.series_first[series], impeller)
        option, upper = spread(first, np.where(is_whole, table.series_size[series], 1))
        smallest = self.problem.index.products["smallest"][upper]
        permitted = table.diameter[upper] >= smallest - SAME_DIAMETER
        option, upper = option[permitted], upper[permitted]
        each = self.take(option).with_pumps(upper=upper, diameter=table.diameter[upper])
        return replace(each, is_parted=True), option


def drive_limits(motor: Floats, slowest: Floats, fastest: Floats) -> tuple[Floats, Floats]:
    """From a motor's own speed and the pump's limits, in rpm."""
    top = np.minimum(fastest, motor * MAX_OVERSPEED)
    return np.minimum(slowest, top), top


def sized(options: Options) -> Options:
    """By whichever of diameter and speed the request leaves free."""
    request, choice = options.problem.request, options.problem.request.pump
    has_diameter = bool(choice and choice.diameter_mm)
    if not len(options):
        return options
    if request.control == "speed" and not (choice and choice.speed_rpm):
        return (
            options if has_diameter or options.is_parted else options.in_every_diameter()
        ).by_speed()
    return options if has_diameter else options.by_diameter()


def chosen_options(problem: SearchContext, choice: PumpChoice) -> Options:
    """The options of the one family that the request names."""
    index, request = problem.index, problem.request
    if choice.family_id not in index.position_of:
        raise InputError({"pump.family_id": _("There is no such family in the catalogue.")})
    family = index.position_of[choice.family_id]
    offers = index.reach[request.frequency_hz].offers
    offers = offers[index.offer_family[offers] == family]
    if not len(offers):
        raise InputError({"frequency_hz": _("This family is not offered at this frequency.")})
    if choice.stages:
        stages = index.table.rows["stages"][index.offer_largest[offers]]
        if choice.stages not in stages:
            raise InputError({"pump.stages": one_of(stages)})
        offers = offers[stages == choice.stages]
    counts = np.array(request.pumps.counts, float)
    options = Options.unsized(problem, np.repeat(offers, len(counts)), np.tile(counts, len(offers)))
    if choice.poles:
        options = _with_poles(options, choice)
    if choice.speed_rpm:
        options = _at_speed(options, choice.speed_rpm)
    if choice.diameter_mm:
        options = _at_diameter(options, choice.diameter_mm)
    return options


def _with_poles(options: Options, choice: PumpChoice) -> Options:
    """Those with this motor, unless the speed is beyond it or is another motor's own."""
    keeps = options.of_offer("poles") == choice.poles
    if speed := choice.speed_rpm:
        slowest, fastest = options.drive_limits
        is_direct = options.of_offer("speed") == speed
        on_line = is_direct.any() and options.problem.request.control != "speed"
        keeps &= is_direct if on_line else (slowest <= speed) & (speed <= fastest)
    return options.take(np.flatnonzero(keeps)) if keeps.any() else options


def _at_speed(options: Options, speed: float) -> Options:
    """Direct on line at a motor's own speed; else on a drive, with the nearest motor."""
    nominal = options.of_offer("speed")
    if (nominal == speed).any():
        direct = options.take(np.flatnonzero(nominal == speed))
        return replace(direct, uses_drive=options.problem.request.control == "speed")
    slowest, fastest = options.drive_limits
    permitted = (slowest <= speed) & (speed <= fastest)
    if not permitted.any():
        raise InputError({"pump.speed_rpm": between(slowest.min(), fastest.max())})
    motor = min(nominal[permitted], key=lambda own: abs(np.log(own / speed)))
    driven = options.take(np.flatnonzero(permitted & (nominal == motor)))
    driven = driven.with_pumps(speed_ratio=speed / driven.pumps.of_upper("speed"))
    return replace(driven, uses_drive=True)


def _at_diameter(options: Options, diameter_mm: float) -> Options:
    index, table = options.problem.index, options.pumps.table
    series = table.series[options.pumps.upper]
    holders = holders_of(
        table,
        index.products["smallest"],
        np.isin(table.series, series),
        diameter_mm,
        bool(options.trimmable.any()),
        "pump.diameter_mm",
        index.products["estimated_diameter"],
    )
    uppers = np.flatnonzero(holders)
    option, holder = np.nonzero(series[:, None] == table.series[uppers])
    diameter = cut_to(table.diameter[uppers[holder]], diameter_mm)
    return options.take(option).with_pumps(upper=uppers[holder], diameter=diameter)
