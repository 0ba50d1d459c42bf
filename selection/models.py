"""Stored selections and the projects that hold them."""

import uuid
from collections.abc import Collection
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from selection.schema.batch import Bill, Schedule
from selection.schema.changes import BillChange, ChangeSummary
from selection.schema.quotations import ReplyRow
from selection.schema.snapshot import Snapshot
from selection.withdrawn import bill_today, snapshot_today
from service.jobs import Job
from service.jobs.job import owner_field


def leave_to_team(collector: Any, field: Any, rows: models.QuerySet, using: str) -> None:
    """An `on_delete`: a deleted user's projects, and their work in any, go to who remains."""
    leaving = {user.pk for user in collector.data.get(field.related_model, ())}
    link = "pk" if rows.model._meta.model_name == "project" else "project"
    inherited = []
    for project in Project.objects.using(using).filter(pk__in=rows.values(link)):
        if heir := project.heir(leaving):
            collector.add_field_update(field, heir, rows.filter(**{link: project.pk}))
            inherited.append(project.pk)
    models.CASCADE(collector, field, rows.exclude(**{f"{link}__in": inherited}), using)


def kept_for(user: Any, path: str = "") -> models.Q:
    """The one rule for selections and batches: a project's are its team's, others their owner's.

    `path` leads to them from another model, as in `batch__`.
    """
    personal = models.Q(**{f"{path}project": None, f"{path}owner": user})
    return personal | models.Q(**{f"{path}project__in": Project.open_to(user).values("pk")})


class Project(models.Model):
    """Its team is its owner and its members."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, leave_to_team, related_name="projects")
    name = models.CharField(_("name"), max_length=200)
    client = models.CharField(_("client"), max_length=200, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    # Rises with each edit, so that one made on an older state can be refused.
    revision = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def open_to(cls, user: Any) -> models.QuerySet["Project"]:
        joined = Membership.objects.filter(user=user).values("project")
        return cls.objects.filter(models.Q(owner=user) | models.Q(pk__in=joined))

    def heir(self, leaving: Collection[int]) -> int | None:
        """Who owns it once those users have gone: else the first to join, active ones first."""
        if self.owner_id not in leaving:
            return self.owner_id
        staying = self.memberships.exclude(user__in=leaving).order_by("-user__is_active", "pk")
        return staying.values_list("user", flat=True).first()


class Membership(models.Model):
    """A project's owner needs none."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    joined_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="member_once")]

    def __str__(self) -> str:
        return f"{self.user} in {self.project}"


class Selection(models.Model):
    """An immutable snapshot, owned by a user or else by an anonymous visitor's key."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, leave_to_team, null=True, related_name="selections"
    )
    visitor_key = models.CharField(max_length=64, blank=True, db_index=True)
    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="selections")
    moved_at = models.DateTimeField(null=True, editable=False)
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

    @cached_property
    def current_snapshot(self) -> Snapshot:
        """For people to read: with a warning on each pump that has since left the catalogue."""
        return snapshot_today(self.snapshot)


_BATCH_RESULTS = {"schedule_json", "bill_json", "line_count"}


class Batch(Job):
    """A schedule of duties and, once done, its bill of materials."""

    owner = owner_field(leave_to_team)
    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="batches")
    moved_at = models.DateTimeField(null=True, editable=False)
    reference = models.CharField(max_length=200, blank=True)
    line_count = models.PositiveIntegerField()
    schedule_json = models.TextField(editable=False)
    bill_json = models.TextField(editable=False, blank=True)
    # Counts the schedules that it has had.
    revision = models.PositiveIntegerField(default=1, editable=False)
    # Rises with any change, so that one made on an older state can be refused.
    version = models.PositiveIntegerField(default=0, editable=False)
    changed_at = models.DateTimeField(null=True, editable=False)
    # A `CostBasis`, for the lines whose duty has none.
    cost_basis = models.JSONField(null=True, editable=False)
    cost_basis_version = models.PositiveIntegerField(default=0, editable=False)

    def __str__(self) -> str:
        return self.reference or str(self.pk)

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule.model_validate_json(self.schedule_json)

    @cached_property
    def bill(self) -> Bill:
        """With the buyer's choices. `bill_json` keeps the first answer to each duty."""
        first = Bill.model_validate_json(self.bill_json)
        lines = list(first.lines)
        # A colleague's change may fall between the two reads.
        for kept in self.kept_lines.filter(number__lte=len(lines)):
            line = lines[kept.number - 1].model_copy(update={"selection_id": kept.selection_id})
            has_rank = kept.rank <= len(line.picks)
            lines[kept.number - 1] = line.with_choice(kept.rank) if has_rank else line
        own = {"reference": self.reference, "revision": self.revision}
        return bill_today(first.with_lines(lines)).model_copy(update=own)

    def refresh_from_db(
        self, using: Any = None, fields: Any = None, *more: Any, **own: Any
    ) -> None:
        super().refresh_from_db(using, fields, *more, **own)
        if fields is None:
            for name in ("schedule", "bill"):
                vars(self).pop(name, None)

    @classmethod
    def owned_by(cls, user: Any) -> models.QuerySet["Batch"]:
        """All that the user may work on, their teams' included. Every route starts from here.

        Their large columns are read on demand.
        """
        return cls.objects.filter(kept_for(user)).defer("schedule_json", "bill_json")

    @property
    def expires_at(self) -> datetime | None:
        """None while it runs, or is kept under a project. A move or a change restarts it."""
        if self.project_id or not self.finished_at:
            return None
        since = max(filter(None, [self.finished_at, self.moved_at, self.changed_at]))
        return since + timedelta(days=settings.RECALQUE_KEEP_FILES_DAYS)

    @classmethod
    def ended_before(cls, moment: datetime) -> models.QuerySet[Any]:
        ended = super().ended_before(moment).filter(project=None)
        return ended.exclude(moved_at__gte=moment).exclude(changed_at__gte=moment)

    def result_values(self) -> dict[str, Any]:
        """It may have been moved or renamed while it ran."""
        values = super().result_values()
        return {name: values[name] for name in values.keys() & _BATCH_RESULTS}


class BatchLine(models.Model):
    """What the buyer did with a line of a bill: opened it, edited it, or chose among its pumps."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="kept_lines")
    number = models.PositiveIntegerField()
    rank = models.PositiveSmallIntegerField(default=1)
    selection = models.ForeignKey(Selection, models.SET_NULL, null=True, related_name="+")
    chosen_at = models.DateTimeField(null=True)
    # The batch's version at its last change of any kind, and at the last that concerns a supplier.
    version = models.PositiveIntegerField(default=0)
    duty_version = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["batch", "number"], name="one_row_a_batch_line")
        ]

    def __str__(self) -> str:
        return f"{self.batch_id}, {self.number}"


class BatchChange(models.Model):
    """An edit or a revision. Until a revision's job is done, it has a schedule and no summary."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    batch = models.ForeignKey(Batch, models.CASCADE, related_name="changes")
    kind = models.CharField(max_length=10)
    revision = models.PositiveIntegerField()
    version = models.PositiveIntegerField()
    author = models.CharField(max_length=150)
    created_at = models.DateTimeField(default=timezone.now)
    schedule_json = models.TextField(blank=True)
    summary_json = models.TextField(blank=True)

    class Meta:
        ordering = ["-version"]

    def __str__(self) -> str:
        return f"{self.batch_id}, {self.kind} {self.version}"

    @property
    def described(self) -> BillChange:
        own = {name: getattr(self, name) for name in ("kind", "revision", "author", "created_at")}
        return BillChange(**dict(ChangeSummary.model_validate_json(self.summary_json)), **own)


class Quotation(models.Model):
    """A supplier's reply to a bill's enquiry. Users and the API call it an offer."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    batch = models.ForeignKey(Batch, models.CASCADE, related_name="quotations")
    supplier = models.CharField(max_length=200)
    terms = models.JSONField(default=dict)
    notes = models.JSONField(default=list)
    # The batch's, when it came.
    version = models.PositiveIntegerField()
    created_at = models.DateTimeField(default=timezone.now)
    filename = models.CharField(max_length=200, blank=True)
    content = models.BinaryField(default=b"")

    class Meta:
        ordering = ["version"]

    def __str__(self) -> str:
        return self.supplier

    @classmethod
    def open_to(cls, user: Any) -> models.QuerySet["Quotation"]:
        return cls.objects.filter(batch__in=Batch.owned_by(user).values("pk")).defer("content")


class QuotedPump(models.Model):
    """One line of a quotation."""

    quotation = models.ForeignKey(Quotation, models.CASCADE, related_name="pumps")
    number = models.PositiveIntegerField()
    # Of the bill; null while no line has its tag.
    line = models.PositiveIntegerField(null=True)
    row_json = models.TextField()
    # The batch's, when its figures last changed.
    version = models.PositiveIntegerField()
    awarded_at = models.DateTimeField(null=True)
    awarded_by = models.CharField(max_length=150, blank=True)
    award_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["quotation__version", "number"]
        constraints = [
            models.UniqueConstraint(fields=["quotation", "number"], name="one_row_a_quoted_line")
        ]

    def __str__(self) -> str:
        return f"{self.quotation_id}, {self.number}"

    @cached_property
    def row(self) -> ReplyRow:
        return ReplyRow.model_validate_json(self.row_json)

    @property
    def is_usable(self) -> bool:
        return self.line is not None and not self.row.errors

    @classmethod
    def of(cls, batch: Batch) -> models.QuerySet["QuotedPump"]:
        return cls.objects.filter(quotation__batch=batch)


class CurveSheet(Job):
    """A supplier's chart of a quoted pump and, once read, its curves. No catalogue has them."""

    expires = False

    owner = owner_field(models.SET_NULL)
    pump = models.OneToOneField(QuotedPump, models.CASCADE, related_name="sheet")
    filename = models.CharField(max_length=200)
    content = models.BinaryField()
    # Each a `SheetCurve`.
    curves = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.filename

    def result_values(self) -> dict[str, Any]:
        return {"curves": self.curves}
