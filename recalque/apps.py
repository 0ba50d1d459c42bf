from importlib import import_module

from django.apps import AppConfig


class CommandsOnly(AppConfig):
    name = "recalque"


class RecalqueConfig(AppConfig):
    name = "recalque"
    default = True

    def ready(self) -> None:
        import_module("recalque.celery")
        import_module("service.jobs.tasks")
