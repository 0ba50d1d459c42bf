"""What a user said of a file's columns, and the file while they may still change it."""

import hashlib
import json
import uuid
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.db import models

KEPT_FILES = 10
_KEPT_MAPPINGS = 200


class ColumnMapping(models.Model):
    """It holds only for files with the very same headers: `y2` or `#3` says nothing in another."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    # A hash of the kind of file and its headers.
    layout = models.CharField(max_length=64)
    columns = models.JSONField()
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["owner", "layout"], name="one_mapping")]

    def __str__(self) -> str:
        return ", ".join(self.columns)

    @classmethod
    def recall(cls, owner: Any, kind: str, headers: Iterable[str]) -> dict[str, str]:
        found = cls.objects.filter(owner=owner, layout=_layout(kind, headers)).first()
        return found.columns if found else {}

    @classmethod
    def remember(
        cls, owner: Any, kind: str, headers: Iterable[str], columns: dict[str, str]
    ) -> None:
        """With no columns, the headers are forgotten."""
        own, layout = cls.objects.filter(owner=owner), _layout(kind, headers)
        if not columns:
            own.filter(layout=layout).delete()
            return
        cls.objects.update_or_create(owner=owner, layout=layout, defaults={"columns": columns})
        _keep_latest(own, _KEPT_MAPPINGS)


class KeptFile(models.Model):
    """One of a user's latest uploads, so that it can be read again with other columns."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    columns = models.JSONField(default=dict)
    # The job that it last started.
    job_id = models.UUIDField(null=True)
    saved_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.name

    def keep(self) -> None:
        """Save it in place of its owner's oldest, which bounds their room without a quota."""
        self.save()
        _keep_latest(KeptFile.objects.filter(owner=self.owner), KEPT_FILES)


def _layout(kind: str, headers: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps([kind, *headers]).encode()).hexdigest()


def _keep_latest(rows: models.QuerySet[Any], count: int) -> None:
    older = rows.order_by("-saved_at").values_list("pk", flat=True)[count:]
    rows.filter(pk__in=list(older)).delete()
