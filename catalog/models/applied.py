"""What each import put in the catalogue. It outlives the import's job and its file."""

import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class AppliedImport(models.Model):
    class State(models.TextChoices):
        STANDING = "standing", _("in the catalogue")
        UNDONE = "undone", _("undone")
        REPLACED = "replaced", _("replaced by a later import")

    # Its job's, if it had one.
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("file"), max_length=200)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    # Outlives the account; empty for the command line.
    user_name = models.CharField(_("user"), max_length=150, blank=True)
    created_at = models.DateTimeField(_("created at"), default=timezone.now)
    state = models.CharField(_("status"), max_length=10, choices=State, default=State.STANDING)
    # The job whose reviewed pages it took.
    review = models.UUIDField(null=True, db_index=True)
    created = models.PositiveIntegerField(_("New families"), default=0)
    updated = models.PositiveIntegerField(_("Changed families"), default=0)

    class Meta:
        ordering = ["-created_at", "id"]
        verbose_name = _("applied import")
        verbose_name_plural = _("applied imports")

    def __str__(self) -> str:
        return self.name


class ImportedFamily(models.Model):
    """One family that an import changed, or whose curves it held."""

    applied = models.ForeignKey(AppliedImport, models.CASCADE, related_name="entries")
    family = models.ForeignKey("catalog.Family", models.CASCADE, related_name="imports")
    # The data source that the import stated for it, if any.
    source = models.CharField(max_length=300, blank=True)
    # Those at which the file gave it head curves.
    speeds = models.JSONField(default=list)
    # The family as the import left it, or null if it changed nothing.
    revision = models.ForeignKey(
        "catalog.FamilyRevision", models.CASCADE, null=True, related_name="+"
    )
    # With a revision: the family without the import, as JSON, or blank if there was none.
    before = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.applied}: {self.family}"
