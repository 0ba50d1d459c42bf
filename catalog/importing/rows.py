"""Sort a table's rows into families, impellers and curves."""

from collections import defaultdict
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from catalog.attributes import ATTRIBUTES, OF_IMPELLER
from catalog.audit.limits import out_of_range
from catalog.audit.remarks import CURVE_FIELDS, quantity_name
from catalog.importing.blocks import carried, family_names, runs
from catalog.importing.cells import POINT_FIELDS, Special, shown
from catalog.importing.columns import Values
from catalog.importing.drafts import FRACTION_LIMIT, Draft, Key, Place, Reading
from catalog.importing.splits import are_curves, zigzags
from catalog.importing.tables import NAME_FIELDS, CatalogTable
from catalog.names import name_key
from catalog.upkeep import DECIMALS

IMPELLER_ATTRIBUTES = (*OF_IMPELLER, "diameter_estimated")
_KEY_FIELDS = ("speed_rpm", "stages", "diameter_mm")

# Manufacturer, family, speed, stages and diameter, as the rows give them.
Identity = tuple[Any, ...]
Run = tuple[Identity, slice]


class RowSorter:
    def __init__(
        self, reading: Reading, table: CatalogTable, values: Values, default_family: str
    ) -> None:
        self.reading, self.table, self.values = reading, table, values
        self.default_family = default_family
        self.names = family_names(values)
        known = {*NAME_FIELDS, *_KEY_FIELDS, *POINT_FIELDS}
        self.attributes = [(name, column) for name, column in values.items() if name not in known]
        self.is_exported = {"power_kw", "factory_motor_cv", "is_demo"} <= set(table.headers)
        self.curves = [(name, values[name]) for name in CURVE_FIELDS if name in values]

    def sort(self) -> None:
        nothing = [None] * len(self.table.rows)
        identities = zip(
            self.values.get("manufacturer", nothing),
            self.names or nothing,
            *(self.values.get(field, nothing) for field in _KEY_FIELDS),
            strict=True,
        )
        found = list(runs(identities))
        if self._is_split_by_a_column(found):
            return
        models = self._models(found)
        for identity, span in found:
            self._sort_run(identity, span, identity[4] is None and _chart(identity) in models)

    def _is_split_by_a_column(self, found: list[Run]) -> bool:
        """Whether a column that was left out is all that tells some curves apart."""
        curves: dict[Identity, list[int]] = defaultdict(list)
        for identity, span in found if self.table.left_out and self.curves else ():
            if identity[4] is not Special.ALL_DIAMETERS:
                curves[identity] += range(span.start, span.stop)
        for column in self.table.left_out:
            if any(self._splits(column, indexes) for indexes in curves.values()):
                message = _(
                    "The column “{header}” is not understood, and it splits these rows into "
                    "different curves. Say what it means, such as model, diameter, speed or "
                    "stages; if they are one curve, leave it out."
                ).format(header=self.table.column_name(column))
                place = Place(self.table.sheet, self.table.header_row, column)
                self.reading.refuse("column_splits_curves", message, place, "columns")
                return True
        return False

    def _splits(self, column: int, indexes: list[int]) -> bool:
        flows, values = self.values["flow_m3h"], self.curves[0][1]
        indexes = [i for i in indexes if type(flows[i]) is float and type(values[i]) is float]
        rows = (self.table.sheet.rows[self.table.rows[index]] for index in indexes)
        labels = [row[column] if column < len(row) and row[column] != "" else None for row in rows]
        if len(set(labels)) < 2:
            return False
        points = [(flows[index], values[index]) for index in indexes]
        if are_curves(labels, points):
            return True
        # Written only on each block's first row, which a remark on one point would look like.
        return None in labels and zigzags(points) and are_curves(carried(labels), points)

    def _models(self, found: list[Run]) -> set[Identity]:
        """Each family, speed and stage count whose rows are one pump with no diameter."""
        sized = {_chart(identity) for identity, _span in found if type(identity[4]) is float}
        bare: dict[Identity, list[slice]] = defaultdict(list)
        for identity, span in found:
            if identity[4] is None and _chart(identity) not in sized:
                bare[_chart(identity)].append(span)
        return {chart for chart, spans in bare.items() if not self._is_for_all_diameters(spans)}

    def _is_for_all_diameters(self, spans: list[slice]) -> bool:
        """Whether the rows hold only NPSHr, or contours (runs of heads at one efficiency)."""
        given = {name for span in spans for name in _filled(self.curves, span)}
        if given - {"npshr_m"} != {"head_m", "efficiency_pct"}:
            return given == {"npshr_m"}
        heads, levels = self.values["head_m"], self.values["efficiency_pct"]
        rows = [i for span in spans for i in range(span.start, span.stop) if heads[i] is not None]
        stretches = [(level, len(list(run))) for level, run in groupby(levels[i] for i in rows)]
        return len(stretches) > 1 and all(level and count > 1 for level, count in stretches)

    def _sort_run(self, identity: Identity, span: slice, is_model: bool) -> None:
        """Consecutive rows of one impeller, or of one chart's curves for all diameters."""
        curves, stated = _filled(self.curves, span), _filled(self.attributes, span)
        if not (curves or stated):
            return
        places = [Place(self.table.sheet, row) for row in self.table.rows[span]]
        manufacturer, family, speed, stages, diameter = identity
        draft, key = self._draft(manufacturer, family, places[0]), None
        draft.is_exported |= self.is_exported
        if curves or stated.keys() & IMPELLER_ATTRIBUTES:
            key = self._key(speed, stages, diameter, places[0])
            draft.is_broken |= key is None
        is_impeller = key is not None and (is_model or key[2] is not None)
        for name, column in stated.items():
            for value in dict.fromkeys(column):
                if value is None or value is Special.UNREADABLE:
                    continue
                place = places[column.index(value)]
                if name not in IMPELLER_ATTRIBUTES:
                    self._set_attribute(draft.attributes, name, value, place)
                elif key and is_impeller:
                    self._set_attribute(draft.impeller(key).attributes, name, value, place)
                elif key:
                    self._refuse_no_diameter(draft, place)
        if curves and key:
            flows = self.values["flow_m3h"][span]
            self._add_points(draft, key, flows, curves, places, is_impeller)

    def _where(self, field: str, place: Place) -> Place | None:
        """The place to cite for a missing value; None if the table has no such column."""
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
        if "diameter_mm" not in self.values:
            diameter = self.reading.options.diameter_mm
        if speed is None or Special.UNREADABLE in (speed, stages, diameter):
            return None
        return speed, int(stages or 1), None if diameter is Special.ALL_DIAMETERS else diameter

    def _set_attribute(
        self, attributes: dict[str, Any], name: str, value: Any, place: Place
    ) -> None:
        value = ATTRIBUTES[name].stored(value) if name in ATTRIBUTES else value
        if attributes.setdefault(name, value) == value:
            return
        # One pump is often sold with several motors, and one casing with several flanges.
        if name in ("voltage", "phases") or (self.table.meanings and name.endswith("nozzle_mm")):
            attributes[name] = ATTRIBUTES[name].default
            message = _("Rows of one pump differ in {quantity}, which was left blank.")
            self.reading.note(
                "attribute_varies", message.format(quantity=quantity_name(name).message)
            )
            return
        message = _("An earlier row gives another value for {quantity}: {value}.").format(
            quantity=quantity_name(name).message, value=shown(attributes[name])
        )
        self.reading.refuse("attribute_conflict", message, place)

    def _add_points(
        self,
        draft: Draft,
        key: Key,
        flows: list[Any],
        curves: Values,
        places: list[Place],
        is_impeller: bool,
    ) -> None:
        for index, flow in enumerate(flows):
            if type(flow) is float and is_impeller:
                continue
            point = {q: column[index] for q, column in curves.items() if column[index] is not None}
            if point and type(flow) is float:
                self._add_family_point(draft, key, flow, point, places[index])
            elif point:
                draft.is_broken = True
                if flow is None:
                    message = _("This row has values but no flow.")
                    self.reading.refuse("flow_missing", message, places[index])
        for quantity, column in curves.items() if is_impeller else ():
            draft.is_broken |= Special.UNREADABLE in column
            points = [
                (flow, value, place)
                for flow, value, place in zip(flows, column, places, strict=True)
                if type(value) is float and type(flow) is float
            ]
            if points:
                draft.series(key, quantity).extend(
                    points, self.table.title or self.table.sheet.name
                )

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


def _chart(identity: Identity) -> Identity:
    manufacturer, family, speed, stages, _diameter = identity
    return name_key(manufacturer or ""), name_key(family or ""), speed, stages or 1


def _filled(columns: list[tuple[str, list[Any]]], span: slice) -> Values:
    size = span.stop - span.start
    return {name: part for name, column in columns if (part := column[span]).count(None) < size}
