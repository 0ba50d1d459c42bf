"""A report's job, which keeps the finished PDF and DOCX."""

from django.db import models
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from reports.options import EDITABLE_KINDS, KINDS, ReportOptions
from selection.models import Selection
from service.jobs import Job, Lane
from service.jobs.job import owner_field


class _WithoutDocx(models.Manager["Report"]):
    """Only its download needs it."""

    def get_queryset(self) -> models.QuerySet["Report"]:
        return super().get_queryset().defer("docx")


class Report(Job):
    lane = Lane.QUICK

    owner = owner_field(models.SET_NULL)  # It lasts as long as its selection.
    selection = models.ForeignKey(Selection, models.CASCADE, related_name="reports")
    options = models.JSONField(default=dict, editable=False)
    has_prices = models.BooleanField(default=False, editable=False)
    pdf = models.BinaryField(default=b"")
    docx = models.BinaryField(default=b"")

    objects = _WithoutDocx()

    class Meta(Job.Meta):
        verbose_name = _("report")
        verbose_name_plural = _("reports")

    def __str__(self) -> str:
        return str(KINDS[self.kind])

    @property
    def ordered(self) -> ReportOptions:
        return ReportOptions.parse(self.options)

    @property
    def kind(self) -> str:
        return self.ordered.kind

    @property
    def is_editable(self) -> bool:
        return self.kind in EDITABLE_KINDS

    @property
    def filename(self) -> str:
        """Plain ASCII, so that it is safe in a header and on any disk."""
        options = self.ordered
        with translation.override(options.language):
            words = [str(self), options.tag, options.revision and f"rev {options.revision}"]
        return f"{slugify(' '.join(words))}-{self.id.hex[:8]}.pdf"
