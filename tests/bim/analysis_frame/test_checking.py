"""Checking an analysis model with no IFC, and what is written from it."""

import csv
from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import pytest

from panelzone import check, parse_settings
from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.model.editions import DRAFT
from panelzone.model.parts.materials import KGF_PER_CM2
from panelzone.parametric import Beam, Column, build_grid
from panelzone_bim import (
    check_files,
    inspect_files,
    read_ifc,
    read_model,
    read_schedule,
    write_cages,
    write_outputs,
    write_rebar_schedule,
    write_starter_settings,
)
from panelzone_bim.app.checker import ProjectChecker
from panelzone_bim.app.project import Project
from support.e2k import E2k
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"
MODEL, REBAR = SAMPLES / "rc_frame.e2k", SAMPLES / "rc_frame.rebar.csv"
USUAL = parse_settings({"details": {"preset": "usual"}})
UNSEEN = {"bearing-plate", "continuity-plates", "diaphragm-strength", "base-plate", "joint-type", "steel-splice"}
UNSEEN |= {"starter-bars"}  # an analysis model has no footings


def verdicts(report):
    """By where each member stands, whatever it is called."""

    def middle(member):
        return tuple((member.frame.to_world((0, 0, member.length / 2))[:2] / 1000).round().tolist())

    return {(one.rule, middle(one.member), one.level, one.direction): one.status for one in report.results}


def changed(folder, *edits, source=MODEL, name=None):
    words = source.read_text("utf-8")
    for old, new in edits:
        assert old in words
        words = words.replace(old, new)
    (folder / (name or source.name)).write_text(words, "utf-8")
    return folder / (name or source.name)


def as_etabs(structure, folder):
    """A frame on a grid of whole metres, as an engineer would enter it in a current ETABS."""
    storeys = structure.scene.storeys
    lines = ['UNITS "N" "MM"']
    lines += [f'STORY "{b.name}" HEIGHT {b.elevation - a.elevation}' for a, b in zip(storeys, storeys[1:])][::-1]
    lines.append(f'STORY "{storeys[0].name}" ELEV {storeys[0].elevation}')
    above = {a.name: b.name for a, b in zip(storeys, storeys[1:])}
    columns = {tuple(one.frame.origin[:2].round().tolist()) for one in structure.segments if one.role == "column"}
    points = {at: number for number, at in enumerate(sorted(columns))}
    lines += [f'POINT "{number}" {x} {y}' for (x, y), number in points.items()]
    for n, one in enumerate(structure.segments):
        steel, concrete, angle = one.steel_section, one.concrete_section, 90
        if concrete:
            lines.append(f'MATERIAL "c{n}" TYPE "Concrete" FC {one.concrete.fc}')
        if steel:
            lines.append(f'MATERIAL "{one.steel.grade}" TYPE "Steel" FY {one.steel.yields[0][1]}')
            (width, depth), web = steel.size, min((wall.thickness for wall in steel.walls), default=steel.thickness)
            if steel.shape == "H" and steel.walls_of("web", "x"):
                width, depth, angle = depth, width, 0
            shape = {"H": "Steel I/Wide Flange", "box": "Steel Tube", "tube": "Steel Pipe"}[steel.shape]
            shape = f'"Filled {shape}" FILLMATERIAL "c{n}"' if one.kind == "filled-tube" else f'"{shape}"'
            sizes = f"D {depth} B {width} TF {steel.thickness} TW {web}"
            lines.append(f'FRAMESECTION "s{n}" MATERIAL "{one.steel.grade}" SHAPE {shape} {sizes}')
        section = f"s{n}"
        if one.kind not in ("steel", "filled-tube"):
            depth, width = concrete.size[:: -1 if angle else 1]
            shape = f'"Concrete Encasement Rectangle" EMBEDDEDSECTION "s{n}"' if steel else '"Concrete Rectangular"'
            lines.append(f'FRAMESECTION "o{n}" MATERIAL "c{n}" SHAPE {shape} D {depth} B {width}')
            section = f"o{n}"
        ends = [one.frame.to_world((0, 0, z))[:2] for z in (0, one.clear)]
        first, last = (points[min(points, key=lambda at, end=end: abs(end - at).sum())] for end in ends)
        label, is_column = one.member.name, one.role == "column"
        lines.append(f'LINE "{label}" {one.role} "{first}" "{last}" {int(is_column)}')
        storey = above[one.level] if is_column else one.level
        floor = next(each.elevation for each in storeys if each.name == storey)
        if is_column:  # the samples' columns stand a little above the roof
            drop = f"OFFSETZJ {max(one.member.frame.origin[2] + one.member.length - floor, 0):.1f}"
        else:
            rise = one.frame.origin[2] + one.member.size[1] / 2 - floor
            drop = f"CARDINALPT 8 OFFSETZI {rise:.1f} OFFSETZJ {rise:.1f}"
        lines.append(f'LINEASSIGN "{label}" "{storey}" SECTION "{section}" ANG {angle * is_column} {drop}')
    (folder / "frame.e2k").write_text("\n".join([*lines, "END"]), "utf-8")
    return folder / "frame.e2k"


@pytest.fixture(scope="module")
def report():
    return check_files(MODEL, rebar=REBAR, config=USUAL)


@pytest.mark.parametrize("name", ["src_encased_h", "src_encased_box", "filled_tube", "rcs_frame"])
def test_a_sample_gets_the_same_verdicts_as_etabs_but_for_its_connections(name, tmp_path):
    drawn = read_ifc(SAMPLES / f"{name}.ifc")
    frame = read_model(as_etabs(assemble(drawn), tmp_path))
    theirs, report = verdicts(check(drawn)), check(replace(frame, bars=drawn.bars))
    ours = verdicts(report)
    differing = {key[0] for key in theirs.keys() | ours.keys() if ours.get(key) != theirs.get(key)}
    assert {key: status for key, status in ours.items() if status not in ("unchecked", theirs.get(key))} == {}
    assert differing <= UNSEEN | {"base-bearing", "joint-shear", "joint-bearing", "bearing-plate-thickness"} | {
        "rcs-flange-thickness",
        "panel-slenderness",
    }
    assert {status for key, status in ours.items() if key[0] in UNSEEN} == {"unchecked"}
    assert not any("missing" in one.message for one in report.results if one.rule in UNSEEN)


def test_a_scheduled_frame_gets_the_same_verdicts(tmp_path):
    column = Column(width=700, depth=800, steel=None, cage=None)
    beam = Beam(steel=None, width=450, depth=700, cage=None)
    drawn = build_grid(column=column, beam=beam, x_bays=(8000,), y_bays=(7000,), storey_heights=(4200, 3600))
    rebar = changed(
        tmp_path, ("C1~C6", '"C1-A, C2-A, C1-B, C2-B"'), ("B1~B7", '"BX1-A, BX1-B, BY1-A, BY2-A"'), source=REBAR
    )
    settings = parse_settings(
        {"details": {"preset": "usual"}, "defaults": {"rebar": "SD420W"}, "schedule": {"column_storey": "top"}}
    )
    frame = read_model(as_etabs(assemble(drawn), tmp_path))
    theirs, ours = (verdicts(check(scene, settings, rebar=read_schedule(rebar))) for scene in (drawn, frame))
    assert ours == theirs and list(ours.values()).count("pass") > 150


def test_the_sample_has_its_cages_and_grades_and_says_what_was_assumed(report):
    assert not report.failures and len(report.structure.segments) == 2 * (6 + 8)
    assert all(one.cage.bar_sets for one in report.structure.segments)
    column = report.structure.segments[0]
    assert column.concrete.fc == pytest.approx(350 * KGF_PER_CM2)
    assert column.main_bars_at(1000)[0].grade.fy == pytest.approx(4200 * KGF_PER_CM2)
    assert [one.member.name for one in report.structure.segments if one.options.pinned] == ["B8", "B8"]
    assert "tops at the floor" in report.notices[0].message
    assert report.structure.locations.of(column).name.count(" at ") == 1


def test_the_ifc_is_valid_and_gives_no_verdict_that_the_analysis_model_did_not(report, tmp_path):
    (path,) = write_outputs(report, tmp_path, formats="ifc").files
    model, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    assert path.name == "rc_frame.checked.ifc" and log.statements == []
    assert len(model.by_type("IfcGridAxis")) == 5 and len(model.by_type("IfcSlab")) == 2
    for member in report.structure.members:
        sets = ifcopenshell.util.element.get_psets(model.by_guid(member.id))
        assert sets["Panelzone_Check"]["Place"] == report.structure.locations.of(member).name
    cages = write_cages(MODEL, tmp_path / "cages.ifc", rebar=REBAR, config=USUAL)
    before = {one.key: one.status for one in report.results}
    again = check_files([path, cages], config=USUAL).results
    assert all(one.status in ("unchecked", before.get(one.key)) for one in again)
    assert sum(one.status == "pass" for one in again) > 0.9 * list(before.values()).count("pass")
    assert len(read_model([MODEL, cages]).bars) == len(report.structure.scene.bars)


def test_the_ifc_of_a_steel_frame_still_shows_no_connections(tmp_path):
    model = E2k().column("C1", (0, 0)).column("C2", (8, 0)).column("C3", (16, 0)).beam("B1", (0, 0), (8, 0))
    model.beam("B2", (8, 0), (16, 0), more='RELEASE "M3I M3J"')
    first = check_files(changed(tmp_path, ("SN490B", "MILL"), source=model.save(tmp_path)))
    again = check_files(write_outputs(first, tmp_path, formats="ifc").files)
    assert {one.status for one in first.results if one.rule == "bearing-plate"} == {"unchecked"}
    assert {one.key: one.status for one in again.results} == {one.key: one.status for one in first.results}
    assert again.structure.segments[-1].steel.fu == pytest.approx(5000 * KGF_PER_CM2)


def test_a_topic_is_followed_into_a_revision_that_is_renamed_and_redrawn(tmp_path):
    wide = changed(tmp_path, ("#4@12,#4@20,#4@12", "#4@20,#4@20,#4@20"), ("2F~RF,B1~B7", "RF,B2"), source=REBAR)
    rules = {"select": "beam-hinge-hoops", "config": USUAL}
    first = check_files(MODEL, rebar=wide, **rules)
    write_outputs(first, tmp_path / "1", formats="bcf")
    revised = changed(
        tmp_path,
        ("HEIGHT 3.6", "HEIGHT 3.8"),
        ('"B2"  BEAM  "2"  "3"  0', '"B2"  BEAM  "3"  "9"  0\n LINE "B11" BEAM "2" "9" 0\n POINT "9" 11 0'),
        ("$ AREA ASSIGNS", 'LINEASSIGN "B11" "2F" SECTION "B45X70"\n LINEASSIGN "B11" "RF" SECTION "B45X70"'),
        name="2025-0916.e2k",
    )
    second = check_files(revised, rebar=wide, **rules)
    assert len(first.failures) == 1 and {one.key for one in second.failures} == {one.key for one in first.failures}
    outputs = write_outputs(second, tmp_path / "2", formats="bcf", previous=tmp_path / "1/issues.bcf")
    assert [entry.state for entry in outputs.review_round.entries] == ["still-open"]
    mended = check_files(revised, rebar=changed(tmp_path, ("2F~RF,B1~B7", "RF,B2"), source=REBAR), **rules)
    outputs = write_outputs(mended, tmp_path / "2", formats="bcf")
    assert [entry.state for entry in outputs.review_round.entries] == ["fixed"]


def test_a_section_with_no_dimensions_costs_its_members_and_their_joints(report, tmp_path):
    model = changed(tmp_path, ('"B2"  "RF"  SECTION "B45X70"', '"B2"  "RF"  SECTION "W14X90"'))
    after = check_files(model, rebar=REBAR, config=USUAL, select="hoops,joint-shear,column-shear,column-size")
    before = {one.key: one.status for one in report.results}
    own = [one for one in after.results if (one.member.name, one.level) == ("B2", "RF")]
    assert own and all(one.status == "unchecked" and "W14X90" in one.message for one in own)
    others = [one for one in after.results if one not in own and one.status != before.get(one.key)]
    assert {one.status for one in others} == {"unchecked"}
    assert {(one.member.name, one.level) for one in others if one.joint} == {("C2", "RF"), ("C3", "RF")}
    assert {one.rule for one in others if not one.joint} <= {"column-shear"}


def test_forces_find_every_line_of_a_joined_beam(tmp_path):
    def strength(labels):
        with open(tmp_path / "forces.csv", "w", newline="") as stream:
            rows = csv.writer(stream)
            rows.writerow(["Story", "Beam", "Load", "Loc", "P", "V2", "V3", "T", "M2", "M3"])
            for label in labels:
                rows.writerows(["2F", label, "1.2D+1.6L", at, 0, 1, 0, 0, 0, 500 * (label == "B9")] for at in (0, 2, 4))
        found = check_files(MODEL, rebar=REBAR, forces=tmp_path / "forces.csv", config=USUAL, select="beam-bending")
        return next(one.status for one in found.results if (one.member.name, one.level) == ("B1", "2F"))

    assert (strength(["B1", "B9"]), strength(["B1"])) == ("fail", "unchecked")


@pytest.mark.parametrize(
    ("rows", "told", "caged"),
    [
        (["C1,70,80,16", "C2,70,80,16"], None, 2),
        (["C1,70,80,16", "C2,70,80,18"], None, 0),  # two types of six columns
        (["C1,70,80,16", "C2,70,80,18"], True, 2),
        (["C1~C6,70,80,16"], False, 0),
        ([f"C{n},{50 + n},60,16" for n in range(1, 7)], None, 0),
    ],
)
def test_marks_that_seem_to_be_types_are_not_taken_as_labels(tmp_path, rows, told, caged):
    head = REBAR.read_text("utf-8").splitlines()[:2]
    (tmp_path / "rebar.csv").write_text(
        "\n".join([*head, *(f"RF,{row}-#8,5,5,#4@10,#4@15,3,3" for row in rows)]), "utf-8"
    )
    settings = parse_settings({"analysis": {} if told is None else {"schedule_labels": told}})
    found = check_files(MODEL, rebar=tmp_path / "rebar.csv", config=settings, select="bar-ratio")
    assert [one.level for one in found.results if one.status != "unchecked"] == ["2F"] * caged


@pytest.mark.parametrize(
    "section",
    [
        '"C280" SHAPE "Rectangular" D 1 B 1.2',
        '"SN490B" SHAPE "Box/Tube" D 0.6 B 0.7 TF 0.025 TW 0.025',
        '"C280" SHAPE "SD Section"',
    ],
)
def test_half_of_an_src_column_comes_from_its_row(tmp_path, section):
    model = E2k((4.2,)).column("C1", (0, 0), section="X").column("C2", (8, 0), section="X").beam("B1", (0, 0), (8, 0))
    model.lines.append(f'FRAMESECTION "X" MATERIAL {section}')
    head = "Story,ID,Bx,Hy,iSection0,No,NB,Nb_x,Nb_y,Not,Nbt_x,Nbt_y,"
    rows = [f"S1,C{n},100,120,shape=BoxTube;B=60;H=70;T=2.5;,10,16,5,5,5,1,1,10,10,15" for n in (1, 2)]
    table = [
        "unit.len,cm",
        "format,SRC2.1",
        head + "shear.BC,shear.Confined,shear.Middle",
        head + "s接頭,s圍束,s中央區",
    ]
    (tmp_path / "rebar.csv").write_text("\n".join([*table, *rows, "record.end"]), "utf-8")
    rules = "matches-schedule,steel-cover,bar-ratio"
    found = check_files(model.save(tmp_path), rebar=tmp_path / "rebar.csv", config=USUAL, select=rules)
    column = found.structure.segments[0]
    assert (column.concrete_section.size, column.steel_section.size) == ((1000, 1200), (600, 700))
    assert {(one.rule, one.status) for one in found.results} == {("bar-ratio", "pass"), ("steel-cover", "unchecked")}


def test_the_other_commands_and_the_app_take_it(tmp_path):
    model = changed(tmp_path)
    assert inspect_files(model)["counts"]["solids"] == 2 * (6 + 8 + 1)
    assert write_starter_settings(model).exists()
    workbook = write_rebar_schedule(model, tmp_path / "rebar.xlsx")
    assert {row.address.mark for row in read_schedule(workbook).rows} >= {"C1", "B8"}
    project = Project(tmp_path)
    project.use([model.name])
    checked = ProjectChecker(project).check(lambda *_: None)
    assert checked.report.code == DRAFT and len(checked.report.structure.joints) == 12


def test_an_ifc_frame_beside_it_is_refused():
    with pytest.raises(InputError, match="--analysis"):
        read_model([SAMPLES / "src_no_bars.ifc", MODEL])
