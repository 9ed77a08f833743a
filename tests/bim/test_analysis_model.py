"""Checking with an analysis model. The frames are built on known grids, so each line's member is known."""

import random
import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from panelzone import check, parse_settings
from panelzone.alignment import align, place
from panelzone.alignment.marks import schedule_places
from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.loads import build_loading
from panelzone.model.given.settings import AnalysisSettings
from panelzone.model.scene import MaterialData
from panelzone.model.unknown import Unknown
from panelzone.parametric import Beam, Column, build_grid
from panelzone_bim import check_files, read_analysis, read_forces, read_schedule
from panelzone_bim.cli.commands.check import command
from panelzone_bim.language.catalogue import tomllib
from support.e2k import E2k
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"
COLUMN = Column(width=900, depth=900, steel=None, cage=None)
UNEVEN = ((0, 6, 15), (0, 5, 13))
EVEN = ((0, 8, 16), (0, 7))


def frame(grid=UNEVEN, column=COLUMN, heights=(4200, 3600), **more):
    x_bays, y_bays = ([1000 * (b - a) for a, b in zip(lines, lines[1:])] for lines in grid)
    beam = Beam(steel="H500x200x10x16")
    return build_grid(x_bays=x_bays, y_bays=y_bays, storey_heights=heights, column=column, beam=beam, **more)


SCENE = frame()


def columns_of(grid=UNEVEN, off=lambda: 0.0, section="COL", angle=0.0, without=(), **more):
    """The line of column C2-A is labelled K2A."""
    model = E2k(**more)
    for i, x in enumerate(grid[0], 1):
        for row, y in zip("ABCDEFG", grid[1]):
            if f"K{i}{row}" not in without:
                model.column(f"K{i}{row}", (x + off(), y + off()), section=section, angle=angle)
    return model


def placed(tmp_path, model, scene=SCENE, **settings):
    structure, analysis = assemble(scene), read_analysis(model.save(tmp_path))
    return structure, place(structure, analysis, align(structure, analysis, AnalysisSettings(**settings)))


def labels(placement):
    return {(one.member.name, one.level): [str(at.line) for at in lines] for one, lines in placement.lines.items()}


def expected(grid=UNEVEN, storeys=("S1", "S2")):
    return {
        (f"C{i}-{row}", level): [f"{storey}/K{i}{row}"]
        for i in range(1, len(grid[0]) + 1)
        for row in "ABCDEFG"[: len(grid[1])]
        for level, storey in zip(("1F", "2F"), storeys)
    }


def checked(tmp_path, model, scene=SCENE, settings=None, **more):
    analysis = read_analysis(model.save(tmp_path))
    return check(scene, parse_settings(settings or {}), analysis=analysis, select="concrete-strength", **more)


def segment(structure, name, level):
    return next(one for one in structure.segments if (one.member.name, one.level) == (name, level))


def said(report):
    return "\n".join(notice.message for notice in report.notices)


def loading(tmp_path, model, role, *rows, units=None, settings=None):
    structure, placement = placed(tmp_path, model)
    (tmp_path / "f.csv").write_text("\n".join([f"Story,{role},Load,Loc,P,V2,V3,T,M2,M3", *rows, ""]))
    table = read_forces(tmp_path / "f.csv", units=units, analysis=placement.model)
    return structure, build_loading(structure, parse_settings(settings or {}), table, placement)


@pytest.mark.parametrize("seed", range(12))
def test_any_origin_and_rotation_with_offsets_and_strangers(tmp_path, seed):
    dice = random.Random(seed)
    origin, rotation = (dice.uniform(-3e5, 3e5), dice.uniform(-3e6, 3e6)), dice.uniform(0, 360)
    model = columns_of(
        off=lambda: dice.uniform(-0.25, 0.25), without=["K2B"], rotation=rotation, origin=origin, base=-31
    )
    model.column("EXTRA", (dice.uniform(20, 30), dice.uniform(0, 9)))
    _, placement = placed(tmp_path, model)
    assert labels(placement) == {key: value for key, value in expected().items() if key[0] != "C2-B"}


def test_storeys_are_found_by_height(tmp_path):
    scene = frame(heights=(5000, 3600))
    _, placement = placed(tmp_path, columns_of(heights=(3, 5, 3.6, 6)), scene)
    assert labels(placement) == expected(storeys=("S2", "S3"))


def test_a_symmetric_building_is_asked_about_and_the_answer_works(tmp_path):
    scene, model = frame(EVEN), columns_of(EVEN, rotation=30, origin=(5, 5))
    with pytest.raises(InputError, match="more than one way") as asked:
        placed(tmp_path, model, scene)
    ways = [tomllib.loads(way) for way in str(asked.value).split("\n\n")[1:]]
    assert [way["rotation"] for way in ways] == [30, 210]
    for way, first in zip(ways, ("S1/K1A", "S1/K3B")):
        answer = parse_settings({"analysis": way}).analysis
        for given in (vars(answer), {"rotation": answer.rotation}, {"origin": answer.origin}):
            assert labels(placed(tmp_path, model, scene, **given)[1])["C1-A", "1F"] == [first]


def test_a_part_that_fits_in_several_places_is_asked_about(tmp_path):
    with pytest.raises(InputError, match="more than one way"):
        placed(tmp_path, columns_of(((0, 8, 16, 24), (0, 7))), frame(EVEN), rotation=0)


def test_typical_floors_are_asked_about(tmp_path):
    with pytest.raises(InputError, match="more than one way"):
        placed(tmp_path, columns_of(heights=(3.6,) * 4))


def test_sections_settle_a_symmetric_plan(tmp_path):
    larger = {("C1-A", level): replace(COLUMN, width=1100) for level in ("1F", "2F")}
    model = columns_of(EVEN, without=["K1A"], rotation=180).column("K1A", (0, 0), section="OBLONG")
    assert labels(placed(tmp_path, model, frame(EVEN, overrides=larger))[1]) == expected(EVEN)


@pytest.mark.parametrize("grid", [((0, 4, 11.5), (0, 10.5, 21)), ((0, 60, 150), (0, 50, 130))])
def test_another_building_is_refused(tmp_path, grid):
    with pytest.raises(InputError, match="does not fit"):
        placed(tmp_path, columns_of(grid))


def test_one_beam_of_several_lines_keeps_each_rows_place(tmp_path):
    model = columns_of(rotation=90).beam("B1", (0, 0), (2, 0)).beam("B2", (15, 0), (2, 0)).beam("B3", (2, 0), (2, 5))
    rows = ["S1,B1,COMB1,0.5,0,0,0,0,0,1", "S1,B2,COMB1,0.5,0,0,0,0,0,2", "S1,B2,COMB1,13,0,0,0,0,0,3"]
    structure, found = loading(tmp_path, model, "Beam", *rows, "S1,B1,COMB1,2,0,0,0,0,0,4")
    beam = segment(structure, "BX1-A", "2F")
    forces = found.of(beam)
    x = [beam.frame.to_world([0, 0, z])[0] for z in forces.stations.z]
    assert dict(zip((forces.m3 / 9.80665e6).round(), x)) == pytest.approx({1: 500, 2: 14500, 3: 2000, 4: 2000})
    assert list(found.demands) == [beam]
    structure, found = loading(tmp_path, model, "Beam", *rows[1:])
    assert "lack S1/B1" in found.of(segment(structure, "BX1-A", "2F")).reason


@pytest.mark.parametrize(("end", "more", "reason"), [(12, "", "only a part"), (15, "ANG 90", "turned")])
def test_lines_that_cannot_stand_for_a_beam(tmp_path, end, more, reason):
    model = columns_of().beam("B1", (0, 0), (end, 0), more=more)
    structure, found = loading(tmp_path, model, "Beam", "S1,B1,COMB1,0,0,0,0,0,0,1")
    assert reason in found.of(segment(structure, "BX1-A", "2F")).reason


def test_a_label_is_not_taken_for_a_name_unless_mapped(tmp_path):
    model = columns_of(without=["K3C"]).column("C1-A", (15, 13))
    rows = ["S2,C1-A,COMB1,0,-1,0,0,0,0,0", "2F,C2-A,COMB1,0,-1,0,0,0,0,0"]
    _, found = loading(tmp_path, model, "Column", *rows)
    assert [(one.member.name, one.level) for one in found.demands] == [("C3-C", "2F")]
    _, found = loading(tmp_path, model, "Column", rows[1], settings={"forces": {"labels": {"C2-A": "C2-B"}}})
    assert [(one.member.name, one.level) for one in found.demands] == [("C2-B", "1F")]


def test_a_table_in_other_units_than_the_file_is_refused(tmp_path):
    row = "S1,K1A,COMB1,370,-1000,0,0,0,0,0"
    with pytest.raises(InputError, match="`units` under"):
        loading(tmp_path, columns_of(), "Column", row)
    (forces,) = loading(tmp_path, columns_of(), "Column", row, units="kgf, cm")[1].demands.values()
    assert forces.p == pytest.approx([9806.65])


@pytest.mark.parametrize(("term", "holds"), [('LOAD "SIDE"', True), ('SPEC "DYN"', True), ('LOAD "GUST"', False)])
def test_the_file_says_which_combinations_hold_earthquake(tmp_path, term, holds):
    model = columns_of()
    model.lines += [
        f'LOADCASE "{name}" TYPE "{kind}"' for name, kind in (("OWN", "DEAD"), ("SIDE", "QUAKE"), ("GUST", "WIND"))
    ]
    model.lines += ['COMBO "U7" TYPE "ADD"', 'COMBO "U7" LOAD "OWN" SF 1.2', f'COMBO "U7" {term} SF 1']
    for told in ({}, {"U7": "factored"}):
        _, found = loading(tmp_path, model, "Column", "S1,K1A,U7,0,-1,0,0,0,0,0", settings={"forces": {"cases": told}})
        assert [forces.lacks_earthquake is None for forces in found.demands.values()] == [holds]


@pytest.mark.parametrize(("angle", "axis"), [(0, "x"), (90, "y"), (180, "x")])
def test_local_axes_overrule_the_default_but_not_a_members_entry(tmp_path, angle, axis):
    settings = {"defaults": {"axis2": "y"}, "members": [{"names": "C2-B", "axis2": "x"}]}
    report = checked(tmp_path, columns_of(angle=angle, rotation=90), settings=settings)
    assert [segment(report.structure, name, "1F").options.axis2 for name in ("C1-A", "C2-B")] == [axis, "x"]
    assert "axis 2 from the analysis model" in said(report)


def test_a_column_at_another_angle_gets_no_forces(tmp_path):
    model = columns_of(without=["K1A"]).column("K1A", (0, 0), angle=45)
    _, found = loading(tmp_path, model, "Column", "S1,K1A,COMB1,0,-1,0,0,0,0,0")
    assert [type(forces) for forces in found.demands.values()] == [Unknown]


def test_pinned_ends(tmp_path):
    """The beams pass through the middle columns, so each is one member of two bays."""
    both, model = 'RELEASE "TI M2I M2J M3I M3J"', columns_of()
    model.beam("B1", (0, 0), (6, 0), ["S1"], both)
    model.beam("B2", (6, 0), (9, 0), ["S1"], 'RELEASE "M3I"').beam("B3", (15, 0), (9, 0), ["S1"], 'RELEASE "M3I"')
    model.beam("B4", (0, 5), (15, 5), ["S1"], both)  # but continuous at the middle column
    model.beam("B5", (0, 13), (6, 13), ["S1"], both)  # and its other bay is absent
    model.beam("B6", (0, 0), (0, 5), ["S1"], 'RELEASE "M2I M2J"').beam(
        "B7", (0, 5), (0, 13), ["S1"], 'RELEASE "M2I M2J"'
    )
    report = checked(tmp_path, model)
    pinned = {(one.member.name, one.level) for one in report.structure.segments if one.options.pinned}
    assert pinned == {("BX1-A", "2F")}
    assert re.search(r"only some ends .*: BX1-B \(2F\)\.", said(report))
    overruled = checked(tmp_path, model, settings={"members": [{"roles": "beam", "pinned": False}]})
    assert not any(one.options.pinned for one in overruled.structure.segments) and "as pinned" not in said(overruled)


def test_only_missing_grades_are_taken(tmp_path):
    def bare(solid):
        element = solid.element._replace(material=MaterialData(("Concrete",)))
        return replace(solid, element=element) if solid.element.name == "C1-A" else solid

    scene = frame(column=replace(COLUMN, concrete="fc420"))
    scene = replace(scene, solids=tuple(map(bare, scene.solids)))

    def strengths(settings):
        structure = checked(tmp_path, columns_of(), scene, settings).structure
        return [segment(structure, name, "1F").concrete for name in ("C1-A", "C2-A")]

    taken, own = strengths({})
    assert (taken.fc, own.fc) == pytest.approx((280 * 0.0980665, 420 * 0.0980665))
    assert taken.source == 'the analysis model\'s material "C280"'
    assert strengths({"defaults": {"concrete": "fc350"}})[0].fc == pytest.approx(350 * 0.0980665)


def test_sections_that_differ_are_reported(tmp_path):
    scene = frame(column=replace(COLUMN, width=1100))
    model = columns_of(section="OBLONG", without=["K1A"], rotation=90).beam("B1", (0, 0), (6, 0))
    model.column("K1A", (0, 0), ["S1"], "OBLONG", angle=90)
    differences = [
        line for line in said(checked(tmp_path, model, scene)).splitlines() if line.startswith("The section")
    ]
    assert differences == [
        "The section OBLONG is 1100×900 mm in the analysis model, where the model has 900×1100 mm: C1-A (1F)."
    ]


def scheduled(tmp_path, model, marks, settings=None):
    """The number of main bars that each column of 1F gets. The nth mark has 8 + 4n."""
    head = "Story,柱編號,X向柱寬,Y向柱寬,柱主筋,,,柱箍筋,,,\n"
    head += ",,cm,cm,主筋,X向支數,Y向支數,圍束區,非圍束區,X向繫筋,Y向繫筋\n"
    rows = [
        f"S1,{mark},90,90,{8 + 4 * (n % 3)}-#8,{3 + n % 3},{3 + n % 3},#4@10,#4@15,1,1\n"
        for n, mark in enumerate(marks)
    ]
    (tmp_path / "bars.csv").write_text(head + "".join(rows), "utf-8")
    report = checked(tmp_path, model, settings=settings, rebar=read_schedule(tmp_path / "bars.csv"))
    return {one.name: one.main_bars for one in report.structure.members if one.main_bars and one.level == "1F"}, said(
        report
    )


def test_schedule_rows_find_their_columns_by_place(tmp_path):
    bars, notices = scheduled(tmp_path, columns_of(rotation=90), [f"K{i}{row}" for i in "123" for row in "ABC"])
    assert bars == {f"C{i}-{row}": count for i in "123" for row, count in zip("ABC", (8, 12, 16))}
    assert "found by place" in notices and "no bar grade" in notices


@pytest.mark.parametrize("mark", ["GB1", "bB1", "B1"])
def test_a_beams_label_may_have_rcads_letter_before_it(tmp_path, mark):
    (tmp_path / "bars.csv").write_text(f"Storey,Mark,Top,Bottom\nS1,{mark},4-D25,4-D25\n")
    structure, placement = placed(tmp_path, columns_of().beam("B1", (0, 0), (6, 0)))
    places, _ = schedule_places(structure, placement, read_schedule(tmp_path / "bars.csv"), parse_settings({}))
    assert [(one.member.name, one.level) for one in places[mark, "S1"]] == [("BX1-A", "2F")]


def test_a_few_type_marks_that_look_like_labels_are_not_taken_as_those(tmp_path):
    bars, notices = scheduled(tmp_path, columns_of(), ["K1A", "K1B"])
    assert not bars and "schedule_labels = true" in notices
    told = {"analysis": {"schedule_labels": True}}
    assert scheduled(tmp_path, columns_of(), ["K1A", "K1B"], told)[0] == {"C1-A": 8, "C1-B": 12}


def test_marks_that_are_both_names_and_other_columns_labels_are_asked_about(tmp_path):
    model = E2k()
    for i, x in enumerate(UNEVEN[0], 1):
        for row, y in zip("CBA", UNEVEN[1]):
            model.column(f"C{i}-{row}", (x, y))
    marks, storeys = [f"C{i}-{row}" for i in "123" for row in "ABC"], {"storeys": {"S1": "2F"}, "column_storey": "top"}
    with pytest.raises(InputError, match="schedule_labels"):
        scheduled(tmp_path, model, marks, {"schedule": storeys})
    for labelled, count in ((True, 16), (False, 8)):
        settings = {"schedule": storeys, "analysis": {"schedule_labels": labelled}}
        assert scheduled(tmp_path, model, marks, settings)[0]["C1-A"] == count


def test_the_sample_gives_what_the_same_forces_give_by_name(tmp_path):
    def ratios(config, forces, **more):
        report = check_files(SAMPLES / "src_passing.ifc", config=SAMPLES / config, forces=SAMPLES / forces, **more)
        assert report.verdict == "pass" and "The section" not in said(report)
        return {result.key: result.ratio or 0 for result in report.results}

    by_place = ratios("src_passing.etabs9.toml", "src_passing.etabs9.csv", analysis=SAMPLES / "src_passing.e2k")
    assert by_place == pytest.approx(ratios("src_passing.toml", "src_passing.forces.csv"), abs=2e-3)


@pytest.mark.parametrize(("unit", "cause"), [("KN", "own weight"), ("TON", "more than any")])
def test_a_table_in_another_unit_of_force_than_the_file_is_not_used(tmp_path, unit, cause):
    """The sample's table is in tonnes. It is turned into kilograms for a file that says tonnes."""
    model, table = tmp_path / "other.e2k", (SAMPLES / "src_passing.etabs9.csv").read_text()
    model.write_text((SAMPLES / "src_passing.e2k").read_text().replace('"TON"', f'"{unit}"'))
    (tmp_path / "f.csv").write_text(re.sub(r"\.(\d\d)\b", r"\g<1>0", table) if unit == "TON" else table)
    given = {"forces": tmp_path / "f.csv", "analysis": model, "select": "column-strength"}
    report = check_files(SAMPLES / "src_passing.ifc", config=SAMPLES / "src_passing.etabs9.toml", **given)
    assert cause in said(report) and all("`units` under" in result.fix for result in report.results)
    if unit == "KN":
        (tmp_path / "s.toml").write_text(
            (SAMPLES / "src_passing.etabs9.toml").read_text() + '[forces]\nunits = "tf, m"'
        )
        assert check_files(SAMPLES / "src_passing.ifc", config=tmp_path / "s.toml", **given).verdict == "pass"


def test_the_command_takes_the_file(tmp_path):
    arguments = [SAMPLES / "src_passing.ifc", "--analysis", SAMPLES / "src_passing.e2k", "--out", tmp_path]
    assert "more than one way" in str(CliRunner().invoke(command, list(map(str, arguments))).exception)


@pytest.mark.parametrize(
    ("names", "base", "is_asked"),
    [
        (("3F", "4F", "5F"), 50, True),
        (("S1", "S2", "S3"), 3.6, True),
        (("2F", "3F", "4F"), 3.6, False),
        (("STORY1", "STORY2", "STORY3"), 0, False),
    ],
    ids=["names say a storey higher", "heights say so", "names say not", "heights say not"],
)
def test_storeys_that_speak_for_a_lesser_fit(tmp_path, names, base, is_asked):
    model, scene = columns_of(heights=(3.6,) * 3, base=base), frame(heights=(3600,) * 3)
    model.lines = [re.sub(r'"S(\d)"', lambda found: f'"{names[int(found[1]) - 1]}"', line) for line in model.lines]
    if is_asked:
        with pytest.raises(InputError, match="more than one way") as asked:
            placed(tmp_path, model, scene)
        assert f'"{3.6 - base:.2f} m"]' in str(asked.value)
    else:
        assert labels(placed(tmp_path, model, scene)[1])["C1-A", "1F"] == [f"{names[0]}/K1A"]


@pytest.mark.parametrize(("lines", "origin"), [((8, 16, 24), (0, 0)), ((8, 16, 24, 32, 40, 48), (100, 100))])
def test_a_bay_more_at_opposite_ends_is_asked_about(tmp_path, lines, origin):
    model, scene = columns_of((lines, UNEVEN[1]), origin=origin), frame(((0, *lines[:-1]), UNEVEN[1]))
    with pytest.raises(InputError, match=f'origin = ."{origin[0]}.00 m"'):
        placed(tmp_path, model, scene)
    assert labels(placed(tmp_path, model, scene, origin=(*(1000 * x for x in origin), 0))[1])["C2-A", "1F"] == [
        "S1/K1A"
    ]


def test_bars_with_no_size_are_checked_again_with_the_analysis_model(tmp_path):
    scene = frame(column=Column(width=900, depth=900, steel=None))
    bars = replace(scene.bars, elements=[element._replace(unsized=True) for element in scene.bars.elements])
    solids = [replace(one, element=one.element._replace(material=MaterialData(("Concrete",)))) for one in scene.solids]
    columns = tuple(one for one in solids if one.element.category == "column")
    report = checked(tmp_path, columns_of(), replace(scene, solids=columns, bars=bars))
    assert {result.status for result in report.results} == {"pass"}
