"""What the pages of a bill share: reaching it, and saying why a change was refused."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from selection.batches.locking import ConflictError
from selection.models import Batch
from service.api.errors import describe
from service.schemas import InputError


def own_batch(request: HttpRequest, batch_id: UUID) -> Batch:
    return get_object_or_404(Batch.owned_by(request.user), pk=batch_id)


def billed(request: HttpRequest, batch_id: UUID) -> Batch:
    """One that has a bill. While that is being revised, it can be read but not changed."""
    return get_object_or_404(Batch.owned_by(request.user).exclude(bill_json=""), pk=batch_id)


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def seen(request: HttpRequest) -> int | None:
    """The batch's version when the form was drawn."""
    text = request.POST.get("version", "")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else None


def back(request: HttpRequest, batch: Batch, anchor: str = "", page: str = "batch") -> str:
    """Each form's address carries the page and the filter that it was sent from."""
    query = request.GET.urlencode()
    return reverse(f"batches:{page}", args=[batch.pk]) + (query and f"?{query}") + anchor


@contextmanager
def saying_refusals(
    request: HttpRequest, labels: Mapping[str, Any] | None = None
) -> Iterator[None]:
    """A refusal ends the block, and is shown on the next page."""
    try:
        yield
    except ConflictError as error:
        messages.error(request, str(error))
    except InputError as error:
        names = dict.fromkeys(error.fields, "") | dict(labels or {})
        messages.error(request, describe(error, {name: str(text) for name, text in names.items()}))


def require_valid(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        raise InputError({name: list(map(str, found)) for name, found in form.errors.items()})
    return form.cleaned_data


def labels_of(form: forms.Form) -> dict[str, Any]:
    return {name: field.label or "" for name, field in form.fields.items()}


def blame(form: forms.Form, error: InputError, labels: Mapping[str, str] | None = None) -> None:
    """Put each mistake under its box, or else above the form."""
    for path, found in error.fields.items():
        if path in form.fields:
            form.add_error(path, found)
        else:
            form.add_error(None, describe(InputError({path: found}), labels))
