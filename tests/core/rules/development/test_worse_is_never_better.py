"""A fault that grows never heals, and no bar that a plain reference rejects passes."""

import os
import random

import numpy as np
import pytest

from support.bar_frame import FLOOR, SIZES, SPAN, Frame

TRIALS = int(os.environ.get("PANELZONE_TRIALS", "1"))
RULES = ["beam-bar-continuity", "beam-bar-embedment", "starter-bars", "lap-length", "bar-cranks", "bar-cover"]


def sweeps(size):
    """For each: what else is changed, the dimension, and its steps from sound to absurd."""
    column, width, _, d_b = size
    return {
        "hook in the column": ({}, "reach", [column - 90, 0.6 * column, 100, 20, -50]),
        "hook through the column": ({}, "reach", [column - 90, column - 30, column + 20, column + 120]),
        "hook in the girder": ({}, "root", [width - 65, 130, 60, 0, -120, -600]),
        "starter": ({}, "starter", [40 * d_b, 15 * d_b, 110, 20]),
        "lap": ({}, "lap", [50 * d_b, 15 * d_b, 9 * d_b, 20, 0, -20, -200, -700]),
        "gap": ({"shift": 0}, "lap", [-d_b, -5 * d_b, -15 * d_b, -900]),
        "crank": ({}, "crank", [8, 5, 2, 1, 0.3, 0]),
        "cover": ({}, "spread", [width / 2 - 70, width / 2 - 30, width / 2 - 5, width / 2 + 20]),
    }


@pytest.mark.parametrize("name", sweeps(SIZES["usual"]))
@pytest.mark.parametrize("size", SIZES)
def test_once_a_detail_fails_it_never_passes_again(size, name):
    others, dimension, steps = sweeps(SIZES[size])[name]
    steps = np.interp(np.arange(0, len(steps) - 0.99, 1 / TRIALS), range(len(steps)), steps).tolist()
    fails = [bool(Frame(size, **others, **{dimension: step}).check(select=RULES).failures) for step in steps]
    assert fails == sorted(fails) and not fails[0] and fails[-1], list(zip(steps, fails))


def points_along(line):
    """Every 10 mm or so."""
    legs = (np.linspace(a, b, int(np.linalg.norm(b - a) / 10) + 2) for a, b in zip(line, line[1:]))
    return np.concatenate(list(legs))


def is_rejected(frame):
    """By brute force, and only what is beyond doubt: its lengths are under any that the code allows."""
    boxes, half = np.array(frame.boxes), frame.size.column / 2
    bars = [(points_along(line), d_b) for _, line, d_b in frame.bars if d_b > 13]
    for points, d_b in bars:
        if not ((points[:, None] >= boxes[:, 0]) & (points[:, None] <= boxes[:, 1])).all(axis=2).any(axis=1).all():
            return "outside the concrete"
        (x0, y0, z0), (x1, _, z1) = points.min(axis=0), points.max(axis=0)
        along = int(np.ptp(points, axis=0).argmax())
        least = (9 if np.sort(np.ptp(points, axis=0))[1] > 10 * d_b else 22) * d_b  # with a hook, and without
        if along == 0 and any(0 < past < least for past in (half - x0, x1 - SPAN + half)):
            return "short in the column"
        if along == 1 and z1 > FLOOR - 200 and frame.size.width / 2 - y0 < least:
            return "short in the girder"
        if along == 2 and -least < z0 < -1:
            return "short in the footing"
        for z, sense in ((z0, 1), (z1, -1)) if along == 2 else ():
            tip = points[abs(points[:, 2] - z).argmin()]
            others = (one[np.hypot(*(one - tip)[:, :2].T) < 200, 2] for one, _ in bars if one is not points)
            beside = [one for one in others if len(one) and (sense * (one - z)).min() < 0]
            if 100 < z < FLOOR - 1100 and not beside:
                return "spliced to nothing"
            if 100 < z < FLOOR - 1100 and not any((sense * (one - z)).max() > 25 * d_b for one in beside):
                return "short of its lap"
    return ""


def spoil(frame, rng):
    number = rng.choice([n for n, (_, _, d_b) in enumerate(frame.bars) if d_b > 13])
    element, line, d_b = frame.bars.pop(number)
    how, along = rng.choice(["shorten", "shorten", "move", "turn", "delete"]), int(np.ptp(line, axis=0).argmax())
    if how == "shorten":
        low, high, by = line[:, along].min(), line[:, along].max(), rng.uniform(50, 1000)
        line[:, along] = line[:, along].clip(*rng.choice([(low + by, high), (low, high - by)]))
    elif how == "move":
        line[:, rng.randrange(3)] += rng.uniform(-500, 500)
    elif how == "turn":
        u, v = rng.sample(range(3), 2)
        pivot = line[len(line) // 2].copy()
        angle = np.radians(rng.uniform(-10, 10) if along in (u, v) else rng.choice([90, 180, 270]))
        turned = ((line - pivot)[:, u] + 1j * (line - pivot)[:, v]) * np.exp(1j * angle)
        line[:, u], line[:, v] = pivot[u] + turned.real, pivot[v] + turned.imag
    frame.bars += [(element, line, d_b)] * (how != "delete")
    return f"{how} {line.round().tolist()}"


def complaints(frame):
    """A sketch's few bars fail some rules from the start, so only new complaints count."""
    results = frame.check(select=["bars", "joints"]).results
    return {(result.key, result.status) for result in results if result.status != "pass"}


def counts_fewer(frame):
    """A column's bar may stop in its storey, and then gives no strength anywhere in it."""
    columns = (one for one in frame.structure().segments if one.role == "column")
    return any(all(len(found.main_bars) < 4 for found in one.cage.bar_sets) for one in columns)


@pytest.mark.parametrize("size", SIZES)
def test_no_bar_that_the_reference_rejects_goes_unnoticed(size):
    rng, before, rejected = random.Random(size), complaints(Frame(size)), 0
    assert not is_rejected(Frame(size))
    while rejected < 8 * TRIALS:
        frame = Frame(size)
        change = spoil(frame, rng)
        if why := is_rejected(frame):
            rejected += 1
            assert complaints(frame) - before or (why == "spliced to nothing" and counts_fewer(frame)), (why, change)
