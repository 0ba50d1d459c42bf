"""Background jobs whose database row is the truth; the broker only wakes a worker.

Subclass `Job`, implement `run`, and call `submit()`. Every job ends done, once, or failed with
a readable reason, whatever happens to workers and broker.
"""

from service.jobs.job import Job, JobError, Lane, Status

__all__ = ["Job", "JobError", "Lane", "Status"]
