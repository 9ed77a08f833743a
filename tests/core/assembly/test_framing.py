"""Which beams make which joints, and the heights between them."""

import pytest
from pytest import approx

from panelzone import parse_settings
from panelzone.loads import ForceTable
from panelzone.loads.loading import build_loading
from support.joint_cases import MNS
from support.sketch import D16, D25, D36, FACTORED, Sketch, block, closed_hoop, every, h_shape, rectangle, ring

BOX = rectangle(600, 600).difference(rectangle(550, 550))
FLANGE_FORCE = MNS / 676
STAIR = h_shape(300, 150, 7, 10)
PINNED = {"members": [{"names": ["stair"], "pinned": True}]}


def frame(left_top=4000, top=8000):
    """A 900 column round a 600 box, with an H700 on both x faces."""
    sketch = Sketch(range(0, top + 1, 4000)).concrete(rectangle(900, 900), top).steel(BOX, top)
    return sketch.beam("L", -8000, -300, top=left_top).beam("R", 300, 8000)


def with_stair(along, far_column=False):
    sketch = frame().beam("stair", 300, 2700, STAIR, top=2000, along=along)
    low, high = ((2700, -300), (3300, 300)) if along == "x" else ((-300, 2700), (300, 3300))
    if far_column:
        sketch.solid("post", "column", "fc350", block((low[0] - 100, low[1] - 100, 0), (*high, 3000)))
    return sketch


def shear(sketch, settings=None, level="2F"):
    results = sketch.check(settings, select="joint-shear").results
    (found,) = (r for r in results if (r.subject, r.level, r.direction) == ("C", level, "x"))
    return found


def columns(sketch, settings=None):
    return [segment for segment in sketch.structure(settings).segments if segment.member.id == "C"]


def notices(sketch, settings=None):
    return " ".join(notice.message for notice in sketch.structure(settings).notices)


@pytest.mark.parametrize(
    ("along", "far_column", "settings", "height"),
    [
        ("x", True, PINNED, 4000),
        ("y", True, PINNED, 4000),
        ("y", True, None, 4000),
        ("x", False, None, 4000),
        ("x", True, None, 3000),
    ],
    ids=["pinned along", "pinned across", "rigid across", "cantilever", "rigid along"],
)
def test_only_a_moment_beam_to_another_column_shortens_the_storey_and_only_its_own_way(
    along, far_column, settings, height
):
    assert shear(with_stair(along, far_column), settings).value == approx((2 * FLANGE_FORCE - 2 * MNS / height) / 1e3)


def test_a_pinned_landing_does_not_divide_the_column_but_must_still_reach_its_steel():
    sketch = frame().beam("stair", 400, 2700, STAIR, top=2000, along="y")
    assert [(one.level, one.clear) for one in columns(sketch, PINNED)] == [("1F", 3300), ("2F", 4000)]
    results = sketch.check(PINNED, select=["joint-type", "joint-hoops"]).results
    assert [(r.rule, r.status) for r in results if r.level == "1F"] == [("joint-type", "fail")]


def test_effective_length_is_per_direction():
    sketch = with_stair("y", far_column=True)
    assert [one.unbraced for one in columns(sketch)[:2]] == [((4000, 3300), (2000, 1700)), ((4000, 3300), (2000, 1300))]

    def slenderness(**factors):
        results = sketch.check({"defaults": {"axis2": "x", **factors}}, select="column-strength").results
        return next(r for r in results if r.subject == "C").terms.get("KL")

    assert (slenderness(k3=7, k2=1), slenderness(k3=1, k2=7), slenderness(k3=1, k2=14)) == (28000, None, 28000)


@pytest.mark.parametrize(("slab", "height"), [(False, 8000), (True, 4000)])
def test_a_floor_that_is_open_one_way_does_not_hold_that_way(slab, height):
    sketch = frame().beam("Y", 300, 8000, top=8000, along="y")
    if slab:
        sketch.solid("slab", "slab", "fc280", block((-5000, -5000, 3850), (5000, 5000, 4000)))
    assert [[way.height for way in one.unbraced] for one in columns(sketch)] == [[4000, height]] * 2


@pytest.mark.parametrize("settings", [{}, PINNED], ids=["rigid", "pinned"])
@pytest.mark.parametrize("rows", [{"1F": 9e6}, {"1F": 9e6, "1F (+2.00 m)": 8e6}], ids=["storey", "part too"])
def test_a_force_row_for_the_storey_covers_the_whole_storey(settings, rows):
    table = [{"member": "C", "storey": storey, "case": "1.2D+1.0E", "P": p} for storey, p in rows.items()]
    structure = with_stair("y").structure(settings)
    loading = build_loading(structure, parse_settings(FACTORED), ForceTable.from_rows(table))
    lower = [one for one in structure.segments if one.role == "column" and one.level != "2F"]
    assert {loading.of(one).p.max() for one in lower} == {9e6}


@pytest.mark.parametrize(("step", "adding"), [(650, 2), (700, 1), (790, 1), (850, 1), (1550, 1)])
def test_stepped_beams_make_one_joint_and_add_only_where_they_overlap(step, adding):
    sketch = frame(left_top=4000 - step)
    (way,) = sketch.structure().joint_directions
    assert (way.joint.depth, way.interior) == (700 + step, adding == 2)
    assert shear(sketch).value == approx((adding * FLANGE_FORCE - 2 * MNS / 4000) / 1e3)


def test_a_gap_as_long_as_the_column_is_wide_is_a_column():
    assert [one.clear for one in columns(frame(left_top=2400))] == [1700, 900, 4000]


@pytest.mark.parametrize(
    ("offset", "start", "ways"), [(490, 160, ["x"]), (440, 160, ["x", "y"]), (490, 450, ["x", "y"])]
)
def test_a_beam_whose_axis_misses_the_column_frames_into_the_girder_that_it_stops_at(offset, start, ways):
    sketch = frame().beam("b", start, 6000, h_shape(400, 200, 8, 13), offset=offset, along="y")
    assert [way.direction for way in sketch.structure().joint_directions] == ways
    assert ("frame into the girder" in notices(sketch)) == (ways == ["x"])


def test_a_beam_on_a_girder_still_clashes_with_the_corner_bar():
    sketch = frame().beam("b", 160, 6000, h_shape(400, 200, 8, 13), offset=490, along="y")
    sketch.uprights([(385, 385)], top=8000)
    assert [r.value for r in sketch.check(select="bar-flange-clash").results if r.direction] == [1]


def portal():
    sketch = Sketch((0, 3600)).concrete(rectangle(500, 500)).concrete(rectangle(500, 500, 4000), name="D")
    return sketch.solid("G", "beam", "fc280", block((-250, -200, 3000), (4250, 200, 3600)))


def test_a_concrete_beam_that_lies_on_concrete_columns_makes_joints_unless_it_is_pinned():
    assert [(joint.level, joint.depth) for joint in portal().structure().joints] == [("2F", 600)] * 2
    pinned = {"members": [{"ids": ["G"], "pinned": True}]}
    assert (portal().structure(pinned).joints, "only rest on top" in notices(portal(), pinned)) == ((), True)


def test_a_column_whose_bars_stop_under_the_beam_may_be_a_seat():
    sketch = portal().uprights(ring(180), top=2950).ties(closed_hoop(200, 200), every(100))
    result = next(r for r in sketch.check(select="joint-hoops").results if r.subject == "C")
    assert (result.status, "may only bear" in result.message) == ("unchecked", True)


def on_ground_beams(foot=-1500, hoops_from=-1450, storeys=(0, 4000)):
    """A 500 column with four D25, on ground beams with five D36 at the top and at the bottom."""
    sketch = Sketch(storeys).concrete(rectangle(500, 500), 4000, foot).uprights(ring(160), D25, -1450, 3950)
    sketch.ties(closed_hoop(180, 180), every(50, hoops_from, 3950), D16)
    sketch.solid("FG", "beam", "fc350", block((-6000, -250, -1500), (6000, 250, 0)))
    sketch.solid("G", "beam", "fc350", block((250, -200, 3400), (6000, 200, 4000)))
    for y in range(-200, 201, 100):
        sketch.bar([(-6000, y, -80), (6000, y, -80)], D36).bar([(-6000, y, -1420), (6000, y, -1420)], D36)
    return sketch


@pytest.mark.parametrize("foot", [-1500, 0], ids=["through the beams", "standing on them"])
@pytest.mark.parametrize(("hoops_from", "status"), [(-1450, "pass"), (50, "fail")])
def test_ground_beams_make_a_joint_at_the_foot(foot, hoops_from, status):
    report = on_ground_beams(foot, hoops_from).check()
    at_foot = {r.rule: r.status for r in report.results if r.joint and r.level == "1F"}
    bars = {"beam-bar-clash": "pass", "beam-bar-continuity": "pass", "joint-depth": "fail"}  # 500 against 20 × 35.8
    # Beams three times as deep as the column is wide need a strut-and-tie model (RC 15.2.5).
    assert at_foot == {"joint-hoops": status, "joint-shear": "unchecked", **bars}


def test_ground_beams_bring_no_more_than_hinges_the_column():
    terms = shear(on_ground_beams(), level="1F").terms
    assert terms["Vu_beams"] == approx(2 * 5 * 1007 * 1.25 * 420 / 1e3, rel=0.025)
    assert terms["Vu"] == approx(terms["Mpr"] / 1.34)
    # No less than the concrete's own b h² 0.85 fc / 8, and no more than that with all four bars at yield.
    assert 456 < terms["Mpr"] / 1.25 < 456 + 4 * 507 * 420 * 160 / 1e6


def test_a_joint_at_the_foot_never_takes_the_name_of_the_one_above():
    joints = on_ground_beams(storeys=(0,)).structure().joints
    assert [(joint.place, joint.level) for joint in joints] == [("head", "1F"), ("foot", "1F (+0.00 m)")]


@pytest.mark.parametrize(("offset", "named"), [(560, True), (700, False)], ids=["beside", "clear of it"])
def test_a_beam_that_touches_a_column_and_makes_no_joint_is_named(offset, named):
    sketch = Sketch().concrete(rectangle(900, 900), 4000).steel(BOX, 4000).beam("B", -3000, 3000, offset=offset)
    assert (sketch.structure().joints, "touch a column but make no joint" in notices(sketch)) == ((), named)
