"""A form that is sent twice, by a double click or a reload, makes one thing."""

import hashlib
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import wraps
from typing import Any
from weakref import WeakValueDictionary

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

_SESSION_KEY = "submissions"
_REMEMBERED = 5
# After this long, pressing the same button on the same page means to do it again.
_SECONDS = 30


@dataclass
class _Submission:
    lock: threading.Lock = field(default_factory=threading.Lock)
    address: str | None = None


# Those being answered now. A repeat that overlaps the first has an older copy of the session.
_under_way: WeakValueDictionary[tuple[str, str], _Submission] = WeakValueDictionary()
_registering = threading.Lock()


@contextmanager
def _one_at_a_time(request: HttpRequest) -> Iterator[_Submission]:
    """Without a session there is no sharing: the repeat could not open what the first one made."""
    submission, session, mark = _Submission(), request.session.session_key, _fingerprint(request)
    if session and mark:
        with _registering:
            submission = _under_way.setdefault((session, mark), submission)
    with submission.lock:
        yield submission


def once_per_submission(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A repeated POST is sent where the first one was, without running the view again."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        with _one_at_a_time(request) as shared:
            if address := first_answer(request) or shared.address:
                return redirect(address)
            response = view(request, *args, **kwargs)
            if response.status_code == 302:
                remember(request, response["Location"])
                shared.address = response["Location"]
            return response

    return guarded


def first_answer(request: HttpRequest, seconds: float = _SECONDS) -> str | None:
    if not (mark := _fingerprint(request)):
        return None
    sent = request.session.get(_SESSION_KEY, [])
    return next((to for own, to, at in sent if own == mark and time.time() - at < seconds), None)


def remember(request: HttpRequest, address: str) -> None:
    if mark := _fingerprint(request):
        sent = [[mark, address, time.time()], *request.session.get(_SESSION_KEY, [])]
        request.session[_SESSION_KEY] = sent[:_REMEMBERED]


def _fingerprint(request: HttpRequest) -> str | None:
    """Django masks its CSRF token anew for each page, which tells a repeat from a new form."""
    if request.method != "POST" or "csrfmiddlewaretoken" not in request.POST:
        return None
    sent = repr((request.get_full_path(), sorted(request.POST.lists())))
    return hashlib.sha256(sent.encode(errors="replace")).hexdigest()
