"""The job of a report on a pump's measurements: it keeps them, their result and the PDF."""

import json

from django.db import models
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext

from reports.options import AcceptanceOptions, ReportOptions
from selection.schema.installed import Assessment, InstalledPumpInput
from service.jobs import Job, Lane


class AssessmentReport(Job):
    """Its owner's alone, or else the visitor's whose key it has.

    It is of an installed pump, unless its options say that it is of an acceptance test.
    """

    lane = Lane.QUICK

    visitor_key = models.CharField(max_length=64, blank=True, editable=False)
    options = models.JSONField(default=dict, editable=False)
    request_json = models.TextField(editable=False)
    assessment_json = models.TextField(editable=False)
    pdf = models.BinaryField(default=b"")

    def __str__(self) -> str:
        if self.is_of_test:
            return gettext("Acceptance test")
        return gettext("Assessment of an installed pump")

    @property
    def is_of_test(self) -> bool:
        return self.options.get("kind") == AcceptanceOptions().kind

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
        reference = json.loads(self.request_json).get("reference", "")
        with translation.override(self.language):
            return f"{slugify(f'{self} {reference[:40]}')}-{self.id.hex[:8]}.pdf"
