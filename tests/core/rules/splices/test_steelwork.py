"""Steel splices, bases, transitions, battens and braces, drawn point by point."""

import numpy as np
import pytest
from shapely.affinity import translate

from panelzone.loads import ForceTable
from panelzone.model.editions import DRAFT
from panelzone.model.given.forces import Demands, Loading, Stations
from panelzone.rules.declaration import Context
from panelzone.rules.steel.transitions import steel_transition
from support.beam_sketch import BeamSketch
from support.sketch import D25, Sketch, block, closed_hoop, every, h_shape, outcome, rectangle, ring

H = h_shape(500, 300, 16, 28)
BOX = rectangle(600, 600).difference(rectangle(550, 550))
TF = 9.80665


def settings(**defaults):
    return {"defaults": defaults, "forces": {"cases": {"U": "factored with earthquake"}}}


def forces(member="C", **kilo):
    row = {key: value * (1e6 if key[0] == "M" else 1e3) for key, value in kilo.items()}
    return ForceTable.from_rows([{"member": member, "case": "U", **row}])


def two_storeys(*cuts, top=8000):
    """Beams from 3300 to 4000, and steel in pieces between the cuts."""
    sketch = Sketch().concrete(rectangle(800, 800), 8000).beam("B", 250, 6000)
    for start, end in zip((0, *cuts), (*cuts, top)):
        sketch.steel(H, end, start, name=f"S{start}")
    return sketch


@pytest.mark.parametrize(("z", "status", "distance"), [(4300, "fail", 300), (5000, "pass", 1000), (2400, "fail", 900)])
def test_steel_is_spliced_a_metre_from_the_beams(z, status, distance):
    assert outcome(two_storeys(z).result("steel-splice")) == (status, distance, 1000)


@pytest.mark.parametrize("z", [4000, 3650, 3300])
def test_steel_that_is_only_cut_takes_its_splice_from_the_settings(z):
    assert two_storeys(z).result("steel-splice").status == "unchecked"
    assert outcome(two_storeys(z).result("steel-splice", settings(steel_splice="1.2 m"))) == ("pass", 1200, 1000)
    assert outcome(two_storeys(z).result("steel-splice", settings(steel_splice="60 cm"))) == ("fail", 600, 1000)


def test_plates_make_a_cut_at_the_floor_a_splice():
    sketch = two_storeys(4000).plate((-266, -150, 3750), (-250, 150, 4250))
    assert outcome(sketch.result("steel-splice")) == ("fail", 0, 1000)


def test_a_panel_piece_and_a_short_column_have_no_splice():
    assert two_storeys(3100, 4200).result("steel-splice") is None
    assert two_storeys().result("steel-splice") is None
    assert {one.status for one in two_storeys(top=19_000).check(select="steel-splice").results} >= {"unchecked"}


@pytest.mark.parametrize(("z", "expected"), [(5749, ("fail", 249, 250)), (5750, ("pass", 250, 250))])
def test_couplers_keep_clear_of_the_splice_plates(z, expected):
    sketch = two_storeys(5200).plate((250, -150, 4900), (266, 150, 5500))
    sketch.uprights(ring(330), bottom=-600, top=z).uprights(ring(330), bottom=z, top=8000)
    assert outcome(sketch.result("steel-splice")) == expected


def test_no_lap_crosses_the_steels_splice():
    sketch = two_storeys(5600).uprights(ring(330), bottom=-600, top=6300).uprights(ring(310), bottom=5100, top=8000)
    assert (sketch.result("steel-splice").status, sketch.result("steel-splice").clause) == ("fail", "SRC 8.6.1(2)")


def test_a_beams_couplers_keep_clear_of_its_steels_splice():
    sketch, steel = BeamSketch().stirrups(), h_shape(500, 200, 10, 16)
    sketch.beam("S1", 0, 2000, steel, top=3850).beam("S2", 2000, 7000, steel, top=3850)
    sketch.corners(end=2100).corners(start=2100)
    assert outcome(sketch.result("steel-splice")) == ("fail", 100, 250)


def basement(foot=2000, plate=True, bolts=False, studs=False, bars_from=-600):
    """A 900 mm column, 4 m tall, whose 600 × 25 box starts part of the way up on a 660 plate."""
    sketch = Sketch().concrete(rectangle(900, 900), 4000).steel(BOX, 4000, foot)
    sketch.uprights(ring(380, 290), D25, bars_from, 4000).ties(closed_hoop(400, 400), every(100, 50, 3950))
    if plate:
        sketch.plate((-330, -330, foot - 40), (330, 330, foot))
    for x, y in ring(315) * bolts:
        sketch.solid(
            f"bolt{x}{y}", "accessory", "SS400", block((x - 10, y - 10, foot - 500), (x + 10, y + 10, foot + 50))
        )
    if studs:
        sketch.solid("stud", "accessory", "SS400", block((300, -10, foot + 200), (380, 10, foot + 220)))
    return sketch


def test_a_base_has_a_plate_and_bolts():
    assert "Anchor bolts: 4" in basement(bolts=True).result("base-plate").message
    assert [basement(bolts=bolts).result("base-plate").status for bolts in (True, False)] == ["pass", "unchecked"]
    assert basement().result("base-plate", settings(anchor_bolts=True)).status == "pass"
    assert basement(plate=False).result("base-plate", settings(anchor_bolts=True)).status == "unchecked"


def test_a_missing_plate_fails_where_other_bases_have_theirs():
    sketch = basement(bolts=True).concrete(rectangle(900, 900, 6000), 4000, name="D")
    sketch.steel(rectangle(600, 600, 6000).difference(rectangle(550, 550, 6000)), 4000, name="T")
    assert {one.member.name: one.status for one in sketch.check(select="base-plate").results} == {
        "C": "pass",
        "D": "fail",
    }


def test_bearing_under_a_plate_in_a_column():
    # 0.6 × 0.85 × 350 kgf/cm² × 66² × 90/66 = 1060 tf
    result = basement().result("base-bearing", settings(), forces=forces(P=8000, M2=0, M3=0))
    assert (result.status, result.limit) == ("pass", pytest.approx(1060 * TF, rel=0.002))
    most = 8000 / result.ratio
    assert basement().result("base-bearing", settings(), forces=forces(P=most, M2=0, M3=0)).status == "pass"
    assert basement().result("base-bearing", settings(), forces=forces(P=most + 5)).status == "fail"
    assert basement().result("base-bearing").status == "unchecked"
    assert "tension" in basement().result("base-bearing", settings(), forces=forces(P=-100)).message


def tube_base(footing=True, east=350, **kilo):
    sketch = Sketch().steel(BOX, name="C").concrete(rectangle(550, 550), name="C fill")
    sketch.plate((-350, -350, -40), (east, 350, 0))
    if footing:
        sketch.solid("F", "footing", "fc280", block((-1500, -1500, -1000), (1500, 1500, -70)))
    return sketch.result("base-bearing", settings(), forces=forces(sketch.structure().members[0].name, **kilo))


def test_a_filled_tube_bears_wholly_on_its_footing():
    assert outcome(tube_base(P=15_000)) == ("fail", 15_000, 0.6 * 0.85 * 280 * 70**2 * 2 * TF / 1000)
    assert tube_base(False, P=15_000).status == "unchecked"


def test_a_moment_leaves_only_part_of_the_plate_bearing():
    # 5000 kN needs a strip 700 wide and 255 long, whose middle is 222.5 from the plate's.
    strip = 5000e3 / (0.6 * 0.85 * 280 * TF / 100 * 2 * 700)
    most = 5000 * (700 - strip) / 2 / 1000
    assert tube_base(P=5000, M2=0, M3=0.999 * most).status == "pass"
    lifted = tube_base(P=5000, M2=0, M3=-1.001 * most)
    assert lifted.status == "unchecked" and "anchor bolts" in lifted.fix
    assert tube_base(P=5000, M2=0.7 * most, M3=0.7 * most).status == "unchecked"
    assert "M2" in tube_base(P=5000).message


def test_a_plate_that_is_longer_on_one_side_holds_no_more_towards_the_other():
    most = 5000 * (700 - 5000e3 / (0.6 * 0.85 * 280 * TF / 100 * 2 * 700)) / 2 / 1000
    results = (tube_base(east=750, P=5000, M2=0, M3=factor * most) for factor in (0.999, 1.001))
    assert [result.status for result in results] == ["pass", "unchecked"]


def test_the_rc_part_may_take_the_moment_off_the_plate():
    # Twelve D25 in a 900 column hold about 0.9 × 6 × 507 × 412 × 0.7 = 790 kN·m with next to no axial load.
    light, heavy = (basement().result("base-bearing", settings(), forces=forces(P=10, M2=0, M3=m)) for m in (600, 1200))
    assert (light.status, heavy.status) == ("pass", "unchecked") and "RC part" in light.message


@pytest.mark.parametrize(("bars_from", "status"), [(-600, "pass"), (0, "unchecked")])
def test_the_rc_part_takes_no_moment_where_its_bars_do_not_enter_the_footing(bars_from, status):
    sketch = basement(foot=100, bars_from=bars_from).solid(
        "F", "footing", "fc350", block((-900, -900, -900), (900, 900, 0))
    )
    for given in (settings(), settings(starter_bars=True)):  # a footing that is modelled outweighs the setting
        assert sketch.result("base-bearing", given, forces=forces(P=10, M2=0, M3=600)).status == status


def test_a_transition_needs_studs_and_should_be_near_mid_height():
    def status(sketch, **more):
        return sketch.result("steel-transition", settings(**more), forces=forces(P=2000, M2=0, M3=300)).status

    assert [status(basement()), status(basement(), studs=True), status(basement(studs=True))] == [
        "unchecked",
        "pass",
        "unchecked",  # one stud is not enough for being there
    ]
    assert [status(basement(foot), studs=True) for foot in (990, 1000)] == ["warn", "pass"]
    assert basement(studs=True).result("steel-transition").status == "unchecked"
    # The setting says only that the drawings show them.
    assert "left to the engineer" in basement().result("steel-transition", settings(studs=True)).message


def test_steel_that_stops_at_a_floor_makes_a_transition_in_the_rc_column():
    sketch = Sketch().concrete(rectangle(800, 800), 8000).beam("B", 0, 6000).steel(H, 8000, 3300)
    result = sketch.result("steel-transition")
    assert (result.level, result.status) == ("1F", "warn")


def test_the_rc_part_of_a_beam_resists_a_tenth_more_than_the_moment():

    sketch = BeamSketch().corners().stirrups().beam("S", -400, 1500, h_shape(500, 200, 10, 16), top=3850)
    beam = sketch.segment(settings(studs=True))

    def finding(moments, placed=True):
        z, none = np.array([0.0, 1000.0, 2000.0]), np.zeros(3)
        stations = Stations(none.astype(int), z, z if placed else z * np.nan)
        demands = Demands(("U",) * 3, none == 0, none, none, none, none, 1e6 * np.array(moments), stations)
        return steel_transition.check(beam, Context(DRAFT, Loading({beam: demands})))

    # Two D25 at d = 730: φMn = 0.9 × 1013 × 412 × (730 − 14) = 269 kN·m, and a little more for the other two.
    assert finding([900, 240, 100]).status == "pass"
    assert (finding([900, 300, 100]).status, finding([900, 300, 100]).value) == (
        "fail",
        pytest.approx(330 / 269, rel=0.06),
    )
    assert finding([900, 240, 100], placed=False).status == "unchecked"


def twin(*battens):
    sketch = Sketch().concrete(rectangle(800, 800))
    for number, y in enumerate((-180, 180)):
        sketch.steel(translate(h_shape(400, 200, 16, 28), 0, y), name=f"S{number}")
    for z in battens:
        sketch.plate((200, -250, z), (212, 250, z + 200))
    return sketch.result("steel-battens")


def test_separate_sections_are_battened():
    assert twin().status == "fail"
    # Steel 6.4: one H has ri = 47.35 and the pair r = 162.8, so 0.75 × 3000 × 47.35/162.8 = 654.
    wide = twin(300, 1400, 2500)
    assert (wide.status, wide.value, wide.limit) == ("warn", 900, pytest.approx(654, abs=1))
    assert twin(600, 1400, 2200).status == "pass"
    assert basement().result("steel-battens") is None


def girder(*places, depth=500, knee=False):
    """An H700×300×13×24 of SN490B over 7 m, for which 170 ry/Fys is 3527 mm by hand."""
    sketch = BeamSketch(grade=None).beam("B", -800, 7800)
    for x in places:
        sketch.beam(f"b{x}", 10, 3000, h_shape(depth, 200, 10, 16), offset=x, along="y")
        if knee:
            sketch.solid(f"k{x}", "member", "SS400", block((x - 25, 100, 3330), (x + 25, 900, 3380)))
    return sketch


def test_both_flanges_are_braced():
    assert outcome(girder(3500).result("lateral-bracing"))[:2] == ("pass", 3500)
    result = girder(3000).result("lateral-bracing")
    assert (result.status, result.value, result.limit) == ("fail", 4000, pytest.approx(3527, rel=0.02))
    assert girder(7000 - result.finding.fix_values["brace_spacing"]).result("lateral-bracing").status == "pass"
    assert girder(3500, depth=300).result("lateral-bracing").status == "unchecked"
    assert girder(3500, depth=300, knee=True).result("lateral-bracing").status == "pass"


def test_braces_that_are_not_modelled_come_from_the_settings():
    assert girder().result("lateral-bracing").status == "unchecked"
    assert girder().result("lateral-bracing", settings(brace_spacing="3 m")).status == "pass"
    assert girder().result("lateral-bracing", settings(brace_spacing="4 m")).status == "fail"
    assert girder().result("lateral-bracing", settings(pinned=True)) is None
