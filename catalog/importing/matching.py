"""Find the stored maker and family that a file means, however it spells them."""

from collections import defaultdict
from collections.abc import Callable
from difflib import get_close_matches
from functools import cached_property

from django.utils.translation import gettext as _

from catalog.importing.descriptions import readings_of
from catalog.importing.drafts import Draft, ListedRow, Reading
from catalog.models import Family, Impeller, Manufacturer
from catalog.names import loose_key, maker_key, name_key

# A manufacturer and a family.
Name = tuple[str, str]
# Looking for the likeliest pump is slow in a large catalogue, so only so many names get one.
_GUESSES = 200
_LIKENESS = 0.5
_KEYS: tuple[Callable[[str], str], ...] = (str, name_key, loose_key)


class Spellings:
    """Names by each of their keys, the strictest first. A key that two names share finds none."""

    def __init__(self, names: list[str]) -> None:
        self.by_key: dict[tuple[int, str], set[str]] = defaultdict(set)
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        for key in enumerate(key_of(name) for key_of in _KEYS):
            self.by_key[key].add(name)

    def find(self, name: str) -> str | None:
        for level, key_of in enumerate(_KEYS):
            if found := self.by_key.get((level, key_of(name))):
                return min(found) if len(found) == 1 or level < 2 else None
        return None


def use_stored_manufacturers(reading: Reading, drafts: list[Draft]) -> dict[str, bool]:
    """Spell each manufacturer as the catalogue does; return which are demonstration data."""
    demo = dict(Manufacturer.objects.values_list("name", "is_demo"))
    spellings, alike = Spellings(list(demo)), {maker_key(name): name for name in demo}
    spelt = {}
    for name in dict.fromkeys(draft.manufacturer for draft in drafts):
        spelt[name] = found = spellings.find(name) or name
        spellings.add(found)
        _note_respelling(reading, name, found)
        if found not in demo and (other := alike.get(maker_key(name))):
            message = _(
                "“{name}” is a new manufacturer, and looks like “{other}”. If they are one, "
                "use that name, or merge them afterwards."
            )
            reading.note("name_alike", message.format(name=name, other=other))
    for draft in drafts:
        draft.manufacturer = spelt[draft.manufacturer]
    return demo


def _note_respelling(reading: Reading, name: str, found: str) -> None:
    if name_key(name) != name_key(found):
        message = _("“{name}” was taken as “{other}”.")
        reading.note("name_matched", message.format(name=name, other=found))


class Matcher:
    """Gives each draft its stored family's name, and each listed row its draft."""

    def __init__(self, reading: Reading, drafts: list[Draft]) -> None:
        self.reading = reading
        families = Family.objects.order_by()
        if not reading.listed:
            families = families.filter(manufacturer__name__in={d.manufacturer for d in drafts})
        rows = families.values_list("manufacturer__name", "name", "id")
        self.ids: dict[Name, int] = {(maker, name): pk for maker, name, pk in rows}
        self.names: dict[str, Spellings] = defaultdict(lambda: Spellings([]))
        for maker, name in self.ids:
            self.names[maker].add(name)
        self.drafts: dict[Name, Draft] = {}
        self._guesses: dict[Name, str | None] = {}
        # Those spelt as stored go first, so that no near name takes their family.
        for draft in sorted(drafts, key=lambda d: (d.manufacturer, d.name) not in self.ids):
            self._place(draft)
        self._order = {id(draft): at for at, draft in enumerate(drafts)}
        self.makers = Spellings(list(self.names))
        for row in reading.listed:
            self._take(row)

    def in_file_order(self) -> list[Draft]:
        return sorted(self.drafts.values(), key=lambda d: self._order.get(id(d), len(self._order)))

    def _place(self, draft: Draft) -> None:
        names = self.names[draft.manufacturer]
        found = names.find(draft.name)
        if found and (draft.manufacturer, found) not in self.drafts:
            _note_respelling(self.reading, draft.name, found)
            draft.name = found
        elif (draft.manufacturer, draft.name) in self.drafts:
            message = _("The file spells the manufacturer of {name} in two ways. Use one.")
            self.reading.refuse("name_repeated", message.format(name=draft.name), draft.place)
        elif found:
            message = _(
                "The file has both “{name}” and “{other}”. If they are one family, "
                "give them one name, or merge them afterwards."
            )
            self.reading.note("name_alike", message.format(name=draft.name, other=found))
        names.add(draft.name)
        self.drafts[draft.manufacturer, draft.name] = draft

    def _take(self, row: ListedRow) -> None:
        maker = row.manufacturer and self._maker(row.manufacturer)
        makers = [maker] if maker else [] if row.manufacturer else list(self.names)
        found = self._families(makers, row.name)
        if not found and not row.is_beside_curves:
            # A column of codes alone is taken by the reader for the models.
            code = row.values.get("sku") or row.name
            found = [name for name in self._by_code.get(name_key(code), ()) if name[0] in makers]
            if found:
                row.values["sku"] = code
            else:
                row, found = self._described(row, makers)
        if len(found) == 1:
            draft = self.drafts.setdefault(found[0], Draft(*found[0], row.place))
            draft.listed.append(row)
        elif row.is_beside_curves:
            return  # Its curves have been refused for want of a name.
        elif found:
            message = _("“{name}” may be any of: {pumps}. State the manufacturer.")
            pumps = [" ".join(name) for name in found[:5]]
            text = message.format(name=row.name[:100], pumps="; ".join(pumps))
            self.reading.skip("pump_ambiguous", text, row.place, "manufacturer", pumps[0])
        else:
            self._skip_unknown(row, makers or list(self.names))

    def _families(self, makers: list[str], name: str) -> list[Name]:
        return [(each, found) for each in makers if (found := self._family(each, name))]

    def _described(self, row: ListedRow, makers: list[str]) -> tuple[ListedRow, list[Name]]:
        """By the model within its description, or by a code that is the model itself."""
        for each in readings_of(row):
            if found := self._families(makers, each.name):
                return each, found
        if found := self._families(makers, row.values.get("sku", "")):
            del row.values["sku"]
        return row, found

    def _maker(self, name: str) -> str | None:
        """A list creates no maker, so `Bombas Imbil` can only mean `Imbil`."""
        if found := self.makers.find(name):
            return found
        alike = [other for other in self.names if maker_key(other) == maker_key(name)]
        return alike[0] if len(alike) == 1 else None

    def _family(self, maker: str, name: str) -> str | None:
        """A list may write the maker before the model, or after it."""
        names, key = self.names[maker], name_key(maker)
        if not name or (found := names.find(name)):
            return found if name else None
        model = name_key(name).removeprefix(f"{key} ").removesuffix(f" {key}")
        return names.find(model) if model != name_key(name) else None

    def _skip_unknown(self, row: ListedRow, makers: list[str]) -> None:
        name = " ".join(filter(None, [row.manufacturer, row.name or row.values.get("sku")]))
        message = _("The catalogue has no pump “{name}”.").format(name=name[:100])
        if not (row.name or "sku" in row.values):
            message = _("This row names no pump.")
        if likeliest := self._likeliest(row, makers):
            message += " " + _("The likeliest is {pump}.").format(pump=likeliest)
        self.reading.skip("pump_unknown", message, row.place, likeliest=likeliest)

    def _likeliest(self, row: ListedRow, makers: list[str]) -> str | None:
        asked = row.manufacturer, [row, *readings_of(row)][-1].name[:100]
        if asked not in self._guesses and row.name and len(self._guesses) < _GUESSES:
            names = {key: name for key, name in self._loose_names if name[0] in makers}
            close = get_close_matches(loose_key(asked[1]), names, 1, _LIKENESS)
            self._guesses[asked] = " ".join(names[close[0]]) if close else None
        return self._guesses.get(asked)

    @cached_property
    def _loose_names(self) -> list[tuple[str, Name]]:
        return [(loose_key(name[1]), name) for name in sorted({*self.ids, *self.drafts})]

    @cached_property
    def _by_code(self) -> dict[str, set[Name]]:
        coded = Impeller.objects.order_by().exclude(sku="", other_items=[])
        columns = ("family__manufacturer__name", "family__name", "sku", "other_items")
        found = defaultdict(set)
        for maker, name, sku, others in coded.values_list(*columns):
            for code in filter(None, [sku, *(item.get("sku") for item in others)]):
                found[name_key(code)].add((maker, name))
        return found
