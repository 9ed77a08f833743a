"""Geometry known by construction."""

import math
import random
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely

import panelzone
from panelzone.detailing.spacing import between
from panelzone.parametric import (
    Beam,
    BeamCage,
    Column,
    ColumnCage,
    ColumnLine,
    JointDetails,
    build_frame,
    build_grid,
    build_joint,
    steel_weight,
)
from panelzone.rules.book import all_rules

RC = Column(width=900, depth=900, steel=None, cage=ColumnCage(auxiliary_bars=0))
NEED_FORCES = {rule.id for rule in all_rules() if rule.uses_forces} - {"hoop-confinement", "joint-shear"}
SRC_BEAM = Beam(width=550, depth=950)
SECTIONS = ["H500x300x16x28", "XH500x200x16x28", "H500x200x16x28+T250x200x16x28", "BOX500x400x22", "PIPE500x16"]


def solids(scene, name, storey=None):
    return [s for s in scene.solids if name in s.element.name and storey in (None, s.element.storey)]


def bars(scene, name, storey=None):
    own = [name in e.name and storey in (None, e.storey) for e in scene.bars.elements]
    return [scene.bars.centreline(bar) for bar in range(len(scene.bars)) if own[scene.bars.element[bar]]]


def turns(points):
    steps = np.diff(points, axis=0)
    steps /= np.linalg.norm(steps, axis=1)[:, None]
    return np.degrees(np.arccos(np.clip((steps[1:] * steps[:-1]).sum(axis=1), -1, 1)))


def heights(layers):
    return sorted((points[0, 2] + points[-1, 2]) / 2 for points in layers)


@pytest.mark.parametrize(
    ("column", "beam", "kinds"),
    [
        (Column(), Beam(), ("src", "steel", "src")),
        (Column(steel=SECTIONS[2]), SRC_BEAM, ("src", "src", "src")),
        (Column(steel="BOX500x500x22"), Beam(), ("encased-filled-tube", "steel", "src")),
        (Column(steel="BOX500x400x22", filled=False), Beam(), ("src", "steel", "src")),
        (Column(steel="PIPE600x16", encased=False), Beam(), ("filled-tube", "steel", "src")),
        (RC, Beam(skew=10), ("rc", "steel", "rcs")),
        (RC, Beam(steel=None, width=500, depth=700), ("rc", "rc", "rc")),
    ],
)
def test_a_check_finds_the_kinds_that_were_asked_for(column, beam, kinds):
    structure = panelzone.check(build_joint(column=column, beam=beam), select=["materials"]).structure
    assert {(m.role, m.kind) for m in structure.members} == {("column", kinds[0]), ("beam", kinds[1])}
    assert (column.kind, beam.kind) == kinds[:2]
    assert [(joint.kind, joint.interior) for joint in structure.joint_directions] == [(kinds[2], True)]


@pytest.mark.parametrize(("steel", "shape"), list(zip(SECTIONS, ("H", "cross-H", "T", "box", "tube"))))
def test_every_encased_section_is_recognised_and_checked(steel, shape):
    report = panelzone.check(build_joint(column=Column(steel=steel)))
    # A lone joint has no base, and its steel is only cut at the floor.
    left_out = {"base-plate", "starter-bars", "steel-splice"}
    assert {segment.steel_section.shape for segment in report.structure.segments if segment.role == "column"} == {shape}
    assert {result.rule for result in report.results if result.status == "unchecked"} <= NEED_FORCES | left_out


@pytest.mark.parametrize("pitch", [75, 90])
def test_close_hoops_with_crossties_on_both_sides_stay_separate_layers(pitch):
    column = replace(RC, cage=ColumnCage(hoop="D16", auxiliary_bars=0, end_pitch=pitch, middle_pitch=pitch))
    layers = panelzone.check(build_joint(column=column), select=["materials"]).structure.segments[0].cage.layers
    assert np.diff([layer.z for layer in layers]).max() == pytest.approx(pitch, abs=0.1)
    assert {len(layer.pattern.ties) for layer in layers} == {5}


def test_a_beam_stops_at_the_column_steel_and_spans_the_bay_less_the_column():
    (beam,) = solids(build_joint(faces=("+x",), bay=9000), "B+x")
    assert beam.bounds == pytest.approx(np.array([[250, -150, 3300], [400 + 8200, 150, 4000]]))


def test_a_beam_passes_through_an_rc_column_as_one_element():
    (through,) = solids(build_joint(column=RC), "B")
    (exterior,) = solids(build_joint(column=RC, faces=("+x",)), "B")
    assert through.bounds[:, 0] == pytest.approx([-8550, 8550])
    assert exterior.bounds[:, 0] == pytest.approx([-450, 8550])


def test_bearing_plates_fill_the_beam_at_the_faces_but_for_those_left_out():
    scene = build_joint(column=RC, details=JointDetails(bearing_plate=20, omit_bearing_plates=("-x", "+x-y")))
    (plate,) = solids(scene, "bearing plate")
    assert plate.bounds == pytest.approx(np.array([[430, 6.5, 3324], [450, 150, 3976]]))


@pytest.mark.parametrize("steel", SECTIONS)
@pytest.mark.parametrize("shape", ["rectangle", "circle"])
def test_every_solid_is_closed_and_has_its_profile_s_volume(steel, shape):
    column = Column(width=1000, shape=shape, steel=steel, filled=False)
    for solid in build_joint(column=column, details=JointDetails(doubler=9), faces=("+x", "+y")).solids:
        (prism,) = solid.meshes
        edges = Counter((face[i - 1], face[i]) for face in prism.faces.tolist() for i in range(3))
        assert all(edges[b, a] == count == 1 for (a, b), count in edges.items())
        volume = np.linalg.det(prism.vertices[prism.faces]).sum() / 6
        assert volume == pytest.approx(prism.profile.polygon.area * prism.length)


def test_a_hoop_is_one_open_bar_at_the_cover_with_two_seismic_hooks():
    hoop = bars(build_joint(), "hoops")[0]
    assert abs(hoop[:, :2]).max(axis=0) == pytest.approx([400 - 40 - 12.7 / 2] * 2)
    assert turns(hoop).sum() == pytest.approx(3 * 90 + 2 * 135, abs=0.1)
    assert turns(hoop).max() <= 15 + 1e-6
    assert [math.dist(*hoop[:2]), math.dist(*hoop[-2:])] == pytest.approx([6 * 12.7] * 2, abs=0.01)
    assert hoop[-1, 2] - hoop[0, 2] == pytest.approx(12.7)


def test_hoops_keep_their_pitches_and_distance_from_the_joint():
    cage = ColumnCage(end_pitch=90, middle_pitch=140, first_hoop=45, end_zone=800)
    layers = [z for z in heights(bars(build_joint(column=Column(cage=cage)), "hoops", "1F")) if z < 3300]
    assert layers[:10] == pytest.approx(45 + 90 * np.arange(10))
    assert layers[-10:] == pytest.approx(3255 - 90 * np.arange(10)[::-1])
    assert np.diff(layers).max() == pytest.approx(140)


def test_an_odd_length_never_makes_a_gap_too_wide_or_too_close():
    rng = random.Random(0)
    for _ in range(200):
        length, pitch = rng.uniform(700, 3000), rng.uniform(90, 250)
        gaps = np.diff([0, *between(0, length, pitch), length])
        assert gaps.min() >= 75 - 1e-6 and gaps.max() <= pitch + 1e-6


@pytest.mark.parametrize("column", [Column(), Column(width=900, depth=900, steel="XH500x250x16x28"), RC])
def test_both_hooks_of_every_crosstie_touch_a_bar(column):
    scene = build_joint(column=column)
    upright = [(bar[0, :2], 25.4) for bar in bars(scene, "main bars")]
    upright += [(bar[0, :2], 12.7) for bar in bars(scene, "auxiliary bars", "1F")]
    ties = [tie for tie in bars(scene, "crossties") if tie[0, 2] < 100]
    assert len(ties) >= 4
    for tie in ties:
        gaps = [
            shapely.distance(shapely.linestrings(tie[:, :2]), shapely.points(p)) - (d + 12.7) / 2 for p, d in upright
        ]
        assert sum(abs(gap) < 0.5 for gap in gaps) == 2
        assert min(gaps) > -0.5


@pytest.mark.parametrize("above", [True, False])
@pytest.mark.parametrize("column", [*(Column(steel=steel) for steel in SECTIONS), RC])
def test_no_bar_touches_the_column_steel_or_a_beam_flange(column, above):
    scene = build_joint(column=column, above=above, faces=("+x", "-x", "+y", "-y"))
    beams = shapely.union(shapely.box(-9000, -150, 9000, 150), shapely.box(-150, -9000, 150, 9000))
    for bar in range(len(scene.bars)):
        points, radius = scene.bars.centreline(bar), scene.bars.diameter[bar] / 2
        low, high = np.minimum(points[1:, 2], points[:-1, 2]), np.maximum(points[1:, 2], points[:-1, 2])
        pieces = shapely.linestrings(np.stack([points[1:, :2], points[:-1, :2]], axis=1))
        in_flange = ((low < 3324 + radius) & (high > 3300 - radius)) | ((low < 4000 + radius) & (high > 3976 - radius))
        assert not (shapely.distance(pieces[in_flange], beams) < radius).any()
        assert not (shapely.distance(pieces[(low < 4000) | above], column.steel_outline) < radius).any()


def test_main_bars_run_from_the_base_through_the_joints_and_hook_at_the_roof():
    scene = build_grid(x_bays=(8000,), y_bays=(), storey_heights=(4000, 4000))
    main = bars(scene, "C1-A main bars")
    assert len(main) == 12
    assert all(bar[0, 2] == -Column().base_anchorage and 8000 < bar[-1, 2] < 8110 for bar in main)
    assert [turns(bar).sum() for bar in main] == pytest.approx([90] * 12)
    assert {(bar[0, 2], bar[-1, 2]) for bar in bars(scene, "C1-A auxiliary bars")} == {(20, 3280), (4020, 7280)}


def test_corner_crossties_go_where_and_as_often_as_asked():
    cage = ColumnCage(corner_crossties=("-x+y",), corner_crosstie_interval=2)
    scene = build_joint(column=Column(cage=cage))
    ties = bars(scene, "corner crossties", "1F")
    assert len(ties) == math.ceil(sum(z < 3300 for z in heights(bars(scene, "hoops"))) / 2)
    assert all((tie[:, 0] < 0).all() and (tie[:, 1] > 0).all() for tie in ties)


def test_corner_crossties_with_nothing_to_hook_are_left_out_with_a_notice():
    scene = build_joint(column=Column(cage=ColumnCage(bars_per_corner=1, auxiliary_bars=0)))
    assert bars(scene, "crossties") == []
    assert "without corner crossties" in scene.notices[0].message


def test_a_spiral_has_its_pitch_and_spare_turns():
    column = replace(RC, shape="circle", cage=ColumnCage(spiral=True, end_pitch=80))
    (spiral,) = bars(build_joint(column=column), "spiral", "1F")
    assert np.hypot(spiral[:, 0], spiral[:, 1]) == pytest.approx(450 - 40 - 12.7 / 2)
    assert np.unwrap(np.arctan2(spiral[:, 1], spiral[:, 0]))[-1] / (2 * math.pi) == pytest.approx(
        (3200 - 3 * 12.7) / 80 + 3
    )


@pytest.mark.parametrize(
    ("anchorage", "end", "bend"), [("hooked", -400 + 40 + 12.7 + 12.7, 90), ("coupler", 250, 0), ("straight", 0, 0)]
)
def test_beam_bars_end_as_asked(anchorage, end, bend):
    scene = build_joint(beam=replace(SRC_BEAM, cage=BeamCage(anchorage=anchorage)), faces=("+x",))
    for bar in bars(scene, "top bars") + bars(scene, "bottom bars"):
        assert (bar[:, 0].min(), turns(bar).sum()) == pytest.approx((end, bend))
        assert bar[:, 2].min() > 3050 and bar[:, 2].max() < 4000


def test_lines_give_the_same_frame_however_they_are_drawn():
    def boxes(scene):
        return sorted(solid.bounds.round(3).ravel().tolist() for solid in scene.solids)

    xs, zs = (0, 8000, 15000), (0, 4000, 7500)
    long_lines = build_frame([((x, 0, 7500), (x, 0, 0)) for x in xs], [((15000, 0, z), (0, 0, z)) for z in zs[1:]])
    face_to_face = build_frame(
        [((x, 0, low), (x, 0, high)) for x in xs for low, high in zip(zs, zs[1:])],
        [((a + 400, 0, z), (b - 400, 0, z)) for a, b in zip(xs, xs[1:]) for z in zs[1:]],
    )
    grid = build_grid(x_bays=(8000, 7000), y_bays=(), storey_heights=(4000, 3500))
    assert boxes(long_lines) == boxes(face_to_face) == boxes(grid)
    assert [(storey.name, storey.elevation) for storey in grid.storeys] == [("1F", 0), ("2F", 4000), ("RF", 7500)]


def test_a_column_can_be_turned_and_can_span_storeys():
    line = ColumnLine((0, 0, 0), (0, 0, 8000), Column(width=1000), rotation=90)
    scene = build_frame([line], [((0, 0, z), (0, 6000, z)) for z in (4000, 8000)], spanning=True)
    assert scene.solids[0].bounds == pytest.approx(np.array([[-400, -500, 0], [400, 500, 8150]]))


def test_ids_are_valid_and_unique_and_outlive_a_change_of_size():
    def ids(scene):
        return [element.id for element in (*(solid.element for solid in scene.solids), *scene.bars.elements)]

    before, after = build_grid(slab=150), build_grid(slab=150, overrides={("C2-A", "2F"): Column(width=850)})
    assert all(re.fullmatch(r"[0-3][\w$]{21}", id) for id in ids(before))
    assert len(set(ids(before))) == len(ids(before))
    assert [solid.element.id for solid in before.solids] == [solid.element.id for solid in after.solids]
    assert [np.ptp(solids(after, "C2-A", storey)[0].bounds[:, 0]) for storey in ("1F", "2F")] == [800, 850]


def test_the_steel_weight_is_that_of_the_sections_and_bars():
    cage = ColumnCage(positions=[(300, 300), (-300, -300)], corner_crossties=())
    weight = steel_weight(build_frame([((0, 0, 0), (0, 0, 100))], column=Column(cage=cage, base_anchorage=900)))
    side, radius = 720 - 12.7, 2.5 * 12.7
    hoop = 4 * (side - 2 * radius) + math.radians(540) * radius + 2 * 76.2
    assert weight.structural == pytest.approx((2 * 300 * 28 + 444 * 16) * 100 * 7.85e-6)
    assert weight.bars == pytest.approx((2 * 1000 * 506.7 + hoop * 126.7) * 7.85e-6, rel=1e-3)
