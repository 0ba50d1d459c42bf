"""What a list says beside its pumps: each warning with its severity, and which cost least."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from selection.presenting.formatting import highlight_changes, highlight_name
from selection.schema.equivalents import Equivalents
from selection.schema.snapshot import Snapshot
from service.notices import Notice


@dataclass(frozen=True)
class Mark:
    """`difference` is from the first on the list, and is empty for that pump."""

    rank: int
    names: list[str]
    difference: str

    def __str__(self) -> str:
        return f"{'; '.join(self.names)}. {self.difference}".strip()


def graded(notice: Notice) -> str:
    return f"{notice.severity_name}: {notice.message}"


def marks(listed: Snapshot | Equivalents, first: str = "#1") -> dict[int, Mark]:
    """By rank. `first` is what to call the first on the list."""
    found: dict[int, Mark] = {}
    for each in listed.highlights:
        changes = highlight_changes(each, listed.currency)
        difference = changes and _("Against {first}: {changes}.").format(
            first=first, changes=changes
        )
        found.setdefault(each.rank, Mark(each.rank, [], difference)).names.append(
            highlight_name(each)
        )
    return found
