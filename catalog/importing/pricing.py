"""Apply a list's rows to one family: find each row's impellers, and there its item."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from math import isclose
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.attributes import OF_FAMILY
from catalog.audit.limits import TEXT_LENGTHS, check_text
from catalog.audit.remarks import part_key, part_name, quantity_name
from catalog.importing.cells import Special
from catalog.importing.drafts import Key, ListedRow, Reading
from catalog.importing.editions import SAME_SPEED
from catalog.importing.item_cells import Price
from catalog.items import ITEM_FIELDS, NO_ITEM, Item, items_of, set_items
from catalog.names import loose_key, name_key
from catalog.records import FamilyRecord, ImpellerRecord
from catalog.sets import is_bound_to_motor

_SAME_DIAMETER_MM, _SAME_MOTOR = 0.5, 0.06
# What tells items apart where they have no code.
_VARIANT = ("voltage", "phases", "material")
_SHOWN_CHOICES = 6
_MOST_SLIP = 0.12
_LEAST_LIKELY_PRICE = 50


class RowError(ValueError):
    def __init__(self, code: str, message: str, likeliest: str | None = None) -> None:
        super().__init__(message)
        self.code, self.likeliest = code, likeliest


def apply_rows(reading: Reading, rows: list[ListedRow], record: FamilyRecord) -> bool:
    """Whether any was applied. `record` must have impellers of its own, which this changes."""
    said: dict[Any, Any] = {}
    offered: dict[Key, list[tuple[ListedRow, dict[str, Any]]]] = defaultdict(list)
    rejected: dict[int, tuple[ListedRow, RowError]] = {}
    for row in rows:
        try:
            _apply_row(row, record, said, offered)
        except RowError as error:
            rejected[id(row)] = row, error
    for impeller in record.impellers:
        if listed := offered.get(part_key(impeller)):
            set_items(impeller, _updated_items(reading, items_of(impeller), listed, rejected))
    for row, why in rejected.values():
        if row.is_beside_curves:
            reading.refuse(why.code, str(why), row.place)
        else:
            reading.skip(why.code, str(why), row.place, likeliest=why.likeliest)
    return len(rejected) < len(rows)


def _apply_row(
    row: ListedRow, record: FamilyRecord, said: dict[Any, Any], offered: dict[Key, list[Any]]
) -> None:
    """`said` has what earlier rows gave each attribute, and `offered` each impeller's items."""
    for name in row.values.keys() & TEXT_LENGTHS:
        for wrong in check_text(name, row.values[name], TEXT_LENGTHS[name]):
            raise RowError(wrong.code, wrong.message)
    item = {name: value for name, value in row.values.items() if name in ITEM_FIELDS}
    impellers = _impellers(row, record) if row.values.keys() - OF_FAMILY.keys() else []
    settings = [
        (holder, name, value)
        for name, value in row.values.items()
        if name not in item
        for holder in ([record] if name in OF_FAMILY else impellers)
        # A list's rounded rating only says which pump it means.
        if name != "factory_motor_cv" or not _has_motor(holder, value)
    ]
    for holder, name, value in settings:
        if said.get((id(holder), name), value) != value:
            raise _conflict(name)
    for impeller in impellers if item else ():
        _offer(offered[part_key(impeller)], row, item)
    for holder, name, value in settings:
        said[id(holder), name] = value
        setattr(holder, name, value)


def _conflict(name: str) -> RowError:
    message = _("An earlier row gives this pump another value for: {quantity}.")
    return RowError("attribute_conflict", message.format(quantity=quantity_name(name).message))


def _offer(listed: list[Any], row: ListedRow, item: dict[str, Any]) -> None:
    """Add the row's item to the file's for one impeller, or complete an earlier row's."""
    for _row, earlier in listed:
        if "sku" in item and "sku" in earlier:
            is_same = name_key(item["sku"]) == name_key(earlier["sku"])
        else:
            is_same = not _differs(earlier, item)
        shared = item.keys() & earlier.keys() - {"sku"}
        clashes = sorted(n for n in shared if _key(n, item[n]) != _key(n, earlier[n]))
        if is_same and not clashes:
            earlier.update(item | earlier)
            return
        if is_same and _told_by(item) == _told_by(earlier):
            raise _conflict(clashes[0])
    listed.append((row, dict(item)))


def _told_by(item: dict[str, Any]) -> set[str]:
    return {"sku"} if "sku" in item else item.keys() & _VARIANT


def _key(name: str, value: Any) -> Any:
    if name == "voltage":
        return loose_key(value.replace(",", "/").upper().replace("V", " "))
    return loose_key(value) if isinstance(value, str) else value


def _differs(one: dict[str, Any], other: dict[str, Any]) -> bool:
    return any(_key(n, one[n]) != _key(n, other[n]) for n in _VARIANT if n in one and n in other)


def _has_motor(impeller: Any, rating_cv: float) -> bool:
    return isclose(impeller.factory_motor_cv or 0, rating_cv, rel_tol=_SAME_MOTOR)


def _impellers(row: ListedRow, record: FamilyRecord) -> list[ImpellerRecord]:
    """Those that the row means: one, or the same bare pump at each of its speeds."""
    found = record.impellers
    if row.stages:
        found = [each for each in found if each.stages == row.stages]
    if speed := row.speed_rpm:
        near = [each for each in found if isclose(each.speed_rpm, speed, rel_tol=SAME_SPEED)]
        found = [each for each in near if each.speed_rpm == speed] or near
    if tops := row.synchronous_rpm:
        found = [i for i in found if any(0 <= 1 - i.speed_rpm / top < _MOST_SLIP for top in tops)]
    if isinstance(size := row.diameter_mm, float):
        near = [each for each in found if abs((each.diameter_mm or 0) - size) <= _SAME_DIAMETER_MM]
        # A pump that is sold by model has no diameter to contradict the list's.
        unsized = [each for each in found if each.diameter_mm is None]
        found = [each for each in near if each.diameter_mm == size] or near or unsized
    name = record.full_name
    if not found:
        raise _no_such_impeller(row, record, name)
    if row.diameter_mm is Special.ALL_DIAMETERS and len({each.stages for each in found}) == 1:
        return found
    if len(found) > 1 and row.is_beside_curves:
        message = _("{name} has impellers with diameters. Say which one this is.")
        raise RowError("diameter_missing", message.format(name=name))
    code = name_key(row.values.get("sku", ""))
    if code and (coded := [i for i in found if code in (name_key(x.sku) for x in items_of(i))]):
        return coded
    if rating := row.values.get("factory_motor_cv"):
        with_it = [each for each in found if _has_motor(each, rating)]
        if not with_it and "price" in row.values and all(each.factory_motor_cv for each in found):
            message = _("{name} is not in the catalogue with this motor, so its price may differ.")
            raise RowError("motor_differs", message.format(name=name), _in_full(name, found[0]))
        found = with_it or found
    is_bare = not (is_bound_to_motor(record) or rating or any(i.factory_motor_cv for i in found))
    is_bare &= row.values.keys().isdisjoint({"min_flow_m3h", "voltage", "phases"})
    if len(found) == 1 or (is_bare and len({part_key(each)[1:] for each in found}) == 1):
        return found
    message = _(
        "{name} has several pumps that this may be: {choices}. State the diameter, speed or "
        "stages; “all” as the diameter prices every diameter."
    )
    choices = "; ".join(part_name(each).message for each in found[:_SHOWN_CHOICES])
    choices += "…" if len(found) > _SHOWN_CHOICES else ""
    text = message.format(name=name, choices=choices)
    raise RowError("impeller_ambiguous", text, _in_full(name, found[-1]))


def _in_full(name: str, impeller: ImpellerRecord) -> str:
    return f"{name}, {part_name(impeller).message}"


def _no_such_impeller(row: ListedRow, record: FamilyRecord, name: str) -> RowError:
    def distance(impeller: ImpellerRecord) -> float:
        pairs = zip((row.speed_rpm, row.stages, row.diameter_mm), part_key(impeller), strict=True)
        return sum(abs(a / b - 1) for a, b in pairs if isinstance(a, int | float) and b)

    message = _("{name} has no impeller of this diameter, speed and stages.").format(name=name)
    if not record.impellers:
        return RowError("impeller_unknown", message)
    likeliest = _in_full(name, min(record.impellers, key=distance))
    message += " " + _("The likeliest is {pump}.").format(pump=likeliest)
    return RowError("impeller_unknown", message, likeliest)


def _updated_items(
    reading: Reading, stored: list[Item], listed: list[Any], rejected: dict[int, Any]
) -> list[Item]:
    # The supply of a lone item with no code describes the impeller's motor, whatever its codes.
    lone = stored[0] if len(stored) == 1 and not stored[0].sku else NO_ITEM
    free, done = list(stored), []
    for row, values in sorted(listed, key=lambda each: -len(_candidates(stored, each[1]))):
        found = _candidates(free, values)
        is_correction = len(listed) == 1 and not (lone.price and "price" in values)
        if not found and lone in free and is_correction:
            found = [lone]
        if len(found) > 1:
            message = _("This pump has several items: {items}. State the code of the one meant.")
            text = message.format(items="; ".join(item.label for item in found[:_SHOWN_CHOICES]))
            rejected[id(row)] = row, RowError("item_ambiguous", text, found[0].label)
            continue
        if found:
            free.remove(item := found[0])
        elif values.keys().isdisjoint({"voltage", "phases"}):
            item = Item(voltage=lone.voltage, phases=lone.phases)
        else:
            item = NO_ITEM
        done.append(_with_values(reading, row, item, values))
    is_whole = reading.options.replace and any({"sku", "price"} & v.keys() for _row, v in listed)
    return done if is_whole and len(done) == len(listed) else done + free


def _candidates(stored: list[Item], values: dict[str, Any]) -> list[Item]:
    """The items that a row may be: that of its code, or those that it does not contradict."""
    if code := name_key(values.get("sku", "")):
        if coded := [item for item in stored if name_key(item.sku) == code]:
            return coded
        stored = [item for item in stored if not item.sku]
    alike = [item for item in stored if not _differs(item.stated(), values)]
    stated = values.keys() & _VARIANT
    return [item for item in alike if item.stated().keys() & _VARIANT == stated] or alike


def _with_values(reading: Reading, row: ListedRow, item: Item, values: dict[str, Any]) -> Item:
    if "price" not in values:
        return replace(item, **values)
    if values["price"] is Price.ON_REQUEST:
        message = _("A price that is on request was left blank, in place of any earlier one.")
        reading.note("price_on_request", message, row.place)
        return replace(replace(item, **values), price=None, price_date=None)
    if values["price"] < _LEAST_LIKELY_PRICE and values["price"] != item.price:
        message = _("Some prices are below {limit}. A spreadsheet may have taken 4.250 for 4.25.")
        reading.note("price_low", message.format(limit=_LEAST_LIKELY_PRICE), row.place)
    day = item.price_date
    if reading.options.price_date:
        day = date.fromisoformat(reading.options.price_date)
    elif values["price"] != item.price:
        day = None if row.is_beside_curves else timezone.localdate()
    return replace(replace(item, price_date=day), **values)
