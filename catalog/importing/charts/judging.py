"""Decide what may be imported unseen: hold the pages against each other, and audit each family."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from catalog.audit import limits, power, shapes
from catalog.audit.remarks import Remark, merged, part_key
from catalog.audit.sampling import sample
from catalog.importing.charts.items import Item, Pump, family_record, printed_name
from catalog.importing.charts.pages import ACCEPTED, ReviewedPage, table_id
from catalog.importing.charts.printed_tables import table_pumps
from catalog.importing.charts.pumps import chart_pumps
from catalog.importing.charts.reasons import reason
from catalog.importing.charts.reconciling import reconcile
from catalog.importing.options import ImportOptions
from tracing.labels import name_key

# Two drawings of one curve differ by less, at a typical point.
SAME_CURVE = 0.04
# A stage's power, times the stages, is a pump's only where ρgQH/η bears it out this well.
STAGE_POWER_FIT = 0.04
# Power within these percentages of ρgQH/η may be right, and the efficiency wrong.
_EITHER_WRONG = (60, 160)


@dataclass
class Verdict:
    items: list[Item]
    # Those to import.
    pumps: list[Pump]
    manufacturer: str

    def on_page(self, number: int) -> list[Item]:
        return [item for item in self.items if item.page == number]

    @property
    def families(self) -> list[str]:
        return list(dict.fromkeys(pump.family for pump in self.pumps))


def judge(pages: list[ReviewedPage], options: ImportOptions, only: int | None = None) -> Verdict:
    """`only` is a page's number, and spares the audit of families that are not on it."""
    items: list[Item] = []
    pumps: list[Pump] = []
    for reviewed in map(_all_accepted, pages) if options.accept_doubtful else pages:
        found = [chart_pumps(reviewed, i, options) for i in range(len(reviewed.page.charts))]
        found += [table_pumps(reviewed, i, options) for i in range(len(reviewed.page.tables))]
        for its_items, its_pumps in found:
            items += its_items
            pumps += its_pumps
    _spell_alike(pumps)
    families = defaultdict(list)
    for pump in pumps:
        families[pump.family].append(pump)
    for family in families.values():
        if only is None or any(pump.head.page == only for pump in family):
            _settle_repeats(_standing(family))
            _audit(family)
    pumps = _standing(pumps)
    for pump in pumps:
        for item in (*pump.curves.values(), *pump.usable_contours):
            item.is_used = True
    return Verdict(items, pumps, (options.manufacturer or "").strip() or _maker(pages))


def _all_accepted(reviewed: ReviewedPage) -> ReviewedPage:
    ids = [id for id, *_curve in reviewed.curves()]
    # Where a table contradicts its chart, the best guess is the chart.
    ids += [
        table_id(index)
        for index, table in enumerate(reviewed.page.tables)
        if all(doubt.code != "table_disagrees" for doubt in table.doubts)
    ]
    return ReviewedPage(reviewed.page, dict.fromkeys(ids, ACCEPTED) | reviewed.decisions)


def _maker(pages: list[ReviewedPage]) -> str:
    """A guess from footers and addresses, which the user's word therefore overrules."""
    makers = Counter(filter(None, (printed_name(each.page.maker)[:100] for each in pages)))
    return makers.most_common(1)[0][0] if makers else ""


def _standing(pumps: list[Pump]) -> list[Pump]:
    return [pump for pump in pumps if pump.head.is_usable]


def _spell_alike(pumps: list[Pump]) -> None:
    """As the charts do. A table's name for the same pump may go on with its voltage."""
    charted: dict[str, str] = {}
    for pump in pumps:
        if pump.chart is not None:
            pump.family = charted.setdefault(name_key(pump.family) or pump.family, pump.family)
    for pump in pumps:
        if pump.chart is None:
            names = (name_key(pump.family), name_key(pump.family.partition("/")[0]))
            pump.family = next((charted[name] for name in names if name in charted), pump.family)


def _settle_repeats(pumps: list[Pump]) -> None:
    """A pump that is given twice is taken once, if the two agree."""
    alike = defaultdict(list)
    for pump in pumps:
        alike[pump.speed_rpm, pump.diameter_mm, 1 if pump.is_model else pump.stages].append(pump)
    for same in alike.values():
        best, *others = sorted(same, key=_worth, reverse=True)
        for other in others:
            apart = _apart(best.head, other.head)
            overruled = best.head.decision == ACCEPTED != other.head.decision
            if overruled or (apart is not None and apart <= SAME_CURVE):
                is_row = other.chart is None and best.chart is not None
                other.head.unused = reason("charted" if is_row else "repeated", page=best.head.page)
                continue
            for one, two in ((best.head, other.head), (other.head, best.head)):
                if apart is None:
                    one.block(reason("pages_apart", page=two.page))
                else:
                    one.block(reason("pages_disagree", page=two.page, percent=100 * apart))
                # Accepting one of the two settles it.
                one.needs_correction = one.decision == ACCEPTED
        motors = {pump.motor_cv for pump in same if pump.motor_cv}
        best.motor_cv = best.motor_cv or (motors.pop() if len(motors) == 1 else None)


def _worth(pump: Pump) -> tuple[bool, bool, int, float]:
    flows = [flow for flow, _head in pump.head.points] or [0]
    is_accepted = pump.head.decision == ACCEPTED
    return is_accepted, pump.chart is not None, len(pump.curves), max(flows) - min(flows)


def _apart(one: Item, other: Item) -> float | None:
    """The typical difference of head at the sparser one's flows; None if they share none."""
    if not (one.points and other.points):
        return None
    sparse, dense = (np.array(points) for points in sorted((one.points, other.points), key=len))
    heads = np.interp(sparse[:, 0], dense[:, 0], dense[:, 1], left=np.nan, right=np.nan)
    shares = np.abs(heads - sparse[:, 1]) / np.maximum(heads, max(0.3 * dense[:, 1].max(), 1e-9))
    shares = shares[np.isfinite(shares)]
    return float(np.median(shares)) if len(shares) else None


def _audit(family: list[Pump]) -> None:
    """Hold each curve that the audit would remark on, heads first, until it has no more to say."""
    sized = {pump.key[:2] for pump in _standing(family) if pump.diameter_mm}
    for pump in _standing(family):
        if not pump.diameter_mm and pump.key[:2] in sized:
            pump.head.block(reason("diameter_missing"))
        for refusal in limits.check(family_record([pump])):
            pump.head.block(refusal)
    if pumps := _standing(family):
        reconcile(pumps)
    while pumps := _standing(family):
        record = family_record(pumps)
        by_key = {pump.key: pump for pump in pumps}
        sampled = sample(record)
        if _drop_unfit_stage_power(by_key, sampled):
            continue
        blamed = [
            (item.source or item, remark)
            for remark in (*shapes.check(record, sampled), *power.check(sampled))
            for item in _blamed(remark, by_key)
            if remark.impossible or item.decision != ACCEPTED
        ]
        if not blamed:
            return
        for item, remark in [pair for pair in blamed if pair[0].quantity == "head"] or blamed:
            if all(doubt.code != remark.code for doubt in item.doubts):
                (item.block if remark.impossible else item.doubt)(merged([remark])[0])


def _drop_unfit_stage_power(pumps: dict[tuple, Pump], sampled: list) -> bool:
    unfit = []
    for each in sampled:
        pump = pumps[part_key(each.impeller)]
        item = pump.curves.get("power_kw")
        if item and item.per_stage and len(ratios := power.power_ratios(each)):
            misfit = np.abs(ratios - 1)
            if misfit[0] > STAGE_POWER_FIT or misfit.max() > power.TOLERANCE_ELSEWHERE:
                unfit.append(pump.others.pop("power_kw"))
    return bool(unfit)


def _blamed(remark: Remark, pumps: dict[tuple, Pump]) -> Iterator[Item]:
    if remark.part is None or (pump := pumps.get(part_key(remark.part))) is None:
        return
    curves = pump.curves
    efficiency = [curves["efficiency_pct"]] if "efficiency_pct" in curves else pump.usable_contours
    powers = [curves["power_kw"]] if "power_kw" in curves else []
    if quantity := remark.figures.get("quantity"):
        yield curves[quantity.code.removeprefix("quantity_")]
    elif remark.code == "efficiency_implausible":
        yield from efficiency or powers
    elif remark.code.startswith("power_"):
        yield from powers
        if _EITHER_WRONG[0] < remark.figures.get("ratio_pct", 0) < _EITHER_WRONG[1]:
            yield from efficiency
    else:
        yield pump.head
        if larger := remark.figures.get("larger_mm"):
            yield pumps[(*pump.key[:2], larger)].head
