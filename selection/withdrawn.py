"""Say, when a stored selection or bill is read, which of its pumps have left the catalogue."""

from collections.abc import Sequence
from math import isclose
from typing import Any, TypeVar

from django.db.models import Q

from catalog.models import Family
from selection.schema.batch import Bill
from selection.schema.snapshot import WITHDRAWALS, Candidate, Pick, Snapshot
from service.notices import Notice, gravest_first, notice

AnyPick = TypeVar("AnyPick", bound=Pick)


def withdrawals(pumps: Sequence[Pick]) -> list[Notice | None]:
    """For each pump. A family that is back under its name, with another id, is not gone."""
    families = {pump.family.id: pump.family for pump in pumps}
    named = Q(name__in={family.name for family in families.values()})
    rows = Family.objects.order_by().filter(Q(pk__in=families) | named)
    columns = ["pk", "manufacturer__name", "name", "active"]
    if any(isinstance(pump, Candidate) for pump in pumps):
        columns += ["impellers__speed_rpm", "impellers__stages", "impellers__diameter_mm"]
    stored: dict[Any, tuple[int, bool]] = {}
    impellers: dict[int, list[Any]] = {}
    for pk, maker, name, active, *impeller in rows.values_list(*columns):
        stored[pk] = stored[maker, name] = pk, active
        if any(impeller):
            impellers.setdefault(pk, []).append(impeller)

    def withdrawal(pump: Pick) -> Notice | None:
        family = pump.family
        found = stored.get(family.id) or stored.get((family.manufacturer, family.name))
        if found is None:
            code = "pump_removed"
        elif not found[1]:
            code = "pump_retired"
        elif isinstance(pump, Candidate) and not _is_among(pump, impellers.get(found[0], [])):
            code = "impeller_retired"
        else:
            return None
        return notice(code, pump=f"{family.manufacturer} {family.name}", rank=pump.rank)

    return list(map(withdrawal, pumps))


def _is_among(pump: Candidate, impellers: list[Any]) -> bool:
    """Whether the published impeller that it is, or is cut from, is still there."""
    published = max((each.diameter_mm or 0 for each in pump.impeller.readings), default=0)
    return any(
        stages == pump.stages
        and isclose(speed, pump.impeller.published_speed_rpm, abs_tol=0.01)
        and (not published or isclose(diameter or 0, published, abs_tol=0.01))
        for speed, stages, diameter in impellers
    )


def _marked(pump: AnyPick, withdrawal: Notice | None) -> AnyPick:
    if not (withdrawal or pump.withdrawal):
        return pump
    others = [each for each in pump.warnings if each.code not in WITHDRAWALS]
    warnings = gravest_first([*filter(None, [withdrawal]), *others])
    return pump.model_copy(update={"warnings": warnings})


def snapshot_today(snapshot: Snapshot) -> Snapshot:
    """With a warning on each candidate that has been withdrawn. Its figures stay."""
    pumps = snapshot.candidates
    return snapshot.model_copy(update={"candidates": list(map(_marked, pumps, withdrawals(pumps)))})


def bill_today(bill: Bill) -> Bill:
    """As `snapshot_today`, for each line's pump and alternatives."""
    picks = [pick for line in bill.lines for pick in line.picks]
    found = dict(zip(map(id, picks), withdrawals(picks), strict=True))
    if not any(found.values()) and not any(pick.withdrawal for pick in picks):
        return bill
    lines = [
        line.model_copy(
            update={
                "pump": line.pump and _marked(line.pump, found[id(line.pump)]),
                "alternatives": [_marked(each, found[id(each)]) for each in line.alternatives],
            }
        )
        for line in bill.lines
    ]
    return bill.model_copy(update={"lines": lines})
