"""Brackets, plates, cuts, haunches and an off-centre core: geometry known by construction.

The column is 900 square round a 600 box, so its steel's face is at x = 300. The beam lies from z = 3300 to 4000.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from panelzone import InputError
from panelzone.geometry.slicing import cut
from panelzone.parametric import (
    Beam,
    Bracket,
    Column,
    CoverPlates,
    FlangeCut,
    Haunch,
    JointDetails,
    SidePlates,
    build_grid,
    build_joint,
    steel_weight,
)
from panelzone_bim import export_ifc, read_ifc
from panelzone_bim.ifc_export import MEMBER_STYLES

BOX = Column(width=900, depth=900, steel="BOX600x600x25", cage=None)
RC = replace(BOX, steel=None)
H_AREA = 2 * 300 * 24 + 13 * 652
STUB = Bracket(length=1150, steel="H700x350x16x28", grade="SN490C")


def joint(column=BOX, faces=("+x",), above=True, **beam):
    return build_joint(column=column, beam=Beam(**beam), faces=faces, above=above)


def named(scene, name):
    return [solid for solid in scene.solids if solid.element.name == name]


def boxes(scene, name):
    return sorted(solid.bounds.round(2).ravel().tolist() for solid in named(scene, name))


def steel_at(scene, x):
    meshes = [mesh for solid in scene.solids for mesh in solid.meshes if mesh.is_steel]
    return shapely.union_all([cut(mesh.vertices, mesh.faces, 0, x) for mesh in meshes])


def levels(scene):
    return [(box[2], box[5]) for box in boxes(scene, "C1 continuity plate")]


def test_a_bracket_has_its_own_section_and_grade_and_the_diaphragms_follow_it():
    scene = joint(bracket=STUB)
    assert boxes(scene, "B+x bracket") == [[300, -175, 3300, 1450, 175, 4000]]
    assert boxes(scene, "B+x")[0][:5] == [1460, -150, 3300, 8550, 150]
    assert [named(scene, name)[0].element.material.names for name in ("B+x bracket", "B+x")] == [
        ("SN490C",),
        ("SN490B",),
    ]
    assert levels(scene) == [(3300, 3328), (3972, 4000)]


def test_splice_plates_straddle_the_gap_and_bear_on_the_thicker_side():
    scene = joint(bracket=STUB)
    flange = boxes(scene, "B+x flange splice plate")
    assert {(box[0], box[3]) for box in flange} == {(1455 - 350, 1455 + 350)}
    assert sorted(box[2] for box in flange) == [3284, 3328, 3328, 3956, 3956, 4000]
    assert [(box[0], box[1], box[3], box[4]) for box in boxes(scene, "B+x web splice plate")] == [
        (1280, -17, 1630, -8),
        (1280, 8, 1630, 17),
    ]


def test_a_bracket_through_an_rc_column_is_one_piece_for_both_beams():
    scene = joint(RC, ("+x", "-x"), bracket=Bracket(length=1000))
    spans = sorted((s.bounds[0, 0], s.bounds[1, 0]) for s in scene.solids if s.element.category == "beam")
    assert spans == [(-8550, -1460), (-1450, 1450), (1460, 8550)]


def test_each_end_of_a_bay_gets_the_details():
    scene = build_grid(x_bays=(8000,), y_bays=(), storey_heights=(4000,), column=BOX, beam=Beam(bracket=STUB))
    assert [(box[0], box[3]) for box in boxes(scene, "BX1-A bracket")] == [(300, 1450), (6550, 7700)]
    assert [(box[0], box[3]) for box in boxes(scene, "BX1-A")] == [(1460, 6540)]
    assert len({solid.element.id for solid in scene.solids}) == len(scene.solids)


@pytest.mark.parametrize("sense", [1, -1])
def test_side_plates_widen_the_flanges_and_taper_away(sense):
    scene = joint(faces=("+x", "-x"), side_plates=SidePlates(width=100, length=800, taper=400))
    for x, width in ((301, 500), (699, 500), (900, 400), (1101, 300)):
        assert steel_at(scene, sense * x).area == pytest.approx(2 * width * 24 + 13 * 652)


def test_cover_plates_thicken_the_flanges_and_the_diaphragms_and_raise_a_roof_column():
    scene = joint(cover_plates=CoverPlates(20, 600), above=False)
    assert boxes(scene, "B+x cover plate") == [[300, -130, 3280, 900, 130, 3300], [300, -130, 4000, 900, 130, 4020]]
    assert levels(scene) == [(3280, 3324), (3976, 4020)]
    assert boxes(scene, "C1 steel")[0][5] == 4020


def test_a_flange_cut_is_a_circular_arc():
    scene = joint(flange_cut=FlangeCut(start=300, length=480, depth=60))
    radius = (4 * 60**2 + 480**2) / (8 * 60)
    quarter = 60 - (radius - math.sqrt(radius**2 - 120**2))
    for x, into in ((599, 0), (840, 60), (720, quarter), (1081, 0)):
        assert steel_at(scene, x).area == pytest.approx(H_AREA - 4 * 24 * into, abs=4 * 24 * 0.5)
    angle = 2 * math.asin(240 / radius)
    removed = 4 * 24 * radius**2 / 2 * (angle - math.sin(angle)) * 7850e-9
    assert steel_weight(joint()).structural - steel_weight(scene).structural == pytest.approx(removed, rel=0.01)


def test_a_haunch_deepens_the_beam_and_has_its_own_diaphragm():
    scene = joint(haunch=Haunch(depth=300, length=720))  # 5, 12, 13: a 24 mm flange is 26 high
    assert levels(scene) == [(3000, 3026), (3300, 3324), (3976, 4000)]
    half_way = steel_at(scene, 660)
    assert half_way.bounds[1] == pytest.approx(3150)
    assert half_way.area == pytest.approx(H_AREA + 300 * 26 + 13 * 124)
    assert steel_at(scene, 1021).area == pytest.approx(H_AREA)


def test_an_off_centre_core_takes_its_plates_and_the_beams_ends_with_it():
    column = replace(BOX, steel_offset=(40, -25))
    scene = build_joint(column=column, details=JointDetails(doubler=9))
    assert boxes(scene, "C1")[0][:2] == [-450, -450]
    assert boxes(scene, "C1 steel")[0] == [-260, -325, 0, 340, 275, 4000]
    assert boxes(scene, "C1 continuity plate")[0] == [-235, -300, 3300, 315, 250, 3324]
    assert [(box[1], box[4]) for box in boxes(scene, "C1 doubler")] == [(-300, -291), (241, 250)]
    assert (boxes(scene, "B+x")[0][0], boxes(scene, "B-x")[0][3]) == (340, -260)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Beam(bracket=Bracket(steel="H800x300x14x26")), "depths differ"),
        (lambda: Bracket(length=300), "run into the column"),
        (lambda: Beam(bracket=Bracket(length=900), side_plates=SidePlates()), "Make the bracket longer"),
        (lambda: Beam(side_plates=SidePlates(), flange_cut=FlangeCut()), "start past the plates"),
        (lambda: Beam(flange_cut=FlangeCut(depth=150)), "leaves nothing"),
        (lambda: Beam(haunch=Haunch(), cover_plates=CoverPlates()), "cannot both"),
        (lambda: Beam(haunch=Haunch(depth=30)), "no room for its web"),
        (lambda: Beam(width=550, depth=950, haunch=Haunch()), "do not fit"),
        (lambda: Beam(steel=None, width=500, depth=700, bracket=Bracket()), "without steel"),
        (lambda: Beam(haunch=300), "must be a Haunch"),
        (lambda: joint(RC, haunch=Haunch()), "stops at a column's steel"),
        (lambda: build_grid(x_bays=(3000,), column=BOX, beam=Beam(bracket=STUB)), "too short"),
        (lambda: replace(BOX, steel_offset=(200, 0)), r"at \(200, 0\) does not fit"),
        (lambda: replace(RC, steel_offset=(20, 0)), "encased"),
    ],
)
def test_what_cannot_be_built_is_refused_with_the_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def steel_volume(scene):
    steel = (solid for solid in scene.solids if solid.element.material.names[0].startswith("SN"))
    return sum(abs(np.linalg.det(m.vertices[m.faces]).sum()) / 6 for solid in steel for m in solid.meshes)


@pytest.mark.parametrize("style", MEMBER_STYLES)
def test_every_detail_is_exported_whole_in_every_style(style, tmp_path):
    faces = {
        "+x": Beam(bracket=STUB, side_plates=SidePlates(taper=200), cover_plates=CoverPlates()),
        "-y": Beam(haunch=Haunch(), flange_cut=FlangeCut(start=800)),
    }
    scene = build_joint(column=replace(BOX, steel_offset=(40, -25)), faces=faces)
    read = read_ifc(export_ifc(scene, tmp_path / "joint.ifc", members=style, mirror=True))
    assert not read.unread
    assert steel_volume(read) * 7850e-9 == pytest.approx(steel_weight(scene).structural, rel=1e-6)
    for name in ("B-y haunch flange", "B+x side plate"):
        mirrored = sorted([-x1, y0, z0, -x0, y1, z1] for x0, y0, z0, x1, y1, z1 in boxes(scene, name))
        assert boxes(read, name) == mirrored
