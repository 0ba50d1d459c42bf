"""Who may call a route, and how often, as its `Endpoint` declares."""

from typing import Any

from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from service.api.operations import Endpoint
from service.rate_limits import seconds_to_wait


def _operation(request: Request, view: Any) -> Endpoint | None:
    return getattr(getattr(view, str(request.method).lower()), "operation", None)


class OperationPermission(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        operation = _operation(request, view)
        return not (operation and operation.permission) or operation.permission(request.user)


class SharedRateLimit(BaseThrottle):
    """Adds the limit on bulk routes to the one that `service.gate` puts on all."""

    def allow_request(self, request: Request, view: Any) -> bool:
        operation = _operation(request, view)
        self.seconds = seconds_to_wait(request, bulk=bool(operation and operation.bulk))
        return not self.seconds

    def wait(self) -> float:
        return self.seconds
