"""Tell a worker of a job."""

import logging

logger = logging.getLogger(__name__)

# With its arguments, a model's label and an id, this is in brokers' queues across an upgrade.
TASK_NAME = "recalque.run_job"


def enqueue(model: str, job_id: str, queue: str) -> bool:
    """If the broker is down the job stays queued, and is sent later."""
    from celery import signature  # Slow to import, and a command may send nothing.

    try:
        signature(TASK_NAME, (model, job_id)).apply_async(queue=queue, retry=False)
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("%s %s waits for the broker: %s", model, job_id, error)
        return False
    return True
