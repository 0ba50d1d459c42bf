"""The catalogue as files that import back to the same catalogue, and a template to fill in."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.attributes import ATTRIBUTES, OF_FAMILY, OF_IMPELLER
from catalog.audit.remarks import CURVE_FIELDS, part_key
from catalog.diameters import estimated_diameters
from catalog.items import ITEM_FIELDS
from catalog.models import Family
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord
from catalog.store import load_families
from service.schemas import InputError
from service.spreadsheets import XLSX_CONTENT_TYPE, SpreadsheetError, write_csv, write_xlsx

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": XLSX_CONTENT_TYPE,
    "json": "application/json",
}
_POINT_COLUMNS = [
    *("manufacturer", "family", "speed_rpm", "diameter_mm", "stages", "flow_m3h"),
    *CURVE_FIELDS,
]
_FAMILY_COLUMNS = ["is_demo", *OF_FAMILY]
COLUMNS = [*_POINT_COLUMNS, *sorted(ATTRIBUTES, key=lambda name: ATTRIBUTES[name].column)]

Row = dict[str, Any]


def export_catalog(families: QuerySet[Family], file_format: str) -> bytes:
    """`file_format` is a key of CONTENT_TYPES. Raises InputError if no sheet could hold it."""
    records = load_families(families)
    if file_format == "json":
        units = {"flow": "m3/h", "head": "m", "npshr": "m"}
        document = {"families": [_nested(record) for record in records], "units": units}
        return json.dumps(document, ensure_ascii=False, default=float).encode()
    rows = (row for record in records for row in _family_rows(record))
    try:
        return _table(rows, file_format)
    except SpreadsheetError as error:
        advice = _("Export one manufacturer at a time.")
        raise InputError({"format": f"{error} {advice}"}) from None


def _table(rows: Iterator[Row], file_format: str) -> bytes:
    table: Iterator[list[Any]] = chain(
        [COLUMNS], ([row.get(name) for name in COLUMNS] for row in rows)
    )
    return write_xlsx({_("Catalogue"): table}) if file_format == "xlsx" else write_csv(table)


def _nested(record: FamilyRecord) -> Row:
    impellers = [
        vars(part) | _impeller_attributes(record, part) | {"other_items": _other_items(part)}
        for part in record.impellers
    ]
    return {
        "manufacturer": record.manufacturer,
        "family": record.name,
        **{name: getattr(record, name) for name in _FAMILY_COLUMNS},
        "impellers": impellers,
        "family_curves": [vars(curve) | _scope(record, curve) for curve in record.family_curves],
    }


def _scope(record: FamilyRecord, curve: FamilyCurveRecord) -> Row:
    """Write `all` as a shared curve's diameter, where a blank would import as a pump."""
    is_clear = any(
        impeller.diameter_mm and part_key(impeller)[:2] == part_key(curve)[:2]
        for impeller in record.impellers
    )
    return {} if is_clear else {"diameter_mm": "all"}


def _cells(holder: Any, names: Iterable[str]) -> Row:
    values = {name: getattr(holder, name) for name in names}
    return values | {"price_date": holder.price_date and holder.price_date.isoformat()}


def _other_items(impeller: ImpellerRecord) -> list[Row]:
    return [_cells(item, ITEM_FIELDS) for item in impeller.other_items]


def _impeller_attributes(record: FamilyRecord, impeller: ImpellerRecord) -> Row:
    attributes = _cells(impeller, OF_IMPELLER)
    if impeller.diameter_mm in estimated_diameters(record):
        attributes["diameter_estimated"] = True
    return attributes


def _family_rows(record: FamilyRecord) -> list[Row]:
    """A family's rows. Each attribute is written on its family's or impeller's first row."""
    rows = [row for impeller in record.impellers for row in _impeller_rows(record, impeller)]
    for curve in record.family_curves:
        quantity = "npshr_m" if curve.efficiency_pct is None else "head_m"
        chart = {name: getattr(curve, name) for name in ("speed_rpm", "stages", "efficiency_pct")}
        chart |= _scope(record, curve)
        rows += [chart | {"flow_m3h": flow, quantity: value} for flow, value in curve.points]
    rows = rows or [{}]
    rows[0] |= {name: getattr(record, name) for name in _FAMILY_COLUMNS}
    return [row | {"manufacturer": record.manufacturer, "family": record.name} for row in rows]


def _impeller_rows(record: FamilyRecord, impeller: ImpellerRecord) -> list[Row]:
    """Quantities share a row where they share a flow."""
    identity = {name: getattr(impeller, name) for name in ("speed_rpm", "diameter_mm", "stages")}
    rows: dict[tuple[float, int], Row] = {}
    for quantity in CURVE_FIELDS:
        repeats: Counter[float] = Counter()
        for flow, value in getattr(impeller, quantity):
            repeats[flow] += 1
            rows.setdefault((flow, repeats[flow]), identity | {"flow_m3h": flow})[quantity] = value
    ordered = [rows[key] for key in sorted(rows)] or [identity]
    ordered[0] |= _impeller_attributes(record, impeller)
    return ordered + [identity | item for item in _other_items(impeller)]


def template(file_format: str) -> bytes:
    """The table's columns, with a fictional family that shows each kind of row."""
    flows = (0, 20, 40, 60)
    record = FamilyRecord(
        manufacturer=_("Example Pumps (fictional)"),
        name="EX 50-160",
        impellers=[
            ImpellerRecord(
                3500,
                diameter,
                head_m=[[flow, head] for flow, head in zip(flows, heads, strict=True)],
                efficiency_pct=[[flow, eta] for flow, eta in zip(flows, efficiencies, strict=True)],
            )
            for diameter, heads, efficiencies in (
                (150, (41, 39.5, 35, 27), (0, 51, 68, 60)),
                (170, (53, 51.5, 47.5, 40), (0, 49, 70, 68)),
            )
        ],
        family_curves=[FamilyCurveRecord(3500, points=[[20, 1.8], [40, 2.6], [60, 4.4]])],
    )
    return _table(iter(_family_rows(record)), file_format)
