from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SelectionConfig(AppConfig):
    name = "selection"
    verbose_name = _("Selections")

    def ready(self) -> None:
        # Stored snapshots are worded when read, so every code must be registered by then.
        for package in ("duty", "search"):
            import_module(f"selection.{package}.notice_texts")
        import_module("selection.notice_texts")
        import_module("selection.access")  # Hands a visitor's selections over at sign-in.
        import_module("selection.teams")  # Passes on a deactivated user's projects.
