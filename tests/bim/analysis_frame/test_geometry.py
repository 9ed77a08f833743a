"""The solids that are built from an analysis model. Every expected size follows from the lines and sections given."""

import os
import random
from dataclasses import replace

import numpy as np
import pytest

from panelzone.analysis_frame import build_scene
from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone_bim import read_analysis, read_model
from support.e2k import E2k
from support.outside import outside

MORE = """\
  FRAMESECTION  "G"  MATERIAL "C280"  SHAPE "Rectangular"  D 0.7  B 0.5
  FRAMESECTION  "G2"  MATERIAL "C280"  SHAPE "Rectangular"  D 0.7  B 0.5
  FRAMESECTION  "SB"  MATERIAL "C280"  SHAPE "Rectangular"  D 0.6  B 0.3
  FRAMESECTION  "FB"  MATERIAL "C280"  SHAPE "Rectangular"  D 1.9  B 0.8
  FRAMESECTION  "BOX"  MATERIAL "SN490B"  SHAPE "Box/Tube"  D 0.6  B 0.5  TF 0.025  TW 0.02
  FRAMESECTION  "PIPE"  MATERIAL "SN490B"  SHAPE "Pipe"  D 0.6  TW 0.02
  FRAMESECTION  "CFT"  MATERIAL "SN490B"  SHAPE "Filled Steel Tube"  D 0.6 B 0.5 TF 0.02 TW 0.02 FILLMATERIAL "C280"
  FRAMESECTION  "CFP"  MATERIAL "SN490B"  SHAPE "Filled Steel Pipe"  D 0.6 T 0.02 FILLMATERIAL "C280"
  FRAMESECTION  "ENC"  SHAPE "Concrete Encasement Rectangle"  D 1 B 0.9 ENCASEMENTMATERIAL "C280" EMBEDDEDSECTION "BOX"
  SHELLPROP  "S15"  MATERIAL "C280"  PROPTYPE "SLAB"  TM 0.15  TB 0.15
  SHELLPROP  "W40"  PROPTYPE "Wall"  MATERIAL "C280"  MODELINGTYPE "ShellThin"  WALLTHICKNESS 0.4
"""


def frame(heights=(4.0,), columns=((0, 0), (8, 0)), section="COL"):
    model = E2k(heights)
    model.lines.append(MORE)
    for number, at in enumerate(columns, 1):
        model.column(f"C{number}", at, section=section)
    return model


def beam(model, label, start, end, section="G", more="", storeys=None):
    model.beam(label, start, end, storeys, more)
    model.lines = [
        line.replace('"BEAM"', f'"{section}"') if line.startswith(f'  LINEASSIGN  "{label}"') else line
        for line in model.lines
    ]
    return model


def boxes(model, folder, category="beam"):
    solids = read_model(model.save(folder)).solids
    return {one.element.name: one.bounds.round(1).tolist() for one in solids if one.element.category == category}


@pytest.mark.parametrize(
    ("more", "y", "top"),
    [
        ("", 0, 4000),
        ("CARDINALPT 8", 0, 4000),
        ("CARDINALPT 2", 0, 4700),
        ("CARDINALPT 7", 250, 4000),
        ('CARDINALPT 7  MIRROR2 "Yes"', -250, 4000),
        ("CARDINALPT 8  OFFSETYI 0.2  OFFSETYJ 0.2  OFFSETZI -0.1  OFFSETZJ -0.1", 200, 3900),
        ("OFFSETZI -0.35  OFFSETZJ -0.35", 0, 4000),
        ('CARDINALPT 8  OFFSETSYS "LOCAL"  OFFSETZI 0.2  OFFSETZJ 0.2', -200, 4000),
    ],
)
def test_a_beam_lies_by_its_insertion_point_between_the_columns_faces(tmp_path, more, y, top):
    model = beam(frame(), "B1", (0, 0), (8, 0), more=more)
    assert boxes(model, tmp_path) == {"B1": [[450, y - 250, top - 700], [7550, y + 250, top]]}


@pytest.mark.parametrize(("angle", "half"), [(0, (550, 450)), (90, (450, 550))])
def test_a_columns_depth_lies_along_its_axis_2(tmp_path, angle, half):
    model = frame(columns=()).column("C1", (0, 0), section="OBLONG", angle=angle)
    assert boxes(model, tmp_path, "column") == {"C1": [[-half[0], -half[1], 0], [*half, 4000]]}


@pytest.mark.parametrize(
    ("section", "kind", "steel", "face"),
    [
        ("COL", "rc", 0, -450),
        ("BOX", "steel", 600 * 500 - 550 * 460, 300),
        ("PIPE", "steel", np.pi * 20 * 580, 300),
        ("CFT", "filled-tube", 600 * 500 - 560 * 460, 300),
        ("CFP", "filled-tube", np.pi * 20 * 580, 300),
        ("ENC", "encased-filled-tube", 600 * 500 - 550 * 460, 300),
    ],
)
def test_a_steel_beam_reaches_the_columns_steel_or_passes_through(tmp_path, section, kind, steel, face):
    model = frame(section=section).beam("B1", (0, 0), (8, 0))
    structure = assemble(read_model(model.save(tmp_path)))
    column = structure.segments[0]
    assert (column.kind, column.steel_area) == (kind, pytest.approx(steel, rel=0.005))
    assert column.clear == pytest.approx(3500) and len(structure.joints) == 2
    assert boxes(model, tmp_path)["B1"][0][0] == face


@pytest.mark.parametrize("seed", range(int(os.environ.get("PANELZONE_TRIALS", "5"))))
def test_however_a_floor_is_divided_and_drawn_its_spans_are_the_same(tmp_path, seed):
    chance = random.Random(seed)
    model = frame(columns=[(x, y) for x in (0, 8) for y in (0, 7, 13)])
    runs = [(("G", "G2"), [(x, y) for x in (0, 2.5, 4, 6, 8)]) for y in (0, 7, 13)]
    runs += [(("SB",), [(4, y) for y in ys]) for ys in ((0, 3, 5, 7), (7, 9, 13))]
    for sections, points in runs:
        kept = [points[0], *(one for one in points[1:-1] if chance.random() < 0.6), points[-1]]
        for ends in zip(kept, kept[1:]):
            beam(model, f"B{len(model.lines)}", *chance.sample(ends, 2), chance.choice(sections))
    girders = [[[450, y - 250, 3300], [7550, y + 250, 4000]] for y in (0, 7000, 13000)]
    secondary = [[[3850, start, 3400], [4150, end, 4000]] for start, end in ((250, 6750), (7250, 12750))]
    assert sorted(boxes(model, tmp_path).values()) == girders + secondary


def test_an_edge_beam_is_carried_by_cantilevers(tmp_path):
    model = frame(columns=((0, 0), (8, 0), (16, 0)))
    for x in (0, 8, 16):
        beam(model, f"B{x}", (x, 0), (x, 2))
    found = boxes(beam(beam(model, "E1", (0, 2), (8, 2), "SB"), "E2", (8, 2), (16, 2), "SB"), tmp_path)
    assert found["B8"] == [[7750, 450, 3300], [8250, 2150, 4000]]
    assert found["E1"] == [[250, 1850, 3400], [7750, 2150, 4000]]


def test_a_skewed_beam_is_cut_where_its_axis_leaves_the_columns(tmp_path):
    model = beam(frame(columns=((0, 0), (8, 6))), "B1", (0, 0), (8, 6))
    structure = assemble(read_model(model.save(tmp_path)))
    assert structure.segments[-1].clear == pytest.approx(10_000 - 2 * 450 / 0.8) and len(structure.joints) == 2


def test_a_storey_of_ground_beams_is_the_foot_of_the_columns_above(tmp_path):
    model = beam(frame((2.0, 4.0)), "B1", (0, 0), (8, 0), "FB", storeys=["S1"])
    structure = assemble(read_model(beam(model, "B2", (0, 0), (8, 0), storeys=["S2"]).save(tmp_path)))
    assert [(one.level, one.clear) for one in structure.segments if one.role == "column"] == [("S1", 3300)] * 2
    assert sorted(joint.place for joint in structure.joints) == ["foot", "foot", "head", "head"]


def test_a_column_that_is_divided_at_a_point_below_the_floor_is_one_member(tmp_path):
    model = frame(columns=((8, 0),))
    model.lines += ['POINT "a" 0 0', 'POINT "b" 0 0 1.5', 'LINE "C10" COLUMN "a" "b" 1', 'LINE "C9" COLUMN "b" "a" 0']
    model.lines += [f'LINEASSIGN "{label}" "S1" SECTION "COL"' for label in ("C10", "C9")]
    found = boxes(model, tmp_path, "column")
    assert found.keys() == {"C1", "C9"} and found["C9"] == [[-450, -450, 0], [450, 450, 4000]]


def test_slabs_and_walls_are_put_together_and_are_never_members(tmp_path):
    model = frame()

    def area(label, kind, corners, downs, what):
        points = " ".join(f'"{model.point(*corner)}"' for corner in corners)
        model.lines += [f'AREA "{label}" {kind} 4 {points} {downs}', f'AREAASSIGN "{label}" "S1" {what}']

    for x in (0, 4):
        area(f"F{x}", "FLOOR", [(x, 0), (x + 4, 0), (x + 4, 6), (x, 6)], "0 0 0 0", 'SECTION "S15"')
    area("A1", "AREA", [(1, 1), (2, 1), (2, 3), (1, 3)], "0 0 0 0", 'OPENING "Yes"')
    area("W1", "PANEL", [(3, 6), (4, 6), (4, 6), (3, 6)], "1 1 0 0", 'SECTION "W40"')
    model.lines += ['AREA "F9" FLOOR 4 "1" "2"', 'AREAASSIGN "F9" "S1" SECTION "S15"']
    scene = read_model(model.save(tmp_path))
    slabs = [one.meshes[0] for one in scene.solids if one.element.category == "slab"]
    assert sum(one.profile.area for one in slabs) == pytest.approx((8 * 6 - 2) * 1e6)
    assert boxes(model, tmp_path, "wall") == {"W1": [[3000, 5800, 0], [4000, 6200, 4000]]}
    assert [member.name for member in assemble(scene).members if member.name[0] != "C"] == []
    assert any("S1/F9" in notice.message for notice in scene.notices)


def test_a_grid_is_placed_by_its_system(tmp_path):
    model = frame()
    model.lines += [
        'GRIDSYSTEM "G1" TYPE "CARTESIAN" UX 8 UY 0 RZ 90',
        'GRID "G1" LABEL "A" DIR "X" COORD 3 VISIBLE "Yes"',
        'GRID "G1" LABEL "A1" DIR "X" COORD 4 VISIBLE "No"',
        'GENGRID "G1" LABEL "S" X1 0 Y1 0 X2 1 Y2 2',
    ]
    grid = {line.name: np.round(line.points).tolist() for line in read_model(model.save(tmp_path)).grid}
    assert grid.keys() == {"A", "S"} and [y for _, y in grid["A"]] == [3000, 3000]
    assert grid["S"] == [[8000, 0], [6000, 1000]]


def test_two_analysis_models_are_refused(tmp_path):
    with pytest.raises(InputError, match="one ETABS model"):
        read_model([frame().save(tmp_path), tmp_path / "other.e2k"])


def test_a_real_model_has_a_solid_for_every_column():
    model = read_analysis(outside("etabs/etabs9_tower.e2k"))
    lowest = tuple(line for line in model.lines if line.storey in ("BASE", "STORY1", "STORY2"))
    categories = [solid.element.category for solid in build_scene(replace(model, lines=lowest)).solids]
    assert categories.count("column") == 2 * 192 // 12 and {"beam", "slab", "wall"} < set(categories)
