"""The Celery app: `celery -A recalque worker`, which `recalque serve` runs for you."""

import os
from importlib import import_module
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "recalque.settings")

app = Celery("recalque")
app.config_from_object("django.conf:settings", namespace="CELERY")
# Requests run in threads, which see only the default app.
app.set_default()


@signals.setup_logging.connect
def keep_django_logging(**_: Any) -> None:
    """Having any receiver stops Celery from replacing the handlers."""


@signals.import_modules.connect
def load_worker_hooks(**_: Any) -> None:
    # Celery's own receiver, connected earlier, has set Django up.
    import_module("recalque.worker")
