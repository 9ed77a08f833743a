"""Worse ties never give a better result, and a spoilt tie that a brute-force reference rejects never passes.

Each sweep is tried on one frame. PANELZONE_TRIALS above 1 tries it on all nine, and spoils more ties.
"""

import math
import os
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import panelzone
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, build_grid
from support.beam_sketch import BeamSketch
from support.sketch import D13, FACTORED, Sketch, axial, bars_from, closed_hoop, crosstie, every, rectangle

TRIALS = int(os.environ.get("PANELZONE_TRIALS", "1"))
RULES = [
    *("hoop-size", "hoop-pitch", "hoop-pitch-seismic", "hoop-confinement", "hoop-hooks", "hoop-ratio", "joint-hoops"),
    *("beam-hinge-hoops", "bar-support", "bar-cover", "cover-ties"),
]
SIZES = {
    "small": (500, 300, 500),
    "usual": (800, 450, 700),
    "large": (1300, 700, 1100),
}  # column, beam's width and depth
STEEL = {"small": "H200x200x10x16", "usual": "H500x300x16x28", "large": "H900x400x25x50"}
FRAMES = [(kind, size) for kind in ("rc", "src", "rcs") for size in SIZES]
QUICK = [
    ("rc", "small"),
    ("src", "small"),
    ("rcs", "small"),
    ("rc", "usual"),
    ("src", "large"),
    ("rcs", "usual"),
    ("rc", "small"),
]


@cache
def frame(kind, size):
    side, width, depth = SIZES[size]
    between = side // 200
    cage = ColumnCage(bars_per_corner=1, intermediate_bars=between, auxiliary_bars=0, hoop="D16", middle_pitch=100)
    if kind == "src":
        cage = ColumnCage(
            hoop="D19" if size == "large" else "D16",
            end_pitch=75,
            joint_pitch=75,
            corner_spacing=90 + 40 * (size == "large"),
        )
    count = width // 140 + 1
    bars = BeamCage(top_bars=count, bottom_bars=count, pitch=100, crossties=kind == "rc", anchorage="hooked")
    beam = Beam(steel=None if kind == "rc" else f"H{depth - 260}x120x9x14", width=width, depth=depth, cage=bars)
    return build_grid(
        x_bays=(side + 5 * depth,),
        y_bays=(),
        storey_heights=(depth + 2400,),
        column=Column(
            width=side, depth=side, steel=STEEL[size] if kind == "src" else None, cage=cage, concrete="fc280"
        ),
        beam=Beam(steel=f"H{depth}x150x10x16") if kind == "rcs" else beam,
    )


def spoilt(scene, role, which, change, step):
    """`change` is given each tie's points in its member's axes, from the middle of its section, and its diameter."""
    bars, found = scene.bars, []
    names = {"column": "C1-A", "beam": "BX1-A"}
    member = next(solid for solid in scene.solids if solid.element.name == names[role])
    order, centre = ([0, 1, 2] if role == "column" else [1, 2, 0]), member.bounds.mean(axis=0)
    length = np.ptp(member.bounds, axis=0)[order[2]]
    for n in range(len(bars)):
        element, points, diameter = bars.element_of(n), bars.shapes[bars.shape[n]] + bars.origin[n], bars.diameter[n]
        own = (points - centre)[:, order]
        is_tie = element.name.startswith(names[role]) and np.ptp(own[:, 2]) < 3 * diameter
        if is_tie and which(own, own[:, 2].mean() / length):
            own, diameter = change(own, diameter, step)
            points = own[:, np.argsort(order)] + centre
        if diameter:
            found.append((element, points, diameter))
    return replace(scene, bars=bars_from(found))


def is_hoop(points):
    """Crossties are narrow, or off the centre."""
    low, high = points[:, :2].min(axis=0), points[:, :2].max(axis=0)
    return (high - low).min() > 180 and abs(low + high).max() < 5


def turned(axes):
    def change(points, diameter, degrees):
        cos, sin, middle = math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), points.mean(axis=0)
        middle[:2], points = 0, points.copy()
        points[:, axes] = (points - middle)[:, axes] @ [[cos, sin], [-sin, cos]] + middle[axes]
        return points, diameter

    return change


def rehooked(points, diameter, angle=135, tail=120):
    x, y = points[:, :2].max(axis=0)
    return np.array([(*point, points[:, 2].mean()) for point in closed_hoop(x, y, angle, tail)]), diameter


def thinned_out(points, diameter, kept):
    return points, diameter * (points[:, 2].mean() // 100 % kept < 1)


HOOPS = {"all": lambda points, _: is_hoop(points), "some": lambda points, at: is_hoop(points) and -0.3 < at < 0}
SWEEPS = {
    "pitch": (lambda points, _: True, thinned_out, (2, 3, 5, 12)),
    "size": (HOOPS["all"], lambda points, _, diameter: (points, diameter), (12.7, 9.53, 6, 3)),
    "tie offset": (
        lambda points, _: not is_hoop(points),
        lambda points, diameter, by: (points + np.array([by, by, 0]), diameter),
        (10, 30, 70, 100),
    ),
    "hook angle": (HOOPS["all"], lambda points, d, angle: rehooked(points, d, angle=angle), (135, 110, 90, 45, 20, 0)),
    "hook tail": (HOOPS["all"], lambda points, d, tail: rehooked(points, d, tail=tail), (120, 60, 20, 5, 0)),
}
for extent, which in HOOPS.items():
    SWEEPS |= {
        f"{extent} narrower": (which, lambda points, d, to: (points * (to, 1, 1), d), (0.97, 0.8, 0.4, 0.2)),
        f"{extent} shallower": (which, lambda points, d, to: (points * (1, to, 1), d), (0.97, 0.8, 0.4, 0.15)),
        f"{extent} wider": (
            which,
            lambda points, d, by: (points + np.sign(points) * (by, 0, 0), d),
            (5, 60, 110, 200),
        ),
        f"{extent} moved": (which, lambda points, d, by: (points + np.array([by, 0, 0]), d), (5, 40, 110, 240)),
        f"{extent} turned": (which, turned([0, 1]), (2, 7, 15, 45)),
    }
SWEEPS["some tilted"] = (HOOPS["some"], turned([0, 2]), (5, 20, 35, 50, 75))


def sweeps():
    for number, name in enumerate(SWEEPS):
        for kind, size in FRAMES if TRIALS > 1 else [QUICK[number % len(QUICK)]]:
            roles = ["column", "beam"] if kind == "rc" or (kind == "src" and name != "tie offset") else ["column"]
            yield from (
                (name, kind, size, role) for role in (roles if TRIALS > 1 else roles[-1 - number % len(roles) :][:1])
            )


def failures(scene):
    return [(result.rule, result.message) for result in panelzone.check(scene, select=RULES).failures]


@pytest.mark.parametrize(("kind", "size"), FRAMES if TRIALS > 1 else dict.fromkeys(QUICK))
def test_the_frames_have_no_failure_before_they_are_spoilt(kind, size):
    assert failures(frame(kind, size)) == []


@pytest.mark.parametrize(("name", "kind", "size", "role"), list(sweeps()))
def test_once_ties_fail_worse_ones_fail_too(name, kind, size, role):
    which, change, steps = SWEEPS[name]
    failed = [bool(failures(spoilt(frame(kind, size), role, which, change, step))) for step in steps]
    assert failed == sorted(failed), steps
    # Crossties that a member can do without may go anywhere.
    assert failed[-1] or name == "tie offset"


def surrounds(plan, point):
    """Whether a walk along the tie goes once round the point."""
    x, y = (np.concatenate([np.linspace(a, b, 400) for a, b in zip(plan, plan[1:])]) - point).T
    return abs(np.diff(np.unwrap(np.arctan2(y, x))).sum()) > math.pi


def is_rejected(hoop, tie, bars, tied, half):
    """The layers are as far apart as they may be, and every crosstie is needed."""
    if hoop is None or tie is None or (abs(np.concatenate([hoop, tie])) > np.subtract(half, 40 + D13 / 2 - 0.5)).any():
        return True
    is_hooked = all(min(math.dist(bar, end) for end in tie[1:3]) < 80 for bar in tied)
    return not (is_hooked and all(surrounds(hoop[1:-1], bar) for bar in bars))


def spoil(plan, rng):
    way, amount = rng.choice(["move", "turn", "shrink", "delete"]), rng.random() ** 3
    if way == "move":
        heading = rng.uniform(0, 2 * math.pi)
        return plan + 400 * amount * np.array([math.cos(heading), math.sin(heading)])
    if way == "turn":
        cos, sin = math.cos(amount * math.pi / 2), math.sin(amount * math.pi / 2)
        return plan @ [[cos, sin], [-sin, cos]]
    return plan * rng.choice([(1 - 0.9 * amount, 1), (1, 1 - 0.9 * amount)]) if way == "shrink" else None


@pytest.mark.parametrize("role", ["column", "beam"])
def test_one_spoilt_tie_that_the_reference_rejects_never_passes(role):
    rng, tied, rejected = random.Random(role), [(0, -160), (0, 160)], 0
    bars = [(x, y) for x in (-200, 0, 200) for y in (-160, 160)]
    plans = [np.array(closed_hoop(220, 180)), np.array(crosstie(*tied))]
    places = every(90, 45, 2970)

    def failing(changed, at):
        if role == "column":
            sketch = Sketch().concrete(rectangle(540, 460), 2970, grade="fc210").uprights(bars, top=2970)
        else:
            sketch = BeamSketch(width=540, depth=460, span=2970).run(bars)
        for z in places:
            for number, plan in enumerate(changed if z == at else plans):
                if plan is not None and role == "column":
                    sketch.ties(plan.tolist(), [z + number * D13])
                elif plan is not None:
                    sketch.stirrups([z + number * D13], plan.tolist())
        results = sketch.check(FACTORED, select=RULES, forces=axial(100) if role == "column" else None).results
        return [one.message for one in results if one.status == "fail"]

    assert failing(plans, None) == []
    for _ in range(16 * TRIALS):
        changed, number = list(plans), rng.randrange(2)
        changed[number] = spoil(plans[number], rng)
        if is_rejected(*changed, bars, tied, (270, 230)):
            rejected += 1
            assert failing(changed, rng.choice(places[1:4] + places[-4:-1])), changed
    assert rejected > 6
