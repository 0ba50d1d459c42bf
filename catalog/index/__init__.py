"""The whole catalogue as arrays in memory, rebuilt in each process when its revision changes."""

from catalog.index.cache import compile_pending, current_index
from catalog.index.index import CatalogIndex

__all__ = ["CatalogIndex", "compile_pending", "current_index"]
