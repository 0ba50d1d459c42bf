"""Assess a pump that is already installed, and what would do its work for less."""

from selection.installed import notice_texts
from selection.installed.assessment import assess

__all__ = ["assess", "notice_texts"]
