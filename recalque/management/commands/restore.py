from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from catalog.models import Family
from selection.models import Selection
from service.backup import BackupError, restore_backup


class Command(BaseCommand):
    help = "Read a backup into an empty database, SQLite or PostgreSQL, all or nothing."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a file written by `recalque backup`")
        parser.add_argument(
            "--replace", action="store_true", help="discard all that the database now holds"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        held = {
            "users": User.objects.count(),
            "families": Family.objects.count(),
            "selections": Selection.objects.count(),
        }
        if any(held.values()) and not replace:
            refusal = _(
                "The database is not empty (users: {users}, pump families: {families}, "
                "selections: {selections}). Restore into an empty one, or discard what it holds "
                "with --replace."
            )
            raise CommandError(refusal.format(**held))
        try:
            rows = restore_backup(file)
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(_("Restored {rows} rows from {path}").format(rows=rows, path=file))
