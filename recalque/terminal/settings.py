"""Settings for `recalque select`, which starts in half the time without the site and the jobs."""

from recalque.settings import *  # noqa: F403

INSTALLED_APPS = [
    "recalque.apps.CommandsOnly",
    "reports",
    "selection",
    "catalog",
    "service",
    "django.contrib.auth",
    "django.contrib.contenttypes",
]
