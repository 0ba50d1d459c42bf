"""Who changed a family, when and how, with all that is needed to go back."""

from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from catalog.records import FamilyRecord
from service.notices import Notice

POINT_CHANGES = ("point_changed", "points_changed")
RECORD_JSON: Any = SimpleLazyObject(lambda: TypeAdapter(FamilyRecord))  # Slow to build.


class FamilyRevision(models.Model):
    family = models.ForeignKey(
        "catalog.Family", models.CASCADE, related_name="revisions", verbose_name=_("family")
    )
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    # Outlives the account; empty for the command line.
    user_name = models.CharField(_("user"), max_length=150, blank=True)
    created_at = models.DateTimeField(_("created at"), default=timezone.now)
    note = models.CharField(_("note"), max_length=300, blank=True)
    changes = models.JSONField(_("changes"), default=list)
    # The family after the change, as JSON, and its stamp then.
    content = models.TextField()
    stamp = models.BigIntegerField()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")

    def __str__(self) -> str:
        return f"{self.family}, {timezone.localtime(self.created_at):%Y-%m-%d %H:%M}"

    @property
    def record(self) -> FamilyRecord:
        return RECORD_JSON.validate_json(self.content)

    @property
    def change_notices(self) -> list[Notice]:
        return [Notice.model_validate(change) for change in self.changes]

    @property
    def moves_curves(self) -> bool:
        return any(change["code"] in POINT_CHANGES for change in self.changes)
