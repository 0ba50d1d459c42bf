"""Import into the catalogue, and export it."""

from collections.abc import Callable
from typing import Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from pydantic import Field
from rest_framework.request import Request

from catalog.api.common import catalog_revision, may_import
from catalog.export import CONTENT_TYPES, export_catalog, template
from catalog.importing import (
    MAX_FILE_BYTES,
    ImportOptions,
    ImportReport,
    start_import,
)
from catalog.importing.options import PreviewAnswers
from catalog.importing.running import apply_preview
from catalog.models import Family, ImportJob
from service.api.errors import ApiError
from service.api.jobs import JobQuery, JobState, require_done
from service.api.operations import Endpoint, download
from service.api.paging import Page
from service.api.reading import ColumnMeanings, Upload
from service.api.views import ApiView
from service.schemas import Input, InputError, Text

_MEDIA_TYPES = {name: content_type.split(";")[0] for name, content_type in CONTENT_TYPES.items()}


class ImportUpload(ImportOptions, Upload):
    """A file of curves. Each option supplies what the file does not state."""

    max_bytes = MAX_FILE_BYTES

    dry_run: bool = Field(False, description="Only preview what would change.")
    columns: ColumnMeanings = Field(
        default_factory=dict,
        description='A JSON object from the file\'s headers to known ones: `{"Q1": "flow (L/s)"}`.',
    )


class ImportItem(JobState):
    name: str
    dry_run: bool


class ImportState(ImportItem):
    result: ImportReport | None = Field(
        description="Once it has ended. A refused file has `failed`, with its `problems` here."
    )


def _own_imports(user: User) -> QuerySet[ImportJob]:
    return ImportJob.objects.filter(owner=user).defer("content", "report", "previews")


def _job(user: User, pk: UUID) -> ImportJob:
    """A keeper may also read and apply a colleague's review of a PDF or a picture."""
    reviews = ImportJob.objects.filter(page_count__gt=0).defer("content", "report", "previews")
    return get_object_or_404(
        _own_imports(user) | reviews if may_import(user) else _own_imports(user), pk=pk
    )


class ImportList(ApiView):
    @Endpoint("list_imports", Page[ImportItem], query=JobQuery)
    def get(self, request: Request, query: JobQuery) -> Page[ImportItem]:
        """List your imports."""
        return Page[ImportItem].of(request, query, _own_imports(self.user), ImportItem.of)

    @Endpoint(
        "create_import",
        ImportState,
        202,
        upload=ImportUpload,
        creates="api:import",
        permission=may_import,
        bulk=True,
    )
    def post(self, request: Request, body: ImportUpload) -> Callable[[], ImportState]:
        """Import a file of curves, all of it or nothing; or preview it.

        Of a PDF or a picture, it imports what was read with confidence; `left_out` has the rest.

        Needs the permissions to add and to change families, which the maintainers' group has.
        """
        options = ImportOptions.parse(body.model_dump(include=set(ImportOptions.model_fields)))
        return lambda: ImportState.of(
            start_import(body.file, body.filename, options, user=self.user, dry_run=body.dry_run)
        )


class OneImport(ApiView):
    @Endpoint("get_import", ImportState)
    def get(self, request: Request, id: UUID) -> ImportState:
        """Read an import's status, and what it changed or would change."""
        return ImportState.of(_job(self.user, id))


class ImportApply(ApiView):
    @Endpoint(
        "apply_import",
        ImportState,
        202,
        query=PreviewAnswers,
        creates="api:import",
        permission=may_import,
        bulk=True,
        raises=["not_ready", "conflict"],
    )
    def post(
        self, request: Request, id: UUID, query: PreviewAnswers | None = None
    ) -> Callable[[], ImportState]:
        """Import the file of a preview, as a new job.

        To accept the preview's `suggestion`, or give another answer, send its two options. To
        retire what it lists as `missing`, send `retire_missing`. Applying the preview of a PDF or a
        picture again replaces what its first import put in.

        That job fails, changing nothing, if the families have changed since the preview.
        """
        preview = _job(self.user, id)
        if not preview.dry_run:
            raise ApiError("conflict", _("Only a preview can be applied."))
        require_done(preview)
        answers = query.model_dump(exclude_none=True, exclude_unset=True) if query else {}
        return lambda: ImportState.of(apply_preview(preview, self.user, answers))


class TemplateQuery(Input):
    format: Literal["csv", "xlsx"] = "xlsx"


class ImportTemplate(ApiView):
    @Endpoint(
        "download_import_template",
        query=TemplateQuery,
        downloads=[_MEDIA_TYPES["csv"], _MEDIA_TYPES["xlsx"]],
    )
    def get(self, request: Request, query: TemplateQuery) -> HttpResponse:
        """Download a catalogue table to start from."""
        name = f"catalog-template.{query.format}"
        return download(template(query.format), _MEDIA_TYPES[query.format], name)


class ExportQuery(Input):
    format: Literal["csv", "xlsx", "json"] = "csv"
    manufacturer: Text | None = Field(None, description="Default: every manufacturer.")


class Export(ApiView):
    @Endpoint(
        "export_catalog",
        query=ExportQuery,
        downloads=[*_MEDIA_TYPES.values()],
        revision=catalog_revision,
        bulk=True,
    )
    def get(self, request: Request, query: ExportQuery) -> HttpResponse:
        """Download the catalogue, with its prices, as a file that imports back unchanged."""
        families = Family.objects.all()
        if query.manufacturer:
            families = families.filter(manufacturer__name__iexact=query.manufacturer)
            if not families.exists():
                raise InputError({"manufacturer": _("There is no such manufacturer.")})
        content = export_catalog(families, query.format)
        return download(content, _MEDIA_TYPES[query.format], f"catalog.{query.format}")
