"""A signed-in user's projects, and the selections under them."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from selection import access
from selection.models import Project, Selection

PAGE_SIZE = 25


class ProjectForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ["name", "client"]


@login_required
def index(request: HttpRequest) -> HttpResponse:
    form = _form(request, Project(owner_id=request.user.pk))
    if form.is_valid():
        return redirect("projects:detail", form.save().pk)
    context = {
        "form": form,
        "projects": _own(request).annotate(size=Count("selections")).order_by("name"),
        "page": _page(request, access.own_selections(request)),
    }
    return render(request, "projects/index.html", context)


@login_required
def detail(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = get_object_or_404(_own(request), pk=project_id)
    form = _form(request, Project.objects.get(pk=project_id))
    if form.is_valid():
        return redirect("projects:detail", form.save().pk)
    page = _page(request, access.own_selections(request).filter(project=project))
    return render(request, "projects/detail.html", {"project": project, "form": form, "page": page})


@login_required
@require_POST
def delete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    get_object_or_404(_own(request), pk=project_id).delete()
    messages.success(request, _("The project has been deleted. Its selections are kept."))
    return redirect("projects:index")


def _own(request: HttpRequest) -> QuerySet[Project]:
    return Project.objects.filter(owner_id=request.user.pk)


def _form(request: HttpRequest, project: Project) -> ProjectForm:
    return ProjectForm(request.POST if request.method == "POST" else None, instance=project)


def _page(request: HttpRequest, selections: QuerySet[Selection]) -> Page:
    if words := request.GET.get("q", "").replace("\0", "").strip():
        selections = selections.filter(
            Q(reference__icontains=words) | Q(project__name__icontains=words)
        )
    listed = selections.select_related("project").defer("snapshot_json")
    return Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
