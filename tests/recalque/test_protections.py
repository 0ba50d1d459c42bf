"""Login lock-out, the content security policy and body limits."""

from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

pytestmark = pytest.mark.django_db

MEGABYTE = 2**20
LOGIN_PAGES = ["/accounts/login/", "/admin/login/"]


@pytest.fixture
def attempt(client, owner, settings):
    settings.AXES_ENABLED = True
    owner.is_staff = True
    owner.save()

    def sign_in(password, page=LOGIN_PAGES[0], username="owner", **options):
        return client.post(page, {"username": username, "password": password}, **options)

    return sign_in


@pytest.mark.parametrize("page", LOGIN_PAGES)
def test_five_wrong_passwords_lock_out_even_the_right_one_for_fifteen_minutes(page, attempt):
    assert [attempt("wrong", page).status_code for _ in range(5)] == [200] * 4 + [429]

    locked = attempt("owner-password", page)
    assert locked.status_code == 429
    assert "locked for 15 min" in locked.text

    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert attempt("owner-password", page).status_code == 302


def test_a_lock_holds_one_name_at_one_address_whatever_the_client_claims(attempt, stranger):
    for _ in range(5):
        attempt("wrong")

    claimed = {"X-Forwarded-For": "192.0.2.1"}
    assert attempt("owner-password", headers=claimed).status_code == 429
    assert attempt("owner-password", REMOTE_ADDR="192.0.2.1").status_code == 302
    assert attempt("stranger-password", username="stranger").status_code == 302


def test_a_wrong_password_is_neither_stored_nor_logged(attempt, caplog):
    attempt("hunter2")

    assert "hunter2" not in caplog.text + str(AccessAttempt.objects.values().get())


@pytest.mark.parametrize("page", [*LOGIN_PAGES, "/api/v1/docs/", "/nowhere/"])
def test_pages_allow_nothing_inline_and_nothing_from_another_host(page, client):
    policy = client.get(page)["Content-Security-Policy"]

    sources = {word for directive in policy.split(";") for word in directive.split()[1:]}
    assert "default-src 'self'" in policy
    assert sources == {"'self'", "'none'", "data:"}


def upload(client, megabytes):
    return client.post(
        "/admin/", {"file": SimpleUploadedFile("a.csv", bytes(megabytes * MEGABYTE))}
    )


def test_a_visitor_may_send_ten_megabytes(client):
    refused = upload(client, 11)

    assert refused.status_code == 413
    assert "at most 10 MB" in refused.text
    assert upload(client, 9).status_code == 302


def test_staff_may_send_a_catalogue_up_to_the_upload_limit(admin_client, settings):
    settings.RECALQUE_MAX_UPLOAD_BYTES = 12 * MEGABYTE

    assert upload(admin_client, 11).status_code == 200
    assert "at most 12 MB" in upload(admin_client, 13).text
