"""Lay a file's families over the catalogue's, so that nothing the file omits is lost."""

from copy import copy
from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.audit.remarks import part_key
from catalog.audit.shapes import usual_diameter_mm
from catalog.importing.drafts import Draft, Key, PartDraft, Reading
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from catalog.upkeep import stored_form
from service.notices import notice


def merge(reading: Reading, draft: Draft, before: FamilyRecord | None) -> FamilyRecord:
    """Each curve and attribute in the file replaces its namesake; all others stay."""
    if before is None or reading.options.replace:
        record = FamilyRecord(draft.manufacturer, before.name if before else draft.name)
    else:
        record = replace(before, findings=[])
    # Never inherited: a file is real data unless it says otherwise.
    record = replace(replace(record, is_demo=False), **draft.attributes)
    record.source = record.source or reading.options.source or draft.default_source

    impellers = {part_key(impeller): copy(impeller) for impeller in record.impellers}
    for key, part in draft.impellers.items():
        speed, stages, diameter = key
        is_estimate = part.attributes.get("diameter_estimated", False)
        if diameter is None:
            diameter, is_estimate = _find_diameter(reading, draft, key, part, list(impellers))
        if is_estimate:
            record.findings.append(stored_form(notice("diameter_estimated", diameter_mm=diameter)))
            record.published_diameters_only |= key[2] is None
        impeller = impellers.setdefault(
            (speed, stages, diameter), ImpellerRecord(speed, diameter, stages)
        )
        for name in part.attributes.keys() & vars(impeller):
            setattr(impeller, name, part.attributes[name])
        for quantity, series in part.series.items():
            if points := reading.points(draft, series):
                setattr(impeller, quantity, points)
    record.impellers = [impellers[key] for key in sorted(impellers)]

    curves = {
        key: FamilyCurveRecord(*key, points)
        for key, series in draft.family_curves.items()
        if (points := reading.points(draft, series))
    }
    kept = [copy(curve) for curve in record.family_curves if part_key(curve) not in curves]
    record.family_curves = sorted(
        [*kept, *curves.values()], key=lambda c: (c.speed_rpm, c.stages, c.efficiency_pct or 0)
    )
    return record


def _find_diameter(
    reading: Reading, draft: Draft, key: Key, part: PartDraft, existing: list[Key]
) -> tuple[float, bool]:
    """For a format without diameters: the family's only one, or else a flagged estimate."""
    diameters = [other[2] for other in existing if other[:2] == key[:2] and other[2]]
    if len(diameters) > 1:
        message = _("{name} has several impellers. Say which one this curve is.")
        reading.refuse("option_needed", message.format(name=draft.name), draft.place, "diameter_mm")
        draft.is_broken = True
    if diameters:
        return diameters[0], False
    heads = part.series["head_m"].values.values() if "head_m" in part.series else ()
    return float(round(usual_diameter_mm(key[0] or 1, max(heads, default=0)))), True
