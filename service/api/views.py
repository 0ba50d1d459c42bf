"""The base of every route, and the routes that describe the API itself."""

from functools import cache
from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import TemplateView
from drf_spectacular.generators import SchemaGenerator
from knox.auth import TokenAuthentication
from knox.crypto import hash_token
from rest_framework.exceptions import AuthenticationFailed, MethodNotAllowed
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.permissions import IsAuthenticated
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.views import APIView

from service.api.admission import OperationPermission, SharedRateLimit
from service.api.errors import ApiError, as_api_error
from service.api.openapi import OperationSchema
from service.tokens.issuing import live_tokens


class KnoxAuthentication(TokenAuthentication):
    def authenticate(self, request: Any) -> Any:
        """Once a request, though both the gate and the route ask."""
        if "recalque.token" not in request.META:
            request.META["recalque.token"] = super().authenticate(request)
        return request.META["recalque.token"]

    def authenticate_credentials(self, token: bytes) -> Any:
        """One query and no write; Knox's own also sweeps the user's other tokens each time."""
        digest = hash_token(token.decode("latin-1"))
        if found := live_tokens().select_related("user").filter(digest=digest).first():
            return self.validate_user(found)
        raise AuthenticationFailed


class NoNegotiation(BaseContentNegotiation):
    """Each route has one answer, JSON or its file, whatever `Accept` says."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class ApiView(APIView):
    """A route behind a token. Its methods are decorated with an `Endpoint`."""

    authentication_classes = [KnoxAuthentication]
    permission_classes = [IsAuthenticated, OperationPermission]
    throttle_classes = [SharedRateLimit]
    content_negotiation_class = NoNegotiation
    renderer_classes = [JSONRenderer]
    http_method_names = ["get", "head", "post", "put", "delete"]
    schema = OperationSchema()

    @property
    def user(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        if request.method not in self.allowed_methods:
            raise MethodNotAllowed(str(request.method))
        super().initial(request, *args, **kwargs)

    def handle_exception(self, exc: Exception) -> Any:
        return as_api_error(exc).response()


class SchemaView(ApiView):
    authentication_classes = []
    permission_classes = []

    def get(self, request: Request) -> HttpResponse:
        return JsonResponse(openapi_document(), json_dumps_params={"ensure_ascii": False})


@cache
def openapi_document() -> dict[str, Any]:
    with translation.override("en"):
        return SchemaGenerator().get_schema(public=True)


docs = TemplateView.as_view(template_name="service/api_docs.html")


@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    return ApiError("no_such_route").response()
