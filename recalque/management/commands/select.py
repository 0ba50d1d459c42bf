"""Select a pump from the command line. To start quickly, it imports writers only when asked to."""

import json
import sys
import uuid
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from recalque.terminal.options import (
    LABELS,
    add_request_options,
    read_json,
    request_and_installed_pump,
)
from recalque.terminal.table import selection_text
from reports.options import EDITABLE_KINDS, KINDS, ReportOptions
from selection.schema.result import SelectionResult
from selection.schema.snapshot import Snapshot
from selection.search import search
from service.display_units import MEASURES
from service.schemas import InputError

_MEASURE_OF = {code: name for name, measure in MEASURES.items() for code in measure.sizes}
_FLAGS = {
    "rank": "--rank",
    "pump_trip": "--pump-trip",
    "introduction": "--introduction",
    "conclusions": "--conclusions",
}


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
        output.add_argument(
            "--docx", metavar="FILE", type=Path, help="also write the report as a Word document"
        )
        output.add_argument("--report", choices=KINDS, help="which report (datasheet)")
        output.add_argument("--introduction", metavar="TEXT", help="opens the calculation report")
        output.add_argument("--conclusions", metavar="TEXT", help="closes the calculation report")
        output.add_argument(
            "--report-units",
            nargs="+",
            choices=_MEASURE_OF,
            metavar="UNIT",
            help="of flow, head or power in the report, from: %(choices)s",
        )
        output.add_argument(
            "--report-options",
            metavar="FILE",
            help="a report's JSON options as the API takes them; other options override it",
        )
        output.add_argument("--no-prices", action="store_true", help="leave them out of the report")
        output.add_argument(
            "--no-alternatives", action="store_true", help="name no other pump in the report"
        )
        output.add_argument(
            "--pump-trip",
            nargs="?",
            const="{}",
            metavar="JSON",
            help="add a power failure to the calculation report, with these options if any",
        )
        output.add_argument("--epanet", metavar="FILE", type=Path, help="also write an .inp file")
        output.add_argument(
            "--analysis", metavar="FILE", type=Path, help="also write the curve's analysis, as CSV"
        )
        output.add_argument("--rank", type=int, metavar="N", help="the pump in those files (1)")
        output.add_argument(
            "--language",
            choices=dict(settings.LANGUAGES),
            help=f"of messages and files ({translation.get_language()})",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"] or translation.get_language()):
            try:
                request, replaced = request_and_installed_pump(options, self.stderr.write)
                snapshot = search(request)
                _write_files(snapshot, options)
            except InputError as error:
                from service.api.errors import describe

                raise CommandError(describe(error, LABELS | _FLAGS)) from None
            if replaced:
                from selection.installed.replacing import with_savings

                replaced = with_savings(replaced, snapshot.candidates)
            if options["json"]:
                result = SelectionResult.of(uuid.uuid4(), snapshot)
                # ASCII reads the same whatever the encoding of the terminal or pipe.
                text = result.model_dump_json(ensure_ascii=True)
                if replaced:
                    installed = replaced.model_dump(mode="json")
                    text = json.dumps(json.loads(text) | {"installed": installed})
                self.stdout.write(text)
            else:
                encoding = sys.stdout.encoding or "utf-8"
                text = selection_text(snapshot, replaced)
                self.stdout.write(text.encode(encoding, "replace").decode(encoding))


def _write_files(snapshot: Snapshot, options: dict[str, Any]) -> None:
    order = _report_options(options)
    pump = order.chosen(snapshot)
    for name in ("epanet", "analysis"):
        if options[name] and not pump:
            raise InputError({f"--{name}": _("No pump fits this duty.")})
    if options["pdf"] or options.get("docx"):
        from reports.render import compose

        document = compose(snapshot, order)
        for name, render in (("pdf", document.pdf), ("docx", document.docx)):
            if options.get(name):
                _write(f"--{name}", options[name], render())
    if options["epanet"] and pump:
        from selection.epanet import epanet_input

        _write("--epanet", options["epanet"], epanet_input(snapshot, pump).encode())
    if options["analysis"] and pump:
        from catalog.analysis import analyse_curve, analysis_csv

        _write("--analysis", options["analysis"], analysis_csv(analyse_curve(pump.curve)))


def _report_options(options: dict[str, Any]) -> ReportOptions:
    flags = {
        "kind": options["report"],
        "language": options["language"],
        "rank": options["rank"],
        "include_prices": False if options["no_prices"] else None,
        "include_alternatives": False if options["no_alternatives"] else None,
        "pump_trip": _trip_options(options),
        "introduction": options.get("introduction"),
        "conclusions": options.get("conclusions"),
        "units": {_MEASURE_OF[code]: code for code in options.get("report_units") or ()} or None,
    }
    given = {name: value for name, value in flags.items() if value is not None}
    file = options.get("report_options")
    stated = read_json(file, "--report-options") if file else {}
    order = ReportOptions.parse({"language": translation.get_language(), **stated, **given})
    for name in given.keys() & {"pump_trip", "introduction", "conclusions"}:
        if not (options["pdf"] or options.get("docx")):
            raise InputError({name: _("It is a section of the report: add --pdf or --docx.")})
        if name != "pump_trip" and order.kind != "calculation":
            raise InputError({name: _("Only for the calculation report.")})
    if options.get("docx") and order.kind not in EDITABLE_KINDS:
        raise InputError({"--docx": _("Only a datasheet or calculation report comes as DOCX.")})
    return order


def _trip_options(options: dict[str, Any]) -> object:
    if options.get("pump_trip") is None:
        return None
    try:
        return json.loads(options["pump_trip"])
    except (ValueError, RecursionError):
        raise InputError({"pump_trip": _("Must be an object.")}) from None


def _write(option: str, path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError({option: f"{path}: {error.strerror}"}) from None
