"""The one Celery task, and sending it."""

import logging

from celery import Task, shared_task
from django.apps import apps

logger = logging.getLogger(__name__)


@shared_task(name="recalque.run_job", bind=True)
def run_job(task: Task, model: str, job_id: str) -> None:
    from service.jobs.runner import execute  # The runner imports the model, which imports this.

    execute(apps.get_model(model), job_id, watched=not task.request.is_eager)


def enqueue(model: str, job_id: str, queue: str) -> bool:
    """Tell a worker of a job. If the broker is down the job stays queued, and is sent later."""
    try:
        run_job.apply_async((model, job_id), queue=queue, retry=False)
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("%s %s waits for the broker: %s", model, job_id, error)
        return False
    return True
