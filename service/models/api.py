"""What the API keeps beside its results: token names, request counts and repeated requests."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class TokenLabel(models.Model):
    """Its owner's name for a token, of which only a hash is stored."""

    token = models.OneToOneField(
        "knox.AuthToken", models.CASCADE, primary_key=True, related_name="label"
    )
    name = models.CharField(_("name"), max_length=100)

    def __str__(self) -> str:
        return self.name


class RateWindow(models.Model):
    """One client's requests of one kind, counted until `ends_at` (seconds since 1970)."""

    client = models.CharField(max_length=100, primary_key=True)
    hits = models.BigIntegerField()
    ends_at = models.FloatField()

    def __str__(self) -> str:
        return self.client


class IdempotencyKey(models.Model):
    """The answer to a creating request, kept to be given again if the request is repeated."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    location = models.CharField(max_length=200, blank=True)
    body = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_idempotency_key")]

    def __str__(self) -> str:
        return self.key
