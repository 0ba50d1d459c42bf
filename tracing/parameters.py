"""The tolerances and weights by which a page is interpreted.

A length is in heights of the text concerned, or a share of the plot, so that no result depends on
the paper's size. A cost is evidence against a reading, and roughly the logarithm of the odds: of
two readings that differ by 2, the cheaper is about seven times as likely. Evidence for is negative.
"""

# How much cheaper than the next a reading must be, to be imported with no question
SURE_LABEL = 0.7
SURE_QUANTITY = 1.0
SURE_UNIT = 2.0

# Bounds on the work for one chart
MOST_LINES = 90
MOST_TEXTS = 400

# Plots
SMALLEST_PLOT = 12  # Text heights across.
SCALES_AGREE = 0.035  # Makers round 1 m of water to 10 kPa, and take hp for cv.
TITLE_REACH = 9.0
RIVAL_SCALE = 0.5
OFF_THE_GRID = 1.0
UNUSUAL_UNIT = 0.7
BOOKLET_UNIT = 2.2  # Against any unit but the one that the file's other charts have.

# Lines
SHORTEST_LINE = 0.06  # Of the plot's width.
CURVE = -3.0  # For explaining a line at all.
ODD, UNLIKELY = 1.5, 4.0  # For each trait of a shape that its quantity seldom has, or hardly ever.
NAMED_LINE = -2.5  # `P2` or `NPSH` is written by it.
HEADS_CROSS = 2.0
OTHER_PEN = 1.5
EMPTY_PLOT = 2.0

# Labels
LABEL_REACH = 6.0
PER_HEIGHT, PER_HEIGHT_SQUARED = 0.7, 0.06  # The square keeps stacked labels in their order.
UNLABELLED = 1.5  # A head curve with no label, among others that have one.
REPEATED_LABEL = -0.7  # It is printed in another panel too.
LONE_FORM = 1.5  # It is not written as the other labels are.
OTHER_SIDE = 1.2  # It is under its curve, and the other labels over theirs.
PARTIAL_LABEL = 0.7  # `300` for `XY 300`.
LEGIBLE = 0.85  # OCR's confidence under which a label that is printed only once is asked about.
# Against each kind of text being a head curve's label, and not a contour's or a remark.
KINDS = {
    "diameter": 0.0,
    "stages": 0.0,
    "model": 0.3,
    "speed": 0.5,
    "key": 1.0,
    "setting": 1.5,
    "number": 1.5,
    "count": 2.0,
    "motor": 2.8,
}

# Physics
IN_PROPORTION, OUT_OF_PROPORTION = -1.0, 3.0  # Two neighbours' heads, against D², n² or stages.
OUT_OF_ORDER = 3.0
SAME_END, SAME_START = -2.5, -1.0  # Curves of one pump cover the same flows.
SAME_FLOW = 0.006  # Of the plot's width.
OTHER_RANK = 1.5  # More head takes more power, and stacked labels keep their lines' order.
OTHER_FLOWS = 4.0  # A chart's panels cover much the same flows.
SAME_PEN = -3.0
FEWER_LINES = 2.5  # Against a line being one pump's, where most pumps have none.
NO_OWNER = 1.0
POWER_FITS, POWER_MISFITS = -1.0, 4.0  # Against ρgQH/η.
POWER_SPREAD = 0.06
PLAUSIBLE_EFFICIENCY = (0.12, 0.93)
MOTOR_LOSSES = (1.03, 1.45)
SAME_FIGURE = 0.02  # Two readings that differ by less are not worth a question.
# A stage's head at low flow, as a share of u²/2g at the impeller's tip.
STAGE_HEAD = (0.75, 1.4)
USUAL_STAGE_HEAD = 1.08

# Contours
FIGURE_REACH = 3.0
MARK_REACH = 2.2
EFFICIENCIES = (10, 95)
