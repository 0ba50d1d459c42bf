from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser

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
            "pump families": Family.objects.count(),
            "selections": Selection.objects.count(),
        }
        if any(held.values()) and not replace:
            counts = ", ".join(f"{name}: {count}" for name, count in held.items())
            raise CommandError(
                f"The database is not empty ({counts}). Restore into an empty one, "
                "or discard what it holds with --replace."
            )
        try:
            rows = restore_backup(file)
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(f"Restored {rows} rows from {file}")
