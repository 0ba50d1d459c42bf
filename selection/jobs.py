"""What a worker does with a batch."""

from selection.batches.billing import make_bill
from selection.models import Batch
from service.jobs import Progress, work_of


@work_of(Batch)
def bill_batch(batch: Batch, progress: Progress) -> None:
    batch.bill_json = make_bill(batch, progress).model_dump_json(exclude_computed_fields=True)
