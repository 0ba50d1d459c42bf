"""Import with a preview, the export, and the template."""

from collections.abc import Collection
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog.admin.construction import ConstructionForm
from catalog.admin.import_forms import OptionsForm, UploadForm
from catalog.admin.pages import admin_page, require
from catalog.admin.review.views import ReviewPages
from catalog.charts import family_charts
from catalog.charts.editions import comparison_charts
from catalog.export import CONTENT_TYPES, export_catalog, template
from catalog.importing import IMPORT_PERMISSIONS, ImportOptions, start_import
from catalog.importing.charts.drafting import grouped
from catalog.importing.remembering import recalled_columns, remember_columns
from catalog.importing.running import apply_preview
from catalog.importing.saving import retire_missing
from catalog.models import AppliedImport, Family, ImportJob
from catalog.models.revisions import RECORD_JSON
from catalog.upkeep import RefusedError, StaleEditError
from service.jobs.runner import execute
from service.schemas import InputError
from tracing import is_chart_file

# A file up to this size takes a moment, so it does not wait for a worker.
AT_ONCE_BYTES = 100_000
_CHARTS_A_FAMILY = 4
_LISTED_FAMILIES = 200


def export_response(families: QuerySet[Family], file_format: str) -> HttpResponse:
    try:
        return _download(export_catalog(families, file_format), gettext("catalogue"), file_format)
    except InputError as error:
        return HttpResponseBadRequest(error.fields["format"][0], "text/plain; charset=utf-8")


def _download(content: bytes, stem: str, file_format: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{stem}.{file_format}")
    return HttpResponse(
        content, CONTENT_TYPES[file_format], headers={"Content-Disposition": disposition}
    )


def _requested_format(request: HttpRequest, offered: Collection[str]) -> str:
    if (file_format := request.GET.get("format", "xlsx")) not in offered:
        raise BadRequest(f"format must be one of: {', '.join(offered)}")
    return file_format


def _start(
    request: HttpRequest, data: bytes | str, name: str, options: ImportOptions, **how: Any
) -> HttpResponse:
    return _follow(start_import(data, name, options, user=request.user, **how))


def _follow(job: ImportJob) -> HttpResponse:
    # Even a small picture takes seconds to read.
    is_traced = job.review_id or is_chart_file(bytes(job.content[:1024]))
    if len(job.content) <= AT_ONCE_BYTES and not is_traced:
        execute(ImportJob, str(job.pk), watched=False)
    return redirect("admin:catalog_importjob_change", job.pk)


def _charts(job: ImportJob) -> list[tuple[str, Any]]:
    return [
        (f"{record.manufacturer} {record.name}, {caption}", chart)
        for record in map(
            RECORD_JSON.validate_python, (p for p in job.previews if "before" not in p)
        )
        for caption, chart in family_charts(record)[:_CHARTS_A_FAMILY]
    ]


def _comparisons(job: ImportJob) -> list[tuple[str, Any]]:
    pairs = ((each["before"], each) for each in job.previews if "before" in each)
    return [
        chart
        for pair in pairs
        for chart in comparison_charts(*map(RECORD_JSON.validate_python, pair))
    ]


@admin.register(ImportJob)
class ImportAdmin(ReviewPages):
    """Every upload becomes a preview; confirming one starts a second job, which writes."""

    list_display = ["name", "outcome", "owner", "created_at"]
    list_filter = ["dry_run", "status"]
    search_fields = ["name"]
    show_facets = admin.ShowFacets.NEVER
    actions = None

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perms(IMPORT_PERMISSIONS)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_add_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[ImportJob]:
        """Everyone's, so that any keeper can take over a colleague's review."""
        jobs = super().get_queryset(request).select_related("owner")
        return jobs.defer("content", "report", "previews")

    @admin.display(description=_("outcome"))
    def outcome(self, job: ImportJob) -> str:
        if job.dry_run and job.page_count and job.is_finished:
            return gettext("pages read")
        if job.status != ImportJob.Status.DONE:
            return job.get_status_display()
        return gettext("previewed") if job.dry_run else gettext("imported")

    def get_urls(self) -> list[URLPattern]:
        pages: list[tuple[str, Any, str]] = [
            ("template/", self.template_view, "template"),
            ("export/", self.export_view, "export"),
            ("<uuid:pk>/confirm/", require_POST(self.confirm_view), "confirm"),
            ("<uuid:pk>/retire/", require_POST(self.retire_view), "retire"),
        ]
        return [
            path(route, self.admin_site.admin_view(view), name=f"catalog_importjob_{name}")
            for route, view, name in pages
        ] + super().get_urls()

    def template_view(self, request: HttpRequest) -> HttpResponse:
        file_format = _requested_format(request, ("xlsx", "csv"))
        return _download(template(file_format), gettext("catalogue-template"), file_format)

    def export_view(self, request: HttpRequest) -> HttpResponse:
        require(request.user.has_perm("catalog.view_family"))
        return export_response(Family.objects.all(), _requested_format(request, CONTENT_TYPES))

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require(self.has_add_permission(request))
        form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
        if form.is_valid():
            data, name = form.content()
            if columns := recalled_columns(request.user, data):
                messages.info(
                    request,
                    gettext("The columns were read as you last set them for these headers."),
                )
            options = form.options.model_copy(update={"columns": columns})
            return _start(request, data, name, options, dry_run=True)
        return admin_page(self, request, "upload", gettext("Import curves"), form=form)

    def change_view(
        self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        job = self.own_job(request, object_id)
        if not job.is_finished:
            waiting = admin_page(
                self, request, "progress", job.name, job=job, read=job.pages.count()
            )
            waiting.headers["Refresh"] = "1"
            return waiting
        if job.dry_run and job.page_count and job.pages.exists():
            return redirect("admin:catalog_importjob_review", job.pk)
        report = job.result
        form = OptionsForm(
            request.POST or None, initial=job.options, columns=report.columns if report else ()
        )
        if form.is_valid():
            if form.options.columns != job.options.get("columns", {}):
                remember_columns(request.user, bytes(job.content), form.options.columns)
            return _start(request, bytes(job.content), job.name, form.options, dry_run=True)
        questions = ConstructionForm(initial=dict(job.options))
        questions.show_suggestion(report)
        problems = report.problems if report else []
        return admin_page(
            self,
            request,
            "outcome",
            job.name,
            job=job,
            report=report,
            form=form,
            questions=questions,
            wanted={problem.option for problem in problems},
            families=report.families[:_LISTED_FAMILIES] if report else [],
            charts=_charts(job),
            comparisons=_comparisons(job),
            applied=AppliedImport.objects.filter(pk=job.pk).first(),
            review=job.review_id or (job.page_count and job.pk),
            left_out=grouped(report.left_out) if report else [],
        )

    def confirm_view(self, request: HttpRequest, pk: Any) -> HttpResponse:
        preview = self.own_job(request, pk)
        form = ConstructionForm(request.POST)
        if not (preview.dry_run and preview.status == ImportJob.Status.DONE and form.is_valid()):
            return redirect("admin:catalog_importjob_change", pk)
        answers = form.answers | {"retire_missing": "retire_missing" in request.POST}
        return _follow(apply_preview(preview, request.user, answers))

    def retire_view(self, request: HttpRequest, pk: Any) -> HttpResponse:
        job = self.own_job(request, pk)
        ticked = request.POST.getlist("family")
        missing = job.result.missing if job.result and job.result.applied else []
        try:
            count = retire_missing(
                [m for m in missing if str(m.id) in ticked], job.name, request.user
            )
        except (RefusedError, StaleEditError) as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, gettext("Families changed: {count}.").format(count=count))
        return redirect("admin:catalog_importjob_change", pk)
