"""The check of a line against a power failure, for typed figures and for a selected pump."""

from selection.trip import notice_texts
from selection.trip.candidate import candidate_case, candidate_trip
from selection.trip.check import check_trip

__all__ = ["candidate_case", "candidate_trip", "check_trip", "notice_texts"]
