"""What the catalogue's routes share."""

from collections.abc import Callable

from django.contrib.auth.models import User

from catalog.importing import IMPORT_PERMISSIONS
from catalog.models import CatalogState
from catalog.removing import TIDYING_PERMISSIONS
from service.version import VERSION


def catalog_revision() -> tuple[str, int]:
    """A new version may read the same catalogue differently."""
    return VERSION, CatalogState.current_revision()


def may_import(user: User) -> bool:
    return user.has_perms(IMPORT_PERMISSIONS)


def may_tidy(model_name: str) -> Callable[[User], bool]:
    """Whether a user may merge and delete families, or manufacturers."""
    return lambda user: user.has_perms(TIDYING_PERMISSIONS[model_name])
