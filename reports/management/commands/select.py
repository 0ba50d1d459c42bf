"""Select a pump from the command line. It lives here because it can issue a report."""

import sys
import uuid
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from reports.options import KINDS, ReportOptions
from selection.schema.result import SelectionResult
from selection.schema.snapshot import Snapshot
from selection.search import search
from selection.terminal.options import LABELS, add_request_options, build_request
from selection.terminal.table import selection_text
from service.api.errors import describe
from service.schemas import InputError


class Command(BaseCommand):
    help = "Rank the catalogue's pumps for a duty. Numbers take a decimal comma or point."
    requires_system_checks = []
    suppressed_base_arguments = {
        "--force-color",
        "--no-color",
        "--pythonpath",
        "--settings",
        "--traceback",
        "--verbosity",
        "--version",
    }

    def add_arguments(self, parser: CommandParser) -> None:
        add_request_options(parser)
        output = parser.add_argument_group("output")
        output.add_argument("--json", action="store_true", help="print what the API would answer")
        output.add_argument("--pdf", metavar="FILE", type=Path, help="also write a report")
        output.add_argument("--report", choices=KINDS, default="datasheet", help="which report")
        output.add_argument(
            "--rank", type=int, default=1, metavar="N", help="the report's pump (1)"
        )
        output.add_argument(
            "--language", choices=dict(settings.LANGUAGES), default=settings.LANGUAGE_CODE
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                snapshot = search(build_request(options, self.stderr.write))
                if options["pdf"]:
                    _write_report(snapshot, options)
            except InputError as error:
                raise CommandError(describe(error, LABELS | {"rank": "--rank"})) from None
            if options["json"]:
                result = SelectionResult.of(uuid.uuid4(), snapshot)
                # ASCII reads the same whatever the encoding of the terminal or pipe.
                self.stdout.write(result.model_dump_json(ensure_ascii=True))
            else:
                encoding = sys.stdout.encoding or "utf-8"
                text = selection_text(snapshot).encode(encoding, "replace").decode(encoding)
                self.stdout.write(text)


def _write_report(snapshot: Snapshot, options: dict[str, Any]) -> None:
    from reports.render import render_pdf  # Slow to import, and seldom asked for.

    order = {"kind": options["report"], "language": options["language"], "rank": options["rank"]}
    pdf = render_pdf(snapshot, ReportOptions.parse(order))
    try:
        options["pdf"].write_bytes(pdf)
    except OSError as error:
        raise InputError({"--pdf": f"{options['pdf']}: {error.strerror}"}) from None
