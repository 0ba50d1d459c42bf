"""Rename an EPANET pump whose name another file has taken: most networks have a curve `1`."""

from itertools import count

from django.utils.translation import gettext as _

from catalog.importing.drafts import Draft, Reading
from catalog.importing.epanet import SOURCE
from catalog.models import Family, FamilyRevision
from catalog.names import name_key
from catalog.records import FamilyRecord
from catalog.store import load_families


def rename_if_taken(reading: Reading, draft: Draft, file_name: str) -> None:
    """Give the draft its other name if its own belongs to a pump from another file."""
    stored = Family.objects.filter(manufacturer__name=draft.manufacturer)
    ids = {name_key(name): pk for name, pk in stored.values_list("name", "pk")}
    first = draft.name
    for attempt in count(1):
        before = load_families(stored.filter(pk=ids.get(name_key(draft.name), 0)))
        if not before or not _is_another_files(before[0], draft, file_name):
            break
        draft.name = draft.other_name if attempt == 1 else f"{draft.other_name} ({attempt})"
    if draft.name != first:
        message = _(
            "“{name}” is a pump from another file, so this one was named “{other}”. "
            "To overwrite it instead, replace whole families."
        )
        reading.note("name_taken", message.format(name=first, other=draft.name), option="replace")


def _is_another_files(before: FamilyRecord, draft: Draft, file_name: str) -> bool:
    """A revision's note ends with the name of the file that it came from."""
    notes = FamilyRevision.objects.filter(family_id=before.id or 0).values_list("note", flat=True)
    if any(note.endswith(f" {file_name}") for note in notes):
        return False
    if not (before.source.startswith(SOURCE) or any(n.lower().endswith(".inp") for n in notes)):
        return False
    return any(
        (speed, stages) == (impeller.speed_rpm, impeller.stages)
        and diameter in (None, impeller.diameter_mm)
        and impeller.head_m != sorted(map(list, part.series["head_m"].values.items()))
        for (speed, stages, diameter), part in draft.impellers.items()
        for impeller in before.impellers
        if "head_m" in part.series
    )
