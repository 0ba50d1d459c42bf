"""Make tokens, and find those that still hold."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from knox.models import AuthToken

from service import quotas
from service.models import TokenLabel

DEFAULT_DAYS = 365
MAX_DAYS = 3650
MAX_NAME_LENGTH = 100
MAX_TOKENS = 1000


@transaction.atomic
def issue_token(user: User, name: str = "", days: int = DEFAULT_DAYS) -> str:
    """The secret, which cannot be read again."""
    refusal = _("You may have at most {most} tokens. Revoke one that you no longer need.")
    quotas.require_fewer(live_tokens().filter(user=user), MAX_TOKENS, refusal)
    token, secret = AuthToken.objects.create(user=user, expiry=timedelta(days=days))
    TokenLabel.objects.create(token=token, name=name)
    return secret


def live_tokens() -> QuerySet[AuthToken]:
    return AuthToken.objects.exclude(expiry__lt=timezone.now())
