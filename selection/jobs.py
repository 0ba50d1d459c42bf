"""What a worker does with a batch, and with a supplier's curve sheet."""

from selection.batches.billing import make_bill
from selection.batches.own_bill import restore_choices
from selection.batches.revising import finish_revision
from selection.models import Batch, CurveSheet
from selection.quotations.sheets import read_sheet
from service.jobs import Progress, work_of


@work_of(Batch)
def bill_batch(batch: Batch, progress: Progress) -> None:
    if revision := batch.changes.filter(summary_json="").first():
        finish_revision(batch, revision, progress)
        return
    bill = make_bill(batch, progress)
    batch.bill_json = bill.model_dump_json(exclude_computed_fields=True)
    restore_choices(batch, bill)


@work_of(CurveSheet)
def read_curve_sheet(sheet: CurveSheet, progress: Progress) -> None:
    sheet.curves = [each.model_dump() for each in read_sheet(bytes(sheet.content), progress)]
