import codecs
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from catalog.export import CONTENT_TYPES, export_catalog
from catalog.models import Family
from service.schemas import InputError


class Command(BaseCommand):
    help = "Write the catalogue, prices included, as a file that import_catalog reads back."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file",
            nargs="?",
            default="-",
            metavar="FILE",
            help="ending in .csv, .xlsx or .json; without it, CSV on standard output",
        )
        parser.add_argument("--manufacturer", help="only this manufacturer's families")

    def handle(self, *args: Any, file: str, manufacturer: str | None, **options: Any) -> None:
        families = Family.objects.all()
        if manufacturer:
            families = families.filter(manufacturer__name__iexact=manufacturer)
            if not families.exists():
                raise CommandError(_("No family is made by “{name}”.").format(name=manufacturer))
        if file == "-":
            self._show(export_catalog(families, "csv").decode("utf-8-sig").replace("\r\n", "\n"))
            return
        path = Path(file)
        file_format = path.suffix.lower().removeprefix(".") or "csv"
        if file_format not in CONTENT_TYPES:
            raise CommandError(_("The file's name must end in .csv, .xlsx or .json."))
        try:
            path.write_bytes(export_catalog(families, file_format))
        except InputError as error:
            raise CommandError(error.fields["format"][0]) from None
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from None
        self.stdout.write(_("Families exported: {count}.").format(count=families.count()))

    def _show(self, table: str) -> None:
        """In UTF-8, as a Windows code page lacks many letters; there, with the mark for Excel."""
        encoding = getattr(self.stdout._out, "encoding", None) or "utf-8"
        if codecs.lookup(encoding).name == "utf-8" or not hasattr(self.stdout, "buffer"):
            self.stdout.write(table)
            return
        self.stdout.flush()
        self.stdout.buffer.write(table.encode("utf-8-sig"))
        self.stdout.buffer.flush()
