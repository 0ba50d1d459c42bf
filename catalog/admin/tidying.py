"""Merging and deleting, which families and manufacturers share."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.admin.pages import require
from catalog.duplicates import plan_merger
from catalog.models import Family
from catalog.removing import TIDYING_PERMISSIONS, delete_families
from catalog.upkeep import RefusedError, StaleEditError

_MOST_MERGED, _MOST_LISTED = 10, 100


def merge_address(model_name: str, ids: Any) -> str:
    return reverse(f"admin:catalog_{model_name}_merge", query=[("id", pk) for pk in ids])


class Tidying(admin.ModelAdmin):
    # From a family to the rows of this admin's model.
    family_lookup: str

    def has_tidy_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perms(TIDYING_PERMISSIONS[self.opts.model_name or ""])

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.merge_view)
        return [
            path("merge/", view, name=f"catalog_{self.opts.model_name}_merge"),
            *super().get_urls(),
        ]

    @admin.action(description=_("Merge the selected ones into one"), permissions=["tidy"])
    def merge(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        ids = queryset.values_list("pk", flat=True)[: _MOST_MERGED + 1]
        return redirect(merge_address(self.opts.model_name or "", ids))

    def merge_view(self, request: HttpRequest) -> HttpResponse:
        require(self.has_tidy_permission(request))
        ids = [pk for pk in request.GET.getlist("id") if pk.isdecimal() and len(pk) < 10]
        chosen = list(self.model.objects.filter(pk__in=ids[: _MOST_MERGED + 1]))
        back = redirect(f"admin:catalog_{self.opts.model_name}_changelist")
        if not 2 <= len(chosen) <= _MOST_MERGED:
            message = gettext("Select from 2 to {limit} to merge.").format(limit=_MOST_MERGED)
            messages.error(request, message)
            return back
        for kept in (each for each in chosen if str(each.pk) == request.POST.get("keep")):
            try:
                plan_merger(kept, chosen).save(request.user)
            except (RefusedError, StaleEditError) as refusal:
                messages.error(request, str(refusal))
            else:
                messages.success(request, gettext("Merged into {name}.").format(name=kept))
                return back
        context = {
            **self.admin_site.each_context(request),
            "opts": self.opts,
            "title": gettext("Merge"),
            "choices": [(each, _losses(each, chosen)) for each in chosen],
        }
        return TemplateResponse(request, "admin/catalog/merge.html", context)

    def _families(self, rows: Any) -> QuerySet[Family]:
        return Family.objects.filter(**{f"{self.family_lookup}__in": [row.pk for row in rows]})

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """The families, in place of Django's list of every curve and revision."""
        families = self._families(objs).select_related("manufacturer")
        count = families.count()
        listed = [str(family) for family in families[:_MOST_LISTED]] + ["…"] * (
            count > _MOST_LISTED
        )
        label = Family._meta.verbose_name_plural
        counts = {self.opts.verbose_name_plural: len(objs), label: count}
        lacking = {label} if count and not request.user.has_perm("catalog.delete_family") else set()
        if count:
            advice = gettext(
                "Deleting erases curves, prices and history for good. Stored selections and "
                "reports still open. For a pump that the maker no longer sells, retire its "
                "family instead."
            )
            if request.POST.get("post") != "yes":
                messages.warning(request, advice)
        return listed or list(map(str, objs)), counts, lacking, []

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.delete_queryset(request, self.model.objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet) -> None:
        rows = list(queryset)
        delete_families(self._families(rows).values_list("pk", flat=True))
        self.model.objects.filter(pk__in=[row.pk for row in rows]).delete()


def _losses(kept: Any, chosen: list[Any]) -> list[str]:
    try:
        losses = plan_merger(kept, chosen).losses
    except RefusedError as refusal:
        return [f"⛔ {refusal}"]
    return losses[:_MOST_LISTED] + ["…"] * (len(losses) > _MOST_LISTED)
