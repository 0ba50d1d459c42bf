import threading
from concurrent.futures import ThreadPoolExecutor

from django.shortcuts import redirect

from service.repeats import once_per_submission


class Session(dict):
    session_key = "one browser"


def test_a_repeat_that_overlaps_the_first_gets_its_answer(rf):
    made, entered, go_on = [], threading.Event(), threading.Event()

    @once_per_submission
    def view(request):
        made.append(request)
        entered.set()
        go_on.wait(10)
        return redirect(f"/made/{len(made)}/")

    def send():
        request = rf.post("/", {"csrfmiddlewaretoken": "page"})
        request.session = Session()
        return view(request)["Location"]

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(send)
        entered.wait(10)
        second = pool.submit(send)
        go_on.wait(0.5)
        go_on.set()

    assert (first.result(), second.result(), len(made)) == ("/made/1/", "/made/1/", 1)
