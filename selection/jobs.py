"""What a worker does with a batch."""

from selection.batches.billing import make_bill
from selection.batches.own_bill import restore_choices
from selection.models import Batch
from service.jobs import Progress, work_of


@work_of(Batch)
def bill_batch(batch: Batch, progress: Progress) -> None:
    bill = make_bill(batch, progress)
    batch.bill_json = bill.model_dump_json(exclude_computed_fields=True)
    restore_choices(batch, bill)
