"""Selection tables: a pump a row, with flows under heads, or heads under flows."""

from catalog.importing.selection_tables.finding import find_selection_tables, find_turned_selection

__all__ = ["find_selection_tables", "find_turned_selection"]
