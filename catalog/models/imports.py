"""An import, or its preview, run by a worker."""

from typing import Any

from django.db import models
from django.db.models.functions import Cast, Length
from django.utils.translation import gettext_lazy as _

from catalog.import_report import ImportReport
from service.jobs import Job


class ImportJob(Job):
    """A refused file ends as failed, with every problem in `result`."""

    name = models.CharField(_("file"), max_length=200)
    content = models.BinaryField()
    options = models.JSONField(default=dict)
    dry_run = models.BooleanField(_("preview only"), default=False)
    # The state of the file's families: as a preview found it, or as an import expects it.
    basis = models.CharField(max_length=64, blank=True)
    report = models.JSONField(null=True)
    # A preview's first few families as they would be saved, for its charts.
    previews = models.JSONField(default=list)
    # Of a PDF or a picture: how many pages are read, or 0 for any other file.
    page_count = models.PositiveIntegerField(default=0)
    # The import whose pages, as reviewed, this one takes in place of a file.
    review = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")

    class Meta(Job.Meta):
        verbose_name = _("import")
        verbose_name_plural = _("imports")

    def __str__(self) -> str:
        return self.name

    @property
    def result(self) -> ImportReport | None:
        return (
            ImportReport.model_validate(self.report) if self.report and self.is_finished else None
        )

    def result_values(self) -> dict[str, Any]:
        """The file does not change, and is too large to write twice."""
        return {name: value for name, value in super().result_values().items() if name != "content"}

    def bytes_in_parts(self) -> int:
        reading, earlier = (Cast(name, models.TextField()) for name in ("reading", "earlier"))
        size = Length("picture") + Length(reading) + Length(earlier)
        return self.pages.aggregate(size=models.Sum(size, default=0))["size"]


class ImportPage(models.Model):
    """A page of a PDF, or a picture, with what was read on it and a reviewer's corrections."""

    job = models.ForeignKey(ImportJob, models.CASCADE, related_name="pages")
    number = models.PositiveIntegerField()
    picture = models.BinaryField()
    reading = models.JSONField()
    # The readings before the latest corrections, oldest first. The first is as the page was read.
    earlier = models.JSONField(default=list)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["job", "number"], name="one_import_page")]

    def __str__(self) -> str:
        return f"{self.job}, {self.number}"
