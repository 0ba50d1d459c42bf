from reports.models.assessment import AssessmentReport
from reports.models.batch_report import BatchReport
from reports.models.letterhead import Letterhead
from reports.models.report import Report

__all__ = ["AssessmentReport", "BatchReport", "Letterhead", "Report"]
