"""/healthz: whether database, broker and workers answer, and whether the disk has room."""

import logging
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import add_never_cache_headers

from service.disk import has_room, is_disk_full
from service.jobs.broker import reach_broker
from service.jobs.presence import unattended_lanes
from service.middleware import Handler
from service.models import Deployment

logger = logging.getLogger(__name__)


def health_middleware(get_response: Handler) -> Handler:
    """Answers ahead of the host check and the HTTPS redirect, which a balancer's probe fails."""

    def middleware(request: HttpRequest) -> HttpResponse:
        return health() if is_health_check(request.path) else get_response(request)

    return middleware


def is_health_check(path: str) -> bool:
    return path.rstrip("/") == "/healthz"


def health() -> JsonResponse:
    parts = {
        "database": _state("database", Deployment.objects.exists),
        "broker": _state("broker", reach_broker),
        "worker": _state("worker", _reach_workers),
    }
    if parts["database"] == "ok" and not has_room():
        parts["database"] = "full"
    healthy = set(parts.values()) == {"ok"}
    response = JsonResponse(
        {"status": "ok" if healthy else "degraded", **parts}, status=200 if healthy else 503
    )
    add_never_cache_headers(response)
    return response


def _state(part: str, probe: Callable[[], object]) -> str:
    try:
        probe()
    except Exception as error:  # The cause goes to the log: anyone may read the answer.
        logger.warning("The %s is down: %s", part, error)
        return "full" if is_disk_full(error) else "down"
    return "ok"


def _reach_workers() -> None:
    if lanes := unattended_lanes():
        raise LookupError(f"none attends {', '.join(lanes)}")
