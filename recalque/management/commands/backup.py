import signal
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from service.backup import BackupError, write_backup


class Command(BaseCommand):
    help = "Write everything to one file, as it stands at one moment. The service may be running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", nargs="?", type=Path, help="default: recalque-DATE-TIME.jsonl.gz"
        )
        parser.add_argument("--replace", action="store_true", help="overwrite an existing file")

    def handle(self, *args: Any, file: Path | None, replace: bool, **options: Any) -> None:
        name = f"recalque-{timezone.localtime():%Y%m%d-%H%M%S}.jsonl.gz"
        path = file / name if file and file.is_dir() else file or Path(name)
        if path.exists() and not (replace and path.is_file()):
            refusal = _("{path} exists. Name another file, or overwrite with --replace.")
            raise CommandError(refusal.format(path=path))
        # As Ctrl-C, so that the unfinished file is removed.
        usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            rows = write_backup(path)
        except BackupError as error:
            raise CommandError(error) from None
        finally:
            signal.signal(signal.SIGTERM, usual)
        self.stdout.write(_("Wrote {rows} rows to {path}").format(rows=rows, path=path))
