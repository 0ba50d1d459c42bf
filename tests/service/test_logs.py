import logging

import pytest
from django.urls import reverse

from service.logs import RedactingFormatter, redact

TOKEN = "Zm9v-YmFy_0123456789abcdefghijkl"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("postgresql://ana:p@ss@db:5432/x failed", "postgresql://ana:***@db:5432/x failed"),
        ("redis://:hunter2@cache/0", "redis://:***@cache/0"),
        (f"Authorization: Token {TOKEN}", "Authorization: Token ***"),
        ("host=db password=hunter2 user=ana", "host=db password=*** user=ana"),
        ("http://127.0.0.1:8000/api/v1/families/", "http://127.0.0.1:8000/api/v1/families/"),
    ],
)
def test_secrets_are_masked_and_the_rest_is_kept(line, expected):
    assert redact(line) == expected


def test_a_traceback_is_masked_too():
    error = ConnectionError("amqp://ana:hunter2@broker//")
    record = logging.makeLogRecord({"msg": "failed", "exc_info": (ConnectionError, error, None)})

    assert RedactingFormatter().format(record).endswith("amqp://ana:***@broker//")


def test_requests_are_logged_without_their_query(client, db, caplog):
    client.get("/admin/login/", {"next": "/private/"})

    assert "GET /admin/login/ 200" in caplog.text
    assert "private" not in caplog.text


def test_a_share_link_is_logged_without_its_token(client, db, caplog):
    caplog.handler.setFormatter(RedactingFormatter())

    client.get(reverse("wizard:shared", args=[TOKEN]))

    assert "/***/" in caplog.text
    assert TOKEN not in caplog.text
