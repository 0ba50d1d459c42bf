"""The one Celery task."""

from celery import Task, shared_task
from django.apps import apps

from service.jobs.runner import execute, execute_next
from service.jobs.sending import TASK_NAME


@shared_task(name=TASK_NAME, bind=True)
def run_job(task: Task, model: str, job_id: str) -> None:
    """Brokers deliver in order of arrival, so a worker takes from a message only its queue."""
    kind = apps.get_model(model)
    if task.request.is_eager:
        execute(kind, job_id, watched=False)
    else:
        execute_next(kind.lane)
