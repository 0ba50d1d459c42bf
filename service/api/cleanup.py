"""Drop what the API no longer needs."""

import time

from django.utils import timezone
from knox.models import AuthToken

from service.api.idempotency import LIFETIME
from service.models import IdempotencyKey, RateWindow


def forget_expired() -> None:
    IdempotencyKey.objects.filter(created_at__lt=timezone.now() - LIFETIME).delete()
    AuthToken.objects.filter(expiry__lt=timezone.now()).delete()
    RateWindow.objects.filter(ends_at__lt=time.time()).delete()
