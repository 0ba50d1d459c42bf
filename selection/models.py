"""Stored selections and the projects that hold them."""

import uuid
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from selection.schema.batch import Bill, Schedule
from selection.schema.snapshot import Snapshot
from service.jobs import Job


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="projects")
    name = models.CharField(_("name"), max_length=200)
    client = models.CharField(_("client"), max_length=200, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Selection(models.Model):
    """An immutable snapshot, owned by a user or else by an anonymous visitor's key."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="selections"
    )
    visitor_key = models.CharField(max_length=64, blank=True, db_index=True)
    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="selections")
    share_token = models.CharField(max_length=64, null=True, blank=True, unique=True)
    reference = models.CharField(max_length=200, blank=True)
    flow_m3h = models.FloatField()
    head_m = models.FloatField()
    snapshot_json = models.TextField(editable=False)
    created_at = models.DateTimeField(db_index=True)

    class Meta:
        ordering = ["-created_at", "id"]

    def __str__(self) -> str:
        return self.reference or f"{self.flow_m3h:g} m³/h, {self.head_m:g} m"

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.model_validate_json(self.snapshot_json)


class Batch(Job):
    """A schedule of duties and, once done, its bill of materials."""

    reference = models.CharField(max_length=200, blank=True)
    line_count = models.PositiveIntegerField()
    schedule_json = models.TextField(editable=False)
    bill_json = models.TextField(editable=False, blank=True)

    def __str__(self) -> str:
        return self.reference or str(self.pk)

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule.model_validate_json(self.schedule_json)

    @cached_property
    def bill(self) -> Bill:
        """With the buyer's choices. `bill_json` keeps the first answer, and never changes."""
        first = Bill.model_validate_json(self.bill_json)
        lines = list(first.lines)
        for kept in self.kept_lines.all():
            line = lines[kept.number - 1].model_copy(update={"selection_id": kept.selection_id})
            lines[kept.number - 1] = line.with_choice(kept.rank) if line.pump else line
        return first.with_lines(lines)

    @classmethod
    def owned_by(cls, user: Any) -> models.QuerySet["Batch"]:
        """Without their large columns, which are then read on demand."""
        return cls.objects.filter(owner=user).defer("schedule_json", "bill_json")


class BatchLine(models.Model):
    """What the buyer did with a line of a bill: opened it, or chose among its pumps."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="kept_lines")
    number = models.PositiveIntegerField()
    rank = models.PositiveSmallIntegerField(default=1)
    selection = models.ForeignKey(Selection, models.SET_NULL, null=True, related_name="+")
    chosen_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["batch", "number"], name="one_row_a_batch_line")
        ]

    def __str__(self) -> str:
        return f"{self.batch_id}, {self.number}"
