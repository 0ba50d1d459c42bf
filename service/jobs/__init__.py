"""Background jobs whose database row is the truth; the broker only wakes a worker.

Subclass `Job`, give it a `@work_of` function in the app's `jobs.py`, and call `submit()`. Every job
ends done, once, or failed with a readable reason, whatever happens to workers and broker.
"""

from service.jobs.job import Job, JobError, Lane, Status
from service.jobs.work import Progress, work_of

__all__ = ["Job", "JobError", "Lane", "Progress", "Status", "work_of"]
