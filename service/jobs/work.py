"""The work done for each kind of job. It is in each app's `jobs.py`; a row imports none of it."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.utils.module_loading import autodiscover_modules

Progress = Callable[[float], None]
Row = TypeVar("Row")

_WORK: dict[type, Callable[[Any, Progress], None]] = {}


def work_of(
    model: type[Row],
) -> Callable[[Callable[[Row, Progress], None]], Callable[[Row, Progress], None]]:
    """Decorates the function that does this model's jobs, as `Job.run` describes."""

    def register(work: Callable[[Row, Progress], None]) -> Callable[[Row, Progress], None]:
        _WORK[model] = work
        return work

    return register


def load_work() -> None:
    """Only a process that runs jobs pays for importing the typesetter and the readers."""
    autodiscover_modules("jobs")


def find_work(model: type) -> Callable[[Any, Progress], None]:
    load_work()
    for kind in model.__mro__:
        if kind in _WORK:
            return _WORK[kind]
    raise NotImplementedError(f"no app's jobs.py has the work of {model.__name__}")
