"""What every background job's routes share."""

from datetime import datetime
from typing import Any, Literal, Self
from uuid import UUID

from django.utils.translation import gettext as _
from pydantic import Field

from service.api.errors import ApiError
from service.api.paging import ListQuery
from service.jobs import Job, Status
from service.schemas import Output

StatusName = Literal["queued", "running", "done", "failed"]


class JobState(Output):
    id: UUID
    status: StatusName
    progress: int = Field(description="From 0 to 100.")
    error: str | None = Field(description="Why it failed.")
    created_at: datetime
    finished_at: datetime | None

    @classmethod
    def of(cls, job: Job, **others: Any) -> Self:
        """Every field not in `others` is the job's attribute of that name."""
        others["error"] = job.error or None
        own = {name: getattr(job, name) for name in cls.model_fields if name not in others}
        return cls(**own, **others)


class JobQuery(ListQuery):
    status: StatusName | None = None
    ordering: Literal["created_at", "-created_at"] = "-created_at"


def require_done(job: Job) -> None:
    if job.status != Status.DONE:
        raise ApiError("not_ready", job.error)


def retry_failed(job: Job) -> None:
    if not job.retry():
        raise ApiError("conflict", _("Only a job that failed can be run again."))
