"""Who sees which family. A page that takes a family's id finds it here."""

from django.contrib.auth.models import AbstractBaseUser, AnonymousUser
from django.db.models import QuerySet

from catalog.models import Family

Reader = AbstractBaseUser | AnonymousUser | None


def visible_families(reader: Reader) -> QuerySet[Family]:
    """A family that is not active may be a maintainer's draft, so visitors do not see it."""
    signed_in = reader is not None and reader.is_authenticated
    return Family.objects.all() if signed_in else Family.objects.filter(active=True)
