from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.utils.translation import gettext as _

from catalog.management.naming import named
from catalog.models import Manufacturer
from catalog.removing import delete_families, delete_manufacturer


class Command(BaseCommand):
    help = (
        "Delete some families, or a manufacturer with all of its own, for good. "
        "Stored selections and reports still open."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--manufacturer", required=True)
        which = parser.add_mutually_exclusive_group(required=True)
        which.add_argument("--family", action="append", help="may be repeated")
        which.add_argument("--all", action="store_true", help="the manufacturer too")
        parser.add_argument("--dry-run", action="store_true", help="list them, and change nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        maker = named(Manufacturer.objects.all(), options["manufacturer"])
        own = maker.families.all()
        families = list(own) if options["all"] else [named(own, n) for n in options["family"]]
        if options["dry_run"]:
            lines = [f"  {family}" for family in families]
            self.stdout.write("\n".join([*lines, _("This was a dry run: nothing was changed.")]))
            return
        ids = (family.pk for family in families)
        count = delete_manufacturer(maker) if options["all"] else delete_families(ids)
        self.stdout.write(_("Families deleted: {count}.").format(count=count))
