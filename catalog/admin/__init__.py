"""The catalogue in the Django admin. Importing a module registers its pages."""

from catalog.admin import applied, families, importing, manufacturers, motors, pipes  # noqa: F401
