"""The catalogue in the Django admin. Importing a module registers its pages."""

from catalog.admin import pipes  # noqa: F401
