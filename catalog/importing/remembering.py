"""A keeper's word on a file's columns holds for their next file with the same headers."""

from typing import Any

from catalog.importing.drafts import Reading
from catalog.importing.formats import read_file
from catalog.importing.options import ImportOptions
from service.models import ColumnMapping

_KIND = "catalogue"
# The file is read once more for its headers, while its user waits.
_MOST_BYTES = 2 * 2**20


def recalled_columns(user: Any, data: bytes | str) -> dict[str, str]:
    has_any = ColumnMapping.objects.filter(owner=user).exists()
    headers = _headers(data) if has_any else []
    return ColumnMapping.recall(user, _KIND, headers) if headers else {}


def remember_columns(user: Any, data: bytes | str, columns: dict[str, str]) -> None:
    if headers := _headers(data):
        ColumnMapping.remember(user, _KIND, headers, columns)


def _headers(data: bytes | str) -> list[str]:
    if len(data) > _MOST_BYTES:
        return []
    reading = Reading(ImportOptions(), lambda percent: None)
    read_file(reading, data, "")
    return list(reading.columns)
