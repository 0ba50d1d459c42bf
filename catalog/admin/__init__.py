"""The catalogue in the Django admin. Importing a module registers its pages."""

from catalog.admin import importing, pipes  # noqa: F401
