"""The catalogue in the Django admin. Importing a module registers its pages."""
