"""A selection as the API answers it and the command prints it."""

from uuid import UUID

from selection.schema.snapshot import Snapshot
from service.schemas import Output


class _Identified(Output):
    id: UUID


class SelectionResult(Snapshot, _Identified):
    """Candidates in rank order and the nearest misses, with everything used to find them."""

    @classmethod
    def of(cls, selection_id: UUID, snapshot: Snapshot) -> "SelectionResult":
        return cls.model_construct(id=selection_id, **dict(snapshot))
