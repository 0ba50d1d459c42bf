"""Let one person at a time change a bill, and refuse a change made on what is no longer there."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from selection.models import Batch, BatchLine
from service.api.errors import ApiError


class ConflictError(ApiError):
    def __init__(self, message: str) -> None:
        super().__init__("conflict", message)


@contextmanager
def changing(batch: Batch, *, even_failed: bool = False) -> Iterator[None]:
    """In this block the batch is locked and freshly read, and its `version` is one higher."""
    ended = [Batch.Status.DONE, *([Batch.Status.FAILED] if even_failed else [])]
    with transaction.atomic():
        row = Batch.objects.filter(pk=batch.pk, status__in=ended)
        if not row.update(version=F("version") + 1, changed_at=timezone.now()):
            raise ConflictError(_("The bill is being revised. Try again when that is done."))
        batch.refresh_from_db()
        yield
    batch.refresh_from_db()


def require_unchanged(last_change: int, seen: int | None, name: str) -> None:
    """`seen` is the batch's version that the user was looking at, if they say."""
    if seen is not None and last_change > seen:
        message = _("Someone changed {name} meanwhile, so nothing was saved. Look at it again.")
        raise ConflictError(message.format(name=name))


def claim_line(batch: Batch, number: int, seen: int | None) -> BatchLine:
    """Inside `changing`: the line's row, marked as changed now. The caller saves it."""
    kept = batch.kept_lines.filter(number=number).first() or BatchLine(batch=batch, number=number)
    require_unchanged(kept.version, seen, _("line {line}").format(line=number))
    kept.version = batch.version
    return kept
