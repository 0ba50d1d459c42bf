"""`Idempotency-Key`: a repeated request gets the first one's answer and creates nothing."""

import re
from collections.abc import Callable
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from service import quotas
from service.api.errors import ApiError
from service.models import IdempotencyKey
from service.schemas import InputError

HEADER = "Idempotency-Key"
REPLAYED = "Idempotent-Replayed"
KEY_PATTERN = r"^[ -~]{0,255}$"  # An empty header is no key.
LIFETIME = timedelta(hours=24)


def run_once(
    user_id: int, key: str, fingerprint: str, prepare: Callable[[], Callable[[], HttpResponse]]
) -> HttpResponse:
    """`prepare` does the slow work, outside any lock, and returns the function that creates.

    The key is stored in the transaction that creates, so a crash or an error leaves neither.
    A simultaneous repeat waits on the key's unique index, then finds the finished answer.
    """
    if not re.fullmatch(KEY_PATTERN, key):
        raise InputError({HEADER: _("Must have 1 to 255 printable ASCII characters.")})
    same_key = IdempotencyKey.objects.filter(user_id=user_id, key=key)
    oldest = timezone.now() - LIFETIME
    if first := same_key.filter(created_at__gte=oldest).first():
        return _replay(first, fingerprint)
    create = prepare()
    with transaction.atomic():
        same_key.filter(created_at__lt=oldest).delete()
        try:
            with transaction.atomic():
                IdempotencyKey.objects.create(user_id=user_id, key=key, fingerprint=fingerprint)
        except IntegrityError:
            return _replay(same_key.get(), fingerprint)
        response = create()
        quotas.hold_for(LIFETIME, len(response.content))
        same_key.update(
            status=response.status_code,
            location=response.get("Location", ""),
            body=response.content.decode(),
        )
    return response


def _replay(first: IdempotencyKey, fingerprint: str) -> HttpResponse:
    if first.fingerprint != fingerprint:
        raise ApiError("idempotency_key_reused")
    return HttpResponse(
        first.body,
        content_type="application/json",
        status=first.status,
        headers={"Location": first.location, REPLAYED: "true"},
    )
