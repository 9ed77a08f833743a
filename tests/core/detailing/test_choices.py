"""Frames in which a careless drawing once made a failure of its own."""

from dataclasses import replace

import numpy as np
import pytest

from panelzone import check
from panelzone.geometry.prisms import extrude, rectangle
from panelzone.model.given.schedule import BeamRow, BeamZone, Hoops
from panelzone.model.scene import Solid
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, build_joint
from panelzone.rules.book import all_rules
from panelzone.rules.causes import with_cause
from panelzone.rules.runner import segment_key
from support.scheduled import (
    ANY,
    D13,
    D22,
    D25,
    DETAILS,
    RC_BEAM,
    RC_COLUMN,
    RC_ROW,
    checked,
    column_row,
    frame,
    layers,
    schedule_for,
    settings_with,
    statuses,
    zone,
)


def portal(**options):
    return frame("rc", **{"x_bays": (7000,), "y_bays": (), "storey_heights": (4000,), **options})


def plain_row(top, bottom, sets=1, size=D25):
    return BeamRow(ANY, zones=(BeamZone(layers(top, size=size), layers(bottom, size=size), Hoops(D13, 100, sets)),) * 3)


def bounds(report, name):
    bars = report.structure.scene.bars
    return bars.bounds[[name in bars.element_of(n).name for n in range(len(bars))]]


def beam_along(scene, name, origin, along, length, size=(450, 700)):
    element = next(solid.element for solid in scene.solids if solid.element.category == "beam")
    axes = np.array([[-along[1], along[0], 0.0], [0, 0, 1], [*along, 0]])
    return Solid(element._replace(id=name, name=name), (extrude(rectangle(*size), np.array(origin), axes, length),))


def test_a_double_stirrup_holds_both_faces_bars():
    report = checked(
        "rc",
        {**DETAILS, "beam_crossties": "none"},
        beam=plain_row(6, 5, 2),
        scene=portal(beam=replace(RC_BEAM, width=600)),
        select="bar-support,hoop-hooks",
    )
    assert statuses(report, "bar-support") == statuses(report, "hoop-hooks") == {"pass"}


def test_a_hooks_tail_stays_inside_a_narrow_stirrup():
    report = checked("rc", beam=plain_row(2, 2), scene=portal(beam=replace(RC_BEAM, width=200)), select="bar-cover")
    assert abs(bounds(report, "stirrups")[:, :, 1]).max() == pytest.approx(100 - 40 - D13 / 2, abs=0.01)


def test_a_wide_beams_bars_all_enter_the_columns_core():
    report = checked(
        "rc", beam=plain_row(6, 6, 2), scene=portal(beam=replace(RC_BEAM, width=1100)), select="beam-bar-continuity"
    )
    assert abs(bounds(report, "top bars")[:, :, 1]).max() < 400 - 40 - 15.9 - D25
    assert statuses(report, "beam-bar-continuity") == {"pass"}


def test_the_last_ties_of_a_joint_stay_under_the_ledge_of_a_step():
    scene = portal(storey_heights=(4000, 3600), overrides={("C1-A", "2F"): replace(RC_COLUMN, depth=600)})
    report = checked("rc", scene=scene, select="bar-cover,crosstie-hooks,joint-hoops")
    assert {result.status for result in report.results} == {"pass"}
    wide = [box for box in bounds(report, "C1-A crossties") if box[1, 1] > 300]
    assert max(box[1, 2] for box in wide) + 15.9 / 2 <= 4000 - 40 + 0.01


def test_like_bars_crank_gently_into_the_next_storey_and_the_rest_hook_in_the_joint():
    scene = portal(storey_heights=(4000, 3600))
    rebar = schedule_for(
        scene, column_row(24, (7, 7), crossties=(5, 5)), plain_row(3, 3), C1_A_2F=column_row(20, (6, 6))
    )
    bars = check(
        scene, settings_with({**DETAILS, "column_splice": "none"}), rebar=rebar, select="bar-ratio"
    ).structure.scene.bars
    lines = [bars.centreline(n) for n in range(len(bars)) if bars.element_of(n).name == "C1-A main bars"]
    through = [line for line in lines if line[-1, 2] > 7000 and line[0, 2] == 0]
    assert (len(lines), len(through)) == (24, 20)
    assert all(3300 < line[-1, 2] < 4000 - 40 for line in lines if line[-1, 2] < 7000)
    for line in through:
        steps = np.diff(line[line[:, 2] < 7000], axis=0)
        assert (6 * np.hypot(*steps[:, :2].T) <= steps[:, 2]).all()


def test_the_hooks_of_close_crossties_alternate():
    scene = portal(column=replace(RC_COLUMN, width=1000, depth=1000))
    report = checked("rc", column=column_row(44, (12, 12), crossties=(6, 6)), scene=scene, select="crosstie-hooks")
    assert statuses(report, "crosstie-hooks") == {"pass"}


def test_column_bars_and_hoops_go_down_into_a_ground_beam():
    scene = portal()
    scene = replace(scene, solids=(*scene.solids, beam_along(scene, "FB", (0, 0, -450.0), (1, 0), 7000, (600, 900))))
    report = checked("rc", beam=plain_row(4, 4, 2), scene=scene, select="joint-hoops,beam-bar-continuity,web-holes")
    assert sum(joint.place == "foot" for joint in report.structure.joints) == 2
    assert {(result.rule, result.status) for result in report.results} == {
        ("joint-hoops", "pass"),
        ("beam-bar-continuity", "pass"),
    }
    assert bounds(report, "C1-A main bars")[:, 0, 2].min() == pytest.approx(-900 + 40 + D25 / 2, abs=0.01)


def test_stirrups_keep_their_pitch_where_beams_cross():
    scene = portal()
    pieces = [
        ("A", (0, 5000, 0.0), (1, 0), 3000),
        ("B", (3450, 5000, 0.0), (1, 0), 3000),
        ("X", (3225, 3000, 0.0), (0, 1), 4000),
    ]
    scene = replace(scene, solids=(*scene.solids, *(beam_along(scene, *piece) for piece in pieces)))
    report = checked("rc", beam=plain_row(2, 2), scene=scene, select="hoop-pitch")
    assert report.results and report.failures == ()


def test_bars_of_other_zones_that_pass_each_other_are_no_lap():
    row = BeamRow(ANY, zones=(zone((2,), (5,), 100, D22), zone((2,), (4, 2), 100, D22), zone((2,), (4,), 100, D22)))
    report = checked(
        "rc", beam=row, scene=portal(beam=replace(RC_BEAM, width=360)), select="splice-place,lap-length,lap-hoops"
    )
    assert [result.message for result in report.results if result.member.role == "beam"] == []


@pytest.mark.parametrize(("stated", "status"), [("code", "pass"), ("none", "fail"), (None, "unchecked")])
def test_side_bars_that_a_row_does_not_give_are_a_typical_detail(stated, status):
    details = {key: value for key, value in {**DETAILS, "side_bars": stated}.items() if value is not None}
    report = checked(
        "rc", details, beam=plain_row(3, 3), scene=portal(beam=replace(RC_BEAM, depth=1200)), select="crack-control"
    )
    assert statuses(report, "crack-control") == {status}


def test_a_deep_parametric_beam_has_side_bars():
    scene = build_joint(column=Column(steel=None), beam=Beam(steel=None, width=450, depth=1200, cage=BeamCage(3, 3)))
    assert statuses(check(scene, select="crack-control"), "crack-control") == {"pass"}


def test_hoops_at_the_least_pitch_are_never_drawn_closer():
    column = Column(1300, 1300, cage=ColumnCage(end_pitch=75))
    cage = check(build_joint(column=column, storey_height=3100), select="materials").structure.segments[0].cage
    assert np.diff([layer.z for layer in cage.layers]) == pytest.approx(75, abs=0.05)


def test_any_rule_can_be_asked_for_its_cause():
    failure = checked("rc", {**DETAILS, "column_cover": "25 mm"}, scene=portal(), select="bar-cover").failures[0]
    sources = {segment_key(failure.segment): ("row 7", set())}
    named = {rule.id for rule in all_rules() if "row 7" in with_cause(failure, rule, sources).message}
    assert {"bar-cranks", "hoop-size", "column-strength"} <= named and "width-thickness" not in named


@pytest.mark.parametrize(
    ("details", "column", "rule", "words"),
    [
        ({"column_cover": "25 mm"}, RC_ROW, "bar-cover", ["`column_cover`"]),
        ({}, replace(RC_ROW, end_hoops=Hoops(D13, 200)), "hoop-pitch-seismic", ["the hoops of row "]),
        ({}, replace(RC_ROW, crossties=(0, 0)), "bar-support", ["crossties of row "]),
    ],
)
def test_a_failure_names_its_cell_or_its_detail(details, column, rule, words):
    failures = checked("rc", {**DETAILS, **details}, column, scene=portal(), select=rule).failures
    assert failures and all(word in one.message and "`beam_" not in one.message for one in failures for word in words)
