from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CatalogConfig(AppConfig):
    name = "catalog"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        for module in (
            "audit.notice_texts",
            "signals",
            "motors",
            "maintainers",
            "pipes",
        ):
            import_module(f"catalog.{module}")
