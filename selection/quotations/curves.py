"""Hold an offer's figures to its model's curve: the catalogue's, and the supplier's own sheet."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from catalog.index import CatalogIndex
from catalog.records import FamilyRecord
from hydraulics.motors import MOTOR_SPEEDS
from hydraulics.vocabulary import squeezed
from selection.models import CurveSheet
from selection.quotations.deviations import Comparison
from selection.quotations.sheets import CurvePoint, on_the_sheet
from selection.schema.quotations import QuotedLine, SheetCurve
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Shortlist
from selection.search import shortlist
from service.notices import Notice, Term, notice
from service.schemas import InputError

# How much better than its curve an offer may be: a share of head, points of efficiency, and
# metres or a share of NPSHr.
HEAD_AGREES, EFFICIENCY_AGREES, NPSHR_AGREES_M, NPSHR_AGREES = 0.03, 3, 0.3, 0.1
_FAR_BELOW_CURVE = 8
_MOTORS_OWN_SPEED = 0.04
# The search's rejections that are about a model's build, and so hold whoever quotes it.
_OF_THE_BUILD = {
    *("closed_impeller_with_solids", "free_passage", "temperature_limit", "too_wide_for_well"),
    *("below_minimum_flow", "pressure_limit", "viscosity_outside_method", "other_frequency"),
    "filter_pump_type",
}
_AT_ANOTHER_SPEED = {"filter_poles", "speed_limit"}
_OFF_THE_CURVE = {"flow_beyond_curve", "flow_before_curve"}
_LINE_FIELDS = {"liquid", "frequency_hz", "min_flow_pct", "trim_law"}


class Models:
    """The catalogue's families, by the names that a supplier might give them."""

    def __init__(self, index: CatalogIndex) -> None:
        self.index = index
        self._named = defaultdict(list)
        for position in index.position_of.values():
            family = index.families[position]
            for name in (family.name, f"{family.manufacturer} {family.name}"):
                self._named[squeezed(name)].append(family)

    def find(self, quoted: QuotedLine) -> FamilyRecord | None:
        """None unless just one family has that name, and the maker that the offer states."""
        maker = squeezed(quoted.manufacturer)
        found = [
            family
            for family in (self._named.get(squeezed(quoted.model), []) if quoted.model else [])
            if maker in (own := squeezed(family.manufacturer)) or own in maker
        ]
        return found[0] if len(found) == 1 else None


@lru_cache(maxsize=1)
def models_of(index: CatalogIndex) -> Models:
    _checked.cache_clear()
    return Models(index)


@lru_cache(maxsize=10_000)
def _checked(index: CatalogIndex, request_json: str) -> Shortlist:
    return shortlist(SelectionRequest.model_validate_json(request_json), index=index)


def against_catalogue(
    offer: Comparison, family: FamilyRecord, index: CatalogIndex
) -> Iterator[Notice]:
    if not (offer.flow_m3h and offer.head_m):
        return
    found = Shortlist(picks=[], rejected=[])
    for asked in _naming(offer, family):
        with suppress(InputError):
            found = _checked(
                index, SelectionRequest.parse(asked).model_dump_json(exclude_unset=True)
            )
            break
    miss = found.rejected[0] if found.rejected else None
    reasons = {reason.code: reason for reason in miss.reasons} if miss else {}
    pump = max(found.picks, key=lambda pick: pick.efficiency_pct or 0, default=miss and miss.pump)
    yield from (reason for code, reason in reasons.items() if code in _OF_THE_BUILD)
    if reasons.keys() & _AT_ANOTHER_SPEED or not (pump or reasons.keys() & _OFF_THE_CURVE):
        yield notice("curve_not_checked", case="size")
    elif pump:
        point = CurvePoint(pump.head_m, pump.efficiency_pct, pump.npshr_m)
        yield from _compared(offer, point, "catalogue")
    else:
        yield from _compared(offer, CurvePoint(None), "catalogue")


def _naming(offer: Comparison, family: FamilyRecord) -> Iterator[dict[str, Any]]:
    """Requests for that model at the quoted point. With no impeller stated, it is cut to that."""
    duty, speed = offer.wanted.duty, offer.quoted.speed_rpm
    pump = {"family_id": family.id, "diameter_mm": offer.quoted.diameter_mm}
    asked = duty.model_dump(include=_LINE_FIELDS, exclude_none=True)
    asked |= {"flow_m3h": offer.flow_m3h, "head_m": offer.head_m, "pump": pump}
    if duty.well:
        asked["well"] = {"casing_mm": duty.well.casing_mm}
    if not speed:
        yield asked | {"control": duty.control}
        return
    yield asked | {"pump": pump | {"speed_rpm": speed}}
    # A model may not be allowed the few rpm by which a motor's nameplate differs.
    for poles, usual in MOTOR_SPEEDS[duty.frequency_hz].items():
        if abs(speed / usual - 1) < _MOTORS_OWN_SPEED:
            yield asked | {"poles": poles}


def against_sheet(offer: Comparison, sheet: CurveSheet) -> Iterator[Notice]:
    curves = [SheetCurve(**each) for each in sheet.curves]
    if sheet.status != CurveSheet.Status.DONE:
        yield notice("curve_not_checked", case="unread")
    elif offer.is_viscous:
        yield notice("curve_not_checked", case="viscous")
    elif offer.flow_m3h and offer.head_m:
        if point := on_the_sheet(curves, offer.quoted, offer.flow_m3h, offer.head_m):
            yield from _compared(offer, point, "sheet")
        else:
            yield notice("curve_not_checked", case="unmatched")


def _compared(offer: Comparison, point: CurvePoint, name: str) -> Iterator[Notice]:
    source, quoted = Term(code=f"source_{name}"), offer.quoted

    def contradiction(case: str, stated: float | None, curve: float | None = None) -> Notice:
        return notice("contradicts_curve", case=case, stated=stated, curve=curve, source=source)

    if not point.head_m:
        yield contradiction("flow", offer.flow_m3h)
        return
    checked = ["quoted_head_m"]
    if (offer.head_m or 0) > point.head_m * (1 + HEAD_AGREES):
        yield contradiction("head", offer.head_m, point.head_m)
    if (stated := quoted.efficiency_pct) and (curve := point.efficiency_pct):
        checked.append("quoted_efficiency_pct")
        if stated > curve + EFFICIENCY_AGREES:
            yield contradiction("efficiency", stated, curve)
        elif stated < curve - _FAR_BELOW_CURVE:
            yield notice("efficiency_below_curve", stated=stated, curve=curve, source=source)
    if (stated := quoted.npshr_m) and (curve := point.npshr_m):
        checked.append("quoted_npshr_m")
        if stated < curve - max(NPSHR_AGREES_M, NPSHR_AGREES * curve):
            yield contradiction("npshr", stated, curve)
    yield notice("checked_against_curve", source=source, figures=Term(code="+".join(checked)))
