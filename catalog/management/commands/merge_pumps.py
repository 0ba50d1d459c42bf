from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from catalog.duplicates import find_duplicates, plan_merger
from catalog.management.naming import named
from catalog.models import Manufacturer
from catalog.upkeep import RefusedError, StaleEditError


class Command(BaseCommand):
    help = (
        "Merge manufacturers, or one manufacturer's families, that were entered under several "
        "names. With no names, list those that look like duplicates."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("names", nargs="*", metavar="NAME", help="the ones to delete")
        add("--into", metavar="NAME", help="the one to keep")
        add("--manufacturer", help="the names are families of this manufacturer")
        add("--dry-run", action="store_true", help="show what would be lost, and change nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (options["names"] or options["into"]):
            self._list()
            return
        if not (options["into"] and set(options["names"]) - {options["into"]}):
            raise CommandError(_("Name those to merge, and with --into another to keep."))
        rows: Any = Manufacturer.objects.all()
        if options["manufacturer"]:
            rows = named(rows, options["manufacturer"]).families.all()
        kept = named(rows, options["into"])
        try:
            merger = plan_merger(kept, [named(rows, name) for name in set(options["names"])])
            if not options["dry_run"]:
                merger.save()
        except (RefusedError, StaleEditError) as refusal:
            raise CommandError(str(refusal)) from None
        for loss in merger.losses:
            self.stdout.write(f"  {loss}")
        if options["dry_run"]:
            self.stdout.write(_("This was a dry run: nothing was changed."))
        else:
            self.stdout.write(_("Merged into {name}.").format(name=kept))

    def _list(self) -> None:
        if not (groups := find_duplicates()):
            self.stdout.write(_("No names look like duplicates."))
        for group in groups:
            names = ", ".join(f"“{member.name}”" for member in group.members)
            self.stdout.write(f"{group.manufacturer}: {names}" if group.manufacturer else names)
