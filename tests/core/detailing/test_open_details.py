"""Nothing that is invented gives a pass, or a failure."""

import os
import random
from dataclasses import replace
from functools import cache

import pytest

from panelzone import check, parse_settings
from panelzone.errors import InputError
from panelzone.model.given.schedule import BarGroup, Hoops, Schedule
from panelzone.rules.book import all_rules, find_rules
from panelzone.rules.open_details import without_invented_clash
from panelzone.settings.details import KEYS, TOPICS, UNBOUNDED
from support.scheduled import (
    BEAM_ROW,
    D13,
    D16,
    D25,
    DETAILS,
    FRAMES,
    RC_ROW,
    SRC_ROW,
    checked,
    frame,
    schedule_for,
    settings_with,
    statuses,
    zone,
)

# A pair is a range of millimetres, and a list is a choice.
RANGES = {
    **dict.fromkeys(("column_cover", "beam_cover"), (20, 75)),
    **dict.fromkeys(("hook_angle", "crosstie_hook_angle"), [90, 135, 180]),
    **dict.fromkeys(("first_hoop", "first_stirrup"), (25, 100)),
    **dict.fromkeys(("alternate_crossties", "joint_crossties", "roof_hooks"), [True, False]),
    **dict.fromkeys(("column_splice", "beam_splice"), ["none", "lap", "coupler"]),
    **dict.fromkeys(("column_splice_at", "top_splice_at", "bottom_splice_at"), ["middle", "0 mm", "600 mm", "L/4"]),
    **dict.fromkeys(("confined_length", "beam_end_zone"), ["code", "300 mm", "600 mm"]),
    "layer_gap": (15, 75),
    "outer_bars": ["x", "y"],
    "hook_tail": ["code", "3 db", "8 db"],
    "corner_bars": [1, 3, 5],
    "corner_spacing": (50, 250),
    "face_bars": ["spread", "grouped"],
    "flange_clearance": (2, 50),
    "extra_bars": ["bundled", "second-layer"],
    "beam_bar_spacing": (40, 200),
    "side_bars": ["none", "code"],
    "beam_crossties": ["none", "alternate", "all"],
    "crossties": ["none", "alternate", "all"],
    "corner_ties": [0, 1, 2],
    "spiral_turns": [0.5, 1.5],
    "joint_hoops": ["none", "confined", "90 mm", "150 mm", "300 mm"],
    "splice_stagger": (0, 600),
    "lap_length": ["15 db", "40 db", "70 db"],
    "beam_anchorage": ["through", "hooked", "coupler", "straight"],
    "end_bars_reach": ["L/10", "L/4", "L/3"],
    "middle_bars_stop": ["0 mm", "L/8", "L/3"],
}


@cache
def small(kind):
    heights = (4000, 3600) if kind in ("rc", "box") else (4000,)
    return frame(kind, x_bays=(7000,), y_bays=(6000,) if kind == "rc" else (), storey_heights=heights)


@cache
def without_details(kind):
    return checked(kind, {}, scene=small(kind))


def random_details(rng):
    return {
        key: rng.choice(values) if isinstance(values, list) else f"{rng.randint(*values)} mm"
        for key, values in RANGES.items()
    }


def test_every_detail_is_varied_and_every_declared_topic_exists():
    assert set(RANGES) == set(KEYS) - {"preset", "auxiliary_bar", "auxiliary_spacing"}
    assert {topic for rule in all_rules() for topic in rule.rests_on or ()} <= {
        *TOPICS,
        "clashes",
        "drawing",
        *UNBOUNDED,
    }


@pytest.mark.parametrize("kind", FRAMES)
def test_a_verdict_given_without_details_holds_for_random_ones(kind):
    rng = random.Random(kind)
    decided = {result.key: result for result in without_details(kind).results if result.status != "unchecked"}
    assert len(decided) > 10
    for _ in range(int(os.environ.get("PANELZONE_TRIALS", 3))):
        details = random_details(rng)
        results = checked(kind, details, scene=small(kind)).results
        changed = [(r.key, r.message) for r in results if r.key in decided and r.status != decided[r.key].status]
        assert changed == [], details


@pytest.mark.parametrize("kind", ["rc", "box"])
def test_so_does_one_given_with_only_some(kind):
    rng = random.Random(kind)
    some = dict(rng.sample(sorted(random_details(rng).items()), 17))
    decided = {r.key: r.status for r in checked(kind, some, scene=small(kind)).results if r.status != "unchecked"}
    for _ in range(2):
        results = checked(kind, {**random_details(rng), **some}, scene=small(kind)).results
        assert [(r.key, r.message) for r in results if decided.get(r.key, r.status) != r.status] == []


@pytest.mark.parametrize(
    ("kind", "rule", "setting"),
    [
        ("rc", "bar-cover", "_cover"),
        ("rc", "hoop-hooks", "hook_angle"),
        ("rc", "beam-hinge-hoops", "first_stirrup"),
        ("rc", "joint-hoops", "joint_hoops"),
        ("src", "corner-crossties", "corner_ties"),
        ("src", "bar-spacing-max", "corner_spacing"),
        ("src-beams", "beam-bar-continuity", "beam_anchorage"),
    ],
)
def test_an_open_detail_is_named(kind, rule, setting):
    results = [result for result in without_details(kind).results if result.rule == rule]
    assert results and all(r.status == r.finding.status == "unchecked" and f"{setting}`" in r.fix for r in results)
    assert all(result.value is None and result.in_force != "pass" for result in results)


def test_what_the_row_alone_decides_is_decided():
    assert statuses(without_details("rc"), "bar-ratio") == statuses(without_details("rc"), "hoop-pitch") == {"pass"}
    wide = replace(RC_ROW, middle_hoops=Hoops(D16, 200))  # against 150
    assert statuses(checked("rc", {}, wide, scene=small("rc"), select="hoops"), "hoop-pitch-seismic") == {"fail"}
    four = replace(SRC_ROW, bars=(BarGroup(4, D25),), faces=(2, 2))  # about 750 apart, against 300
    assert statuses(checked("src", {}, four, scene=small("src"), select="bars"), "bar-spacing-max") == {"fail"}


@pytest.mark.parametrize(
    ("change", "rule", "status"),
    [
        ({"column_cover": "40 mm", "beam_cover": "40 mm"}, "bar-cover", "pass"),
        ({"column_cover": "39 mm", "beam_cover": "39 mm"}, "bar-cover", "fail"),
        ({"hook_angle": 90}, "hoop-hooks", "fail"),
        ({"joint_hoops": "none"}, "joint-hoops", "fail"),
    ],
)
def test_one_stated_detail_decides_its_rule(change, rule, status):
    assert statuses(checked("rc", change, scene=small("rc"), select=rule), rule) == {status}


@pytest.mark.parametrize(
    ("ties", "sets", "status"), [("none", 1, "fail"), ("alternate", 1, "pass"), ("none", 2, "pass")]
)
def test_a_beams_four_top_bars_need_crossties_or_an_inner_stirrup(ties, sets, status):
    zones = tuple(one._replace(stirrups=one.stirrups._replace(sets=sets)) for one in BEAM_ROW.zones)
    details, row = {**DETAILS, "beam_crossties": ties}, replace(BEAM_ROW, zones=zones)
    results = checked("rc", details, beam=row, scene=small("rc"), select="bar-support").results
    assert {result.status for result in results if result.member.role == "beam"} == {status}


def test_a_members_own_details_replace_the_offices():
    scene = small("rc")
    settings = settings_with(members=[{"name": "C1-A", "storey": "2F", "details": {"column_cover": "30 mm"}}])
    report = check(scene, settings, rebar=schedule_for(scene, RC_ROW, BEAM_ROW), select="bar-cover")
    assert [(result.member.name, result.level, result.value) for result in report.failures] == [
        ("C1-A", "2F", pytest.approx(30, abs=0.05))
    ]


def test_the_laid_out_scene_gives_no_more_when_it_is_checked_again():
    first = without_details("rc")
    again = check(first.structure.scene, settings_with({}))
    before = {result.key: result.status for result in first.results}
    assert {result.status for result in again.results} == {"pass", "unchecked"}
    assert all(result.status in ("unchecked", before[result.key]) for result in again.results)
    assert statuses(again, "bar-cover") == {"unchecked"} and {r.bars_from for r in again.results} == {"schedule"}


def test_a_clash_between_laid_out_bars_is_no_failure():
    thin = replace(RC_ROW, middle_hoops=Hoops(D13, 300))
    failure = checked("rc", DETAILS, thin, scene=small("rc"), select="hoop-pitch-seismic").failures[0]
    rule = find_rules("hoop-pitch-seismic")[0]
    assert without_invented_clash(failure, rule).status == "fail"
    assert without_invented_clash(failure, replace(rule, rests_on=("clashes",))).status == "unchecked"


@pytest.mark.parametrize(
    ("details", "words"),
    [
        ({"column_cover": 40}, "needs a unit"),
        ({"colum_cover": "40 mm"}, 'Did you mean "column_cover"'),
        ({"hook_angle": 120}, "90 or 135 or 180"),
        ({"hook_tail": "long"}, '"code" or "6 db"'),
        ({"end_bars_reach": "L/0"}, '"L/4"'),
        ({"auxiliary_bar": "D13"}, "needs both"),
    ],
)
def test_a_wrong_detail_is_refused(details, words):
    with pytest.raises(InputError, match=words):
        parse_settings({"details": details})


def test_no_verdict_rests_on_which_end_is_left():
    scene = frame("rc", x_bays=(7000,), y_bays=(), storey_heights=(4000,), column=replace(FRAMES["rc"][0], width=600))
    lopsided = replace(BEAM_ROW, zones=(zone((6, 6), (2,), 100), zone((2,), (2,), 200), zone((2,), (2,), 100)))
    rows = schedule_for(scene, RC_ROW, lopsided).rows
    rebar = Schedule(tuple(replace(row, address=replace(row.address, stated=False)) for row in rows))

    def shear(**schedule):
        settings = settings_with(schedule={"column_storey": "foot", "x_axis": "x", **schedule})
        return {r.member.name: r for r in check(scene, settings, rebar=rebar, select="joint-shear").results}

    assert {name: result.status for name, result in shear(left_end="west").items()} == {"C1-A": "fail", "C2-A": "pass"}
    assert all(result.status == "unchecked" and "`left_end`" in result.fix for result in shear().values())


def test_close_joint_hoops_do_not_rob_the_first_layer_of_its_crossties():
    # Three D13 legs give 380 mm², and at 20 mm of cover 0.09 × 100 × 460 × 350/4200 = 345 mm² are needed.
    scene = frame("rc", x_bays=(7000,), y_bays=(), column=replace(FRAMES["rc"][0], width=500, depth=500))
    row = replace(RC_ROW, end_hoops=Hoops(D13, 100), middle_hoops=Hoops(D13, 150), crossties=(1, 1))
    assert statuses(checked("rc", {}, row, scene=scene, select="hoop-confinement"), "hoop-confinement") == {"unchecked"}
