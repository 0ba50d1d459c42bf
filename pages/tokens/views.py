"""The page where users create and revoke their tokens."""

import math

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST
from knox.models import AuthToken

from service.repeats import first_answer, remember
from service.tokens.issuing import DEFAULT_DAYS, MAX_DAYS, MAX_NAME_LENGTH, issue_token, live_tokens


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What it is for"), max_length=MAX_NAME_LENGTH)
    days = forms.IntegerField(
        label=_("Days until it expires"), initial=DEFAULT_DAYS, min_value=1, max_value=MAX_DAYS
    )


@login_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def token_list(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    if address := first_answer(request, math.inf):
        messages.info(request, _("That token has been made already, and is shown only once."))
        return redirect(address)
    form = TokenForm(request.POST if request.method == "POST" else None, label_suffix="")
    secret = None
    if form.is_valid():
        # Shown in this answer and not after a redirect, which would mean storing it on the way.
        secret = issue_token(request.user, **form.cleaned_data)
        remember(request, request.path)
        form = TokenForm(label_suffix="")
    tokens = live_tokens().filter(user=request.user)
    context = {
        "form": form,
        "secret": secret,
        "tokens": tokens.select_related("label").order_by("-created"),
    }
    return render(request, "tokens/page.html", context)


@login_required
@require_POST
def revoke(request: HttpRequest, key: str) -> HttpResponse:
    get_object_or_404(AuthToken, user=request.user, token_key=key).delete()
    messages.success(request, _("The token was revoked."))
    return redirect("tokens:list")
