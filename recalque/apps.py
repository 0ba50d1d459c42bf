from importlib import import_module

from django.apps import AppConfig


class RecalqueConfig(AppConfig):
    name = "recalque"

    def ready(self) -> None:
        import_module("recalque.celery")
        import_module("service.jobs.tasks")
