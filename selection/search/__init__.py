"""Rank the catalogue against a request. Every way in calls one of these two functions."""

from selection.search.results import search, shortlist

__all__ = ["search", "shortlist"]
