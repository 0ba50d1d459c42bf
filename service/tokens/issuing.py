"""Make tokens, and find those that still hold."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from knox.models import AuthToken

from service.models import TokenLabel

DEFAULT_DAYS = 365
MAX_DAYS = 3650
MAX_NAME_LENGTH = 100


@transaction.atomic
def issue_token(user: User, name: str = "", days: int = DEFAULT_DAYS) -> str:
    """The secret, which cannot be read again."""
    token, secret = AuthToken.objects.create(user=user, expiry=timedelta(days=days))
    TokenLabel.objects.create(token=token, name=name)
    return secret


def live_tokens() -> QuerySet[AuthToken]:
    return AuthToken.objects.exclude(expiry__lt=timezone.now())
