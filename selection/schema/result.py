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

    withdrawn: list[Notice] | None = Field(
        None,
        description="Given `?withdrawn=true`: the candidates that have since been retired or "
        "deleted, each by its `rank`.",
    )

    @classmethod
    def of(
        cls,
        selection_id: UUID,
        snapshot: Snapshot,
        withdrawn: Iterable[Notice | None] | None = None,
    ) -> "SelectionResult":
        found = None if withdrawn is None else list(filter(None, withdrawn))
        return cls.model_construct(id=selection_id, withdrawn=found, **dict(snapshot))
