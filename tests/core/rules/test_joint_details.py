from dataclasses import replace

import numpy as np
import pytest
import shapely

import panelzone
from panelzone.geometry.meshes import Mesh
from panelzone.model.editions import IN_FORCE
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, JointDetails, build_joint
from support.sketch import (
    D10,
    D13,
    D16,
    D25,
    Sketch,
    block,
    closed_hoop,
    crosstie,
    every,
    h_shape,
    outcome,
    rectangle,
    ring,
    shifted,
    walls_of,
)

H500, BOX = h_shape(500, 300, 16, 28), rectangle(500, 500).difference(rectangle(456, 456))
FC, FY = 350 * 0.0980665, 4200 * 0.0980665


def rcs(start=-8550, size=900, top=8000):
    """The beam, H700×300×13×24, lies from 3300 to 4000."""
    return Sketch().concrete(rectangle(size, size), top).beam("B", start, 8550)


def bearing_plate(face, side, inset=0, short=0, narrow=0):
    x, y = sorted((face * (450 - inset), face * (428 - inset))), sorted((side * 6.5, side * (150 - narrow)))
    return (x[0], y[0], 3324), (x[1], y[1], 3976 - short)


def with_plates(sketch, faces=(-1, 1), **last):
    places = [(face, side) for face in faces for side in (-1, 1)]
    for place in places:
        sketch.plate(*bearing_plate(*place, **(last if place == places[-1] else {})))
    return sketch


def test_bearing_plates():
    assert outcome(with_plates(rcs()).result("bearing-plate")) == ("pass", 0, 0)
    assert outcome(rcs().result("bearing-plate")) == ("fail", 4, 0)
    assert rcs().result("bearing-plate", code=IN_FORCE) is None


def test_plates_put_where_the_marks_are_pass():
    sketch = with_plates(rcs(), faces=(-1,))
    result = sketch.result("bearing-plate")
    assert (result.value, "the +x face, on both sides" in result.message) == (2, True)
    for mark in result.finding.marks:
        sketch.plate(*result.frame.to_world(mark.points))
    assert sketch.result("bearing-plate").status == "pass"


@pytest.mark.parametrize(
    ("fault", "words"), [("inset", "from the face"), ("short", "of a flange"), ("narrow", "flange tips")]
)
def test_a_bearing_plate_may_fall_short_by_20_mm(fault, words):
    assert with_plates(rcs(), **{fault: 20}).result("bearing-plate").status == "pass"
    result = with_plates(rcs(), **{fault: 22}).result("bearing-plate")
    assert (result.status, result.value, words in result.message) == ("fail", 1, True)


def test_the_far_end_of_an_exterior_joint_only_warns():
    assert outcome(with_plates(rcs(-450), faces=(1,)).result("bearing-plate")) == ("warn", 2, 0)
    assert with_plates(rcs(-450)).result("bearing-plate").status == "pass"
    assert outcome(with_plates(rcs(-450), faces=(-1,)).result("bearing-plate")) == ("fail", 2, 0)


@pytest.mark.parametrize("fused", [False, True])
def test_bearing_plates_may_be_part_of_the_beams_body(fused):
    meshes = [shifted(walls_of(h_shape(700, 300, 13, 24), -8550, 8550, "x"), 0, 0, 3650)]
    meshes += [block(*bearing_plate(face, side)) for face in (-1, 1) for side in (-1, 1)][:3]
    if fused:
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
        meshes = [
            Mesh(np.vstack([m.vertices for m in meshes]), np.vstack([m.faces + n for m, n in zip(meshes, starts)]))
        ]
    sketch = Sketch().concrete(rectangle(900, 900), 8000).solid("B", "beam", "SN490B", *meshes)
    assert outcome(sketch.result("bearing-plate")) == ("fail", 1, 0)


def test_bearing_plates_of_a_box_beam_are_unchecked():
    sketch = Sketch().concrete(rectangle(900, 900), 8000).beam("B", -5000, 5000, BOX)
    assert sketch.result("bearing-plate").status == "unchecked"


def end_hoops(below, above=(4050, 4150, 4250), hoop=D16, size=900, grade="SD420W"):
    sketch = rcs(size=size, top=8000 if above else 4000)
    return sketch.ties(closed_hoop(size / 2 - 50, size / 2 - 50), [*below, *above], hoop, grade).result("rcs-end-hoops")


def test_rcs_end_hoops():
    # 0.4 dj = 270.4 mm, and Von = 3.9 √350 kgf/cm² × 120 × 900 mm² = 772.8 kN needs 1876 mm² of SD420.
    three, five = (3030, 3150, 3250), (3050, 3100, 3150, 3200, 3250)
    five_above = tuple(z + 1000 for z in five)
    assert outcome(end_hoops(three)) == ("fail", 6 * 198.6, 772.8e3 / FY)
    assert end_hoops(three).finding.fix_values == {"layers": 5}
    assert outcome(end_hoops(five, five_above)) == ("pass", 10 * 198.6, 772.8e3 / FY)
    assert end_hoops(five).status == "fail"
    assert end_hoops(five, ()).status == "pass"
    assert end_hoops(five, five_above, grade="").status == "unchecked"
    assert end_hoops((), ()).status == "unchecked"


def test_rcs_end_hoops_count_and_size():
    # In a 600 mm column bo is zero, and so is Von.
    assert end_hoops((3029.6, 3150, 3250), hoop=D13, size=600).status == "pass"
    assert outcome(end_hoops((3020, 3150, 3250), hoop=D13, size=600)) == ("fail", 2, 3)
    assert outcome(end_hoops((3050, 3150, 3250), hoop=D10, size=600)) == ("fail", D10, D13)


def src(steel=H500, start=250):
    return Sketch().concrete(rectangle(800, 800), 8000).steel(steel, 8000).beam("B", start, 8000)


def caged(joint_hoops, sketch=None, tied=True, first=50):
    heights = [*every(100, 100 - first, 3300 - first), *joint_hoops, *every(100, 4000 + first, 7990)]
    sketch = (
        (sketch or src()).uprights(ring(330, 250), D25, 0, 8000).ties(closed_hoop(350, 350, tail=100), heights, D16)
    )
    for x in (-250, 250) if tied else ():
        sketch.ties(crosstie((x, -330), (x, 330)), [z + 16 for z in heights], D16)
        sketch.ties(crosstie((-330, x), (330, x)), [z - 16 for z in heights], D16)
    return sketch


def test_joint_hoops():
    assert caged(every(100, 3350, 3950)).result("joint-hoops").status == "pass"
    assert outcome(caged(every(150, 3350, 3950)).result("joint-hoops")) == ("pass", 150, 150)
    sparse = caged(every(200, 3350, 3950)).result("joint-hoops")
    assert outcome(sparse) == ("fail", 200, 150)
    assert caged(every(sparse.finding.fix_values["pitch"], 3350, 3950)).result("joint-hoops").status == "pass"
    assert outcome(caged([]).result("joint-hoops")) == ("fail", 700, 150)
    assert caged(every(150, 3350, 3950), tied=False).result("joint-hoops").unit == "mm²"
    assert src().result("joint-hoops").status == "unchecked"
    assert caged(every(200, 3350, 3950)).result("joint-hoops", {"defaults": {"seismic": False}}).status == "pass"


@pytest.mark.parametrize(("first", "status"), [(75, "pass"), (80, "fail")])
def test_the_first_hoop_lies_within_half_a_pitch_of_the_joint(first, status):
    results = caged(every(100, 3350, 3950), first=first).check(select="hoop-pitch-seismic").results
    assert [result.status for result in results] == [status, status]


def test_bad_hooks_in_the_joint_are_found():
    sketch = caged([]).ties(closed_hoop(350, 350, 90), every(100, 3350, 3950))
    assert [result.status for result in sketch.check(select="hoop-hooks").results] == ["fail", "pass"]


def only(rule, **joint):
    return [result for result in panelzone.check(build_joint(**joint), select=rule).results if result.joint]


def test_four_wide_src_beams_halve_the_joint_hoops():
    column = Column(cage=ColumnCage(joint_pitch=190, hoop="D16"))
    faces = ("+x", "-x", "+y", "-y")
    (wide,) = only("joint-hoops", column=column, beam=Beam(width=600, depth=950), faces=faces)
    (narrow,) = only("joint-hoops", column=column, beam=Beam(width=590, depth=950), faces=faces)
    assert (wide.status, narrow.status) == ("pass", "fail")


def test_band_plates_turn_missing_joint_hoops_into_a_warning():
    column, bare = Column(width=900, depth=900, steel=None), JointDetails(hoops=False)
    assert only("joint-hoops", column=column, details=bare)[0].status == "fail"
    assert only("joint-hoops", column=column, details=replace(bare, band_plate=12))[0].status == "warn"


@pytest.mark.parametrize(("start", "status"), [(250, "pass"), (280, "pass"), (285, "fail"), (400, "fail")])
def test_a_steel_beam_must_reach_the_columns_steel(start, status):
    assert src(start=start).result("joint-type").status == status


def test_beams_that_a_composite_column_cannot_take():
    concrete_beam = {"shape": rectangle(900, 500), "grade": "fc350", "top": 4100}
    rc_beam = Sketch().concrete(rectangle(800, 800), 8000).steel(H500, 8000).beam("R", 400, 8000, **concrete_beam)
    assert rc_beam.result("joint-type").status == "fail"
    assert rc_beam.beam("stub", 250, 1500).result("joint-type").status == "pass"
    tube = Sketch().concrete(rectangle(456, 456), 8000).steel(BOX, 8000).beam("B", 250, 8000)
    assert tube.result("joint-type").status == "pass"
    assert "filled tube" in tube.beam("R", 250, 8000, **concrete_beam).result("joint-type").message


def test_an_outer_diaphragm_carries_a_beam_to_the_tube():
    tube = Sketch().concrete(rectangle(456, 456), 8000).steel(BOX, 8000).beam("B", 400, 8000)
    assert tube.result("joint-type").status == "fail"
    for z in (3300, 3976):
        tube.plate((-400, -400, z), (400, 400, z + 24))
    assert (tube.result("joint-type").status, tube.result("continuity-plates").status) == ("pass", "pass")


def stiffened(heights, sides=(-1, 1)):
    sketch = src()
    for z in heights:
        for side in sides:
            sketch.plate((-222, min(side * 8, side * 150), z), (222, max(side * 8, side * 150), z + 24))
    return sketch


def test_continuity_plates():
    assert outcome(stiffened([3300, 3976]).result("continuity-plates")) == ("pass", 0, 0)
    assert outcome(stiffened([3322, 3976]).result("continuity-plates")) == ("pass", 0, 0)
    assert outcome(stiffened([3325, 3976]).result("continuity-plates")) == ("fail", 1, 0)
    assert outcome(stiffened([3300, 3976], sides=(1,)).result("continuity-plates")) == ("fail", 2, 0)
    assert src().result("continuity-plates").status == "unchecked"
    assert stiffened([3976]).result("continuity-plates", {"members": [{"ids": ["B"], "pinned": True}]}) is None


def src_beam(tip, tail=0, y=200):
    """Bars at 3260 and 4040, round a steel beam from 3300 to 4000, that end at x = tip."""
    sketch = src().beam("R", 400, 8000, rectangle(900, 550), top=4100, grade="fc350")
    for z, sense in ((3260, 1), (4040, -1)):
        for side in (-y, y):
            sketch.bar([(7000, side, z), (tip, side, z), *([(tip, side, z + sense * tail)] if tail else [])], D25)
    return sketch


@pytest.mark.parametrize(
    ("tip", "tail", "status"),
    [(-7000, 0, "pass"), (-300, 305, "pass"), (-250, 305, "pass"), (-240, 305, "fail"), (-300, 0, "fail")],
)
def test_beam_bars_pass_through_or_hook_at_the_far_side(tip, tail, status):
    assert outcome(src_beam(tip, tail).result("beam-bar-continuity")) == (status, 4 * (status == "fail"), 0)


def test_beam_bars_that_end_at_the_steel_need_a_stiffener_and_still_warn():
    sketch = src_beam(300, y=100)
    assert sketch.result("beam-bar-continuity").status == "fail"
    for z in (3250, 4030):
        sketch.plate((-222, -150, z), (222, 150, z + 20))
    assert sketch.result("beam-bar-continuity").status == "warn"


def test_a_concrete_beam_without_bars_is_unchecked():
    sketch = src().beam("R", 400, 8000, rectangle(900, 550), top=4100, grade="fc350")
    assert {sketch.result(rule).status for rule in ("beam-bar-continuity", "joint-shear")} == {"unchecked"}
    assert only("beam-bar-continuity", beam=Beam(width=550, depth=950, cage=BeamCage()))[0].status == "pass"


def clash_in_joint(sketch):
    (result,) = (result for result in sketch.check(select="bar-flange-clash").results if result.joint)
    return result


def test_bars_through_a_beams_or_a_columns_flange_in_the_joint():
    hoops = every(100, 3350, 3950)
    assert clash_in_joint(caged(hoops, tied=False)).status == "pass"
    through_beam = clash_in_joint(caged(hoops, tied=False).uprights([(330, 100)], D25, 0, 8000))
    assert (*outcome(through_beam), through_beam.direction) == ("fail", 1, 0, "x")
    assert clash_in_joint(caged(hoops, tied=False).uprights([(330, 100)], D13, 0, 3300)).status == "pass"
    assert outcome(clash_in_joint(caged([], src_beam(-900, y=100), tied=False))) == ("fail", 4, 0)
    assert clash_in_joint(src()).status == "unchecked"


def test_a_short_hook_fails_and_bars_that_stop_short_of_each_other_do_not_pass_through():
    assert src_beam(-300, 150).result("beam-bar-continuity").status == "fail"
    for gap, status in ((20, "warn"), (80, "fail")):
        sketch = src_beam(gap).beam("L", -8000, -400, rectangle(900, 550), top=4100, grade="fc350")
        for z in (3260, 4040):
            for side in (-200, 200):
                sketch.bar([(0, side, z), (-7000, side, z)], D25)
        assert sketch.result("beam-bar-continuity").status == status


def sheet(corners, across, normal):
    """A plate whose outline is not a rectangle. `corners` are (level coordinate, height)."""
    count = len(corners)
    points = [((at, u, z) if normal == "x" else (u, at, z)) for at in across for u, z in corners]
    caps = [(base, base + n, base + n + 1) for base in (0, count) for n in range(1, count - 1)]
    rims = [
        face for n in range(count) for m in [(n + 1) % count] for face in ((n, m, m + count), (n, m + count, n + count))
    ]
    return Mesh(np.array(points, dtype=float), np.array(caps + rims))


def test_a_plate_must_fill_its_place_not_only_reach_its_corners():
    triangle = sheet([(6.5, 3324), (150, 3324), (6.5, 3976)], (428, 450), "x")
    sketch = with_plates(rcs(), faces=(-1,)).plate(*bearing_plate(1, -1)).solid("T", "plate", "SN490B", triangle)
    assert "covers only 50%" in sketch.result("bearing-plate").message

    strip = sheet([(-428, 3324), (-328, 3324), (428, 3976), (328, 3976)], (6.5, 26.5), "y")
    assert with_plates(rcs()).solid("T", "plate", "SN490B", strip).structure().joint_directions[0].doublers == ()
    doubled = with_plates(rcs()).plate((-428, 6.5, 3324), (428, 26.5, 3976))
    assert [plate.thickness for plate in doubled.structure().joint_directions[0].doublers] == [20]


def test_a_wedge_is_not_as_thick_as_its_box():
    wedge = walls_of(shapely.Polygon([(450, 6.5), (450, 150), (446, 150), (430, 6.5)]), 3324, 3976)
    capped = Mesh(wedge.vertices, np.vstack([wedge.faces, [(0, 4, 8), (0, 8, 12), (3, 7, 11), (3, 11, 15)]]))
    sketch = with_plates(rcs(), faces=(-1,)).plate(*bearing_plate(1, -1)).solid("W", "plate", "SN490B", capped)
    assert sketch.result("bearing-plate-thickness").value == pytest.approx(8, abs=0.1)


def rc_joint(pitch, tied=True, width=300):
    heights = [*every(100, 50, 3250), *every(pitch, 3350, 3990), *every(100, 4050, 7950)]
    sketch = Sketch().concrete(rectangle(600, 600), 8000, grade="fc280").uprights(ring(230, 0), D25, 0, 8000)
    sketch.beam("R", -6000, 6000, rectangle(700, width), grade="fc350").ties(
        closed_hoop(250, 250, tail=100), heights, D16
    )
    ties = [z for z in heights if tied or not 3300 < z < 4000]
    sketch.ties(crosstie((0, -230), (0, 230)), [z + 16 for z in ties], D16)
    return sketch.ties(crosstie((-230, 0), (230, 0)), [z - 16 for z in ties], D16)


def test_the_hoops_of_an_rc_joint():
    assert rc_joint(100).result("joint-hoops").status == "pass"
    assert outcome(rc_joint(100, tied=False).result("joint-hoops")) == ("fail", 460, 350)
    assert outcome(rc_joint(150).result("joint-hoops")) == ("fail", 150, 140)
    assert rc_joint(150, width=450).result("joint-hoops").status == "pass"
    assert outcome(rc_joint(210).result("joint-hoops", {"defaults": {"seismic": False}})) == ("fail", 210, 200)


def test_an_opening_in_the_panel_leaves_the_joint_unchecked():
    def column(middle):
        lengths = [(H500, 0, 3400), *((shape, 3400, 3900) for shape in middle), (H500, 3900, 8000)]
        meshes = [walls_of(*length) for length in lengths]
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
        whole = Mesh(np.vstack([m.vertices for m in meshes]), np.vstack([m.faces + n for m, n in zip(meshes, starts)]))
        sketch = Sketch().concrete(rectangle(800, 800), 8000).solid("S", "column", "SN490B", whole)
        return sketch.beam("B", 250, 8000).uprights(ring(330), D25, 0, 8000).result("joint-shear")

    assert column(H500.difference(rectangle(30, 100)).geoms).status == "pass"
    assert "opening" in column(H500.difference(rectangle(300, 100)).geoms).message
