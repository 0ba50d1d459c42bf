"""Changes to a project, its team and what it keeps. None overwrites what a colleague just did."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from selection.models import Batch, Project, Selection, kept_for
from service import quotas
from service.schemas import InputError

MAX_MEMBERS = 200


class ChangedMeanwhile(Exception):
    """Someone else changed it since this user read it, so nothing was done."""


def team_of(project: Project) -> list[User]:
    """The owner, then the others in the order in which they joined."""
    joined = project.memberships.exclude(user=project.owner_id).select_related("user")
    return [project.owner, *(membership.user for membership in joined)]


def edit_project(project: Project, revision: int, name: str, client: str) -> None:
    """`revision` is the one that the user read. Either way, `project` is then as it is stored."""
    unchanged = Project.objects.filter(pk=project.pk, revision=revision)
    is_saved = unchanged.update(name=name, client=client, revision=F("revision") + 1)
    project.refresh_from_db()
    if not is_saved:
        refusal = _("Someone changed this project meanwhile. It is now: {project}.")
        now = " · ".join(filter(None, [project.name, project.client]))
        raise ChangedMeanwhile(refusal.format(project=now))


def add_member(project_id: UUID, by: User, username: str) -> User:
    """Adding someone twice does nothing."""
    with _locked(project_id, by) as project:
        _require_owner(project, by)
        if not (user := User.objects.filter(username=username.strip(), is_active=True).first()):
            raise InputError({"username": _("No active user has this username.")})
        if user not in team_of(project):
            refusal = _("A project may have at most {most} members.")
            quotas.require_fewer(project.memberships.all(), MAX_MEMBERS, refusal)
            project.memberships.create(user=user)
        return user


def remove_member(project_id: UUID, by: User, username: str) -> None:
    """By the owner, or by a member who leaves. What they made there becomes the owner's.

    The project's shared links are revoked, since the member could have copied any of them.
    """
    with _locked(project_id, by) as project:
        if username != by.username:
            _require_owner(project, by)
        if username == project.owner.username:
            raise InputError({"username": _("The owner must pass the project on before leaving.")})
        membership = get_object_or_404(project.memberships, user__username=username)
        for kept in (project.selections, project.batches):
            _give(kept.filter(owner=membership.user), project.owner)
        project.selections.exclude(share_token=None).update(share_token=None)
        membership.delete()


def pass_on(project_id: UUID, by: User, username: str) -> Project:
    """To an active member. The former owner stays as a member."""
    with _locked(project_id, by) as project:
        _require_owner(project, by)
        active = {user.username: user.pk for user in team_of(project) if user.is_active}
        if username not in active:
            raise InputError({"username": _("Only an active member can become the owner.")})
        _change_owner(project, active[username])
        return project


def delete_project(project_id: UUID, by: User) -> None:
    """Each selection and bill stays with whoever made it."""
    with _locked(project_id, by) as project:
        _require_owner(project, by)
        for kept in (project.selections, project.batches):
            kept.update(moved_at=timezone.now())
        project.delete()


@transaction.atomic
def move(kept: Selection | Batch, by: User, target: Project | None, source: UUID | None) -> None:
    """Put it under a project, or under none. `source` is where the user saw it.

    It becomes the mover's, unless its owner can follow it. A bill takes along its opened lines.
    """
    team = [by]
    if target:
        with _locked(target.pk, by) as project:
            team = team_of(project)
    rows = type(kept).objects.select_for_update().filter(kept_for(by), pk=kept.pk)
    if not (places := list(rows.values_list("project", flat=True))):
        raise Http404
    if places == [target and target.pk]:
        return
    if places != [source]:
        raise ChangedMeanwhile(_("Someone moved it meanwhile, so it was left where it now is."))
    moving: list[QuerySet[Any]] = [type(kept).objects.filter(pk=kept.pk)]
    if isinstance(kept, Batch):
        opened = Selection.objects.filter(pk__in=kept.kept_lines.values("selection"))
        moving.append(opened.filter(kept_for(by), project=source))
    for each in moving:
        _give(each.exclude(owner__in=team), by)
        each.update(project=target, moved_at=timezone.now())


def pass_on_abandoned() -> None:
    """A deactivated user's projects go to the active member who joined first."""
    abandoned = Project.objects.filter(owner__is_active=False)
    waiting = abandoned.filter(memberships__user__is_active=True).values_list("pk", flat=True)
    for project_id in set(waiting):
        with transaction.atomic():
            project = abandoned.select_for_update(of=["self"]).filter(pk=project_id).first()
            if project and (heir := project.heir({project.owner_id})):
                _change_owner(project, heir)


@receiver(post_save, sender=User)
def follow_accounts(created: bool, update_fields: Any, **kwargs: Any) -> None:
    if not created and (update_fields is None or "is_active" in update_fields):
        pass_on_abandoned()


@contextmanager
def _locked(project_id: UUID, user: User) -> Iterator[Project]:
    """Its team is read once the lock is held, and then stands until the transaction ends."""
    with transaction.atomic():
        project = get_object_or_404(Project.objects.select_for_update(), pk=project_id)
        if user not in team_of(project):
            raise Http404
        yield project


def _require_owner(project: Project, user: User) -> None:
    if project.owner_id != user.pk:
        raise PermissionDenied


def _change_owner(project: Project, heir: int) -> None:
    project.memberships.get_or_create(user_id=project.owner_id)
    project.memberships.filter(user=heir).delete()
    project.owner_id = heir
    project.save(update_fields=["owner"])


def _give(rows: QuerySet[Any], user: User) -> None:
    quotas.hand_over(rows, user)
    rows.update(owner=user)
