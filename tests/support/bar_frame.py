"""A small RC frame drawn point by point, in which each way of holding a bar can be spoilt.

Two columns stand on footings and carry a girder G along x. A cantilever K hangs from the girder, along y. The columns'
bars are lapped half-way up the first storey, where the lower ones are cranked in.
"""

import math
from typing import NamedTuple

import numpy as np

from support.sketch import D13, D16, D19, D25, D32, Sketch, block, closed_hoop, every

FLOOR, ROOF, SPAN, TIP = 4500, 8000, 7000, 1800


class Size(NamedTuple):
    column: float
    width: float  # of the girder
    depth: float
    bar: float


SIZES = {"small": Size(500, 350, 500, D19), "usual": Size(800, 500, 700, D25), "large": Size(1200, 700, 1000, D32)}


class Frame(Sketch):
    """Lengths that are not given are sound."""

    def __init__(self, size="usual", **changes):
        super().__init__((0, FLOOR, ROOF))
        self.size, self.changes, self.boxes = SIZES[size], changes, []
        for x in (0, SPAN):
            self._column(x)
        self._girder()
        self._cantilever()

    def cast(self, name, category, low, high):
        self.boxes.append((low, high))
        return self.solid(name, category, "fc350", block(low, high))

    def _column(self, x):
        half, d_b, given = self.size.column / 2, self.size.bar, self.changes.get
        self.cast(f"C{x}", "column", (x - half, -half, 0), (x + half, half, ROOF))
        if given("footing", True):
            self.cast(f"F{x}", "footing", (x - 1500, -1500, -1400), (x + 1500, 1500, 0))
        at, lap, start = half - 55 - d_b / 2, given("lap", 50 * d_b), 1200
        foot, shift = -given("starter", 40 * d_b), given("shift", 1.02 * d_b)
        rise = shift * given("crank", 8)
        bend = min(start, start + lap) - 50
        for i, j in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
            outer, inner = (x + i * at, j * at), (x + i * (at - shift), j * at)
            crank = [(*outer, bend - rise), (*inner, bend)] if shift else []
            self.bar([(*outer, foot), *crank, (*inner, start + lap)], d_b)
            self.bar([(*outer, start), (*outer, ROOF - 40)], d_b)
        hoop = [(x + u, v) for u, v in closed_hoop(half - 48, half - 48)]
        self.ties(hoop, every(given("pitch", 100), 50, ROOF - 50), D13)

    def _girder(self):
        (column, width, depth, d_b), given = self.size, self.changes.get
        self.cast("G", "beam", (column / 2, -width / 2, FLOOR - depth), (SPAN - column / 2, width / 2, FLOOR))
        first, last = column / 2 - given("reach", column - 90), SPAN + column / 2 - 90
        for y in (-1, 1):
            for z, turn in ((FLOOR - 70, -1), (FLOOR - depth + 70, 1)):
                across = y * (given("spread", width / 2 - 70) - (turn > 0) * 1.5 * d_b)
                tail = z + turn * 12.5 * d_b
                hook = [(first, across, tail)] * given("hooked", True)
                self.bar([*hook, (first, across, z), (last, across, z), (last, across, tail)], d_b)
        for x in every(100, column / 2 + 50, SPAN - column / 2 - 50):
            self.bar([(x, u, FLOOR - depth / 2 + v) for u, v in closed_hoop(width / 2 - 48, depth / 2 - 48)], D13)

    def _cantilever(self):
        face, x, given = self.size.width / 2, SPAN / 2, self.changes.get
        self.cast("K", "beam", (x - 150, face, FLOOR - 450), (x + 150, TIP, FLOOR))
        root, top = face - given("root", 2 * face - 65), FLOOR - 100
        for u in (x - 85, x + 85):
            hook = [(u, root, top - 12.5 * D16)] * given("root_hooked", True)
            self.bar([*hook, (u, root, top), (u, TIP - 50, top)], D16)
            self.bar([(u, face - 200, FLOOR - 385), (u, TIP - 50, FLOOR - 385)], D16)
        for y in every(150, face + 50, TIP - 60):
            self.bar([(x + u, y, FLOOR - 242 + v) for u, v in closed_hoop(102, 160)], D13)

    def on_bars(self, name, points, width, length, axis):
        """A head or a coupler, centred on each point."""
        half = np.where(np.arange(3) == axis, length, width) / 2
        for n, point in enumerate(points):
            self.solid(f"{name} {n}", "accessory", "S45C", block(point - half, point + half))
        return self

    def worst(self, rule, settings=None, **options):
        results = self.check(settings, select=rule, **options).results
        order = ("pass", "unchecked", "warn", "fail")
        return max(results, key=lambda result: (order.index(result.status), result.ratio or 0), default=None)


def headed(width=60.0, **changes):
    """The girder's bars end at the first column in square heads, 20 mm thick."""
    frame = Frame(hooked=False, **changes)
    tips = [
        points[0] - (10, 0, 0) for _, points, d_b in frame.bars if d_b == frame.size.bar and np.ptp(points[:, 0]) > 5000
    ]
    return frame.on_bars("T-head", tips, width, 20, 0)


def secondary(embedment=200, stirrup=None):
    """A beam S from the girder to a wall, 4 m away on the other side."""
    frame, x = Frame(), 2000
    face = -frame.size.width / 2
    frame.cast("W", "wall", (0, face - 4300, 0), (4000, face - 4000, FLOOR))
    frame.cast("S", "beam", (x - 150, face - 4000, FLOOR - 500), (x + 150, face, FLOOR))
    for u in (x - 85, x + 85):
        for z, reach in ((FLOOR - 100, 200), (FLOOR - 435, embedment)):
            frame.bar([(u, face - 4200, z), (u, face + reach, z)], D19)
    for y in every(150, face - 3950, face - 50):
        frame.bar([(x + u, y, FLOOR - 267 + v) for u, v in stirrup or closed_hoop(102, 185)], D13)
    return frame


def wide(pitch=None):
    """A girder of 1100 that passes a column of 800, with stirrups at this pitch through it."""
    sketch = Sketch().solid("C", "column", "fc350", block((-400, -400, 0), (400, 400, 8000)))
    sketch.solid("G", "beam", "fc350", block((-5000, -550, 3300), (5000, 550, 4000)))
    for y in (-480, -150, 150, 480):
        for z in (3370, 3930):
            sketch.bar([(-4950, y, z), (4950, y, z)], D25)
    for x in [*every(100, 450, 4900), *every(100, -4850, -450), *(every(pitch, -400 + pitch, 399) if pitch else ())]:
        sketch.bar([(x, u, 3650 + v) for u, v in closed_hoop(500, 300)], D13)
    return sketch


def curved_hook(inside):
    """One more top bar in the girder, whose hook is bent round this diameter."""
    frame, radius = Frame(), (inside + D25) / 2
    x, z = -310 + radius, FLOOR - 70 - radius
    arc = [(x - radius * math.cos(turn), 0, z + radius * math.sin(turn)) for turn in np.radians(np.arange(0, 91, 15))]
    return frame.bar([(-310, 0, z - 320), *arc, (SPAN + 310, 0, FLOOR - 70), (SPAN + 310, 0, FLOOR - 400)], D25)


def bundled(*stops):
    """More bars against one top bar of the girder, from the first column to these places."""
    frame = Frame()
    for stop, (y, z) in zip(stops, ((180 - D25, 0), (180, -D25), (180 - D25, -D25), (180 - 2 * D25, 0))):
        frame.bar([(-310, y, FLOOR - 400 + z), (-310, y, FLOOR - 70 + z), (stop, y, FLOOR - 70 + z)], D25)
    return frame
