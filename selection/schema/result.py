"""A selection as the API answers it and the command prints it."""

from collections.abc import Iterable
from uuid import UUID

from pydantic import Field

from selection.schema.snapshot import Snapshot
from service.notices import Notice
from service.schemas import Output


class _Identified(Output):
    id: UUID


class SelectionResult(Snapshot, _Identified):
    """Candidates in rank order and the nearest misses, with everything used to find them."""

    withdrawn: list[Notice] = Field(
        [],
        description="The candidates that have since been retired or deleted, each by its `rank`.",
    )

    @classmethod
    def of(
        cls, selection_id: UUID, snapshot: Snapshot, withdrawn: Iterable[Notice | None] = ()
    ) -> "SelectionResult":
        return cls.model_construct(
            id=selection_id, withdrawn=list(filter(None, withdrawn)), **dict(snapshot)
        )
