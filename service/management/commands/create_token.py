"""Print a new API token."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.utils.translation import gettext as _

from service.tokens.issuing import DEFAULT_DAYS, MAX_DAYS, MAX_NAME_LENGTH, issue_token


class Command(BaseCommand):
    help = (
        "Print a new API token, and nothing else. A user who is new is created, with no password."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--name", default="", help="what the token is for")
        parser.add_argument(
            "--days", type=int, default=DEFAULT_DAYS, help="until it expires (default: %(default)s)"
        )

    @transaction.atomic
    def handle(self, *args: Any, username: str, name: str, days: int, **options: Any) -> None:
        if not 1 <= days <= MAX_DAYS:
            problem = _("Must be from {least} to {most}.")
            raise CommandError("--days: " + problem.format(least=1, most=MAX_DAYS))
        if len(name) > MAX_NAME_LENGTH or not name.isprintable():
            problem = _("Must be plain text of at most {most} characters.")
            raise CommandError("--name: " + problem.format(most=MAX_NAME_LENGTH))
        self.stdout.write(issue_token(_active_user(username), name, days))


def _active_user(username: str) -> User:
    try:
        User._meta.get_field("username").clean(username, None)
    except ValidationError as error:
        raise CommandError("username: " + " ".join(error.messages)) from None
    user = User.objects.filter(username=User.normalize_username(username)).first()
    if user and not user.is_active:
        raise CommandError("username: " + _("This user is deactivated."))
    return user or User.objects.create_user(username)
