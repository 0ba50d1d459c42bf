"""Sort a table's rows into families, impellers and curves."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS, quantity_name
from catalog.importing.blocks import family_names
from catalog.importing.cells import POINT_FIELDS, Special
from catalog.importing.columns import Values
from catalog.importing.drafts import DECIMALS, FRACTION_LIMIT, Draft, Key, Place, Reading
from catalog.importing.tables import NAME_FIELDS, Table

IMPELLER_ATTRIBUTES = ("factory_motor_cv", "price", "diameter_estimated")
_KEY_FIELDS = ("speed_rpm", "stages", "diameter_mm")


class RowSorter:
    def __init__(
        self, reading: Reading, table: Table, values: Values, default_family: str | None
    ) -> None:
        self.reading, self.table, self.values = reading, table, values
        self.default_family = default_family
        self.names = family_names(values)
        known = {*NAME_FIELDS, *_KEY_FIELDS, *POINT_FIELDS}
        self.attributes = [(name, column) for name, column in values.items() if name not in known]
        self.curves = [(name, values[name]) for name in CURVE_FIELDS if name in values]

    def sort(self) -> None:
        nothing = [None] * len(self.table.rows)
        identities = zip(
            self.values.get("manufacturer", nothing),
            self.names or nothing,
            *(self.values.get(field, nothing) for field in _KEY_FIELDS),
            strict=True,
        )
        flows = self.values.get("flow_m3h", nothing)
        previous, draft, key = None, None, None
        for index, identity in enumerate(identities):
            point = {q: value for q, column in self.curves if (value := column[index]) is not None}
            stated = {a: v for a, column in self.attributes if (v := column[index]) is not None}
            if not (point or stated):
                continue
            place = Place(self.table.sheet, self.table.rows[index])
            if draft is None or identity != previous:
                previous, draft, key = identity, self._draft(*identity[:2], place), None
            if key is None and (point or stated.keys() & IMPELLER_ATTRIBUTES):
                key = self._key(*identity[2:], place)
                draft.is_broken |= key is None
            if stated:
                self._set_attributes(draft, key, stated, place)
            if point and key:
                self._add_point(draft, key, flows[index], point, place)

    def _where(self, field: str, place: Place) -> Place | None:
        """A blank cell has a place; an absent column has none."""
        return place if field in self.values else None

    def _draft(self, manufacturer: str | None, name: str | None, place: Place) -> Draft:
        reading = self.reading
        maker = manufacturer or reading.supplied("manufacturer", self._where("manufacturer", place))
        family = (
            name or self.default_family or reading.supplied("family", self._where("family", place))
        )
        return reading.draft(maker or "?", family or "?", place)

    def _key(self, speed: Any, stages: Any, diameter: Any, place: Place) -> Key | None:
        speed = speed or self.reading.supplied("speed_rpm", self._where("speed_rpm", place))
        if "diameter_mm" not in self.values:
            diameter = self.reading.supplied("diameter_mm") or Special.UNREADABLE
        if speed is None or Special.UNREADABLE in (speed, stages, diameter):
            return None
        return speed, int(stages or 1), None if diameter is Special.ALL_DIAMETERS else diameter

    def _set_attributes(
        self, draft: Draft, key: Key | None, stated: dict[str, Any], place: Place
    ) -> None:
        for name, value in stated.items():
            if value is Special.UNREADABLE or (name in IMPELLER_ATTRIBUTES and key is None):
                continue
            attributes = draft.attributes
            if key and name in IMPELLER_ATTRIBUTES:
                if key[2] is None:
                    self._refuse_no_diameter(draft, place)
                    return
                attributes = draft.impeller(key).attributes
            if name == "price":
                value = Decimal(f"{value:.2f}")
            if attributes.setdefault(name, value) != value:
                message = _("An earlier row gives another value for {quantity}: {value}.").format(
                    quantity=quantity_name(name).message, value=attributes[name]
                )
                self.reading.refuse("attribute_conflict", message, place)

    def _add_point(
        self, draft: Draft, key: Key, flow: Any, point: dict[str, Any], place: Place
    ) -> None:
        if flow is None:
            self.reading.refuse("flow_missing", _("This row has values but no flow."), place)
        if flow is None or flow is Special.UNREADABLE:
            draft.is_broken = True
        elif key[2] is None:
            self._add_family_point(draft, key, flow, point, place)
        else:
            for quantity, value in point.items():
                if value is Special.UNREADABLE:
                    draft.is_broken = True
                else:
                    draft.series(key, quantity).add(flow, value, place)

    def _add_family_point(
        self, draft: Draft, key: Key, flow: float, point: dict[str, Any], place: Place
    ) -> None:
        if Special.UNREADABLE in point.values():
            draft.is_broken = True
            return
        if "power_kw" in point or ("head_m" in point) != ("efficiency_pct" in point):
            self._refuse_no_diameter(draft, place)
            return
        if "npshr_m" in point:
            draft.family_curve(key).add(flow, point["npshr_m"], place)
        if "head_m" in point:
            level = point["efficiency_pct"]
            level = round(100 * level, DECIMALS) if level < FRACTION_LIMIT else level
            if wrong := out_of_range("efficiency_pct", level):
                self.reading.refuse(wrong.code, wrong.message, place)
            else:
                draft.family_curve((*key[:2], level)).add(flow, point["head_m"], place)

    def _refuse_no_diameter(self, draft: Draft, place: Place) -> None:
        message = _(
            "This row needs a diameter. Only NPSHr, or a head with an efficiency "
            "(a point on a contour), can do without one."
        )
        self.reading.refuse("diameter_missing", message, place)
        draft.is_broken = True
