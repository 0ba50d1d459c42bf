"""Sort a table's rows into families, impellers and curves."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS, quantity_name
from catalog.importing.blocks import family_names, runs
from catalog.importing.cells import POINT_FIELDS, Special, shown
from catalog.importing.columns import Values
from catalog.importing.drafts import FRACTION_LIMIT, Draft, Key, Place, Reading
from catalog.importing.tables import NAME_FIELDS, Table
from catalog.upkeep import DECIMALS

IMPELLER_ATTRIBUTES = ("factory_motor_cv", "price", "diameter_estimated")
_KEY_FIELDS = ("speed_rpm", "stages", "diameter_mm")


class RowSorter:
    def __init__(self, reading: Reading, table: Table, values: Values, default_family: str) -> None:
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
        for identity, span in runs(identities):
            self._sort_run(identity, span)

    def _sort_run(self, identity: tuple[Any, ...], span: slice) -> None:
        """Consecutive rows of one impeller, or of one chart's curves for all diameters."""
        curves, stated = _filled(self.curves, span), _filled(self.attributes, span)
        if not (curves or stated):
            return
        places = [Place(self.table.sheet, row) for row in self.table.rows[span]]
        manufacturer, family, speed, stages, diameter = identity
        draft, key = self._draft(manufacturer, family, places[0]), None
        if curves or stated.keys() & IMPELLER_ATTRIBUTES:
            key = self._key(speed, stages, diameter, places[0])
            draft.is_broken |= key is None
        for name, column in stated.items():
            for value in dict.fromkeys(column):
                if value is not None and value is not Special.UNREADABLE:
                    self._set_attribute(draft, key, name, value, places[column.index(value)])
        if curves and key:
            self._add_points(draft, key, self.values["flow_m3h"][span], curves, places)

    def _where(self, field: str, place: Place) -> Place | None:
        """A blank cell has a place; an absent column has none."""
        return place if field in self.values else None

    def _draft(self, manufacturer: str | None, name: str | None, place: Place) -> Draft:
        reading = self.reading
        maker = manufacturer or reading.supplied("manufacturer", self._where("manufacturer", place))
        family = (
            name or self.default_family or reading.supplied("family", self._where("family", place))
        )
        draft = reading.draft(maker or "?", family or "?", place)
        # Rows that lack their name are not one family, and auditing them as one would mislead.
        draft.is_broken |= not family and self.names is not None
        return draft

    def _key(self, speed: Any, stages: Any, diameter: Any, place: Place) -> Key | None:
        speed = speed or self.reading.supplied("speed_rpm", self._where("speed_rpm", place))
        is_npshr_alone = [name for name, _column in self.curves] == ["npshr_m"]
        if "diameter_mm" not in self.values and not is_npshr_alone:
            diameter = self.reading.supplied("diameter_mm") or Special.UNREADABLE
        elif "diameter_mm" not in self.values:
            diameter = self.reading.options.diameter_mm
        if speed is None or Special.UNREADABLE in (speed, stages, diameter):
            return None
        return speed, int(stages or 1), None if diameter is Special.ALL_DIAMETERS else diameter

    def _set_attribute(
        self, draft: Draft, key: Key | None, name: str, value: Any, place: Place
    ) -> None:
        attributes = draft.attributes
        if name in IMPELLER_ATTRIBUTES:
            if key is None:
                return
            if key[2] is None:
                self._refuse_no_diameter(draft, place)
                return
            attributes = draft.impeller(key).attributes
        if name == "price":
            value = Decimal(f"{value:.2f}")
        if attributes.setdefault(name, value) != value:
            message = _("An earlier row gives another value for {quantity}: {value}.").format(
                quantity=quantity_name(name).message, value=shown(attributes[name])
            )
            self.reading.refuse("attribute_conflict", message, place)

    def _add_points(
        self, draft: Draft, key: Key, flows: list[Any], curves: Values, places: list[Place]
    ) -> None:
        for index, flow in enumerate(flows):
            if type(flow) is float and key[2] is not None:
                continue
            point = {q: column[index] for q, column in curves.items() if column[index] is not None}
            if point and type(flow) is float:
                self._add_family_point(draft, key, flow, point, places[index])
            elif point:
                draft.is_broken = True
                if flow is None:
                    message = _("This row has values but no flow.")
                    self.reading.refuse("flow_missing", message, places[index])
        for quantity, column in curves.items() if key[2] is not None else ():
            draft.is_broken |= Special.UNREADABLE in column
            series = None
            for flow, value, place in zip(flows, column, places, strict=True):
                if type(value) is float and type(flow) is float:
                    series = series or draft.series(key, quantity)
                    series.add(flow, value, place)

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


def _filled(columns: list[tuple[str, list[Any]]], span: slice) -> Values:
    size = span.stop - span.start
    return {name: part for name, column in columns if (part := column[span]).count(None) < size}
