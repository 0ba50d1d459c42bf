"""Wiring: settings, URLs, the Celery app and the command entry point."""

import service.moves  # noqa: F401
