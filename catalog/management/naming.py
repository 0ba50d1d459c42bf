"""Manufacturers and families as a command's arguments name them."""

from typing import Any

from django.core.management.base import CommandError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.names import loose_key


def named(rows: QuerySet, name: str) -> Any:
    """Of exactly this name, since these commands are used on names that are nearly alike."""
    if found := rows.filter(name=name).first():
        return found
    message = _("The catalogue has no “{name}”.").format(name=name)
    for other in rows.values_list("name", flat=True):
        if loose_key(other) == loose_key(name):
            message += " " + _("Did you mean “{name}”?").format(name=other)
    raise CommandError(message)
