"""What the catalogue's routes share."""

from catalog.models import CatalogState
from service.version import VERSION


def catalog_revision() -> tuple[str, int]:
    """A new version may read the same catalogue differently."""
    return VERSION, CatalogState.current_revision()
