"""The RC code's clauses on caps, spirals, first ties, thick cover and beams in compression."""

import math

import numpy as np
import pytest

from panelzone.loads import ForceTable
from support.beam_sketch import TOP, BeamSketch, cap, rc_beam, u_stirrup, zoned
from support.sketch import (
    D13,
    D16,
    D25,
    D36,
    FACTORED,
    Sketch,
    axial,
    block,
    circle,
    closed_hoop,
    every,
    hook,
    outcome,
    reinforced,
    ring,
)

GRAVITY = {"defaults": {"seismic": False}}


@pytest.mark.parametrize(("first", "status"), [(50, "pass"), (8 * D16, "pass"), (135, "fail")])
def test_the_first_tie_is_within_half_a_pitch_of_the_footing(first, status):
    result = reinforced(hoops=every(200, first, 3000), bar=D16).result("hoop-pitch", GRAVITY)
    assert result.status == status
    assert status == "pass" or (result.clause, result.limit) == ("RC 10.7.6.2", pytest.approx(8 * D16))


def wound(*lengths, pitch=60, grade="SD420W"):
    """A 600 column, with a spiral of 500 between each pair of heights."""
    sketch = Sketch().concrete(circle(600)).uprights([hook((0, 0), angle, 0, 230) for angle in range(0, 360, 45)])
    for bottom, top in lengths or [(50, 2950)]:
        turns = np.arange(0, (top - bottom) / pitch + 3 + 1e-6, 1 / 24)
        heights = bottom + pitch * np.clip(turns - 1.5, 0, (top - bottom) / pitch)
        angles = 2 * math.pi * turns
        sketch.bar(np.column_stack([250 * np.cos(angles), 250 * np.sin(angles), heights]), D13, grade)
    return sketch


@pytest.mark.parametrize(
    ("clear", "status"), [(26, "fail"), (80 / 3, "pass"), (75, "pass"), (76, "fail"), (140, "fail")]
)
def test_the_clear_pitch_of_a_spiral(clear, status):
    assert wound(pitch=clear + D13).result("hoop-pitch").status == status


def test_a_spiral_that_falls_short_outside_the_frame_only_warns():
    assert outcome(wound(pitch=100 + D13).result("hoop-pitch", GRAVITY))[0] == "warn"
    least = 100 * 0.45 * (600**2 / (500 + D13) ** 2 - 1) * 350 / 4200
    assert outcome(wound(pitch=80).result("hoop-pitch", GRAVITY)) == ("warn", 400 * 126.7 / (500 + D13) / 80, least)
    assert wound().result("hoop-pitch", GRAVITY).status == "pass"


def test_a_spiral_starts_at_the_floor():
    result = wound((130, 2950)).result("hoop-pitch")
    assert (outcome(result), result.clause) == (("fail", 130 - D13 / 2, 75), "RC 10.7.6.3")


@pytest.mark.parametrize(
    ("start", "grade", "welded", "status"),
    [
        (1490 + D13, "SD420W", False, "pass"),
        (1550, "SD420W", False, "fail"),
        (1550, "SD420W", True, "pass"),
        (1490 + D13, "SD550W", False, "unchecked"),
    ],
)
def test_the_lengths_of_a_spiral_are_spliced(start, grade, welded, status):
    sketch = wound((50, 1490), (start, 2950), grade=grade)
    assert sketch.result("hoop-pitch", {"defaults": {"welded_hoops": welded}}).status == status


@pytest.mark.parametrize(
    ("cover", "pitch", "status"), [(100, 0, None), (101, 0, "fail"), (150, 300, "pass"), (150, 400, "fail")]
)
def test_thick_cover_needs_ties_of_its_own(cover, pitch, status):
    half = 400 - cover - D13 / 2
    sketch = reinforced(ring(half - 20), [], size=800).ties(closed_hoop(half, half), every(100))
    sketch.ties(closed_hoop(350, 350), every(pitch, 0, 3000) if pitch else [])
    assert getattr(sketch.result("cover-ties"), "status", None) == status


def capped(turned, *slabs):
    """Each cap has its 90° hook at +y in the world, unless `turned` says of its number that it is the other way."""
    sketch = BeamSketch().corners().stirrups(plan=u_stirrup(200, 350))
    for number, z in enumerate(zoned()):
        sketch.stirrups([z + D13], cap(200, 350, (135, 90)[:: -1 if turned(number) else 1]))
    for side in slabs:
        low, high = sorted((250 * side, 3000 * side))
        sketch.solid(f"F{side}", "slab", "fc350", block((0, low, TOP - 150), (7000, high, TOP)))
    return sketch


@pytest.mark.parametrize(
    ("turned", "slabs", "status"),
    [
        (lambda n: n % 2, (), "pass"),
        (lambda n: n % 2, (1, -1), "pass"),
        (lambda n: n % 2, (1,), "fail"),
        (lambda n: n % 3, (), "fail"),
        (lambda n: False, (), "unchecked"),
        (lambda n: False, (1, -1), "fail"),
        (lambda n: False, (1,), "pass"),
        (lambda n: False, (-1,), "fail"),
    ],
)
def test_caps_alternate_or_face_the_only_slab(turned, slabs, status):
    assert capped(turned, *slabs).result("crosstie-hooks").status == status


def test_a_beam_under_axial_load_is_confined_as_a_column():
    def result(sketch, share):
        return sketch.result("beam-axial-hoops", FACTORED, forces=axial(share * 500 * 500 * 350 * 0.0980665e-3, "B"))

    def beam(pitch, **options):
        return (
            BeamSketch(depth=500, **options).run(ring(175)).stirrups(every(pitch, 50, 6950), closed_hoop(200, 200), D16)
        )

    assert result(beam(75), 0.1) is None
    assert beam(75).result("beam-axial-hoops") is None
    assert result(beam(75), 0.11).status == "pass"
    least = 100 * (400 + D16) * 350 / 4200 * 0.3 * (500**2 / (400 + D16) ** 2 - 1)
    assert outcome(result(beam(100), 0.11)) == ("fail", 2 * 198.6, least)
    assert result(beam(75), 0.31).status == "fail"  # held bars are then at most 200 apart


def heavy(top=(-100, 100), pitch=200, shape=closed_hoop, bottom=4):
    """340 × 500 with 4-D36 at the bottom, where 3080 mm² is the most that needs no compression bars."""
    sketch = BeamSketch(width=340, depth=500).run([(x, y) for x in (-95, 95) for y in (-175, -110)][:bottom], D36)
    return sketch.run([(x, 180) for x in top], D16).stirrups(every(pitch, 50, 6950), shape(120, 200))


def test_compression_bars_are_tied_where_they_are_needed():
    assert rc_beam().result("compression-ties") is None
    assert outcome(heavy(pitch=16 * D16).result("compression-ties")) == ("pass", 16 * D16, 16 * D16)
    assert outcome(heavy(pitch=270).result("compression-ties")) == ("fail", 270, 16 * D16)
    assert heavy(shape=u_stirrup).result("compression-ties").status == "fail"
    assert heavy(top=(-100, -33, 33, 100)).result("compression-ties").status == "fail"
    assert heavy(shape=u_stirrup, bottom=3).result("compression-ties") is None


@pytest.mark.parametrize(("depth", "status"), [(800, "pass"), (500, "fail")])
def test_a_heavy_stirrup_needs_its_embedment(depth, status):
    plan = closed_hoop(200, depth / 2 - 50, tail=160)
    result = BeamSketch(depth=depth).corners().stirrups(plan=plan, diameter=D25).result("hoop-hooks")
    assert result.status == status
    assert status == "pass" or result.limit == pytest.approx(0.053 * D25 * 4200 / math.sqrt(350))


def test_hoops_where_gravity_moves_a_hinge_into_the_span():
    def result(sketch, dead):
        rows = [{"member": "B", "case": case, "P": 0, "V2": v * 1e3, "M3": 0} for case, v in (("D", dead), ("EX", 10))]
        return sketch.result("span-hinge-hoops", forces=ForceTable.from_rows(rows))

    # Mpr is about 2 × 507 × 515 × 700 = 365 kN·m at each end, so the hinges' shear is about 105 kN.
    assert result(rc_beam(), 80) is None
    assert rc_beam().result("span-hinge-hoops") is None
    assert (result(rc_beam(), 200).status, result(rc_beam(), 200).limit) == ("warn", 150)
    assert outcome(result(BeamSketch().corners().stirrups(every(150, 50, 6950)), 200)) == ("pass", 150, 150)
