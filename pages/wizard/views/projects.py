"""A signed-in user's projects: their teams, and the selections and bills under them."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from pages.wizard.views.common import move_as_asked, signed_in
from selection import access, teams
from selection.models import Batch, Project, Selection
from service.schemas import InputError

PAGE_SIZE = 25


class ProjectForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ["name", "client"]


class ProjectEditForm(ProjectForm):
    seen = forms.IntegerField(min_value=1, max_value=2**31 - 1, required=False)


class MemberForm(forms.Form):
    username = forms.CharField(
        label=gettext_lazy("Colleague's username"),
        max_length=150,
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "none"}),
    )


@login_required
def index(request: HttpRequest) -> HttpResponse:
    form = ProjectForm(_posted(request), instance=Project(owner_id=request.user.pk))
    if form.is_valid():
        return redirect("projects:detail", form.save().pk)
    projects = Project.open_to(request.user).select_related("owner").order_by("name")
    bills = dict(projects.values_list("pk").annotate(Count("batches")))
    context = {
        "form": form,
        "projects": [
            (each, bills.get(each.pk)) for each in projects.annotate(size=Count("selections"))
        ],
        "page": _page(request, access.own_selections(request)),
    }
    return render(request, "projects/index.html", context)


@login_required
def detail(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = access.project_of(request.user, project_id)
    if request.method != "POST":
        return _detail(request, project)
    form = ProjectEditForm(request.POST)
    if not form.is_valid():
        return _detail(request, project, form=form, revision=request.POST.get("seen", ""))
    typed = form.cleaned_data
    try:
        teams.edit_project(
            project, typed["seen"] or project.revision, typed["name"], typed["client"]
        )
    except teams.ChangedMeanwhile as error:
        advice = _("Save again to put yours in its place.")
        form.add_error(None, f"{error} {advice}")
        return _detail(request, project, status=409, form=form)
    return redirect("projects:detail", project.pk)


@login_required
@require_POST
def delete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    teams.delete_project(project_id, signed_in(request))
    said = _("The project has been deleted. Each selection and bill stays with whoever made it.")
    messages.success(request, said)
    return redirect("projects:index")


@login_required
@require_POST
def add_member(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, form = access.project_of(request.user, project_id), MemberForm(request.POST)
    try:
        if form.is_valid():
            user = teams.add_member(project_id, signed_in(request), form.cleaned_data["username"])
            return _to_team(request, project_id, _("{user} can now work on this project."), user)
    except InputError as error:
        form.add_error("username", error.fields["username"])
    return _detail(request, project, member_form=form)


@login_required
@require_POST
def remove_member(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user, username = signed_in(request), _username(request)
    try:
        teams.remove_member(project_id, user, username)
    except InputError as error:
        return _refused(request, project_id, error)
    if username == user.username:
        messages.success(request, _("You have left the project."))
        return redirect("projects:index")
    said = _("{user} no longer has access. Any shared links of the project have been revoked.")
    return _to_team(request, project_id, said, username)


@login_required
@require_POST
def pass_on(request: HttpRequest, project_id: UUID) -> HttpResponse:
    try:
        project = teams.pass_on(project_id, signed_in(request), _username(request))
    except InputError as error:
        return _refused(request, project_id, error)
    return _to_team(request, project_id, _("{user} now owns this project."), project.owner)


@login_required
@require_POST
def file_batch(request: HttpRequest, id: UUID) -> HttpResponse:
    if move_as_asked(request, get_object_or_404(Batch.owned_by(request.user), pk=id)):
        messages.success(request, _("The bill has been moved."))
    return redirect("batches:batch", id)


def _detail(
    request: HttpRequest, project: Project, status: int = 200, **shown: Any
) -> HttpResponse:
    bills = Batch.owned_by(request.user).filter(project=project).select_related("owner")
    context = {
        "project": project,
        "form": ProjectEditForm(instance=project),
        "revision": project.revision,
        "team": teams.team_of(project),
        "member_form": MemberForm(),
        "bills": Paginator(bills, PAGE_SIZE).get_page(request.GET.get("bills")),
        "page": _page(request, access.own_selections(request).filter(project=project)),
    }
    return render(request, "projects/detail.html", context | shown, status=status)


def _to_team(request: HttpRequest, project_id: UUID, said: str, user: object) -> HttpResponse:
    messages.success(request, said.format(user=user))
    return redirect("projects:detail", project_id)


def _refused(request: HttpRequest, project_id: UUID, error: InputError) -> HttpResponse:
    messages.error(request, " ".join(error.fields["username"]))
    return redirect("projects:detail", project_id)


def _username(request: HttpRequest) -> str:
    return request.POST.get("username", "").replace("\0", "")


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def _page(request: HttpRequest, selections: QuerySet[Selection]) -> Page:
    if words := request.GET.get("q", "").replace("\0", "").strip():
        selections = selections.filter(
            Q(reference__icontains=words) | Q(project__name__icontains=words)
        )
    listed = selections.select_related("project", "owner").defer("snapshot_json")
    return Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
