"""RC clauses on grades, bar counts, slenderness, cracking, deep beams and gravity members, worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

import panelzone
from support.beam_sketch import BeamSketch, rc_beam
from support.force_rows import force_table
from support.mutations import FRAMES, build
from support.sketch import D13, D16, D19, D25, FACTORED, Sketch, axial, circle, every, outcome, reinforced, ring

GRAVITY = {"defaults": {"seismic": False}}


def apart(**values):
    """Every member is outside the seismic system of a building that has one."""
    return {"members": [{"names": "*", "seismic": False, **values}], **FACTORED}


@pytest.mark.parametrize(
    ("grade", "status"),
    [
        *(("SD420W", "pass"), ("SD550W", "pass"), ("SD420", "warn"), ("B500B", "warn")),
        *(("SD490", "fail"), ("SD690", "fail"), ("4200 kgf/cm2", "unchecked"), ("", "unchecked")),
    ],
)
def test_a_seismic_columns_bar_grade(grade, status):
    assert reinforced(bar_grade=grade).result("bar-grade").status == status
    assert reinforced(bar_grade=grade).result("bar-grade", GRAVITY) is None


def round_column(count):
    def on_circle(radius, turns):
        return [(radius * math.cos(2 * math.pi * turn), radius * math.sin(2 * math.pi * turn)) for turn in turns]

    sketch = Sketch().concrete(circle(600)).uprights(on_circle(230, np.arange(count) / count))
    return sketch.ties(on_circle(250, np.arange(41) / 36), every(100))


def test_round_hoops_need_six_bars_only_in_a_seismic_column():
    assert [outcome(round_column(count).result("bar-count")) for count in (5, 6)] == [("fail", 5, 6), ("pass", 6, 6)]
    assert outcome(round_column(4).result("bar-count", GRAVITY)) == ("pass", 4, 4)
    assert outcome(reinforced(ring(130)[:3]).result("bar-count")) == ("fail", 3, 4)
    assert reinforced(hoops=[]).result("bar-count").status == "unchecked"


def test_a_gravity_column_has_one_to_eight_percent():
    light = reinforced(bar=D19)  # 1146 of 160,000 mm²
    assert outcome(light.result("bar-ratio", apart())) == ("fail", 0.716, 1)
    assert light.result("bar-ratio", GRAVITY).status == "warn"
    assert reinforced(bar=D13).result("bar-ratio", GRAVITY).status == "fail"
    heavy = reinforced(ring(130, 45), bar=35.8)  # 12 × 1007 mm²
    assert outcome(heavy.result("bar-ratio", GRAVITY)) == ("pass", 7.553, 8)
    assert heavy.result("bar-ratio").status == "fail"


@pytest.mark.parametrize(("depth", "status"), [(349, "warn"), (350, "pass")])
def test_a_beam_fixed_at_both_ends_is_a_twenty_first_of_its_span_deep(depth, status):
    assert outcome(rc_beam(depth=depth).result("beam-slenderness")) == (status, depth, (7000 + depth) / 21)


def test_pinned_ends_and_stronger_bars_call_for_more_depth():
    assert rc_beam(depth=400).result("beam-slenderness", {"defaults": {"pinned": True}}).limit == 7400 / 16
    strong = BeamSketch(depth=400).corners(grade="SD550W").result("beam-slenderness")
    assert outcome(strong) == ("warn", 400, 1.2 * 7400 / 21)
    assert [BeamSketch(depth=h).result("beam-slenderness").status for h in (400, 500)] == ["unchecked", "pass"]


def test_a_narrow_beam_needs_a_slab_or_lateral_support():
    narrow = {"width": 200, "depth": 850, "span": 11000}
    assert outcome(BeamSketch(**narrow).result("beam-slenderness")) == ("warn", 11000, 10000)
    assert BeamSketch(**narrow).slab(3850, 4000).result("beam-slenderness").status == "pass"


def rows(xs, depth=800, **options):
    return BeamSketch(depth=depth, **options).run([(x, side * (depth / 2 - 70)) for x in xs for side in (1, -1)])


def test_bars_at_a_tension_face_are_close_enough_to_keep_cracks_fine():
    most = 380 - 2.5 * (70 - D25 / 2)
    assert outcome(rows((-180, 180)).result("crack-control")) == ("warn", 360, most)
    assert outcome(rows((-most / 2, most / 2)).result("crack-control")) == ("pass", most, most)
    assert outcome(rows((0,)).result("crack-control")) == ("warn", 500, most)
    assert BeamSketch().result("crack-control").status == "unchecked"


def test_top_bars_at_mid_span_are_not_in_tension():
    beam = rc_beam().run([(0, -330)]).run([(0, 330)], end=2300).run([(0, 330)], start=4700)
    assert outcome(beam.result("crack-control"))[:2] == ("pass", 180)


@pytest.mark.parametrize(
    ("depth", "heights", "status"),
    [(900, (), "pass"), (910, (), "fail"), (1200, (0,), "warn"), (1200, (-320, -110, 110, 320), "pass")],
)
def test_skin_bars_above_900_mm(depth, heights, status):
    beam = rows((-180, 0, 180), depth).stirrups().run([(x, y) for x in (-185, 185) for y in heights], D13)
    assert beam.result("crack-control").status == status


def test_skin_bars_on_one_side_only_fail():
    beam = rows((-180, 0, 180), 1200).stirrups().run([(185, y) for y in (-320, -110, 110, 320)], D13)
    assert beam.result("crack-control").status == "fail"


def deep(pitch=150, heights=(-320, -110, 110, 320), size=D16, shear=500, span=4000):
    beam = rows((-180, 0, 180), 1200, span=span).stirrups(every(pitch, 50, span - 40))
    forces = force_table([{"member": "B", "case": "1.2D+1.0E", "P": 0, "V2": shear}]) if shear else None
    return beam.run([(x, y) for x in (-185, 185) for y in heights], size).result("deep-beam", FACTORED, forces=forces)


def test_a_deep_beams_web_bars_and_shear():
    assert (deep().status, deep(shear=None).status, deep(span=4850)) == ("pass", "unchecked", None)
    assert "Not checked: the strut-and-tie design" in deep().message
    assert outcome(deep(pitch=260)) == ("fail", 260, 2 * 126.7 / 0.0025 / 500)
    assert outcome(deep(heights=(-180, 180))) == ("fail", 360, 1130 / 5)
    assert outcome(deep(shear=2200)) == ("fail", 2200, 0.75 * 2.65 * math.sqrt(350) * 50 * 113 * 9.80665e-3)


def test_a_gravity_column_has_hoops_at_150_mm_whatever_the_drift():
    for drift in ({}, {"drift": "elastic"}, {"drift": "yields"}):
        result = reinforced(hoops=every(160)).result("drift-detailing", apart(**drift), forces=axial(300))
        assert result.status == "fail"
    assert reinforced(hoops=every(160)).result("drift-detailing", GRAVITY).status == "unchecked"


def gravity_column(pitch, drift=None, load=600, hoop="D13"):
    frame = FRAMES["rc"]
    cage = replace(frame.column.cage, end_pitch=pitch, middle_pitch=pitch, hoop=hoop)
    scene = build(frame._replace(column=replace(frame.column, cage=cage)))
    member = {"names": "C1-A", "storeys": "2F", "seismic": False, **({"drift": drift} if drift else {})}
    cases = [{"case": "D", "P": load}, {"case": "EX", "P": 0}]
    forces = force_table(
        [{"member": "C1-A", "storey": "2F", "V2": 5, "V3": 5, "M2": 9, "M3": 9, **one} for one in cases]
    )
    report = panelzone.check(
        scene, panelzone.parse_settings({"members": [member]}), select="drift-detailing", forces=forces
    )
    return next(result for result in report.results if result.joint is None)


def test_the_seismic_details_are_asked_of_a_gravity_column_only_if_it_yields():
    assert gravity_column(100).status == "pass"
    statuses = [gravity_column(150, drift).status for drift in ("elastic", "yields", None)]
    assert statuses == ["pass", "fail", "unchecked"] and "`drift`" in gravity_column(150).fix


def test_a_heavily_loaded_gravity_column_needs_half_the_confinement():
    light, heavy = (gravity_column(150, "elastic", load, hoop="D10") for load in (600, 7000))
    assert "0.35 Po" not in light.message and (heavy.status, heavy.clause) == ("fail", "RC 18.11.3.2")
