"""Follow a picture's lines from crest to crest, then join them across labels and tangles."""

import math
from dataclasses import replace

import numpy as np
from PIL import Image
from scipy.interpolate import make_smoothing_spline

from hydraulics.arrays import Floats
from tracing.extract.marks import Stroke, Text
from tracing.extract.ridges import Crests, find_crests
from tracing.results import Box

_WIDEST = 1100
_SEED = 7
_MOST_TRACKS = 500
# Along the line: the most paper that a gap may cross, and the most of anything.
_BLANK, _GAP = 22, 45
# How fast a line's bend may change, and how well a crest is placed, as variances.
_WANDER, _NOISE = 2e-9, 0.5


def lines_in(colours: np.ndarray, box: Box, texts: list[Text], scale: float = 1) -> list[Stroke]:
    left, top = max(int(box[0]) + 2, 0), max(int(box[1]) + 2, 0)
    part = colours[top : int(box[3]) - 1, left : int(box[2]) - 1]
    if min(part.shape[:2]) < 20:
        return []
    # Large plots have thick lines, and are brought down to the size that the filters suit.
    scale = min(scale, _WIDEST / part.shape[1])
    if scale < 1:
        size = round(part.shape[1] * scale), round(part.shape[0] * scale)
        whole = (0, 0, min(size[0] / scale, part.shape[1]), min(size[1] / scale, part.shape[0]))
        part = np.asarray(Image.fromarray(part).resize(size, Image.Resampling.BILINEAR, whole))
    crests = find_crests(part, [text.moved(-left, -top, scale) for text in texts])
    tracks = _joined(_Follower(crests).tracks(), crests)
    strokes = [_stroke(track, crests) for track in tracks if np.ptp(crests.x[track]) > 18]
    for stroke in strokes:
        stroke.points = (stroke.points + 0.5) / scale + (left, top)
    return strokes


def steep_lines_in(colours: np.ndarray, box: Box, texts: list[Text]) -> list[Stroke]:
    """Those that run more down the picture than across it, found with its sides exchanged."""
    left, top, right, bottom = box
    mirrored = [replace(t, x=t.y, y=t.x, angle=math.pi / 2 - t.angle, words=[]) for t in texts]
    scale = min(1.0, _WIDEST / (right - left))
    lines = lines_in(colours.transpose(1, 0, 2), (top, left, bottom, right), mirrored, scale)
    return [replace(line, points=line.points[:, ::-1]) for line in lines]


def _hue_differs(one: Floats, other: Floats, least: float = 0.955) -> np.ndarray:
    one, other = one + 8, other + 8
    return one @ other < least * np.linalg.norm(one, axis=-1) * np.linalg.norm(other)


class _Follower:
    """A Kalman filter of height, slope and bend, started on each clear stretch in turn."""

    def __init__(self, crests: Crests) -> None:
        self.crests = crests
        self.height, self.width = crests.hidden.shape
        self.starts = np.searchsorted(crests.x, np.arange(self.width + 1)).tolist()
        self.wander = _WANDER * (1000 / max(self.width, 400)) ** 3
        self.taken = np.zeros(len(crests.x), bool)

    def tracks(self) -> list[np.ndarray]:
        tracks: list[np.ndarray] = []
        for seed in self._seeds():
            if self.taken[seed].mean() > 0.3 or len(tracks) >= _MOST_TRACKS:
                continue
            # Back from the far end, so that the filter meets the other side already sure.
            ahead = seed + self._onwards(seed, 1)
            track = np.array(self._onwards(ahead[::-1], -1)[::-1] + ahead)
            track = np.array([*track, *self._onwards(track.tolist(), 1)])
            self.taken[track] = True
            tracks.append(track)
        return tracks

    def _seeds(self) -> list[list[int]]:
        """Unbroken runs of crests that keep their heading, the longest and darkest first."""
        c = self.crests
        following = np.full(len(c.x), -1)
        for column in range(self.width - 1):
            here, there, end = self.starts[column : column + 3]
            if here < there < end:
                expected = c.y[here:there] + np.tan(np.nan_to_num(c.angle[here:there]))
                misses = np.abs(expected[:, None] - c.y[there:end])
                nearest = misses.argmin(1) + there
                fits = misses.min(1) * np.cos(c.angle[here:there]) < 0.6
                fits &= np.abs(c.angle[nearest] - c.angle[here:there]) < 0.07
                following[here:there] = np.where(fits & ~c.lettered[nearest], nearest, -1)
        runs = []
        for start in np.setdiff1d(np.flatnonzero(following >= 0), following).tolist():
            run = [start]
            while following[run[-1]] >= 0:
                run.append(int(following[run[-1]]))
            for at in range(0, len(run) - _SEED + 1, 40):
                part = run[at : at + 40]
                if np.ptp(c.angle[part]) < 0.6:
                    runs.append(part)
        return sorted(runs, key=lambda run: -c.strength[run].sum())

    def _onwards(self, known: list[int], way: int) -> list[int]:
        c = self.crests
        recent = known[-max(self.width // 12, 40) :]
        column = int(c.x[known[-1]])
        state, spread = _fitted((c.x[recent] - column) * way, c.y[recent])
        ink, strength = np.median(c.ink[recent], axis=0), float(np.median(c.strength[recent]))
        step = np.array([[1, 1, 0.5], [0, 1, 1], [0, 0, 1]])
        found: list[int] = []
        blank = gap = 0.0
        firm = streak = 0
        while 0 <= (column := column + way) < self.width and blank < _BLANK and gap < _GAP:
            state, spread = step @ state, step @ spread @ step.T
            stretch = math.hypot(1, state[1])
            spread[2, 2] += self.wander * stretch**8
            if not 0 <= state[0] < self.height - 1 or stretch > 6:
                break
            point = self._crest_by(column, state, spread, way, ink, strength)
            if point is None:
                gap += stretch
                blank += stretch * (not c.hidden[round(state[0]), column])
                streak = 0
                continue
            noise = _NOISE * stretch**2 * (5 if math.isnan(c.angle[point]) else 1)
            gain = spread[0] / (spread[0, 0] + noise)
            state = state + gain * (c.y[point] - state[0])
            spread = spread - np.outer(gain, spread[0])
            found.append(point)
            streak += 1
            # A stray point or two, or a stroke of a letter, is not the line going on.
            if streak * stretch >= (16 if c.lettered[point] else 4):
                firm, blank, gap = len(found), 0, 0
                strength += 0.03 * (c.strength[point] - strength)
        return found[:firm]

    def _crest_by(
        self, column: int, state: Floats, spread: Floats, way: int, ink: Floats, strength: float
    ) -> int | None:
        c = self.crests
        first, last = self.starts[column], self.starts[column + 1]
        stretch = math.hypot(1, state[1])
        gate = min(1.3 * stretch + 2 * math.sqrt(max(spread[0, 0], 0)), 3.5 * stretch)
        low, high = np.searchsorted(c.y[first:last], (state[0] - gate, state[0] + gate)) + first
        heading = math.atan(state[1] * way)
        for point in sorted(range(low, high), key=lambda point: abs(c.y[point] - state[0])):
            if math.isnan(c.angle[point]):
                is_in_line = abs(c.y[point] - state[0]) < 0.7 * gate and not c.lettered[point]
            else:
                is_in_line = abs(c.angle[point] - heading) < 0.25
            if (
                is_in_line
                and not self.taken[point]
                and 0.3 < c.strength[point] / strength < 2.5
                and not _hue_differs(c.ink[point], ink, 0.93)
            ):
                return point
        return None


def _fitted(along: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """Height, slope and bend at zero, and their covariance. A short run is taken as straight."""
    terms = np.column_stack([np.ones(len(along)), along, along**2 / 2])
    noise = _NOISE * (1 + (np.ptp(heights) / np.ptp(along)) ** 2)
    spread = np.linalg.inv(terms.T @ terms / noise + np.diag([0, 0, 1 / 0.002**2]))
    return spread @ terms.T @ heights / noise, spread


def _joined(tracks: list[np.ndarray], crests: Crests) -> list[np.ndarray]:
    """Tracks are one line if one smooth curve runs through both. The best fits are joined first."""
    pool = {index: track for index, track in enumerate(tracks) if len(track) >= 12}
    costs: dict[tuple[int, int], float] = {}
    fresh = list(pool)
    while True:
        for one in fresh:
            for other in pool:
                for pair in ((one, other), (other, one)):
                    if one != other and pair not in costs:
                        costs[pair] = _link_cost(pool[pair[0]], pool[pair[1]], crests)
        costs = {pair: cost for pair, cost in costs.items() if cost < 1}
        if not costs:
            return list(pool.values())
        left, right = min(costs, key=costs.__getitem__)
        later = pool.pop(right)
        pool[left] = np.concatenate([pool[left], later[crests.x[later] > crests.x[pool[left][-1]]]])
        costs = {pair: cost for pair, cost in costs.items() if not {left, right} & set(pair)}
        fresh = [left]


def _link_cost(left: np.ndarray, right: np.ndarray, c: Crests) -> float:
    """Under 1 if they may be joined."""
    if c.x[left[0]] <= c.x[right[0]] < c.x[left[-1]] - 9:
        # A thick line can be followed twice, once along each edge.
        shared = right[c.x[right] <= c.x[left[-1]]]
        apart = np.abs(np.interp(c.x[shared], c.x[left], c.y[left]) - c.y[shared])
        return float(apart.max() / 8 + apart.mean() / 6)
    gap = int(c.x[right[0]] - c.x[left[-1]])
    rise = abs(c.y[right[0]] - c.y[left[-1]])
    if not -10 < gap < 0.45 * c.hidden.shape[1] or rise > 3 * abs(gap) + 12:
        return math.inf
    if gap > 2 * (len(left) + len(right)) or min(len(left), len(right)) < gap / 8:
        return math.inf
    across = np.linspace(c.x[left[-1]], c.x[right[0]], 20).astype(int)
    down = np.linspace(c.y[left[-1]], c.y[right[0]], 20).astype(int)
    blank = math.hypot(gap, rise) * (1 - c.hidden[down, across].mean())
    if blank > 110:
        return math.inf
    reach = max(50, gap // 2)
    ends = left[-reach:], right[:reach]
    if _hue_differs(np.median(c.ink[ends[0]], axis=0), np.median(c.ink[ends[1]], axis=0)):
        return math.inf
    # A falling line does not level out: what follows is the edge of a box.
    falls = [(c.y[end[-1]] - c.y[end[0]]) / max(np.ptp(c.x[end]), 1) for end in ends]
    if falls[0] > 0.12 and abs(falls[1]) < 0.03 and len(ends[1]) > 25:
        return math.inf
    both = np.concatenate(ends)
    along = (c.x[both] - c.x[both].mean()) / 100
    fit = np.polyfit(along, c.y[both], 2)
    misses = (np.polyval(fit, along) - c.y[both]) / math.hypot(1, fit[1] / 100)
    miss = max(math.sqrt(np.mean(part**2)) for part in np.split(misses, [len(ends[0])]))
    weights = abs(math.log(np.median(c.strength[ends[0]]) / np.median(c.strength[ends[1]])))
    return miss / (1.0 + gap / 250) + blank / 250 + weights / 4 + abs(fit[0]) * gap / 20_000


def _stroke(track: np.ndarray, crests: Crests) -> Stroke:
    x, y = crests.x[track].astype(float), crests.y[track]
    across = np.linspace(x[0], x[-1], int(np.ptp(x) / 4) + 2)
    # The spline is fitted to a tenth as many means, which is much quicker.
    size = max(1, min(10, len(x) // 8))
    means = [np.add.reduceat(v, range(0, len(x), size)) for v in (x, y, np.ones(len(x)))]
    curve = make_smoothing_spline(means[0] / means[2], means[1] / means[2], lam=3000.0)
    line = np.column_stack([across, curve(across)])
    red, green, blue = (255 - np.median(crests.ink[track], axis=0)).astype(int).tolist()
    gaps = np.diff(x)
    return Stroke(
        line,
        float(np.median(crests.strength[track])) / 100,
        (red, green, blue),
        traced=True,
        bridged=float(gaps[gaps > 25].sum() / np.ptp(x)),
        kinked=_is_kinked(line),
    )


def _is_kinked(line: Floats) -> bool:
    """A line that went off along another no longer fits a smooth curve."""
    if len(line) < 12:
        return False
    smooth = np.polynomial.Polynomial.fit(line[:, 0], line[:, 1], 6)
    misses = (smooth(line[:, 0]) - line[:, 1]) / np.hypot(1, smooth.deriv()(line[:, 0]))
    return bool(np.abs(misses).max() > 2 + np.ptp(line[:, 0]) / 500)
