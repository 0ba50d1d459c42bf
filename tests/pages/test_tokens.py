import io
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone
from knox.models import AuthToken

from service.tokens.issuing import issue_token


def works(client, secret):
    response = client.get("/api/v1/motors/", headers={"Authorization": f"Token {secret}"})
    return response.status_code == 200


def create_token(*arguments):
    output = io.StringIO()
    call_command("create_token", *arguments, stdout=output)
    return output.getvalue()


def test_the_command_prints_only_a_token_and_creates_a_user_with_no_rights(client, db):
    [secret] = create_token("ana", "--days", "30", "--name", "ERP").splitlines()
    assert works(client, secret)
    token = AuthToken.objects.get()
    assert (token.user.username, token.label.name) == ("ana", "ERP")
    assert (token.user.is_staff, token.user.has_usable_password()) == (False, False)
    assert timedelta(days=29) < token.expiry - timezone.now() <= timedelta(days=30)
    assert secret not in str(AuthToken.objects.values().get())


def test_the_command_leaves_an_existing_user_and_their_tokens_alone(client, owner):
    secrets = [create_token("owner").strip() for _ in range(2)]
    owner.refresh_from_db()
    assert owner.check_password("owner-password")
    assert all(works(client, secret) for secret in secrets)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [([""], "username"), (["a b"], "username"), (["ana", "--days", "0"], "--days")],
)
def test_the_command_names_a_mistake(db, arguments, named):
    with pytest.raises(CommandError, match=named):
        create_token(*arguments)


def test_a_token_made_on_the_page_is_shown_once(client, owner):
    client.force_login(owner)
    created = client.post("/tokens/", {"name": "<b>ERP", "days": 7})
    secret = created.context["secret"]
    assert secret in created.text
    assert "no-store" in created["Cache-Control"]
    assert works(client, secret)
    later = client.get("/tokens/").text
    assert "&lt;b&gt;ERP" in later
    assert secret not in later


def test_only_its_owner_sees_or_revokes_a_token(client, owner, stranger):
    secret = issue_token(owner, "Purchasing")
    revoke = f"/tokens/{AuthToken.objects.get().token_key}/revoke/"
    assert client.get("/tokens/").url.startswith("/accounts/login/")
    assert client.post(revoke).url.startswith("/accounts/login/")
    client.force_login(stranger)
    assert "Purchasing" not in client.get("/tokens/").text
    assert client.post(revoke).status_code == 404
    client.force_login(owner)
    assert client.get(revoke).status_code == 405
    assert works(client, secret)
    client.post(revoke)
    assert not works(client, secret)
