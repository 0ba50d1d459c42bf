"""Why a file, a page or a curve is left out: `tracing`'s codes, and the import's own."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from hydraulics.findings import Finding
from hydraulics.vocabulary.units import unit_symbol
from service.notices import Notice, Term, register_wordings

QUANTITY_NAMES: dict[str, Any] = {
    "flow": _("flow"),
    "head": _("head"),
    "efficiency": _("efficiency"),
    "power": _("power"),
    "npshr": "NPSHr",
    "contour": _("efficiency contour"),
}

WORDINGS = {
    # The reader's doubts
    "axis_unsure": _("The numbers of the {quantity} axis do not sit evenly on its ticks or grid."),
    "unit_guessed": _("The unit of the {quantity} axis was not read; {unit} is a guess."),
    "scales_disagree": _("The {quantity} scales in {unit} and {other_unit} do not agree."),
    "quantity_unsure": _("It is not clear which axis this curve belongs to."),
    "no_label": _("No label was found for this curve."),
    "label_unsure": _("The label “{label}” may be misread, or may belong to another curve."),
    "several_pumps": _("The label “{label}” seems to be of several pumps working together."),
    "line_unsure": _("The line was hard to follow, and may have strayed or stopped short."),
    "range_chart": _(
        "The chart shows ranges. This is a range's top edge, which may be its pump's curve."
    ),
    "stages_unsure": _(
        "The page does not state the stages. The impeller's tip speed suggests {stages:d}."
    ),
    "odd_shape": _("The curve does not have the usual shape or size of its kind."),
    "out_of_order": _("The heads do not follow the curves' diameters, stages or speeds."),
    "power_disagrees": _("Power differs by {percent} % from what head and efficiency give."),
    "table_unsure": _("The table was read from a picture, so a figure may be misread."),
    "table_disagrees": _("The table and the chart differ by {percent} % for {label}."),
    "other_doubt": _("It could not be read with confidence."),
    # The import's doubts
    "speed_missing": _("The page does not state the speed."),
    "family_missing": _("The page does not state the family."),
    "level_missing": _("This contour's efficiency was not read."),
    "label_repeated": _("Another curve of this chart has the same label."),
    "label_unknown": _("No head curve of this chart has the label “{label}”."),
    "whose_curve": _("One curve is drawn for several pumps, and may hold for only one of them."),
    "diameter_missing": _("This curve has no diameter, and others of its family have one."),
    "pages_disagree": _("Page {page:d} gives this pump heads that differ by {percent:d} %."),
    "pages_apart": _("Page {page:d} gives this pump another curve, at other flows."),
    "table_unread": _("The table could not be read. {problem}"),
    # Left out with no doubt
    "dropped": _("Dropped in the review."),
    "repeated": _("The same pump is taken from page {page:d}."),
    "charted": _("The pump's curve is taken from its chart, on page {page:d}."),
    "head_left_out": _("Its head curve is not imported."),
    "includes_motor": _("It includes the motor's losses, so it is not the pump's own."),
    "stage_power_unused": _("This power of one stage fits none of the pumps that are imported."),
    "contours_preferred": _(
        "The contours imply {percent:d} % more power than this curve, and are used instead."
    ),
    # Said of what is imported
    "power_preferred": _(
        "The contours and the power disagree. Efficiency is taken from the power, the less "
        "favourable of the two."
    ),
    "contours_carried_on": _(
        "Efficiency is taken from the contours. Past the last one it follows the power curve, "
        "scaled to meet them."
    ),
    "special_cut": _(
        "Some impellers are cut at an angle, as the maker's page shows. They are listed by their "
        "larger diameter, and no diameter in between is offered."
    ),
    "stages_inferred": _(
        "The page does not state the stages: {stages:d} were inferred from the tip speed."
    ),
    # Pages
    "unused_row": _("The table's rows for {text} could not be read."),
    "unused_scale": _("The scale in {text} gave no curve."),
    "unused_label": _("No head curve was found for the label {text}."),
    "unused_line": _("Long lines in a plot that were not understood: {count:d}."),
    "unused_figure": _("The efficiency figures {text} were not placed on a curve."),
    "no_chart": _("No chart of head against flow was found."),
    "no_curves": _("A chart's axes were found, but no pump curve on it."),
    "coverage_chart": _("The chart shows the ranges of several pumps, not their curves."),
    "needs_ocr": _(
        "The page needs text recognition: run “python run.py --install ocr” in Recalque's folder, "
        "or trace the chart in the admin's review."
    ),
    "too_many_paths": _("The page has more than {limit} drawn pieces."),
    "page_too_slow": _("The page took more than {seconds} seconds to read."),
    "page_too_large": _("The page took more than {megabytes} MB of memory to read."),
    "page_damaged": _("The page could not be read."),
    "out_of_time": _("Time ran out before this page. Send the file again, naming these pages."),
    # Files
    "not_a_chart_file": _("The file is neither a PDF nor a picture."),
    "file_too_large": _("The file is larger than {megabytes} MB."),
    "file_encrypted": _("The PDF needs a password. Save a copy without one, and send that."),
    "file_damaged": _("The file is damaged."),
    "too_many_pages": _(
        "{pages} pages are more than the {limit} that can be read at once. Name the pages to read."
    ),
    "too_many_pixels": _("The picture has more than {megapixels} million pixels."),
    "no_such_page": _("There is no page {page:d}: the file has {pages:d}."),
}
PREFIX = "chart_"

register_wordings({PREFIX + code: text for code, text in WORDINGS.items()})
register_wordings({f"{PREFIX}of_{name}": text for name, text in QUANTITY_NAMES.items()})


def reason(code: str, **params: Any) -> Notice:
    return Notice(code=PREFIX + code, params=params)


def reason_for(finding: Finding) -> Notice:
    if finding.code not in WORDINGS:
        return reason("other_doubt")
    params: dict[str, Any] = dict(finding.params)
    if params.get("quantity") in QUANTITY_NAMES:
        params["quantity"] = Term(code=f"{PREFIX}of_{params['quantity']}")
    for name in params.keys() & {"unit", "other_unit"}:
        params[name] = unit_symbol(params[name])
    return reason(finding.code, **params)


def code_of(notice: Notice) -> str:
    return notice.code.removeprefix(PREFIX)


def option_for(notice: Notice) -> str | None:
    """The import's option that would settle it."""
    quantity = notice.params.get("quantity")
    if code_of(notice) == "unit_guessed" and isinstance(quantity, Term):
        return UNIT_OPTIONS.get(quantity.code.rpartition("_")[2])
    return _OPTIONS.get(code_of(notice))


UNIT_OPTIONS = {"flow": "flow_unit", "head": "head_unit", "power": "power_unit"}
_OPTIONS = {
    "speed_missing": "speed_rpm",
    "family_missing": "family",
    "too_many_pages": "pages",
    "no_such_page": "pages",
    "out_of_time": "pages",
}
