"""The job of a PDF for a whole bill. It takes the long lane, so as to hold up no single report."""

from django.db import models
from django.utils import translation
from django.utils.text import slugify

from reports.options import BATCH_KINDS, BatchReportOptions
from selection.models import Batch
from service.jobs import Job
from service.jobs.job import owner_field


class BatchReport(Job):
    owner = owner_field(models.SET_NULL)  # It lasts as long as its batch.
    batch = models.ForeignKey(Batch, models.CASCADE, related_name="reports")
    options = models.JSONField(default=dict, editable=False)
    pdf = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return str(BATCH_KINDS[self.kind])

    @property
    def ordered(self) -> BatchReportOptions:
        return BatchReportOptions.parse(self.options)

    @property
    def kind(self) -> str:
        return self.ordered.kind

    @property
    def filename(self) -> str:
        with translation.override(self.language):
            return f"{slugify(str(self))}-{self.id.hex[:8]}.pdf"
