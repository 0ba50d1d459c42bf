"""An import, or its preview, run by a worker."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from service.jobs import Job

if TYPE_CHECKING:
    from catalog.importing import ImportReport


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

    # The importer uses the models, so these two import it late.
    def run(self, progress: Callable[[float], None]) -> None:
        from catalog.importing.running import run_job

        run_job(self, progress)

    @property
    def result(self) -> "ImportReport | None":
        from catalog.importing import ImportReport

        return (
            ImportReport.model_validate(self.report) if self.report and self.is_finished else None
        )

    def result_values(self) -> dict[str, Any]:
        """The file does not change, and is too large to write twice."""
        return {name: value for name, value in super().result_values().items() if name != "content"}
