import socket
import threading
import urllib.request
from contextlib import ExitStack

import pytest
import waitress

from recalque import connections

resource = pytest.importorskip("resource")


@pytest.mark.parametrize(("most", "asked", "limit"), [(256, 256, 72), (4096, 712, 300)])
def test_connections_stay_within_the_open_files_allowed(most, asked, limit, monkeypatch):
    """With 8 threads, 112 files are kept back, and a connection may need two."""
    requests = []
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (256, most))
    monkeypatch.setattr(resource, "setrlimit", lambda kind, limits: requests.append(limits))

    assert connections.connection_limit(300, threads=8) == limit
    assert requests == [(asked, most)]


def test_idle_connections_make_way_for_a_newcomer(monkeypatch):
    def application(environ, start_response):
        start_response("200 OK", [])
        return [b"served"]

    monkeypatch.setattr(connections, "CROWDED_IDLE_SECONDS", 0.1)
    sockets = {}
    server = waitress.create_server(
        application, map=sockets, host="127.0.0.1", port=0, threads=1, connection_limit=6
    )
    connections.close_idle_when_crowded(sockets)
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    address = ("127.0.0.1", int(server.effective_port))
    with ExitStack() as idle:
        idle.callback(loop.join, 10)
        idle.callback(server.trigger.pull_trigger, lambda: server.asyncore.close_all(sockets))
        for _ in range(5):
            idle.enter_context(socket.create_connection(address))
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open("http://{}:{}/".format(*address), timeout=20) as answer:
            assert answer.read() == b"served"
