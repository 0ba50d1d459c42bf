"""The one way to order a report, for pages and the API alike."""

from typing import Any

from reports.models import Report
from reports.options import ReportOptions
from selection.models import Selection


def order_report(selection: Selection, options: ReportOptions, owner: Any = None) -> Report:
    """Queue the report. Raises InputError for a rank that the selection does not have."""
    snapshot = selection.snapshot
    options.chosen(snapshot)
    may_see_prices = owner is not None and owner.pk == selection.owner_id
    is_priced = any(pump.price is not None for pump in snapshot.candidates)
    report = Report(
        selection=selection,
        owner=owner,
        language=options.language,
        options=options.model_dump(),
        has_prices=options.include_prices and may_see_prices and is_priced,
    )
    return report.submit()
