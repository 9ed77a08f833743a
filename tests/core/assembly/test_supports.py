"""What carries each end of each member. Expected values follow from the coordinates."""

import numpy as np
import pytest
import shapely
from manifold3d import Manifold

from panelzone.geometry.meshes import Mesh
from support.beam_sketch import BeamSketch, rc_beam
from support.box_joint import lofted
from support.sketch import Sketch, block, h_shape, rectangle, walls_of


def named(sketch, name, settings=None):
    return next(one for one in sketch.structure(settings).segments if one.member.name == name)


def spans(beam):
    return [(bay.start, bay.end, *(one and one.kind for one in bay.supports)) for bay in beam.bays]


def loose(sketch, settings=None):
    results = sketch.check(settings, select="load-path").results
    assert all(result.status == "unchecked" and result.finding.marks for result in results)
    return {result.member.name: result.message for result in results}


def post(sketch, x, foot=4000, y=0):
    return sketch.concrete(rectangle(450, 450, x, y), 7000, foot, name="P")


@pytest.mark.parametrize("foot", [4000, 4150, 3200], ids=["on top", "on a slab", "through it"])
def test_a_planted_column_is_carried_by_its_beam_and_does_not_divide_it(foot):
    sketch = post(BeamSketch(grade="fc280"), 3500, foot)
    base = named(sketch, "P").base
    assert spans(named(sketch, "B")) == [(0, 7000, "column", "column")]
    assert (base.kind, base.end - base.start, round(base.concrete.fc, 1)) == ("beam", 800, 27.5)
    assert (len(sketch.structure().joints), loose(sketch)) == (2, {})


def test_a_transfer_beam_that_is_drawn_in_two_pieces_is_one_span():
    sketch = post(BeamSketch(grade=None), 3500, 3200)
    sketch.beam("B", 0, 3275, rectangle(800, 500), grade="fc350").beam(
        "D", 3725, 7000, rectangle(800, 500), grade="fc350"
    )
    assert (spans(named(sketch, "B")), loose(sketch)) == ([(0, 7000, "column", "column")], {})


def test_a_steel_post_on_a_steel_beam_and_a_column_on_a_cantilever():
    steel = (
        BeamSketch(grade=None)
        .beam("B", -400, 7400)
        .steel(shapely.affinity.translate(h_shape(300, 300, 10, 15), 3500), 7000, 4020, "P")
    )
    overhang = post(BeamSketch(columns=(0,), span=2000), 1700)
    assert [(named(one, "P").base.kind, loose(one)) for one in (steel, overhang)] == [("beam", {})] * 2
    assert named(overhang, "B").bays[0].kind == "cantilever"


@pytest.mark.parametrize("columns", [(0, 1), (0,)])
def test_a_column_beside_its_beam_has_no_support(columns):
    assert "foot of this column" in loose(post(BeamSketch(columns=columns), 3500, y=900))["P"]


@pytest.mark.parametrize(("footings", "afloat"), [((), []), ((-400, 7400), []), ((-400,), ["C1"])])
def test_a_column_needs_a_footing_once_its_frame_has_any(footings, afloat):
    sketch = BeamSketch()
    for x in footings:
        sketch.solid(f"F{x}", "footing", "fc210", block((x - 1000, -1000, -900), (x + 1000, 1000, 0)))
    base = named(sketch, "C0").base
    assert list(loose(sketch)) == afloat
    assert (base.kind, base.start) == (("footing", -900) if footings else ("ground", 0))


def test_a_cantilever_hangs_from_its_girder_and_carries_its_edge_beam():
    sketch = BeamSketch(columns=(), span=1500).girder(-200)
    sketch.solid("E", "beam", "fc350", block((1500, -1500, 3400), (1800, 1500, 4000)))
    (bay,) = named(sketch, "B").bays
    assert ([(one.kind, one.carries) for one in bay.supports], bay.root) == ([("girder", True), ("beam", False)], 0)
    assert ([bay.root for bay in named(sketch, "E").bays], loose(sketch)) == ([1, 0], {})


def test_a_beam_between_secondary_beams_is_carried_by_both():
    sketch = BeamSketch(columns=(), span=6000).girder(-200).girder(6200, "H")
    sketch.solid("T", "beam", "fc350", block((0, 2000, 3200), (6000, 2400, 4000)))
    sketch.solid("U", "beam", "fc350", block((2800, 250, 3500), (3100, 2000, 4000)))
    (bay,) = named(sketch, "U").bays
    assert ([(one.kind, one.carries) for one in bay.supports], loose(sketch)) == ([("beam", True)] * 2, {})


def test_beams_that_only_hold_each_other_are_not_carried():
    sketch = BeamSketch()
    for name, low, high in (("X", (0, 3000), (3000, 3300)), ("Y", (2700, 3300), (3000, 6000))):
        sketch.solid(name, "beam", "fc350", block((*low, 3400), (*high, 4000)))
    assert loose(sketch) == dict.fromkeys("XY", "Nothing in the model carries this beam.")


def test_a_purlin_bears_on_the_beams_under_it():
    sketch = BeamSketch(columns=(), grade=None).girder(0).girder(6000, "H").beam("B", -200, 6200, top=4700)
    assert (spans(named(sketch, "B")), loose(sketch)) == ([(400, 6000, "bearing", "bearing")], {})


@pytest.mark.parametrize(("gap", "names"), [(50, []), (60, ["B", "C1"]), (700, ["B", "C1"]), (900, [])])
def test_a_short_beam_that_stops_before_a_column_is_no_plain_cantilever(gap, names):
    sketch = BeamSketch(span=3000, grade=None).beam("B", 0, 3000 - gap, rectangle(800, 500), grade="fc350")
    assert sorted(loose(sketch)) == names


def test_a_beam_that_misses_its_column_passes_nothing_that_rests_on_the_span():
    sketch = BeamSketch(span=3000, grade=None).beam("B", 0, 2900, rectangle(800, 500), grade="fc350")
    assert [doubt.aspects for doubt in named(sketch, "B").doubts] == [("length",)]


def test_a_steel_beam_at_the_face_of_an_rc_column_must_be_pinned():
    sketch = BeamSketch(grade=None).beam("B", 0, 7000)
    assert "stops at the face" in loose(sketch)["B"]
    assert loose(sketch, {"members": [{"names": ["B"], "pinned": True}]}) == {}


def test_a_skew_beam_meets_a_long_column_on_its_side():
    """At 40°, its axis leaves the 1200 × 400 column through the long side, 200 / sin 40° from the centre."""
    sketch = Sketch().concrete(rectangle(1200, 400), 7000)
    plan = shapely.affinity.rotate(shapely.box(0, -150, 3000, 150), 40, (0, 0))
    corners = list(plan.exterior.coords)[:4]
    sketch.solid("B", "beam", "fc350", lofted(*([(x, y, z) for x, y in corners] for z in (3400, 4000))))
    assert named(sketch, "B").bays[0].start == pytest.approx(311.1, abs=0.1)


def trimmed(length, tip):
    def ring(x, half):
        return [(x, -200, 3300), (x, half, 3300), (x, half, 4000), (x, -200, 4000)]

    mesh = lofted(ring(0, 200), ring(7000 - length, 200), ring(7000, tip - 200))
    return BeamSketch(grade=None).solid("B", "beam", "fc350", mesh)


@pytest.mark.parametrize(("length", "width"), [(400, 400), (1200, 400), (3000, 50)])
def test_a_mitred_end_is_no_narrower_beam_but_a_long_taper_is(length, width):
    least = min(piece.outer_section.size[0] for piece in named(trimmed(length, 50), "B").pieces)
    assert least == pytest.approx(width, abs=0.5)


@pytest.mark.parametrize(("size", "role"), [((550, 250, 1700), "beam"), ((400, 400, 3000), "column")])
def test_a_link_beam_that_is_deeper_than_long_is_a_beam(size, role):
    assert named(Sketch().solid("L", "beam", "fc350", block((0, 0, 0), size)), "L").role == role


@pytest.mark.parametrize(("inset", "doubted"), [(0, False), (100, True)], ids=["on the face", "in the core"])
def test_a_plate_that_wraps_a_joint_raises_no_doubt_and_gets_no_credit(inset, doubted):
    sketch = Sketch().concrete(rectangle(800, 800), 8000).beam("G", -4000, 4000)
    wrap = shapely.box(inset - 409, 160, 409 - inset, 409 - inset).difference(
        rectangle(800 - 2 * inset, 800 - 2 * inset)
    )
    (joint,) = sketch.solid("wrap", "plate", "SN490B", walls_of(wrap, 3300, 4000)).structure().joints
    assert (bool(joint.doubts), joint.band_plates) == (doubted, False)


def wall(sketch, bottom, top, start=0, material="fc280", y=0):
    return sketch.solid(f"W{bottom}", "wall", material, block((start, y - 100, bottom), (7000 - start, y + 100, top)))


@pytest.mark.parametrize(
    ("walls", "free"),
    [
        ([(0, 2000)], [(0, 2000, 3200, True)]),
        ([(0, 900), (2400, 3200)], [(0, 900, 2400, True)]),
        ([(0, 2000, 19)], [(0, 2000, 3200, True)]),
        ([(0, 2000, 21)], []),
        ([(0, 3200)], []),
        ([(0, 3170)], []),
        ([(200, 3200)], []),
        ([(0, 2000, 0, "Brick")], [(0, 2000, 3200, False)]),
        ([(0, 2000, 0, "")], [(0, 2000, 3200, False)]),
        ([(0, 2000, 0, "Gypsum board")], []),
        ([(0, 2000, 0, "fc280", 600)], []),
    ],
)
def test_the_height_that_walls_leave_free(walls, free):
    sketch = rc_beam()
    for one in walls:
        wall(sketch, *one)
    assert list(named(sketch, "C0").free_heights) == free


def test_a_window_in_one_wall_shortens_the_column_past_a_narrow_jamb():
    window = Manifold.cube((6700, 400, 1200)).translate((150, -200, 1000))
    made = (Manifold.cube((7000, 200, 3200)).translate((0, -100, 0)) - window).to_mesh64()
    mesh = Mesh(np.array(made.vert_properties), np.array(made.tri_verts, dtype=int))
    sketch = rc_beam().solid("W", "wall", "fc280", mesh)
    assert list(named(sketch, "C0").free_heights) == [(0, 1000, 2200, True)]
