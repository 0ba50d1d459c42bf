"""A family's further pages: its points, a copy of it, and its history."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.admin.family_forms import (
    CopyForm,
    ImpellerForm,
    PartForm,
    RecordForm,
    SharedCurveForm,
    record_of,
)
from catalog.admin.item_forms import ItemsForm
from catalog.admin.pages import admin_page, require
from catalog.audit.remarks import Part, part_key, part_name
from catalog.charts import family_charts
from catalog.charts.editions import comparison_charts
from catalog.models import Family
from catalog.records import FamilyRecord
from catalog.source_pictures import family_picture
from catalog.upkeep import RefusedError, StaleEditError, restore_revision, save_family
from service.notices import Notice

NEW = "new"
_REVISIONS_A_PAGE = 30


def part_keys(parts: Sequence[Part]) -> list[str]:
    """Names for URLs that outlast other people's edits, as positions and row ids do not."""
    repeats: Counter[tuple] = Counter()
    keys = []
    for part in parts:
        repeats[part_key(part)] += 1
        figures = (*part_key(part), repeats[part_key(part)])
        keys.append("_".join(f"{figure or 0:.12g}" for figure in figures))
    return keys


def findings_of(record: FamilyRecord) -> list[Notice]:
    return [Notice.model_validate(finding) for finding in record.findings]


def save_form(request: HttpRequest, form: RecordForm) -> bool:
    """Whether anything changed. Raises what `save_family` does."""
    revision = save_family(
        form.record,
        user=request.user,  # type: ignore[arg-type]
        expected_stamp=form.stored.stamp,
        note=form.cleaned_data["note"],
    )
    if revision and form.record.findings:
        messages.warning(request, _("Saved, but the audit has doubts about this family."))
    for change in revision.change_notices if revision else ():
        if change.code == "price_jump":
            messages.warning(request, change.message)
    return revision is not None


class FamilyPages(admin.ModelAdmin):
    def get_urls(self) -> list[URLPattern]:
        pages: list[tuple[str, Any, str, dict[str, Any]]] = [
            ("impellers/<key>/", self.part_view, "impeller", {"form_class": ImpellerForm}),
            ("impellers/<key>/items/", self.items_view, "items", {}),
            ("history/<int:revision_id>/chart/", self.compare_view, "compare", {}),
            ("curves/<key>/", self.part_view, "curve", {"form_class": SharedCurveForm}),
            ("pages/<slug:key>/", self.picture_view, "picture", {}),
            ("copy/", self.copy_view, "copy", {}),
            ("history/<int:revision_id>/", require_POST(self.restore_view), "restore", {}),
        ]
        guard = self.admin_site.admin_view
        return [
            path(f"<int:pk>/{route}", guard(view), fixed, name=f"catalog_family_{name}")
            for route, view, name, fixed in pages
        ] + super().get_urls()

    def part_view(
        self, request: HttpRequest, pk: int, key: str, form_class: type[PartForm]
    ) -> HttpResponse:
        require(self.has_change_permission(request))
        family = get_object_or_404(Family, pk=pk)
        record = record_of(family)
        keys = part_keys(getattr(record, form_class.attribute))
        position = keys.index(key) if key in keys else None
        # A part that vanished while it was being edited comes back as new, after a warning.
        if position is None and key != NEW and not request.POST:
            raise Http404
        form = form_class(request.POST or None, stored=record, position=position)
        try:
            if "_remove" in request.POST:
                return self._remove_part(request, form)
            if form.is_valid():
                return self._save_part(request, form)
        except (RefusedError, StaleEditError) as refusal:
            form.add_error(None, str(refusal))
        new_title = _("New impeller") if form_class is ImpellerForm else _("New shared curve")
        return admin_page(
            self,
            request,
            "part",
            part_name(form.part).message if form.part else new_title,
            family=family,
            form=form,
            findings=findings_of(record),
            charts=family_charts(_beside(record, form.part)),
        )

    def items_view(self, request: HttpRequest, pk: int, key: str) -> HttpResponse:
        require(self.has_change_permission(request))
        family = get_object_or_404(Family, pk=pk)
        record = record_of(family)
        if key not in (keys := part_keys(record.impellers)):
            raise Http404
        form = ItemsForm(request.POST or None, stored=record, position=keys.index(key))
        part = part_name(record.impellers[form.position]).message
        try:
            if form.is_valid():
                saved = _("Saved: {part}.").format(part=part)
                messages.success(
                    request, saved if save_form(request, form) else _("Nothing had changed.")
                )
                return redirect("admin:catalog_family_change", pk)
        except (RefusedError, StaleEditError) as refusal:
            form.add_error(None, str(refusal))
        title = _("Items of {part}").format(part=part)
        return admin_page(self, request, "items", title, family=family, form=form)

    def compare_view(self, request: HttpRequest, pk: int, revision_id: int) -> HttpResponse:
        require(self.has_view_permission(request))
        family = get_object_or_404(Family, pk=pk)
        revision = get_object_or_404(family.revisions, pk=revision_id)
        earlier = family.revisions.filter(pk__lt=revision_id).first()
        charts = comparison_charts(earlier.record, revision.record) if earlier else []
        title = _("Curves that change: the old ones are dashed")
        return admin_page(
            self, request, "compare", title, family=family, revision=revision, charts=charts
        )

    def _save_part(self, request: HttpRequest, form: PartForm) -> HttpResponse:
        if save_form(request, form):
            messages.success(
                request, _("Saved: {part}.").format(part=part_name(form.edited).message)
            )
        else:
            messages.info(request, _("Nothing had changed."))
        if "_continue" in request.POST:
            parts = getattr(form.record, form.attribute)
            return redirect(
                f"../{part_keys(parts)[-1 if form.position is None else form.position]}/"
            )
        if "_addanother" in request.POST:
            return redirect(f"../{NEW}/")
        return redirect("admin:catalog_family_change", form.stored.id)

    def _remove_part(self, request: HttpRequest, form: PartForm) -> HttpResponse:
        if form.part is None or request.POST.get("version") != form.stored_version:
            raise StaleEditError
        others = [part for part in getattr(form.stored, form.attribute) if part is not form.part]
        save_family(
            replace(form.stored, **{form.attribute: others}),  # type: ignore[arg-type]
            user=request.user,  # type: ignore[arg-type]
            expected_stamp=form.stored.stamp,
            note=form["note"].data.replace("\0", "") if form["note"].data else "",
        )
        wording = _("Removed: {part}. The history can bring it back.")
        messages.success(request, wording.format(part=part_name(form.part).message))
        return redirect("admin:catalog_family_change", form.stored.id)

    def picture_view(self, request: HttpRequest, pk: int, key: str) -> HttpResponse:
        require(self.has_view_permission(request))
        return family_picture(pk, key)

    def copy_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        require(self.has_add_permission(request) and self.has_view_permission(request))
        family = get_object_or_404(Family, pk=pk)
        form = CopyForm(request.POST or None, family=family)
        if form.is_valid():
            copy = replace(
                record_of(family),
                id=None,
                manufacturer=form.cleaned_data["manufacturer"].name,
                name=form.cleaned_data["name"],
                active=False,
            )
            note = _("Copied from {family}").format(family=family)
            try:
                save_family(copy, user=request.user, note=note)  # type: ignore[arg-type]
            except (RefusedError, StaleEditError) as refusal:
                form.add_error(None, str(refusal))
            else:
                messages.success(request, _("Copied. Mark the copy as active when it is ready."))
                return redirect("admin:catalog_family_change", copy.id)
        return admin_page(self, request, "copy", _("Copy family"), family=family, form=form)

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        require(self.has_view_permission(request))
        family = self.get_object(request, object_id)
        if family is None:
            raise Http404
        revisions = Paginator(family.revisions.defer("content"), _REVISIONS_A_PAGE)
        return admin_page(
            self,
            request,
            "history",
            _("History"),
            family=family,
            page=revisions.get_page(request.GET.get("page")),
            may_restore=self.has_change_permission(request),
        )

    def restore_view(self, request: HttpRequest, pk: int, revision_id: int) -> HttpResponse:
        require(self.has_change_permission(request))
        family = get_object_or_404(Family, pk=pk)
        revision = get_object_or_404(family.revisions, pk=revision_id)
        try:
            if request.POST.get("version") != str(family.stamp):
                raise StaleEditError
            restored = restore_revision(
                revision,
                user=request.user,  # type: ignore[arg-type]
                expected_stamp=family.stamp,
            )
        except (RefusedError, StaleEditError) as refusal:
            messages.error(request, str(refusal))
        else:
            outcome = _("The revision was restored.") if restored else _("Nothing had changed.")
            messages.success(request, outcome)
        return redirect("admin:catalog_family_history", pk)


def _beside(record: FamilyRecord, part: Part | None) -> FamilyRecord:
    """The family reduced to the impellers that belong on one chart with this part."""
    if part is None:
        return record
    alike = [
        i for i in record.impellers if (i.speed_rpm, i.stages) == (part.speed_rpm, part.stages)
    ]
    return replace(record, impellers=alike)
