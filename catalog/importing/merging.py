"""Lay a file's families over the catalogue's, so that nothing the file omits is lost."""

from copy import copy
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.remarks import part_key
from catalog.importing.drafts import Draft, Key, PartDraft, Reading
from catalog.importing.options import CONSTRUCTION_OPTIONS
from catalog.items import items_of, set_items
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from catalog.sources import cite_pages
from catalog.upkeep import stored_form
from hydraulics.units import CV, KW
from service.notices import notice


def merge(reading: Reading, draft: Draft, before: FamilyRecord | None) -> FamilyRecord:
    """The stored family (`before`) with the file's curves and attributes; the others are kept."""
    if before and draft.is_only_listed:
        own = [copy(impeller) for impeller in before.impellers]
        return replace(before, findings=[], impellers=own, **_answers(reading))
    if before is None:
        record = FamilyRecord(draft.manufacturer, draft.name)
    elif reading.options.replace:
        record = FamilyRecord(draft.manufacturer, before.name, active=before.active)
    else:
        record = replace(before, findings=[])
    # Never inherited: a file is real data unless it says otherwise.
    record = replace(record, is_demo=False)
    record = replace(record, **_answers(reading) | draft.attributes)
    if reading.options.retire_missing and reading.options.source:  # It names the new edition.
        record.source = draft.attributes.get("source", "")
    record.source = record.source or reading.options.source or draft.default_source

    impellers = {part_key(impeller): copy(impeller) for impeller in record.impellers}
    sold = {part_key(each): each for each in (before.impellers if before else ())}
    # Those with diameters first, which the rest may belong to.
    for key, part in sorted(draft.impellers.items(), key=lambda item: not item[0][2]):
        _take_rating(reading, draft, part)
        key = key if key[2] else _stored_key(reading, draft, key, part, list(impellers))
        diameter = key[2]
        if diameter and part.attributes.get("diameter_estimated"):
            record.findings.append(stored_form(notice("diameter_estimated", diameter_mm=diameter)))
        if key not in impellers:
            impellers[key] = _new_impeller(key, sold.get(key))
        impeller = impellers[key]
        for name in part.attributes.keys() & vars(impeller):
            setattr(impeller, name, part.attributes[name])
        for quantity, series in part.series.items():
            if points := reading.points(draft, series):
                setattr(impeller, quantity, points)
    record.impellers = [
        impellers[key] for key in sorted(impellers, key=lambda k: (*k[:2], k[2] or 0))
    ]

    curves = {
        key: FamilyCurveRecord(*key, points)
        for key, series in draft.family_curves.items()
        if (points := reading.points(draft, series))
    }
    kept = [copy(curve) for curve in record.family_curves if part_key(curve) not in curves]
    record.family_curves = sorted(
        [*kept, *curves.values()], key=lambda c: (c.speed_rpm, c.stages, c.efficiency_pct or 0)
    )
    cite_pages(record, before, draft.source_pages, reading.options.source)
    return record


def _answers(reading: Reading) -> dict[str, Any]:
    given = {name: getattr(reading.options, name) for name in CONSTRUCTION_OPTIONS}
    return {name: value for name, value in given.items() if value is not None}


def _new_impeller(key: Key, replaced: ImpellerRecord | None) -> ImpellerRecord:
    """One that replaces a stored one keeps its items, and the motor that their prices include."""
    speed, stages, diameter = key
    impeller = ImpellerRecord(speed, diameter, stages)
    if replaced and any(item.price or item.sku for item in items_of(replaced)):
        set_items(impeller, items_of(replaced))
        impeller.factory_motor_cv = replaced.factory_motor_cv
        impeller.service_factor = replaced.service_factor
    return impeller


def _take_rating(reading: Reading, draft: Draft, part: PartDraft) -> None:
    """A power that is the same at every flow, or stands only on the first row, is the motor's."""
    power, head = part.series.get("power_kw"), part.series.get("head_m")
    if power is None or power.doubtful or draft.is_exported or reading.power_lacks_unit:
        return
    published = {flow: value for flow, value in power.values.items() if value}
    is_on_first_row = head is not None and list(published) == list(head.values)[:1]
    if len(set(published.values())) != 1 or not (len(published) > 1 or is_on_first_row):
        return
    del part.series["power_kw"]
    part.attributes.setdefault("factory_motor_cv", round(max(published.values()) * KW / CV, 4))
    message = _("A power that is the same all along a curve was taken as its motor's rating.")
    reading.note("power_is_rating", message)


def _stored_key(
    reading: Reading, draft: Draft, key: Key, part: PartDraft, existing: list[Key]
) -> Key:
    """Where data with no diameter belongs: to a pump that has none, or to the only impeller."""
    has_heads = "head_m" in part.series
    alike = [other for other in existing if other[:2] == key[:2]]
    if not alike and not has_heads and len(existing) == 1 and key[1] == 1:
        # A price list need not repeat a model's stages.
        return existing[0] if existing[0][0] == key[0] and not part.series else key
    if not alike or key in alike:
        if has_heads:
            message = _(
                "With no diameter stated, a curve is taken as a pump that is never trimmed."
            )
            reading.note("no_diameter", message, option="diameter_mm")
        return key
    if len(alike) > 1 or (has_heads and not draft.other_name):
        message = _("{name} has impellers with diameters. Say which one this is.")
        reading.refuse("option_needed", message.format(name=draft.name), draft.place, "diameter_mm")
        draft.is_broken = True
    return alike[0]
