"""Details that come close to a sound one, and that carry less than they seem to."""

import numpy as np
import pytest

from support.bar_frame import FLOOR, Frame, secondary
from support.beam_sketch import BeamSketch, rc_beam, u_stirrup
from support.box_joint import box_joint
from support.sketch import D13, D19, D25, closed_hoop, crosstie, every, rectangle, reinforced, ring


def status(result):
    return result and result.status


def worst(sketch, rule, **options):
    return status(Frame.worst(sketch, rule, {"defaults": options}))


@pytest.mark.parametrize(("above", "expected"), [(157, "pass"), (153, "fail"), (0, "fail")])
def test_a_column_bar_that_stops_at_a_joint_is_developed_from_its_underside(above, expected):
    # RC 18.5.5.3: 2.5 × 0.06 × 4200 × 25.4 / √350 = 855, of which the girder's depth gives 700.
    frame = Frame().bar([(0, 332, -1100), (0, 332, FLOOR + above)], D25)
    assert worst(frame, "starter-bars") == expected


@pytest.mark.parametrize(
    ("turn", "depth", "expected"), [(-1, 550, "pass"), (1, 550, "warn"), (1, 1100, "pass")], ids=["in", "out", "spare"]
)
def test_hooks_that_a_column_needs_in_its_footing_turn_inwards(turn, depth, expected):
    sketch = Frame(footing=True)
    sketch.bar([(0, 332 + turn * 330, -depth), (0, 332, -depth), (0, 332, 7960)], D25)
    assert worst(sketch, "starter-bars") == expected


@pytest.mark.parametrize(("bottom", "top"), [(0, 7960), (-1100, FLOOR - 400)], ids=["on the footing", "in the joint"])
def test_one_full_size_bar_that_stops_short_is_not_dropped_in_silence(bottom, top):
    assert worst(Frame().bar([(0, 332, bottom), (0, 332, top)], D25), "starter-bars") == "warn"


def test_a_column_that_floats_over_its_footing_does_not_pass():
    frame = Frame(footing=False, starter=1300).cast("F", "footing", (-1500, -1500, -1500), (8500, 1500, -100))
    assert worst(frame, "starter-bars", starter_bars=True) == "unchecked"


@pytest.mark.parametrize(("gap", "expected"), [(250, "fail"), (400, "warn"), (1390, "warn"), (1410, None)])
def test_a_gap_in_one_beam_bar_is_no_cut_off_until_it_saves_a_fifth_of_the_span(gap, expected):
    sketch = rc_beam().run([(0, -330)], end=3500 - gap / 2).run([(0, -330)], start=3500 + gap / 2)
    assert status(sketch.result("lap-length")) == expected


@pytest.mark.parametrize("gap", [200, 600, 2500])
def test_a_gap_in_all_the_bottom_bars_fails_without_forces(gap):
    frame = secondary()
    for element, points, diameter in [bar for bar in frame.bars if bar[2] == D19 and bar[1][0, 2] == FLOOR - 435]:
        frame.bars = [bar for bar in frame.bars if bar[0] is not element]
        for end, side in zip(points, (-1, 1)):
            frame.bar([end, (end[0], -2250 + side * gap / 2, end[2])], diameter)
    assert worst(frame, "lap-length") == "fail"


def test_a_gap_between_column_bars_is_a_coupler_only_if_something_says_so():
    def broken(gap):
        return reinforced(bars=[]).uprights(ring(130), top=1500).uprights(ring(130), bottom=1500 + gap)

    assert [worst(broken(gap), "lap-length") for gap in (25, 100, 110)] == [None, "unchecked", "fail"]
    assert worst(broken(100), "lap-length", coupler_type=2) is None


@pytest.mark.parametrize(("offset", "expected"), [(160, "pass"), (162, "fail"), (290, "fail"), (320, "fail")])
def test_a_flange_lies_wholly_on_the_tube(offset, expected):
    assert worst(box_joint(beams=False).beam("G", 300, 8000, offset=offset), "joint-type") == expected


@pytest.mark.parametrize(("gap", "expected"), [(0, "pass"), (30, "pass"), (32, "fail"), (100, "fail")])
def test_a_diaphragm_reaches_the_tubes_walls(gap, expected):
    sketch, half = box_joint(diaphragms=()), 275 - gap
    for z in (3300, 3976):
        sketch.plate((-half, -half, z), (half, half, z + 24))
    assert worst(sketch, "continuity-plates") == expected


@pytest.mark.parametrize("plan", [closed_hoop(150, 150), crosstie((-130, 0), (130, 0))], ids=["hoop", "crosstie"])
@pytest.mark.parametrize("shift", [60, 150, 250, 330])
def test_a_lone_tie_that_sticks_out_never_passes(plan, shift):
    assert worst(reinforced().ties(np.add(plan, (shift, 0)), [1500]), "bar-cover") in ("fail", "unchecked")


@pytest.mark.parametrize(("y", "expected"), [(None, "fail"), (0, "fail"), (130, "pass")])
def test_a_columns_open_ties_fail_unless_a_crosstie_closes_them(y, expected):
    sketch = reinforced(hoops=[]).ties(u_stirrup(150, 150), every(100))
    if y is not None:
        sketch.ties(crosstie((-130, y), (130, y)), every(100, 63, 2970))
    assert worst(sketch, "hoop-pitch") == expected


def test_hoops_are_not_welded_where_an_rc_column_yields():
    welded = [(80, 150), (-150, 150), (-150, -150), (150, -150), (150, 150 - D13), (-80, 150 - D13)]
    ends = [z for z in every(100) if not 800 < z < 2200]
    assert worst(reinforced(hoops=[]).ties(welded, every(100)), "hoop-hooks", welded_hoops=True) == "fail"
    middle = reinforced(hoops=ends).ties(welded, every(100, 850, 2150))
    assert worst(middle, "hoop-hooks", welded_hoops=True) == "pass"


def test_a_joint_that_holds_only_in_the_columns_concrete_asks_how_it_is_poured():
    # RC 18.5.4: 0.85 × 3.2 √fc × 800 × 800 is 3194 kN at 350 kgf/cm² and 2474 at 210. Vu lies between them.
    sketch = BeamSketch(grade="fc210").run([(x, y) for x in np.linspace(-180, 180, 5) for y in (330, 260)], 28.7)
    sketch.corners(sides=(-1,))
    for centre in (-400, 7400):
        sketch.uprights([(x + centre, y) for x, y in ring(330)], top=7000)
        sketch.ties(np.add(closed_hoop(350, 350), (centre, 0)), every(100, 50, 6950))
    found = [worst(sketch, "joint-shear", **told) for told in ({}, {"puddled": True}, {"puddled": False})]
    assert found == ["unchecked", "pass", "fail"]


def test_a_tube_whose_fill_stops_at_the_joint_is_not_taken_as_filled_there():
    def filled(*spans):
        sketch = box_joint(beams=False, bars=[], concrete=False).beam("G", 300, 8000)
        for number, (bottom, top) in enumerate(spans):
            sketch.concrete(rectangle(550, 550), top, bottom, f"C{number}")
        return sketch

    assert worst(filled((0, 4000), (4000, 8000)), "joint-shear") == "pass"
    empty = filled((0, 3300), (4000, 8000))
    assert [worst(empty, "joint-shear", **told) for told in ({}, {"filled": True})] == ["unchecked", "pass"]


def test_a_frame_that_is_not_seismic_is_asked_about_drift():
    sketch = reinforced(hoops=every(160))
    found = [worst(sketch, "drift-detailing", seismic=False, **told) for told in ({}, {"drift": "none"})]
    assert found == ["unchecked", None]
