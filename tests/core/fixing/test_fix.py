"""A fix clears what bars and plates can, is the lightest, and harms nothing.

PANELZONE_TRIALS=1 tries every injected fault and every faulty sample.
"""

import os
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from panelzone import InputError, check, fix, parse_settings
from panelzone.checking import Checker
from panelzone.fixing.specs import corrected
from panelzone.model.given.schedule import Hoops, Schedule
from panelzone.model.given.settings import Settings
from panelzone.parametric import JointDetails, build_frame, build_joint, grid_lines
from panelzone.parametric.quantities import steel_weight
from panelzone.schedules import schedule_of
from panelzone_bim import load_settings, read_forces, read_ifc
from support.mutations import BEAM_MUTATIONS, FRAMES, MUTATIONS, SETTINGS, mutated, write_forces
from support.outside import REPOSITORY

thorough = pytest.mark.skipif(not os.environ.get("PANELZONE_TRIALS"), reason="set PANELZONE_TRIALS")
SRC, RCS, RC = (FRAMES[name] for name in ("src", "rcs", "rc"))


def joint(frame, details=None, above=True, **cage):
    column = replace(frame.column, cage=replace(frame.column.cage, **cage))
    return build_joint(
        column=column, beam=frame.beam, details=details or frame.details, above=above, storey_height=3200
    )


def keys(report, *outcomes):
    return {result.key for result in report.results if result.outcome in outcomes}


def assert_harmless(fixes):
    assert keys(fixes.after, "fail") <= keys(fixes.before, "fail")
    waiting = {result.key for change in fixes.changes for result in change.unverified}
    assert keys(fixes.after, "unchecked") - waiting <= keys(fixes.before, "unchecked")


def rules(results):
    return {result.rule for result in results}


@cache
def sparse():
    scene = joint(SRC, auxiliary_bars=0, corner_crossties=())
    return scene, fix(scene)


def test_bar_spacing_and_corner_crossties_are_mended():
    _, fixes = sparse()
    assert rules(fixes.before.failures) >= {"bar-spacing-max", "corner-crossties"}
    assert check(fixes.scene).failures == () and fixes.left == ()
    assert {one.key for change in fixes.changes for one in change.cleared} == keys(fixes.before, "fail")
    assert_harmless(fixes)


def test_the_kilograms_are_what_the_scene_gained_and_the_rest_is_kept():
    scene, fixes = sparse()
    assert fixes.kilograms == pytest.approx(steel_weight(fixes.scene).total - steel_weight(scene).total, abs=0.1)
    kept = np.delete(scene.bars.origin, fixes.removed_bars, axis=0)
    assert np.array_equal(fixes.scene.bars.origin[: fixes.added_bars.start], kept)
    assert not any("main bars" in scene.bars.element_of(bar).name for bar in fixes.removed_bars)


def test_bars_that_are_drawn_again_are_told():
    assert all(change.items[-1].before == "as modelled" for change in sparse()[1].changes)


def test_fixing_a_fixed_model_changes_nothing():
    again = fix(sparse()[1].scene)
    assert (again.changes, again.removed_bars, len(again.added_bars), again.added_solids) == ((), (), 0, ())


def test_corrected_specs_pass():
    column = replace(SRC.column, cage=replace(SRC.column.cage, auxiliary_bars=0, corner_crossties=()))
    for change in sparse()[1].changes:
        column = corrected(column, change)
    assert check(joint(SRC._replace(column=column))).failures == ()


def lightest(scenes):
    """The weight of the lightest that has no failure."""
    checker, by_weight = Checker(), sorted(scenes, key=lambda scene: steel_weight(scene).total)
    return next(steel_weight(one).total for one in by_weight if not checker.check(one, Settings()).failures)


def test_bearing_plates_and_joint_shear_are_mended_as_lightly_as_by_brute_force():
    scene = joint(RCS, JointDetails(bearing_plate=0), above=False)
    fixes = fix(scene)
    assert rules(fixes.before.failures) >= {"bearing-plate", "joint-shear"}
    assert fixes.left == ()
    assert_harmless(fixes)
    plates = product((14, 16, 19), (6, 8, 9, 10, 12), (1, 2))
    best = lightest(
        joint(RCS, JointDetails(bearing_plate=t, doubler=d, doubler_sides=n), above=False) for t, d, n in plates
    )
    assert fixes.kilograms <= 1.03 * (best - steel_weight(scene).total)


@thorough
def test_ties_are_as_light_as_by_brute_force():
    weak = {
        "hoop": "D13",
        "end_pitch": 150,
        "middle_pitch": 150,
        "joint_pitch": 150,
        "crossties_x": 1,
        "crossties_y": 1,
    }
    scene = joint(RC, **weak)
    fixes = fix(scene)
    assert fixes.before.failures and fixes.left == ()
    pitches = (75, 80, 90, 100, 110, 120, 130, 150)
    cages = product(("D13", "D16"), pitches, (75, 100, 130, 150), (1, 2, 3))
    names = ("hoop", "end_pitch", "joint_pitch", "crossties_x", "crossties_y")
    best = lightest(joint(RC, **{**weak, **dict(zip(names, (*one, one[-1])))}) for one in cages)
    assert steel_weight(fixes.scene).total - steel_weight(scene).total <= 1.03 * (best - steel_weight(scene).total)


def test_the_stock_is_kept_to_and_waived_findings_are_left_alone():
    waiver = {"rule": "corner-crossties", "names": "*", "reason": "Agreed", "who": "SE"}
    settings = parse_settings({"fix": {"pitches": ["110 mm", "200 mm"]}, "waivers": [waiver]})
    fixes = fix(joint(SRC, middle_pitch=180, corner_crossties=()), settings)
    assert [change.values for change in fixes.changes] == [{"middle_pitch": 110}] * 2
    assert keys(fixes.after, "accepted") == keys(fixes.before, "accepted") != set()


def test_a_locked_member_is_left_and_a_grade_is_only_proposed():
    frame = SRC._replace(column=replace(SRC.column, concrete="fc245"))
    fixes = fix(joint(frame, middle_pitch=180), parse_settings({"fix": {"locked": [{"storeys": "1F"}]}}))
    assert {change.level for change in fixes.changes} == {"2F"}
    left = {(one.result.rule, one.result.level): one for one in fixes.left}
    assert "lock" in left["hoop-pitch-seismic", "1F"].blocker
    assert "changes the analysis" in left["concrete-strength", "2F"].proposal


def test_no_steel_is_taken_away_without_forces():
    fixes = fix(joint(SRC, end_pitch=60), select="hoop-pitch")  # SRC 4.3.5 asks for 75 mm at the least
    assert fixes.changes == () and "take steel away" in fixes.left[0].blocker


def test_members_of_one_mark_and_storey_get_one_change():
    columns, beams = grid_lines(x_bays=[8000], y_bays=[], storey_heights=[3200])
    cages = {line.name: replace(SRC.column.cage, middle_pitch=pitch) for line, pitch in zip(columns, (180, 200))}
    scene = build_frame(columns, beams, overrides={name: replace(SRC.column, cage=one) for name, one in cages.items()})
    marked = (replace(one, element=one.element._replace(marks=("C1",))) for one in scene.solids)
    (change,) = fix(replace(scene, solids=tuple(marked)), select="hoop-pitch-seismic").changes
    assert (change.mark, len(change.segments), change.values) == ("C1", 2, {"middle_pitch": 150})


def test_a_schedule_is_revised():
    rows = schedule_of(check(joint(RC)).structure)
    rows = [replace(row, middle_hoops=Hoops(15.9, 250)) if row.role == "column" else row for row in rows]
    bare = build_joint(column=replace(RC.column, cage=None), beam=replace(RC.beam, cage=None), storey_height=3200)
    settings = parse_settings({"defaults": {"rebar": "SD420W"}, "details": {"preset": "usual"}})
    fixes = fix(bare, settings, rebar=Schedule(tuple(rows)), select="hoop-pitch-seismic")
    assert fixes.left == () and len(fixes.added_bars) == len(fixes.scene.bars)
    # RC 18.4.5.5: 150 mm at the most.
    assert [one.after.middle_hoops for one in fixes.rows if one.after != one.before] == [Hoops(15.9, 150)] * 2
    assert_harmless(fixes)


@pytest.mark.parametrize(
    "table",
    [{"bars": ["D26"]}, {"plates": "12 mm"}, {"pitches": ["1 m"]}, {"pitches": []}, {"locked": [{}]}, {"lock": 1}],
)
def test_bad_settings_are_refused(table):
    with pytest.raises(InputError, match="fix"):
        parse_settings({"fix": table})


# These need another section, grade, support or base, or a schedule to differ from. The column of bar-count is round
# under a square one, and the dowels between them are left unchecked.
BEYOND_BARS = """
concrete-strength steel-strength width-thickness bar-grade flange-share deep-beam beam-openings beam-size
bar-steel-clearance column-size matches-schedule steel-cover joint-depth panel-slenderness joint-bearing joint-type
moment-share rcs-flange-thickness steel-splice base-plate base-bearing steel-battens lateral-bracing amplified-axial
beam-bending column-strength strong-column bar-count
"""
MENDABLE = [
    pytest.param(mutation, id=f"{kind}{rule}")
    for kind, table in (("", MUTATIONS), ("in-beam-", BEAM_MUTATIONS))
    for rule, mutation in table.items()
    if mutation.status == "fail"
    and rule not in BEYOND_BARS.split()
    and (kind, rule) != ("in-beam-", "bar-flange-clash")
]


@thorough
@pytest.mark.parametrize("mutation", MENDABLE)
def test_an_injected_fault_comes_back_clean(tmp_path, mutation):
    place = mutation.place or ("BX1-A" if mutation.part in ("beam", "span") else "C2-A", "1F")
    entry = '[[members]]\nnames = "{}"\nstoreys = "{}"\n'.format(*place) + mutation.settings
    (tmp_path / "panelzone.toml").write_text(SETTINGS + entry * bool(mutation.settings), encoding="utf-8")
    loads = ({place: one} for one in (mutation.load, mutation.sway, mutation.torque, mutation.thrust))
    forces = read_forces(write_forces(tmp_path / "forces.csv", *loads))
    fixes = fix(mutated(mutation, *place), load_settings(tmp_path / "panelzone.toml"), forces=forces)
    assert fixes.before.failures and [one.blocker for one in fixes.left] == []
    assert_harmless(fixes)


@thorough
@pytest.mark.parametrize(
    ("name", "left"),
    [
        ("src_encased_h", set()),
        ("src_encased_box", set()),
        ("rcs_frame", set()),
        ("src_bracket_frame", {"width-thickness", "steel-splice"}),
        ("filled_tube", {"concrete-strength", "width-thickness"}),
    ],
)
def test_a_sample_keeps_only_the_faults_of_its_sections(name, left):
    fixes = fix(read_ifc(REPOSITORY / "samples_ifc" / f"{name}.ifc"))
    assert rules(fixes.after.failures) == left
    assert_harmless(fixes)
