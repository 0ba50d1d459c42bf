"""A file's pages at a glance, each page with its corrections, and the step that imports them."""

import hashlib
import json
from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from catalog.admin.pages import admin_page, require
from catalog.admin.review import asking, showing
from catalog.admin.review.asking import AnswerForm
from catalog.admin.review.forms import CORRECTIONS, FileForm
from catalog.importing import ImportOptions
from catalog.importing.charts.corrections import CorrectionError
from catalog.importing.charts.items import HELD
from catalog.importing.charts.judging import Verdict, judge
from catalog.importing.charts.pages import ReviewedPage, stored_pages
from catalog.importing.charts.questions import Question, questions_in
from catalog.importing.running import apply_preview
from catalog.models import Family, ImportJob, ImportPage, Manufacturer
from catalog.names import name_key
from catalog.source_pictures import picture_response
from service import quotas
from service.jobs.runner import execute

# So few pages are saved in a moment, and do not wait for a worker.
AT_ONCE_PAGES = 10
UNDO_STEPS = 30
_STALE = gettext_lazy("This page was changed in another tab. Reload it, and look again.")
_TEMPLATES = "admin/catalog/importjob/review"


class ReviewPages(admin.ModelAdmin):
    def get_urls(self) -> list[URLPattern]:
        guard, page = self.admin_site.admin_view, "<uuid:pk>/pages/<int:number>/"
        routes: list[tuple[str, Any, str]] = [
            ("<uuid:pk>/pages/", guard(self.review_view), "review"),
            ("<uuid:pk>/pages/questions/", guard(self.questions_view), "questions"),
            (page, guard(self.page_view), "page"),
            (f"{page}correct/", guard(require_POST(self.correct_view)), "correct"),
            (f"{page}picture/", guard(self.picture_view, cacheable=True), "picture"),
        ]
        return [
            path(route, view, name=f"catalog_importjob_{name}") for route, view, name in routes
        ] + super().get_urls()

    def own_job(self, request: HttpRequest, object_id: Any) -> ImportJob:
        require(self.has_add_permission(request))
        if (job := self.get_object(request, str(object_id))) is None:
            raise Http404
        return job

    def _reviewed_job(self, request: HttpRequest, pk: Any) -> ImportJob:
        job = self.own_job(request, pk)
        if not (job.is_finished and job.page_count):
            raise Http404
        return job

    def review_view(self, request: HttpRequest, pk: Any) -> HttpResponse:
        job = self._reviewed_job(request, pk)
        pages = stored_pages(job)
        if len(pages) == 1:
            return redirect("admin:catalog_importjob_page", pk, pages[0].page.number)
        form, outcome = _take_options(request, job, pages)
        if outcome:
            return outcome
        verdict = judge(pages, ImportOptions.parse(job.options))
        cards = showing.cards(pages, verdict)
        return self._render(
            request,
            job,
            "pages",
            cards=[card for card in cards if not card.is_empty],
            troubles=showing.troubles(pages),
            empty=[card for card in cards if card.is_empty],
            **_whole_file(job, pages, verdict, form),
        )

    def page_view(self, request: HttpRequest, pk: Any, number: int) -> HttpResponse:
        job = self._reviewed_job(request, pk)
        row = get_object_or_404(job.pages.defer("picture"), number=number)
        pages = stored_pages(job)
        form, outcome = _take_options(request, job, pages)
        return outcome or self._render(request, job, "page", **_editor(job, pages, row, form))

    def questions_view(self, request: HttpRequest, pk: Any) -> HttpResponse:
        """The first question that is open, or the one after those skipped."""
        job = self._reviewed_job(request, pk)
        with transaction.atomic():
            rows = job.pages.defer("picture")
            rows = rows.select_for_update() if request.method == "POST" else rows
            stored = {row.number: row for row in rows}
            pages = [ReviewedPage.from_json(row.reading) for row in stored.values()]
            verdict = judge(pages, ImportOptions.parse(job.options))
            queue = questions_in(pages, verdict)
            skip = (
                int(text)
                if (text := request.GET.get("skip", ""))[:6].isdecimal() and len(text) < 6
                else 0
            )
            if skip >= len(queue):
                return redirect("admin:catalog_importjob_review", pk)
            question = queue[skip]
            version = _version(stored[question.reviewed.page.number])
            form = AnswerForm(question, request.POST or None)
            if form.is_bound:
                if (request.POST.get("key"), request.POST.get("version")) != (
                    question.key,
                    version,
                ):
                    messages.warning(request, _STALE)
                    return redirect(request.get_full_path())
                if _answer(question, form, stored):
                    return redirect(request.get_full_path())
        context = {"question": question, "form": form, "version": version, "skip": skip}
        context |= asking.shown(question, verdict) | {"count": len(queue) - skip}
        return self._render(request, job, "question", **context)

    def _render(
        self, request: HttpRequest, job: ImportJob, name: str, **context: Any
    ) -> HttpResponse:
        if job.pages.count() < job.page_count:
            # The worker was lost, or stopped, part of the way through.
            messages.error(request, job.error)
        context |= {"job": job, "is_nav_sidebar_enabled": False}
        return admin_page(self, request, f"review/{name}", job.name, **context)

    def correct_view(self, request: HttpRequest, pk: Any, number: int) -> HttpResponse:
        """Answers with the parts of the page that a correction can change, by their ids."""
        job = self._reviewed_job(request, pk)
        try:
            with transaction.atomic():
                row = get_object_or_404(
                    job.pages.select_for_update().defer("picture"), number=number
                )
                size = quotas.loaded_bytes(row)
                if request.POST.get("version", _version(row)) != _version(row):
                    raise CorrectionError(_STALE)
                focus = _correct(row, request.POST)
                vars(row).pop("picture", None)  # Loaded for some corrections, and counted already.
                quotas.grow(job, quotas.loaded_bytes(row) - size)
                row.save(update_fields=["reading", "earlier"])
        except (CorrectionError, quotas.QuotaError) as error:
            return JsonResponse({"error": str(error)}, status=400)
        context = _editor(job, stored_pages(job), row, None) | {"job": job}
        names = ["marks", "side", *(["tally"] if "total" in context else [])]
        parts = {name: render_to_string(f"{_TEMPLATES}/{name}.html", context) for name in names}
        return JsonResponse({"parts": parts, "focus": focus, "version": context["version"]})

    def picture_view(self, request: HttpRequest, pk: Any, number: int) -> HttpResponse:
        row = get_object_or_404(self.own_job(request, pk).pages.defer("earlier"), number=number)
        if not row.picture:
            raise Http404
        return picture_response(bytes(row.picture), row.reading["page"]["media_type"])


def _correct(row: ImportPage, data: Any) -> str | None:
    action = data.get("action")
    if action == "undo":
        row.reading = row.earlier.pop() if row.earlier else row.reading
        return None
    before, focus = row.reading, None
    if action == "reset":
        row.reading = row.earlier[0] if row.earlier else before
    elif action in CORRECTIONS:
        form = CORRECTIONS[action](data)
        if not form.is_valid():
            raise CorrectionError(form.problem)
        reviewed = ReviewedPage.from_json(before, bytes(row.picture) if form.needs_picture else b"")
        if not reviewed.page.width:
            raise CorrectionError(_("The page could not be read."))
        focus = form.apply(reviewed, **form.cleaned_data)
        row.reading = reviewed.to_json()
    else:
        raise Http404
    _remember(row, before)
    return focus


def _remember(row: ImportPage, before: dict[str, Any]) -> None:
    row.earlier = [*row.earlier[:1], *row.earlier[1:][-UNDO_STEPS:], before]


def _version(row: ImportPage) -> str:
    """A tab sends back the one that it shows, so that it cannot undo what another has done."""
    # As it would be read back: PostgreSQL writes numbers in its own way.
    reading = json.loads(json.dumps(row.reading), parse_int=float)
    return hashlib.sha256(
        json.dumps(reading, sort_keys=True).replace("-0.0", "0.0").encode()
    ).hexdigest()[:16]


def _answer(question: Question, form: AnswerForm, rows: dict[int, ImportPage]) -> bool:
    """Whether it was taken. If not, the form says why."""
    is_left_out = "leave_out" in form.data
    if not (is_left_out or form.is_valid()):
        return False
    asked = [question, *(question.alike if "everywhere" in form.data else ())]
    try:
        for each in asked:
            each.leave_out() if is_left_out else each.answer(form.cleaned_data.get("answer"))
    except CorrectionError as error:
        form.add_error(None, str(error))
        return False
    for number, reviewed in {each.reviewed.page.number: each.reviewed for each in asked}.items():
        row = rows[number]
        _remember(row, row.reading)
        row.reading = reviewed.to_json()
        row.save(update_fields=["reading", "earlier"])
    return True


def _take_options(
    request: HttpRequest, job: ImportJob, pages: list[ReviewedPage]
) -> tuple[FileForm | None, HttpResponse | None]:
    """Store the options, and import if asked to. Gives a form with errors, or where to go next."""
    if request.method != "POST":
        return None, None
    form = FileForm(request.POST, job.options)
    if not form.is_valid():
        return form, None
    job.options = form.options.model_dump(exclude_defaults=True)
    job.save(update_fields=["options"])
    if "import" not in request.POST:
        return None, redirect(request.path)
    is_few = sum(bool(each.page.charts or each.page.tables) for each in pages) <= AT_ONCE_PAGES
    if is_few and not judge(pages, form.options).pumps:
        form.add_error(None, _("No curve is ready yet. Accept, correct or trace one first."))
        return form, None
    # The reviewer has just seen which families will change, so the first preview binds nothing.
    job.basis = ""
    started = apply_preview(job, request.user)
    if is_few:
        execute(ImportJob, str(started.pk), watched=False)
    return None, redirect("admin:catalog_importjob_change", started.pk)


def _whole_file(
    job: ImportJob, pages: list[ReviewedPage], verdict: Verdict, form: FileForm | None
) -> dict[str, Any]:
    form = form or FileForm(None, job.options, verdict.manufacturer)
    form.show_suggestion(job.result)
    codes = {n.code for item in verdict.items if item.state == HELD for n in item.reasons}
    missing = {"speed_rpm": "chart_speed_missing", "family": "chart_family_missing"}
    wanted = {name for name, code in missing.items() if code in codes and job.page_count > 1}
    shown = {"manufacturer", "source", *wanted, *(job.options.keys() & missing)}
    stored = Family.objects.filter(manufacturer__name__iexact=verdict.manufacturer)
    names = set(map(name_key, stored.values_list("name", flat=True)))
    return {
        "form": form,
        "fields": [field for field in form if field.name in shown],
        "wanted": wanted | (set() if verdict.manufacturer else {"manufacturer"}),
        "manufacturers": Manufacturer.objects.filter(is_demo=False).values_list("name", flat=True),
        "total": showing.Tally.of(verdict.items),
        "question_count": len(questions_in(pages, verdict)),
        "family_count": len(verdict.families),
        "known_count": sum(name_key(name) in names for name in verdict.families),
    }


def _editor(
    job: ImportJob, pages: list[ReviewedPage], row: ImportPage, form: FileForm | None
) -> dict[str, Any]:
    options = ImportOptions.parse(job.options)
    verdict = judge(pages, options, only=row.number)
    reviewed = next(each for each in pages if each.page.number == row.number)
    context = showing.editor(reviewed, verdict, options) | {
        "can_undo": bool(row.earlier),
        "version": _version(row),
    }
    if len(pages) == 1:
        return context | _whole_file(job, pages, verdict, form)
    read = [each.page.number for each in pages if each.page.charts or each.page.tables]
    return context | {
        "previous": max((number for number in read if number < row.number), default=None),
        "next": min((number for number in read if number > row.number), default=None),
    }
