"""The report on an installed pump."""
