"""No other arrangement of a small section meets a limit that ours breaks. The limits are worked out here afresh."""

import os
import random
from itertools import combinations, product

import numpy as np
import pytest

from panelzone.detailing.beams.sections import plan_sections
from panelzone.detailing.designs import BeamDesign
from panelzone.detailing.hosts import Footprint, Span, Support
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.given.schedule import BeamZone, Hoops
from support.scheduled import D13, D22, D25, D32, layers

TRIALS = 15 * int(os.environ.get("PANELZONE_TRIALS", "1"))
COVER = 40


def section(width, depth, size, sets, top, bottom):
    """`top` and `bottom` are the counts at the ends and in the middle."""
    end, middle = (
        BeamZone(layers(t, size=size), layers(b, size=size), Hoops(D13, 100, sets)) for t, b in zip(top, bottom)
    )
    column = Support(-1200, 0, Footprint((1200, 1200), False, (0, -600), ((1, 0), (0, 1))))
    box = (-width / 2, -depth / 2, width / 2, depth / 2)
    span = Span(CoordinateSystem(np.zeros(3), np.eye(3)), 0, 6000, (column, None), box)
    return plan_sections({span: BeamDesign((end, middle, end), COVER)}, {})[span]


def gaps(places):
    return [b - a for a, b in zip(places, places[1:])]


def row_faults(row, lines, size):
    held = [n in (0, len(row) - 1) or any(abs(x - line) < 8 for line in lines) for n, x in enumerate(row)]
    faults = {
        "RC 25.2.1": min(gaps(row)) - size < max(size, 80 / 3) - 1e-6,
        "RC 24.3.2": max(gaps(row)) > 380 - 2.5 * (COVER + D13),
        "RC 18.3.4.2": max(gaps([x for x, is_held in zip(row, held) if is_held])) > 350
        or any(
            not held[n] and (not held[n - 1] or max(gaps(row[n - 1 : n + 2])) - size > 150)
            for n in range(1, len(row) - 1)
        ),
    }
    return frozenset(name for name, is_broken in faults.items() if is_broken)


def leg_faults(legs, width, d):
    outer = width / 2 - COVER - D13 / 2
    widest = max(gaps([-outer, *legs, outer]))
    return frozenset(name for name, most in (("legs", min(d, 600)), ("close legs", min(d / 2, 300))) if widest > most)


def every_outcome(width, d, size, sets, top, bottom):
    """The sets of limits that are broken, over all arrangements on a grid in which zones keep each other's bars."""
    edge = width / 2 - COVER - D13 - size / 2
    grid = np.linspace(-edge, edge, 13)[1:-1].tolist()
    rows = {
        n: [some for some in combinations(grid, n - 2) if min(gaps([-edge, *some, edge])) >= 2 * size]
        for n in {max(top), max(bottom)}
    }
    outcomes = set()
    for lines in combinations(grid, 2 * sets - 2):
        if lines and lines[1] - lines[0] < 2 * size:
            continue
        legs = [x + side * (size + D13) / 2 for x, side in zip(lines, (-1, 1))]
        faces = [
            {
                row_faults([-edge, *full, edge], lines, size) | row_faults([-edge, *few, edge], lines, size)
                for full in rows[max(counts)]
                for few in combinations(full, min(counts) - 2)
            }
            for counts in (top, bottom)
        ]
        outcomes |= {leg_faults(legs, width, d) | upper | lower for upper, lower in product(*faces)}
    return outcomes


@pytest.mark.parametrize("seed", range(TRIALS))
def test_no_other_arrangement_breaks_fewer_limits(seed):
    rng = random.Random(seed)
    width, depth, size = rng.randrange(300, 750, 50), rng.choice((500, 650, 850)), rng.choice((D22, D25, D32))
    sets, most = rng.choice((1, 2, 2)), min(5, int((width - 80) // (size + 33)))
    top, bottom = ([rng.randint(sets + 1, most) for _ in "em"] for _ in "tb")
    ours, d = section(width, depth, size, sets, top, bottom), depth - COVER - D13 - size / 2
    broken = set()
    for zone in (0, 1):
        broken |= leg_faults(sorted(leg for pair in ours.inner[zone] for leg in pair), width, d)
        for side in (1, -1):
            row = sorted(slot.x for slot in ours.slots if slot.side == side and slot.sizes[zone])
            assert len(row) == (top if side > 0 else bottom)[zone]
            broken |= row_faults(row, ours.lines[zone], size)
    better = (
        [set(other) for other in every_outcome(width, d, size, sets, top, bottom) if other < broken] if broken else []
    )
    assert better == [], (width, depth, size, sets, top, bottom, broken)


def test_both_faces_bars_sit_in_the_inner_stirrups_corners():
    ours = section(600, 850, D25, 2, (6, 4), (5, 5))
    for zone, side in product((0, 1), (1, -1)):
        row = [slot.x for slot in ours.slots if slot.side == side and slot.sizes[zone]]
        ((left, right),) = ours.inner[zone]
        assert all(any(abs(x - bar) < 0.01 for bar in row) for x in (left + (D25 + D13) / 2, right - (D25 + D13) / 2))
        assert max(gaps([-253.65, left, right, 253.65])) <= 300
