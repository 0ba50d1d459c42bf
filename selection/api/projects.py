"""Projects, their members, and moving selections and bills between them."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from pydantic import AfterValidator, ConfigDict, Field
from rest_framework.request import Request

from selection import teams
from selection.access import project_of, selections_of
from selection.models import Batch, Project, Selection
from service.api.errors import ApiError
from service.api.operations import Endpoint
from service.api.paging import ListQuery, Page
from service.api.views import ApiView
from service.schemas import Input, Output, Text

_OWNER_ONLY = ["permission_denied"]


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError(_("This field is required."))
    return text.strip()


class UnderProject(Input):
    """The query of a route that makes what a project can keep."""

    model_config = ConfigDict(extra="ignore")

    project: UUID | None = Field(None, description="Keep it there, for all the project's members.")

    def chosen(self, user: User) -> Project | None:
        return project_of(user, self.project) if self.project else None


NO_PROJECT = UnderProject()


class NewProject(Input):
    name: Annotated[Text, AfterValidator(_not_blank)]
    client: Text = ""


class ProjectEdit(NewProject):
    revision: int = Field(
        ge=1, lt=2**31, description="As you read it. If it has changed, the answer is 409."
    )


class ProjectQuery(ListQuery):
    lookups = {"search": "name__icontains"}

    search: Text | None = Field(None, description="Part of the name.")
    ordering: Literal["name", "-name", "created_at", "-created_at"] = "name"


class ProjectState(Output):
    id: UUID
    name: str
    client: str
    owner: str = Field(description="A username.")
    revision: int = Field(description="Rises with each edit of the name or client.")
    created_at: datetime


class NamedUser(Input):
    username: Text


class Member(Output):
    username: str
    name: str
    is_owner: bool
    is_active: bool


class Team(Output):
    results: list[Member] = Field(description="The owner, then the others as they joined.")


class Move(Input):
    project_id: UUID | None = Field(description="Null for no project: it is then yours alone.")
    from_project_id: UUID | None = Field(
        None, description="Where you saw it. If given and it is no longer there, the answer is 409."
    )


class Place(Output):
    project_id: UUID | None


def _state(project: Project) -> ProjectState:
    own = {name: getattr(project, name) for name in ProjectState.model_fields}
    return ProjectState(**own | {"owner": project.owner.username})


def _member(user: User, project: Project) -> Member:
    return Member(
        username=user.username,
        name=user.get_full_name(),
        is_owner=user.pk == project.owner_id,
        is_active=user.is_active,
    )


def _moved(kept: Selection | Batch, user: User, asked: Move) -> Place:
    target = project_of(user, asked.project_id) if asked.project_id else None
    is_stated = "from_project_id" in asked.model_fields_set
    try:
        teams.move(kept, user, target, asked.from_project_id if is_stated else kept.project_id)
    except teams.ChangedMeanwhile as error:
        raise ApiError("conflict", str(error)) from None
    return Place(project_id=asked.project_id)


class ProjectList(ApiView):
    @Endpoint("list_projects", Page[ProjectState], query=ProjectQuery)
    def get(self, request: Request, query: ProjectQuery) -> Page[ProjectState]:
        """List the projects that you own or are a member of."""
        projects = Project.open_to(self.user).select_related("owner")
        return Page[ProjectState].of(request, query, projects, _state)

    @Endpoint("create_project", ProjectState, 201, body=NewProject, creates="api:project")
    def post(self, request: Request, body: NewProject) -> Callable[[], ProjectState]:
        """Create a project, which you own."""
        return lambda: _state(Project.objects.create(owner=self.user, **dict(body)))


class OneProject(ApiView):
    @Endpoint("get_project", ProjectState)
    def get(self, request: Request, id: UUID) -> ProjectState:
        """Read a project."""
        return _state(project_of(self.user, id))

    @Endpoint("edit_project", ProjectState, body=ProjectEdit, raises=["conflict"])
    def put(self, request: Request, id: UUID, body: ProjectEdit) -> ProjectState:
        """Change a project's name and client."""
        project = project_of(self.user, id)
        try:
            teams.edit_project(project, **dict(body))
        except teams.ChangedMeanwhile as error:
            raise ApiError("conflict", str(error)) from None
        return _state(project)

    @Endpoint("delete_project", status=204, raises=_OWNER_ONLY)
    def delete(self, request: Request, id: UUID) -> None:
        """Delete a project that you own. Each selection and bill stays with whoever made it."""
        teams.delete_project(id, self.user)


class Members(ApiView):
    @Endpoint("list_members", Team)
    def get(self, request: Request, id: UUID) -> Team:
        """List a project's owner and members."""
        project = project_of(self.user, id)
        return Team(results=[_member(user, project) for user in teams.team_of(project)])

    @Endpoint("add_member", Member, 201, body=NamedUser, raises=[*_OWNER_ONLY, "storage_full"])
    def post(self, request: Request, id: UUID, body: NamedUser) -> Member:
        """Add a member to a project that you own. Adding one twice does nothing."""
        return _member(teams.add_member(id, self.user, body.username), project_of(self.user, id))


class OneMember(ApiView):
    @Endpoint("remove_member", status=204, raises=_OWNER_ONLY)
    def delete(self, request: Request, id: UUID, username: str) -> None:
        """Remove a member from a project that you own, or leave one.

        What they made there stays, and the shared links of its selections are revoked.
        """
        teams.remove_member(id, self.user, username)


class ProjectOwner(ApiView):
    @Endpoint("pass_project_on", ProjectState, body=NamedUser, raises=_OWNER_ONLY)
    def post(self, request: Request, id: UUID, body: NamedUser) -> ProjectState:
        """Make a member the owner of your project. You stay as a member."""
        return _state(teams.pass_on(id, self.user, body.username))


class SelectionPlace(ApiView):
    @Endpoint("move_selection", Place, body=Move, raises=["conflict"])
    def post(self, request: Request, id: UUID, body: Move) -> Place:
        """Move a selection to a project, or out of one."""
        selections = selections_of(self.user).defer("snapshot_json")
        return _moved(get_object_or_404(selections, pk=id), self.user, body)


class BatchPlace(ApiView):
    @Endpoint("move_batch", Place, body=Move, raises=["conflict"])
    def post(self, request: Request, id: UUID, body: Move) -> Place:
        """Move a batch, with its opened lines, to a project or out of one."""
        return _moved(get_object_or_404(Batch.owned_by(self.user), pk=id), self.user, body)
