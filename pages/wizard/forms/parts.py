"""A form for one object of the request, which holds the forms of the objects inside it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, cast

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS

from pages.wizard.forms.draft import MAX_ROWS, Draft, TooLargeError, Typed
from pages.wizard.forms.fields import Choice, Options, Points, TypesOfPump
from service.forms import NumberField, QuantityField, typed_number
from service.measures import Fluid, Measure, Quantity, unit_label
from service.schemas import Input, Message


@dataclass(frozen=True)
class Rows:
    """A list in the request. `title` names one row, and takes its `{number}`."""

    part: type["Part"]
    title: Any
    add_label: Any
    most: int
    least: int = 0


@dataclass
class RowList:
    kind: Rows
    path: str
    has_room: bool
    parts: list["Part"] = field(default_factory=list)

    @property
    def can_add(self) -> bool:
        return self.has_room and len(self.parts) < self.kind.most

    @property
    def can_remove(self) -> bool:
        return len(self.parts) > self.kind.least

    @property
    def stated(self) -> list["Part"]:
        return [part for part in self.parts if part.is_filled or not part.may_be_blank]


@dataclass(frozen=True)
class FormError:
    anchor: str
    place: str
    message: str
    is_missing: bool


class Part(forms.Form):
    """Subclasses name their fields, `groups` and `lists` as `schema` does."""

    schema: ClassVar[type[Input]]
    groups: ClassVar[Mapping[str, type["Part"]]] = {}
    lists: ClassVar[Mapping[str, Rows]] = {}
    heading: ClassVar[Any] = ""
    may_be_blank: ClassVar[bool] = False

    def __init__(self, draft: Draft, prefix: str = "", title: Any = "") -> None:
        super().__init__(draft.data, prefix=prefix, use_required_attribute=False)
        self.draft = draft
        self.title = title or self.heading
        self.parts = {
            name: kind(draft, self.add_prefix(name)) for name, kind in self.group_kinds().items()
        }
        self.rows = {name: self._row_list(name, kind) for name, kind in self.lists.items()}
        self.offer_choices()
        for name, entry in self.fields.items():
            if isinstance(entry, Choice):
                entry.offer_too(draft.data.getlist(self.add_prefix(name)))
            elif isinstance(entry, NumberField) and (default := self._default(name)) is not None:
                unit = entry.measure.base if default and isinstance(entry, QuantityField) else ""
                entry.widget.attrs["placeholder"] = f"{typed_number(default)} {unit}".strip()

    def add_prefix(self, field_name: str) -> str:
        return f"{self.prefix}.{field_name}" if self.prefix else field_name

    def group_kinds(self) -> Mapping[str, type["Part"]]:
        """For a form whose groups depend on what has been typed."""
        return self.groups

    def offer_choices(self) -> None:
        """Fill the lists that come from the catalogue."""

    def offer(self, name: str, options: Options) -> None:
        cast(Choice, self.fields[name]).offer(options)

    def _row_list(self, name: str, kind: Rows) -> RowList:
        found = RowList(kind, self.add_prefix(name), has_room=self.draft.size < MAX_ROWS)
        indexes = sorted(set(self.draft.rows.get(found.path, [])))
        if len(indexes) > kind.most + 1:  # One more still gets the request's own complaint.
            raise TooLargeError("more rows than the page lets anyone add")
        for place, index in enumerate(indexes, start=1):
            title = kind.title.format(number=place)
            found.parts.append(kind.part(self.draft, f"{found.path}.{index}", title))
        return found

    @classmethod
    def _default(cls, name: str) -> Any:
        declared = cls.schema.model_fields.get(name)
        return None if declared is None or declared.is_required() else declared.default

    @property
    def children(self) -> list["Part"]:
        return [*self.parts.values(), *(part for each in self.rows.values() for part in each.parts)]

    def walk(self) -> Iterator["Part"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def holds(self, name: str) -> bool:
        """Whether a field, group or list holds anything but its default, or an error."""
        if name in self.parts:
            return self.parts[name].is_filled
        if name in self.rows:
            return bool(self.rows[name].parts)
        unreadable = name in self.errors or name not in self.cleaned_data
        return unreadable or name in self._stated()

    @property
    def is_filled(self) -> bool:
        return any(map(self.holds, [*self.fields, *self.parts, *self.rows]))

    def _stated(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in self.cleaned_data.items()
            if name in self.schema.model_fields and value not in (None, "", [], self._default(name))
        }

    def values(self, fluid: Fluid) -> dict[str, Any]:
        """This object of the request, in the API's units. Every field must have been read."""
        found = {
            name: value.in_base(fluid) if isinstance(value, Quantity) else value
            for name, value in self._stated().items()
        }
        for name, part in self.parts.items():
            if inner := part.values(fluid):
                found[name] = inner
        for name, rows in self.rows.items():
            if rows.stated:
                found[name] = [part.values(fluid) for part in rows.stated]
        return found

    def blame(self, path: Sequence[str], messages: list[str]) -> None:
        """Put the request's complaint about a dotted path beside the nearest field."""
        name, rest = (path[0], path[1:]) if path else ("", ())
        stated = self.rows[name].stated if name in self.rows else []
        if name in self.parts:
            self.parts[name].blame(rest, messages)
        elif rest and rest[0].isdigit() and int(rest[0]) < len(stated):
            stated[int(rest[0])].blame(rest[1:], messages)
        else:
            for message in messages:
                self.add_error(
                    name if name in self.fields else None, self._in_own_terms(name, message)
                )

    def _in_own_terms(self, name: str, message: str) -> str:
        """With the unit of its limit, or with the boxes' labels for the API's names."""
        if not isinstance(message, Message):
            return message
        typed = self.cleaned_data.get(name)
        if message.states_limit and isinstance(typed, Quantity):
            return f"{message.removesuffix('.')} {unit_label(typed.measure.base)}."
        labels = {each: entry.label for each, entry in self.fields.items()}
        labels |= {each: kind.add_label for each, kind in self.lists.items()}
        if message.names and labels.keys() >= set(message.names):
            named = ", ".join(f"“{labels[each]}”" for each in message.names)
            return message.template.format(names=named)
        return message

    def problems(self, within: tuple[str, ...] = ()) -> Iterator[FormError]:
        within = (*within, str(self.title)) if self.title else within
        for name, messages in self.errors.items():
            if name == NON_FIELD_ERRORS:
                anchor, place = f"errors_{self.prefix}", within
            else:
                anchor, place = self[name].auto_id, (*within, str(self[name].label))
            message = " ".join(map(str, messages))
            yield FormError(anchor, " › ".join(place), message, self.has_error(name, "required"))
        for child in self.children:
            yield from child.problems(within)

    def hide_errors(self) -> None:
        """For a form that is being filled in, not sent."""
        for part in self.walk():
            part.errors.clear()

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        """What would be typed to state `model`, in the favoured `units` where they fit."""
        found: Typed = {}
        for name, entry in cls.base_fields.items():
            value = getattr(model, name, None)
            if value is not None and value != cls._default(name):
                found |= _typed_field(name, entry, value, fluid, units)
        inner = [(name, kind, getattr(model, name)) for name, kind in cls.groups.items()]
        for name, rows in cls.lists.items():
            for index, item in enumerate(getattr(model, name)):
                found[f"{name}.{index}"] = "1"
                inner.append((f"{name}.{index}", rows.part, item))
        for path, kind, item in inner:
            typed = kind.typed(item, fluid, units) if item is not None else {}
            found |= {f"{path}.{name}": text for name, text in typed.items()}
        return found


def _typed_field(name: str, entry: Any, value: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
    if isinstance(entry, QuantityField):
        unit = _unit_typed_in(value, entry.measure, fluid, units)
        return {name: typed_number(value / entry.measure.size(unit, fluid)), f"{name}_unit": unit}
    if isinstance(entry, NumberField):
        return {name: typed_number(value)}
    if isinstance(entry, Points | TypesOfPump):
        return {name: entry.typed(value)}
    if isinstance(value, list):
        return {name: value}
    return {name: str(int(value) if isinstance(value, bool) else value)}


def _unit_typed_in(value: float, measure: Measure, fluid: Fluid, favoured: Sequence[str]) -> str:
    """Requests keep no units, but people type short numbers: 22.712470704 m³/h was 100 gpm."""
    for unit in (*favoured, measure.base, *measure.sizes):
        if unit in measure.sizes:
            converted = value / measure.size(unit, fluid)
            if math.isclose(converted, float(f"{converted:.6g}"), rel_tol=1e-12):
                return unit
    return measure.base
