"""Every code that reading gives, with its meaning. Braces name a finding's params."""

from hydraulics.findings import Finding

# On a curve or a table, which a person must then look at before it is imported.
DOUBTS = {
    "axis_unsure": "The numbers of the {quantity} axis do not sit evenly on its ticks or grid.",
    "unit_guessed": "The unit of the {quantity} axis was not read; {unit} is a guess.",
    "scales_disagree": "The {quantity} scales in {unit} and {other_unit} do not agree.",
    "quantity_unsure": "It is not clear which axis this curve belongs to.",
    "no_label": "No label was found for this curve.",
    "label_unsure": "The label {label} may be misread, or may belong to another curve.",
    "several_pumps": "The label {label} seems to be of several pumps working together.",
    "line_unsure": "The line was hard to follow, and may have strayed or stopped short.",
    "range_chart": "This is the top edge of a range, and may be its pump's curve.",
    "stages_unsure": "The page does not state the stages. The tip speed suggests {stages}.",
    "odd_shape": "The curve does not have the usual shape or size of its kind.",
    "out_of_order": "The heads do not follow the curves' diameters, stages or speeds.",
    "power_disagrees": "Power differs by {percent} % from what head and efficiency give.",
    "table_unsure": "The table was read from a picture, so a figure may be misread.",
    "table_disagrees": "The table and the chart differ by {percent} % for {label}.",
}

# On a page.
NOTES = {
    "no_chart": "No chart of head against flow was found.",
    "no_curves": "A chart's axes were found, but no pump curve on it.",
    "coverage_chart": "The chart shows the ranges of several pumps, not their curves.",
    "unused_scale": "The scale in {text} gave no curve.",
    "unused_label": "No head curve was found for the label {text}.",
    "unused_line": "Long lines in a plot that were not understood: {count}.",
    "unused_figure": "The efficiency figures {text} were not placed on a curve.",
    "unused_row": "The table's rows for {text} could not be read.",
    "needs_ocr": "The page needs text recognition: run “python run.py --install ocr”.",
    "too_many_paths": "The page has more than {limit} drawn pieces.",
    "page_too_slow": "The page took more than {seconds} seconds to read.",
    "page_too_large": "The page took more than {megabytes} MB of memory to read.",
    "page_damaged": "The page could not be read.",
}

# Why a part of a plot is in `Page.unused`. Those that may be a loss are the page's notes too.
UNUSED = {
    "unused_scale": "No line was taken for this scale's quantity.",
    "unused_label": "It reads like the other labels, but no head curve was found for it.",
    "unused_figure": "It reads like an efficiency, but no contour or curve was found for it.",
    "unused_line": "It could be a curve, but the page is explained better without it.",
    "no_curve_shape": "It has the shape of no curve of this plot.",
}

# On a whole file.
REFUSALS = {
    "not_a_chart_file": "The file is neither a PDF nor a picture.",
    "file_too_large": "The file is larger than {megabytes} MB.",
    "file_encrypted": "The PDF needs a password.",
    "file_damaged": "The file is damaged.",
    "too_many_pages": "{pages} pages are more than the {limit} that can be read at once.",
    "too_many_pixels": "The picture has more than {megapixels} million pixels.",
    "no_such_page": "There is no page {page}: the file has {pages}.",
}


class Refused(ValueError):
    """The file cannot be read at all."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        return REFUSALS[self.finding.code].format(**self.finding.params)


def add_doubt(doubts: list[Finding], code: str, **params: float | str) -> None:
    """One of each kind is enough to say."""
    if all(doubt.code != code for doubt in doubts):
        doubts.append(Finding(code, params))
