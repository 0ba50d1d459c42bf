"""An import, or its preview, run by a worker."""

from typing import Any

from django.db import models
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
