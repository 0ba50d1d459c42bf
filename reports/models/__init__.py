from reports.models.letterhead import Letterhead
from reports.models.report import Report

__all__ = ["Letterhead", "Report"]
