"""Laid-out cages, read back as any others are. Expected places are worked out from the sizes."""

from dataclasses import replace

import numpy as np
import pytest

from panelzone import check, parse_settings
from panelzone.geometry.prisms import extrude, rectangle
from panelzone.grades import parse_concrete, parse_rebar
from panelzone.model.given.schedule import BarGroup, Grades, Hoops
from panelzone.model.laid_out import bars_from
from panelzone.model.scene import MaterialData, Solid
from panelzone.parametric import ColumnCage
from panelzone.schedules import row_of
from panelzone_bim.ifc import moving
from support.scheduled import (
    BEAM_ROW,
    D13,
    D16,
    D22,
    D25,
    DETAILS,
    FRAMES,
    RC_COLUMN,
    RC_ROW,
    SRC_ROW,
    checked,
    column_row,
    frame,
    schedule_for,
    settings_with,
    statuses,
)

PLACED = "bar-cover,bar-flange-clash,bar-spacing-clear,bar-steel-clearance,hoop-hooks,hoop-pitch,hoop-pitch-seismic"


def segment(report, name, level):
    return next(one for one in report.structure.segments if (one.member.name, one.level) == (name, level))


def turned(scene, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return moving.moved(scene, np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), np.array([2.5e8, 2.7e9, 12345.6]))


@pytest.mark.parametrize("kind", FRAMES)
def test_a_cage_is_in_its_concrete_and_clear_of_the_steel_however_the_frame_is_turned(kind):
    report = checked(kind, scene=turned(frame(kind), 23), select=PLACED)
    assert [(r.rule, r.place, r.message) for r in report.results if r.status != "pass"] == []
    row = FRAMES[kind][2]
    for column in (one for one in report.structure.segments if one.role == "column"):
        read = row_of(column)
        assert (read.bars, read.end_hoops, read.middle_hoops) == (row.bars, row.end_hoops, row.middle_hoops)
    bounds = np.array([solid.bounds for solid in report.structure.scene.solids])
    bars = report.structure.scene.bars.bounds
    assert (bars[:, 0] >= bounds[:, 0].min(axis=0) - 0.1).all() and (bars[:, 1] <= bounds[:, 1].max(axis=0)).all()


def test_rc_bars_are_evenly_spaced_and_ties_run_the_way_the_row_says():
    scene = frame("rc", column=replace(RC_COLUMN, width=800, depth=1000))
    report = checked("rc", column=column_row(18, (5, 6), crossties=(2, 1)), scene=scene, select="bar-cover")
    column = segment(report, "C2-A", "1F")
    bars = column.cage.bars_at(200)
    face = sorted(bar.y for bar in bars if bar.x > 400 - 40 - 12.7 - 12.7 - 5)
    assert len(face) == 6 and np.ptp(np.diff(face)) < 0.05
    assert row_of(column).crossties == (2, 1)


def test_src_bars_make_corner_groups_and_the_rest_stand_clear_of_the_flange():
    bars = segment(checked("box", select="bar-cover"), "C2-A", "1F").cage.bars_at(200)
    face = sorted(bar.y for bar in bars if bar.main and bar.x > 420)
    assert [face[1] - face[0], face[-1] - face[-2]] == pytest.approx([90, 90], abs=0.05)
    assert abs(face[2] - 40) >= 200 / 2 + 25 + 25.4 / 2 - 0.05  # the beam is 40 off centre


@pytest.mark.parametrize("extra", ["bundled", "second-layer"])
def test_bars_that_the_faces_do_not_hold_are_all_there(extra):
    report = checked("rc", {**DETAILS, "extra_bars": extra}, column_row(24, (5, 5), crossties=(3, 3)), select="bars")
    assert row_of(segment(report, "C2-A", "1F")).bars == (BarGroup(24, D25),)
    assert statuses(report, "bar-spacing-clear") == {"pass"}


def test_each_storey_has_its_own_rows_bars():
    scene = frame("rc", overrides={("C2-A", "2F"): replace(RC_COLUMN, width=700, depth=700)})
    rebar = schedule_for(
        scene, RC_ROW, BEAM_ROW, C2_A_2F=column_row(12, (4, 4), D22, crossties=(2, 2), middle_hoops=Hoops(D13, 125))
    )
    report = check(scene, settings_with(), rebar=rebar, select=PLACED)
    for level, sizes in (("1F", [D25] * 16), ("2F", [D22] * 12)):
        assert all(
            [bar.diameter for bar in one.main_bars] == sizes for one in segment(report, "C2-A", level).cage.bar_sets
        )
    assert report.failures == ()


@pytest.mark.parametrize("splice", ["none", "lap", "coupler"])
def test_a_beam_has_each_zones_bars_and_they_pass_through_or_hook(splice):
    report = checked("rc", {**DETAILS, "beam_splice": splice}, select="bar-cover")
    assert row_of(segment(report, "BX1-A", "2F")).zones == BEAM_ROW.zones
    endings = {
        (joint.below.member.name, end.sense): sorted(bar.ending for bar in end.bars)
        for joint in report.structure.joints
        for end in joint.ends_along("x")
    }
    assert endings["C1-A", 1] == ["hooked"] * 9
    # Of the next beam's nine, the second layer has nothing opposite.
    assert endings["C2-A", 1] == ["hooked"] * 2 + ["through"] * 7


def test_hoops_keep_the_rows_pitch_through_a_joint_and_under_a_slab():
    for pitch in (80, 100, 130):
        hoops = Hoops(D13, pitch)
        row = replace(SRC_ROW, end_hoops=hoops, middle_hoops=hoops, joint_hoops=hoops)
        report = checked("src", column=row, scene=frame("src", slab=150), select=PLACED)
        assert report.failures == (), pitch
        for joint in report.structure.joints:
            assert np.diff([layer.z for layer in joint.layers]).max() == pytest.approx(pitch, abs=0.05)


def test_a_spiral_winds_round_a_round_column():
    row = column_row(16, None, hoop=D16, spiral=True, end_hoops=Hoops(D16, 80), middle_hoops=Hoops(D16, 80))
    report = checked("round", column=row, select="hoops")
    assert row_of(segment(report, "C1-A", "1F")).spiral and statuses(report, "hoop-hooks") == {"pass"}


def test_modelled_bars_are_kept_and_each_member_says_where_its_own_came_from():
    cage = ColumnCage(bars_per_corner=1, intermediate_bars=3, auxiliary_bars=0, hoop="D16", cover=30)
    scene = frame("rc", overrides={("C1-A", level): replace(RC_COLUMN, cage=cage) for level in ("1F", "2F")})
    report = checked("rc", scene=scene, select="bar-cover")
    assert {member.name for member, source in bars_from(report.structure).items() if source == "model"} == {"C1-A"}
    assert {(result.member.name, result.bars_from) for result in report.failures} == {("C1-A", "model")}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (replace(RC_ROW, middle_hoops=None), "does not give its bars"),
        (column_row(12, (5, 5)), "too few bars"),
        (column_row(12, (4, 4), crossties=(3, 1)), "more crossties"),
    ],
)
def test_a_row_that_cannot_be_laid_out_says_why(row, words):
    report = checked("rc", column=row, select="bar-ratio")
    assert report.results and all(r.status == "unchecked" and words in r.message for r in report.results)
    assert any(words in notice.message for notice in report.notices)


def with_beams(scene, *stretches):
    """The scene with these beams along x, by their ends, in place of its own."""
    beam = next(solid for solid in scene.solids if solid.element.category == "beam")
    axes = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])
    drawn = [
        Solid(beam.element._replace(id=f"B{n}"), (extrude(rectangle(450, 700), np.array([a, 0, 3650.0]), axes, b - a),))
        for n, (a, b) in enumerate(stretches)
    ]
    return replace(scene, solids=(*(s for s in scene.solids if s.element.category != "beam"), *drawn))


@pytest.mark.parametrize(
    "stretches", [[(0, 14000)], [(0, 7000), (7000, 14000)], [(400, 3000), (3000, 6600), (7400, 13600)]]
)
def test_a_beams_cage_is_the_same_however_its_concrete_is_divided(stretches):
    def placed(scene):
        bounds = checked("rc", scene=scene, select="bar-cover").structure.scene.bars.bounds
        return sorted(bounds.round(1).reshape(-1, 6).tolist())

    scene = frame("rc", y_bays=(), storey_heights=(4000,))
    assert np.allclose(placed(with_beams(scene, *stretches)), placed(scene), atol=0.11)


def test_a_rows_grades_fill_only_gaps():
    scene = frame("rc", y_bays=(), storey_heights=(4000,))
    row = replace(RC_ROW, grades=Grades(parse_concrete("fc210"), parse_rebar("SD280W"), parse_rebar("SD420W")))
    rebar = schedule_for(scene, row, BEAM_ROW)
    blank = Solid(scene.solids[0].element._replace(material=MaterialData(("Concrete",))), scene.solids[0].meshes)
    scene = replace(scene, solids=(blank, *scene.solids[1:]))
    columns = [one for one in check(scene, rebar=rebar, select="bars").structure.segments if one.role == "column"]
    assert sorted(round(one.concrete.fc / 0.0980665) for one in columns) == [210, 350, 350]
    layer = columns[0].cage.layers[0]
    assert (columns[0].cage.bars_at(0)[0].grade.grade, layer.pattern.ties[0].grade.grade) == ("SD280W", "SD420W")
    stated = check(scene, parse_settings({"defaults": {"rebar": "SD490W"}}), rebar=rebar, select="bars")
    assert segment(stated, "C1-A", "1F").cage.bars_at(0)[0].grade.grade == "SD490W"
