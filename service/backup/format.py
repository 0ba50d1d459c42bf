"""What writing and reading a backup agree on."""

from django.apps.registry import Apps
from django.db.models import Model

FORMAT = "recalque-backup-1"


class BackupError(Exception):
    """Why a backup was not written or restored; nothing has changed."""


def tables(apps: Apps) -> dict[str, type[Model]]:
    """Every model that has a table, many-to-many links included."""
    models = apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if not model._meta.proxy}


def columns(model: type[Model]) -> list[str]:
    return sorted(field.attname for field in model._meta.local_fields)
