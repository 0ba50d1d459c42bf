"""The Celery app."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "recalque.settings")

app = Celery("recalque")
app.config_from_object("django.conf:settings", namespace="CELERY")
# Requests run in threads, which see only the default app.
app.set_default()
