from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SelectionConfig(AppConfig):
    name = "selection"
    verbose_name = _("Selections")

    def ready(self) -> None:
        # What is stored is worded when read, even by a worker, which loads no page.
        for package in ("duty", "search", "calculators", "installed", "quotations", "trip"):
            import_module(f"selection.{package}.notice_texts")
        import_module("selection.notice_texts")
        import_module("selection.access")  # Hands a visitor's selections over at sign-in.
        import_module("selection.teams")  # Passes on a deactivated user's projects.
