from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.models import AppliedImport
from catalog.undoing import UndoError, plan_undo, undo_import

_LISTED, _SHORT_ID = 30, 8


class Command(BaseCommand):
    help = "Undo a whole import; later changes stay. With no argument, list the latest imports."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("which", nargs="?", metavar="ID", help="an import's id or its beginning, or `last`")
        add("--dry-run", action="store_true", help="show what would change, and change nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["which"]:
            self._list()
            return
        applied = _find(options["which"])
        try:
            undoing = plan_undo(applied) if options["dry_run"] else undo_import(applied)
        except UndoError as refusal:
            raise CommandError(str(refusal)) from None
        summary = _("{file}: families deleted {removed}, restored {restored}.")
        counts = {"removed": len(undoing.removed), "restored": len(undoing.restored)}
        self.stdout.write(summary.format(file=applied.name, **counts))
        for record in undoing.removed:
            self.stdout.write(f"  {record.full_name}: {_('Deleted, with its history and prices.')}")
        for each in undoing.restored:
            lines = [f"  {each.record.full_name}", *(change.message for change in each.changes)]
            self.stdout.write("\n    ".join(lines))
        if options["dry_run"]:
            self.stdout.write(_("This was a dry run: nothing was changed."))

    def _list(self) -> None:
        if not (latest := AppliedImport.objects.all()[:_LISTED]):
            self.stdout.write(_("There is no import to undo."))
        for each in latest:
            when = f"{timezone.localtime(each.created_at):%Y-%m-%d %H:%M}"
            who = each.user_name or _("command line")
            about = f"{each.name} ({who}; {each.get_state_display()})"
            self.stdout.write(f"{str(each.pk)[:_SHORT_ID]}  {when}  {about}")


def _find(which: str) -> AppliedImport:
    imports = AppliedImport.objects.all()
    if which == "last":
        found = list(imports.filter(state=AppliedImport.State.STANDING)[:1])
    else:
        found = [each for each in imports if str(each.pk).startswith(which.lower())]
    if len(found) != 1:
        message = _("“{text}” does not name one import. With no argument, this command lists them.")
        raise CommandError(message.format(text=which))
    return found[0]
