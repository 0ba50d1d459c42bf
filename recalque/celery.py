"""The Celery app: `celery -A recalque worker`, which `recalque serve` runs for you."""

import os
import sys
from importlib import import_module
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "recalque.settings")

_search_path = list(sys.path)
app = Celery("recalque")
# Celery puts the working folder first, where any `fixtures` or `tracing` would stand in for ours.
sys.path[:] = _search_path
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
