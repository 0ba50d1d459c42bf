"""The items of one impeller, as the rows of one form."""

from typing import Any

from django import forms

from catalog.admin.family_forms import RecordForm, impeller_field, with_price_date
from catalog.attributes import OF_IMPELLER
from catalog.items import ITEM_FIELDS, Item, items_of, set_items
from catalog.records import FamilyRecord

_SPARE_ROWS = 2


class ItemsForm(RecordForm):
    def __init__(self, *args: Any, stored: FamilyRecord, position: int) -> None:
        self.stored, self.position = stored, position
        super().__init__(*args)
        self.items = items_of(stored.impellers[position]) + [Item()] * _SPARE_ROWS
        for row, item in enumerate(self.items):
            for name in ITEM_FIELDS:
                self.fields[f"{name}_{row}"] = field = impeller_field(name)
                field.widget.attrs["aria-label"] = f"{field.label} {row + 1}"
                self.initial[f"{name}_{row}"] = getattr(item, name)

    @property
    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}_{row}"] for name in ITEM_FIELDS] for row in range(len(self.items))]

    def edit(self, record: FamilyRecord) -> None:
        def typed(row: int) -> Item:
            values = (OF_IMPELLER[n].stored(self.cleaned_data[f"{n}_{row}"]) for n in ITEM_FIELDS)
            return Item(*values)

        items = (with_price_date(typed(row), old) for row, old in enumerate(self.items))
        set_items(record.impellers[self.position], items)
