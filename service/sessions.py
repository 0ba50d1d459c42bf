"""Django's sessions, on a disk that may be full."""

from django.contrib.sessions import middleware
from django.http import HttpRequest, HttpResponse

from service.disk import is_disk_full
from service.gate import disk_full_page


class SessionMiddleware(middleware.SessionMiddleware):
    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        try:
            return super().process_response(request, response)
        except Exception as error:
            if not is_disk_full(error):
                raise
        # A page only forgets a choice of units. What a redirect leads to may need the session.
        is_whole = request.method in ("GET", "HEAD") and response.status_code != 302
        return response if is_whole else disk_full_page(request)
