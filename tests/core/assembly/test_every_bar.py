"""Every bar in a column or a joint has a role, cannot matter, or leaves what it could change unchecked."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from support.sketch import (
    D10,
    D13,
    D16,
    D19,
    D25,
    D32,
    Sketch,
    block,
    closed_hoop,
    encased,
    every,
    h_shape,
    rectangle,
    reinforced,
    ring,
)


def rc_joint():
    """An 800 column, with a 400 x 700 beam along x that has two D25 at the top and two at the bottom."""
    sketch = Sketch().concrete(rectangle(800, 800), 8000).uprights(ring(330, 110), top=8000)
    sketch.solid("G", "beam", "fc350", block((-6000, -200, 3300), (6000, 200, 4000)))
    for y in (-140, 140):
        sketch.bar([(-6000, y, 3930), (6000, y, 3930)], D25).bar([(-6000, y, 3370), (6000, y, 3370)], D25)
    return sketch.ties(closed_hoop(350, 350), every(100, 50, 7950))


def top_bars(sketch):
    terms = sketch.result("joint-shear").terms
    return terms.get("Art1") or terms["Art2"]


def unchecked(sketch):
    return {r.rule for r in sketch.check().results if "not main bars, ties or beam bars" in r.message}


@pytest.mark.parametrize(
    ("y", "size", "area"),
    [(280, D32, 814.3), (280, D19, 286.5), (900, D25, 506.7), (1200, D25, 0), (280, D16, 0), (280, D10, 0)],
)
def test_heavy_top_bars_beside_a_beam_are_its_own_and_the_slabs_are_not(y, size, area):
    sketch = rc_joint().bar([(-6000, y, 3930), (6000, y, 3930)], size)
    assert (top_bars(sketch), unchecked(sketch)) == (approx(2 * 506.7 + area, rel=1e-3), set())


def test_the_bars_of_the_next_beam_are_not_in_the_slab():
    sketch = rc_joint().solid("next", "beam", "fc350", block((-6000, 440, 3300), (6000, 840, 4000)))
    sketch.bar([(-6000, 490, 3930), (6000, 490, 3930)], D25).bar([(-6000, 490, 3370), (6000, 490, 3370)], D25)
    assert top_bars(sketch) == approx(2 * 506.7, rel=1e-3)


def test_heavy_bars_of_a_beam_that_is_not_modelled_leave_the_joint_unchecked_and_are_shown():
    sketch = rc_joint().bar([(0, -300, 3900), (0, 5000, 3900)], D32)
    result = sketch.result("joint-shear")
    assert (result.status, sketch.bars[-1][0].id in result.elements) == ("unchecked", True)
    assert result.finding.marks[0].points == (approx((-32, -332, 3900 - 3300 - 32)), approx((32, 422, 632)))


def test_a_walls_bars_may_enter_a_joint_and_a_column():
    sketch = rc_joint().solid("W", "wall", "fc280", block((-150, 400, 0), (150, 5000, 4000)))
    for z in (1500, 3600):
        sketch.bar([(100, -200, z), (100, 5000, z)], D25)
    assert unchecked(sketch) == set()


@pytest.mark.parametrize(
    ("points", "size", "some", "not_these"),
    [
        ([(-300, 280, 500), (300, 280, 1400)], D25, {"bar-ratio", "bar-spacing-clear"}, {"hoop-pitch"}),
        ([(0, 0, 1500), (470, 0, 1500), (470, 200, 1500)], D13, {"bar-cover", "bar-flange-clash"}, {"bar-ratio"}),
        ([(0, 300, 1520), (0, 3000, 1520)], D25, {"hoop-pitch-seismic"}, {"bar-cover", "bar-ratio"}),
        ([(0, 300, 1520), (0, 1000, 1520)], D13, set(), None),
        ([(0, 330, 1520), (0, 400, 1600)], D10, set(), None),
    ],
    ids=["diagonal", "tie that sticks out", "beam bar with no beam", "starter", "spacer"],
)
def test_a_stray_bar_in_a_column_withholds_only_what_it_could_change(points, size, some, not_these):
    found = unchecked(encased().bar(points, size))
    assert found >= some
    assert not (found & not_these if some else found)


def test_a_walls_uprights_need_no_crossties():
    sketch = reinforced(ring(130, 0), size=400).uprights([(x, y) for x in (-140, 140) for y in (-65, 65)], D10)
    before = sketch.result("bar-support", {"defaults": {"seismic": False}}).status
    sketch.solid("W", "wall", "fc280", block((-3000, -100, 0), (3000, 100, 3000)))
    assert (before, sketch.result("bar-support", {"defaults": {"seismic": False}}).status) == ("fail", "pass")


STEEL = h_shape(400, 300, 16, 28)
WATCHED = ["joint-shear", "bar-flange-clash", "bar-cover", "bar-ratio"]


def src_joint():
    """An 800 column round an H400, and 600 x 900 SRC beams whose bars pass beside its flanges."""
    sketch = Sketch().concrete(rectangle(800, 800), 8000).steel(STEEL, 8000).uprights(ring(330, 250), D32, top=8000)
    for name, start, end in (("L", -6000, -200), ("R", 200, 6000)):
        sketch.beam(name, start, end, h_shape(450, 200, 9, 14), top=3775)
    sketch.solid("G", "beam", "fc350", block((-6000, -300, 3100), (6000, 300, 4000)))
    for y in (-200, 200):
        sketch.bar([(-6000, y, 3930), (6000, y, 3930)], D25).bar([(-6000, y, 3170), (6000, y, 3170)], D25)
    return sketch.ties(closed_hoop(350, 350), [*every(150, 50, 3050), 3250, 3850, *every(150, 4050, 7950)])


def verdicts(sketch):
    results = [r for r in sketch.check(select=WATCHED).results if r.member.role == "column"]
    return {(r.rule, "joint" if r.joint else r.level): (r.status, r.value) for r in results}


@cache
def untouched():
    return verdicts(src_joint())


def random_bar(seed):
    """Along the beam, across it, upright or at any angle, in or near the joint."""
    random = np.random.default_rng(seed)
    middle = random.uniform((-480, -480, 2300), (480, 480, 4000))
    way = random.normal(size=3) if seed % 4 == 3 else np.eye(3)[seed % 4]
    half = way / np.linalg.norm(way) * random.choice([200, 350, 2000])
    return np.linspace(middle - half, middle + half, 801), random.choice([D13, D19, D25, D32])


@pytest.mark.parametrize("seed", range(80))
def test_a_random_bar_is_followed_or_doubted_or_cannot_matter(seed):
    points, size = random_bar(seed)
    before, after = untouched(), verdicts(src_joint().bar(points[[0, -1]], size))
    assert ({status for status, _ in before.values()}, after.keys()) == ({"pass"}, before.keys())
    (x, y, z), out = points.T, abs(points[:, :2]).max(axis=1) - 400
    in_joint, in_column = (z > 3100) & (z < 4000), (z > 150) & (z < 2950)
    in_flange = (abs(abs(x) - 186) < 12) & (abs(y) < 148)
    is_starter = size < D16 and out.max() > 150
    must_change = {
        ("bar-flange-clash", "joint"): (in_flange & in_joint).any(),
        ("bar-flange-clash", "1F"): (in_flange & in_column).any() and not is_starter,
        ("bar-cover", "1F"): (in_column & (out > -40) & (out < 0)).any() and out.max() < 150,
        ("joint-shear", "joint"): size > D16 and (in_joint & (out < 0)).any() and (in_joint & (out > 150)).any(),
    }
    for key in filter(must_change.get, must_change):
        assert after[key][0] != "pass" or (key[0] == "joint-shear" and after[key][1] > before[key][1]), key
    if out.min() > 50 and abs(x).max() < 450:
        assert after == before


@pytest.mark.parametrize(("size", "status"), [(D13, "pass"), (D32, "unchecked")])
def test_heavy_bars_in_the_slab_over_a_steel_beam_may_add_to_its_force(size, status):
    sketch = Sketch().concrete(rectangle(800, 800), 8000).steel(STEEL, 8000).uprights(ring(330, 250), top=8000)
    sketch.beam("B", 200, 6000, h_shape(450, 200, 9, 14), top=3850)
    sketch.solid("slab", "slab", "fc280", block((-5000, -5000, 3850), (5000, 5000, 4000)))
    assert sketch.bar([(-3000, 200, 3950), (3000, 200, 3950)], size).result("joint-shear").status == status
