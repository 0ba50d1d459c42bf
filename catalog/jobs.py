"""What a worker does with an import."""

from catalog.importing.running import run_job
from catalog.models import ImportJob
from service.jobs import work_of

work_of(ImportJob)(run_job)
