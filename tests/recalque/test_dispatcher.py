import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
import waitress

from recalque.dispatcher import FairDispatcher


@pytest.fixture
def get():
    """Asks a server whose `/slow` holds its thread until `get.release` is set."""
    release, entered = threading.Event(), threading.Semaphore(0)

    def application(environ, start_response):
        if environ["PATH_INFO"] == "/slow":
            entered.release()
            release.wait(30)
        start_response("200 OK", [])
        return [environ["REMOTE_ADDR"].encode()]

    def get(path, **headers):
        with requests.Session() as direct:
            direct.trust_env = False
            address = f"http://127.0.0.1:{server.effective_port}{path}"
            return direct.get(address, headers=headers, timeout=20)

    sockets, dispatcher = {}, FairDispatcher(8)
    proxy = {"trusted_proxy": "127.0.0.1", "trusted_proxy_headers": "x-forwarded-for"}
    server = waitress.create_server(
        application, map=sockets, host="127.0.0.1", port=0, _dispatcher=dispatcher, **proxy
    )
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    get.release, get.entered = release, entered
    yield get
    release.set()
    dispatcher.shutdown()
    server.trigger.pull_trigger(lambda: server.asyncore.close_all(sockets))
    loop.join(10)


def test_others_are_served_while_one_clients_requests_wait_and_none_is_refused(get):
    with ThreadPoolExecutor(12) as pool:
        slow = [pool.submit(get, "/slow", Authorization="Token a") for _ in range(12)]
        assert all(get.entered.acquire(timeout=20) for _ in range(2))

        assert get("/", Authorization="Token b").ok
        assert get("/healthz", Authorization="Token a").ok
        assert not get.entered.acquire(blocking=False)
        get.release.set()
        assert [each.result().status_code for each in slow] == [200] * 12


def test_a_visitor_has_their_own_address_however_the_proxy_writes_it(get):
    written = {
        "::ffff:192.0.2.7": "192.0.2.7",
        "[::ffff:192.0.2.7]:4711": "192.0.2.7",
        "::ffff:192.0.2.7:4711": "192.0.2.7",
        "::FFFF:c000:207": "192.0.2.7",
        "64:ff9b::192.0.2.7": "192.0.2.7",
        "192.0.2.7:4711": "192.0.2.7",
        "198.51.100.1, ::ffff:192.0.2.7": "192.0.2.7",
        "2001:db8::7": "2001:db8::7",
        "[2001:db8::7]:4711": "2001:db8::7",
    }
    assert {each: get("/", **{"X-Forwarded-For": each}).text for each in written} == written
