import sys
from argparse import BooleanOptionalAction
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _
from tqdm import tqdm

from catalog.import_report import ImportMessage, Suggestion
from catalog.importing import MAX_FILE_BYTES, ImportOptions, ImportReport, import_file
from catalog.importing.cells import ungrouped_speed
from catalog.importing.charts.drafting import grouped, overlays
from catalog.importing.charts.pages import ChartFile
from catalog.models import Family
from hydraulics.vocabulary import read_unit, squeezed, words
from service.numbers import parse_number
from service.schemas import InputError


class Command(BaseCommand):
    help = (
        "Read curves from CSV, TSV, XLSX, XLS, ODS, JSON, WebPlotDigitizer or EPANET .inp "
        "files, each all or nothing; and from PDFs and pictures, whatever is read with "
        "confidence. A price list is applied as far as it can be matched. "
        "The options supply what a file does not state."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("files", nargs="+", metavar="FILE", help="a file, or - for standard input")
        add("--manufacturer")
        add("--family")
        add("--speed-rpm", metavar="N")
        add("--diameter-mm", metavar="N")
        add("--pump-type", metavar="TYPE", help=", ".join(Family.PumpType.values))
        add("--close-coupled", action=BooleanOptionalAction, help="they are sold with their motor")
        add("--source", help="where the curves come from")
        add("--power-unit", metavar="kW|cv|hp")
        add("--flow-unit", metavar="m3/h|L/s|L/min|gpm|...")
        add("--head-unit", metavar="m|ft|bar|psi|...")
        add("--decimal-mark", metavar=".|,", help="settles numbers such as 1.750")
        add(
            "--column",
            action="append",
            default=[],
            metavar="HEADER=MEANING",
            help='as in "Débit=flow (L/s)" or "#3=diameter"; with no meaning, it is left out',
        )
        add("--pages", metavar="3,5-8", help="of a PDF; by default, all")
        add(
            "--accept-doubtful",
            action="store_true",
            help="of a PDF or a picture: also import the best guess at what is doubtful",
        )
        add("--overlay", metavar="FOLDER", help="write each page there, with what was read over it")
        add("--replace", action="store_true", help="remove what the file omits from its families")
        add(
            "--retire-missing",
            action="store_true",
            help="the file is a new edition: retire what it lacks of the same source",
        )
        add("--price-date", metavar="2026-03-31", help="of prices that have none in the file")
        add("--dry-run", action="store_true", help="show what would change, and change nothing")

    def handle(self, *args: Any, **arguments: Any) -> None:
        options = _options(arguments)
        paths = list(map(str, arguments["files"]))
        if options.retire_missing and len(paths) > 1:
            message = _("Give it one file, since each would retire what the others hold.")
            raise CommandError(f"--retire-missing: {message}")
        refused = [
            name
            for name in paths
            if not self._import(name, _short_name(name, paths), options, arguments)
        ]
        if refused:
            raise CommandError(_("Not imported: {files}").format(files=", ".join(refused)))

    def _import(
        self, name: str, short: str, options: ImportOptions, arguments: dict[str, Any]
    ) -> bool:
        dry_run, folder = arguments["dry_run"], arguments.get("overlay")
        try:
            data = _read(name)
        except OSError as error:
            self.stderr.write(f"{name}: {error.strerror}")
            return False
        layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
        with tqdm(total=100, desc=short, bar_format=layout, leave=False, disable=None) as bar:
            report = import_file(
                data,
                short,
                options,
                dry_run=dry_run,
                progress=lambda percent: bar.update(percent - bar.n),
                on_charts=lambda charts: _write_overlays(charts, options, folder, short),
            )
        for problem in report.problems:
            self.stderr.write(f"{name}: {_with_option(problem)}")
        if unlisted := report.problem_count - len(report.problems):
            self.stderr.write(_("Further problems, not listed: {count}.").format(count=unlisted))
        if not report.problems:
            self._show(name, report, dry_run)
        self._show_left_out(report)
        return not report.problems

    def _show_left_out(self, report: ImportReport) -> None:
        if report.left_out:
            self.stdout.write(_("Left out:"))
        for entry in grouped(report.left_out):
            self.stdout.write(f"  {_with_option(entry)}")
        if unlisted := report.left_out_count - len(report.left_out):
            self.stdout.write(_("Further ones, not listed: {count}.").format(count=unlisted))

    def _show(self, name: str, report: ImportReport, dry_run: bool) -> None:
        summary = _(
            "{file}: families new {created}, changed {updated}, unchanged {unchanged}; "
            "with findings {flagged}."
        )
        self.stdout.write(summary.format(file=name, **dict(report)))
        for note in report.notes:
            self.stdout.write(f"  {_with_option(note)}")
        for family in report.families:
            lines = [f"! {finding.message}" for finding in family.findings]
            if dry_run or family.action == "updated":
                lines += [each.message for each in family.changes if each.code != "price_jump"]
            if lines:
                self.stdout.write("\n    ".join([f"  {family.manufacturer} {family.name}", *lines]))
        self._show_edition(report)
        if report.suggestion:
            self.stdout.write("\n    ".join(_suggested(report.suggestion)))
        if dry_run:
            self.stdout.write(_("This was a dry run: nothing was changed."))
        elif report.import_id:
            undo = f"recalque undo_import {str(report.import_id)[:8]}"
            self.stdout.write(_("To undo it: {command}").format(command=undo))

    def _show_edition(self, report: ImportReport) -> None:
        lacked = _("Of the same source, and not in this file: {count}. (--retire-missing)")
        for heading, count, lines in (
            (
                _("Retired, since this file lacks them: {count}.")
                if report.retires_missing
                else lacked,
                report.missing_count,
                [each.description for each in report.missing],
            ),
            (
                _("Prices that move by more than half: {count}."),
                report.price_jump_count,
                map(str, report.price_jumps),
            ),
            (
                _("Rows not applied: {count}."),
                report.skipped_count,
                map(_with_option, report.skipped),
            ),
        ):
            if count:
                self.stdout.write("\n  ".join([heading.format(count=count), *lines]))


def _suggested(found: Suggestion) -> list[str]:
    untyped = _(
        "Families with no pump type: {count}. A well or a sump finds only pumps of its type."
    )
    lines = ["  " + untyped.format(count=found.untyped_families)]
    lines += filter(None, [found.pump_type_reason, found.close_coupled_reason])
    options = [f"--pump-type {found.pump_type}"] if found.pump_type else []
    if found.close_coupled:
        options.append("--close-coupled")
    if options:
        message = _(
            "Suggested, and not applied. To apply it, import the file again with: {options}"
        )
        lines.append(message.format(options=" ".join(options)))
    if not found.pump_type:
        message = _(
            "To state it, import the file again with --pump-type ({types}) and, if they are sold "
            "with their motor, --close-coupled."
        )
        lines.append(message.format(types=", ".join(Family.PumpType.values)))
    return lines


def _write_overlays(
    charts: ChartFile, options: ImportOptions, folder: str | None, name: str
) -> None:
    if not folder:
        return
    stem = name.replace("/", "-").rpartition(".")[0] or "page"
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        for number, picture in overlays(charts, options):
            Path(folder, f"{stem}-p{number}.png").write_bytes(picture)
    except OSError as error:
        raise CommandError(f"--overlay: {error.filename}: {error.strerror}") from None


def _short_name(name: str, paths: list[str]) -> str:
    """With its folder, if another of the files has the same name."""
    path = Path(name)
    is_repeated = any(Path(other).name == path.name and Path(other) != path for other in paths)
    return f"{path.resolve().parent.name}/{path.name}" if is_repeated else path.name


def _read(name: str) -> bytes:
    """A byte past the limit is enough for the file to be refused."""
    if name == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    with open(name, "rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def _flag(option: str) -> str:
    return "--column" if option.startswith("columns") else "--" + option.replace("_", "-")


def _with_option(problem: ImportMessage) -> str:
    return f"{problem} ({_flag(problem.option)})" if problem.option else str(problem)


def _options(arguments: dict[str, Any]) -> ImportOptions:
    given = {name: arguments[name] for name in ImportOptions.model_fields if name in arguments}
    given["columns"] = {}
    for mapping in arguments["column"]:
        header, equals, meaning = mapping.rpartition("=")
        if not equals:
            raise CommandError("--column: " + _("Write it as HEADER=MEANING."))
        given["columns"][header] = meaning
    if typed := given.get("pump_type"):
        given["pump_type"] = words.PUMP_TYPES.get(squeezed(typed), typed)
    if given["power_unit"]:
        given["power_unit"] = given["power_unit"].lower().replace("kw", "kW")
    for name in ("flow_unit", "head_unit"):
        if given[name]:
            given[name] = read_unit(given[name]) or given[name]
    if isinstance(given["speed_rpm"], str):
        given["speed_rpm"] = ungrouped_speed(given["speed_rpm"])
    for name in ("speed_rpm", "diameter_mm"):
        try:
            if isinstance(given[name], str):
                given[name] = parse_number(given[name])
        except ValueError as error:
            raise CommandError(f"{_flag(name)}: {error}") from None
    try:
        return ImportOptions.parse(given)
    except InputError as error:
        lines = (f"{_flag(name)}: {' '.join(found)}" for name, found in error.fields.items())
        raise CommandError("\n".join(lines)) from None
