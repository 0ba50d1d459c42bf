"""What the user says that a schedule's columns mean."""

import re
from collections.abc import Mapping

from django.utils.translation import gettext as _

from catalog.names import name_key
from selection.batches.headers import FIELD_UNITS, FIELDS, Heading, read_heading, unit_of
from service.schemas import InputError

# A column that fills no field is kept as a requirement; one mapped to nothing is only listed.
REQUIREMENT, IGNORED = "requirements", ""
_FIELD_AND_UNIT = re.compile(r"([\w.]+)(?: \((.+)\))?")


class ColumnMap:
    """From a header, `#3` or `Flow #3`, to a header that is understood or a field with its unit."""

    def __init__(self, columns: Mapping[str, str] | None = None) -> None:
        """Raises InputError on the field `columns`."""
        self.headers = {name_key(header): header for header in columns or {}}
        self.meanings = {name_key(key): _heading(text) for key, text in (columns or {}).items()}
        self.used: set[str] = set()

    def named(self, header: str) -> Heading | None:
        return self.meanings.get(name_key(header)) if self.meanings and header else None

    def of(self, header: str, index: int) -> Heading | None:
        for key in map(name_key, (f"{header} #{index + 1}", f"#{index + 1}", header)):
            if key in self.meanings:
                self.used.add(key)
                found = self.meanings[key]
                return found._replace(unit=found.unit or _unit_within(header, found.field))
        return None

    @property
    def unused(self) -> list[str]:
        return [header for key, header in self.headers.items() if key not in self.used]


def _heading(text: str) -> Heading:
    text = text.strip()
    if text in (REQUIREMENT, IGNORED):
        return Heading(text)
    found = read_heading(text)
    if (named := _FIELD_AND_UNIT.fullmatch(text)) and named[1] in FIELDS:
        # Only a name such as `flow_m3h` is a header too, and states its unit.
        own = found.unit if found and not named[2] and found.field == named[1] else None
        found = Heading(named[1], unit_of(named[1], named[2]) or named[2] if named[2] else own)
    if found is None or found.unit not in (None, "?", *FIELD_UNITS.get(found.field, ())):
        raise InputError(
            {"columns": _("“{header}” is not a known column.").format(header=text[:60])}
        )
    return found


def _unit_within(header: str, field: str) -> str | None:
    """In the header's brackets, or its last word."""
    texts = [*re.findall(r"[(\[]([^()\[\]]*)[)\]]", header[:200]), *header[:200].split()[-1:]]
    return next(filter(None, (unit_of(field, text) for text in texts)), None)
