"""The one Celery task."""

from celery import Task, shared_task
from django.apps import apps

from service.jobs.runner import execute
from service.jobs.sending import TASK_NAME


@shared_task(name=TASK_NAME, bind=True)
def run_job(task: Task, model: str, job_id: str) -> None:
    execute(apps.get_model(model), job_id, watched=not task.request.is_eager)
