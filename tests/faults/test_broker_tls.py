"""Whom the service will talk to over TLS, tried on a listener with a self-signed certificate."""

import os
import shutil
import socket
import ssl
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults.harness import ROOT

REACH = """
import contextlib, django
from recalque.celery import app
django.setup()
from service.jobs.broker import reach_broker
with contextlib.suppress(Exception):
    reach_broker()
"""


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """For `localhost`, and so not for 127.0.0.1. The file holds the key too."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    file = tmp_path_factory.mktemp("tls") / "broker.pem"
    command = "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost"
    names = ["-addext", "subjectAltName=DNS:localhost", "-keyout", "-"]
    file.write_bytes(subprocess.run([*command.split(), *names], capture_output=True).stdout)
    return file


def first_words(listener, certificate):
    """What the client says once the handshake is over: nothing, if it refused the certificate."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    with listener, listener.accept()[0] as connection:
        try:
            with context.wrap_socket(connection, server_side=True) as secure:
                return secure.recv(64)
        except OSError:
            return b""


@pytest.mark.parametrize("scheme", ["rediss", "amqps"])
@pytest.mark.parametrize(
    ("host", "options", "is_trusted"),
    [
        ("localhost", "", False),
        ("localhost", "?ssl_ca_certs={}", True),
        ("127.0.0.1", "?ssl_ca_certs={}", False),
        ("127.0.0.1", "?ssl_ca_certs={}&ssl_check_hostname=false", True),
        ("127.0.0.1", "?ssl_cert_reqs=none", True),
    ],
)
def test_a_broker_is_verified_unless_the_url_says_otherwise(
    scheme, host, options, is_trusted, certificate, tmp_path
):
    listener = socket.create_server(("127.0.0.1", 0))
    listener.settimeout(60)
    url = f"{scheme}://{host}:{listener.getsockname()[1]}/0{options.format(certificate)}"
    variables = os.environ | {"CELERY_BROKER_URL": url, "RECALQUE_DATA_DIR": str(tmp_path)}

    with ThreadPoolExecutor(1) as pool:
        heard = pool.submit(first_words, listener, certificate)
        subprocess.run([sys.executable, "-c", REACH], env=variables, cwd=ROOT, check=True)

    assert bool(heard.result()) is is_trusted
