"""The job of an installed pump's report, which keeps the assessment and the finished PDF."""

from django.db import models
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext

from reports.options import ReportOptions
from selection.schema.installed import Assessment, InstalledPumpInput
from service.jobs import Job, Lane


class AssessmentReport(Job):
    """Its owner's alone, or else the visitor's whose key it has."""

    lane = Lane.QUICK

    visitor_key = models.CharField(max_length=64, blank=True, editable=False)
    options = models.JSONField(default=dict, editable=False)
    request_json = models.TextField(editable=False)
    assessment_json = models.TextField(editable=False)
    pdf = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return gettext("Assessment of an installed pump")

    @property
    def ordered(self) -> ReportOptions:
        return ReportOptions.parse(
            self.options | {"kind": "calculation", "language": self.language}
        )

    @property
    def given(self) -> InstalledPumpInput:
        return InstalledPumpInput.model_validate_json(self.request_json)

    @property
    def found(self) -> Assessment:
        return Assessment.model_validate_json(self.assessment_json)

    @property
    def filename(self) -> str:
        """Plain ASCII, so that it is safe in a header and on any disk."""
        with translation.override(self.language):
            return f"{slugify(f'{self} {self.given.reference[:40]}')}-{self.id.hex[:8]}.pdf"
