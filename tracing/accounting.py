"""Each scale, long line and label of a chart is used, or else listed with the reason."""

from collections import defaultdict

from tracing import parameters as p
from tracing.candidates.chart import Candidates
from tracing.candidates.contours import Efficiencies
from tracing.candidates.lines import share_inside, width_of
from tracing.doubts import NOTES, add_doubt
from tracing.evidence import Reading
from tracing.extract.marks import Stroke, holds, resampled
from tracing.results import Box, Page, Point, Unused

# Of the head plot's width.
_LONG = 0.2
_MOST_LISTED = 60


def account_for(found: Candidates, reading: Reading, efficiencies: Efficiencies) -> list[Unused]:
    main, naming = found.plots[0], reading.naming
    unused = [
        Unused("unused_scale", _around(plot.scales[0].box), plot.panel.y.unit)
        for plot in found.plots[1:]
        if not reading.lines[plot] and plot.scales[0].snapped and reading.heads
    ]
    taken = {text for name in naming.names.values() for text in name.texts}
    alike = [name for series in found.series for name in series if name.kind == naming.kind]
    for name in alike if len(naming.heads) > 1 else ():
        shown = [text for text in name.texts if holds(main.box, text.x, text.y)]
        is_mention = any(
            set(name.texts) & {t for t, _ in found.mentions(n, main)} for n in naming.names.values()
        )
        if shown and taken.isdisjoint(name.texts) and name.cost < p.LONE_FORM and not is_mention:
            unused.append(Unused("unused_label", _around(shown[0].box), name.label.text))
    unused += [Unused("unused_figure", _around(t.box), t.text) for t in efficiencies.unplaced]
    for line in (*found.homes, *found.loose):
        is_long = width_of(line) > _LONG * (main.box[2] - main.box[0])
        is_inside = any(share_inside(line, plot.box) > 0.8 for plot in found.plots)
        is_used = reading.choices.get(line) or any(
            holds(contour.box, *line.box[:2], 3) and holds(contour.box, *line.box[2:], 3)
            for contour in efficiencies.lines
        )
        if is_long and is_inside and not is_used:
            is_likely = min(found.homes.get(line, {None: 0}).values()) < 0
            unused.append(Unused("unused_line" if is_likely else "no_curve_shape", _along(line)))
    return unused[:_MOST_LISTED]


def note_unused(page: Page) -> None:
    texts = defaultdict(list)
    for each in page.unused:
        texts[each.reason].append(each.text)
    for reason, listed in texts.items():
        if reason in NOTES:
            text = ", ".join(dict.fromkeys(listed))[:200]
            add_doubt(page.notes, reason, **{"text": text} if text else {"count": len(listed)})


def _around(box: Box) -> list[Point]:
    left, top, right, bottom = (round(float(side), 1) for side in box)
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def _along(line: Stroke) -> list[Point]:
    return [(x, y) for x, y in resampled(line.points, line.length / 39.5).round(2).tolist()]
