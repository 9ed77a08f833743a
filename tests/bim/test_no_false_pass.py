"""A fault is found however the model is written down, and a missing input never makes a run clean.

PANELZONE_EXHAUSTIVE=1 tries every rule in every bar style and every member style.
"""

import os
import random
from dataclasses import replace
from itertools import cycle

import numpy as np
import pytest

from panelzone import check
from panelzone.assembly import assemble
from panelzone.model.given.schedule import Schedule
from panelzone.model.scene import MaterialData
from panelzone.parametric import JointDetails
from panelzone.rules.book import all_rules
from panelzone.schedules import schedule_of
from panelzone_bim import check_files
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.export import BAR_STYLES, MEMBER_STYLES, export_ifc, split_scene
from panelzone_bim.ifc.export.options import LENGTH_UNITS, NEED_IFC4, SCHEMAS
from support.bar_faults import DRAWN_FAULTS
from support.command import results_in, run
from support.mutations import (
    BEAM_MUTATIONS,
    BEAMS,
    COLUMNS,
    FRAMES,
    MUTATIONS,
    ONLY_WHEN_SPOILT,
    SETTINGS,
    STOREYS,
    build,
    level_above,
    mutated,
    write_forces,
)

EXHAUSTIVE = os.environ.get("PANELZONE_EXHAUSTIVE") == "1"


def style_pairs(seed):
    """Pairs that hold every bar style and every member style."""
    rng = random.Random(seed)
    bars, members = (rng.sample(list(styles), len(styles)) for styles in (BAR_STYLES, MEMBER_STYLES))
    return list(zip(cycle(bars), members))


def trials(names, by_default):
    return [(name, *pair) for name in names for pair in style_pairs(name)[: None if EXHAUSTIVE else by_default]]


SPAN_MUTATIONS = {**BEAM_MUTATIONS, **{rule: one for rule, one in MUTATIONS.items() if one.part == "span"}}
FAULT_TRIALS = trials([rule for rule, one in MUTATIONS.items() if one.part != "span"], 2)


def encoding(rng, bars, members):
    schemas = [schema for schema in SCHEMAS if schema != "IFC2X3" or not {bars, members} & set(NEED_IFC4)]
    return {
        "bars": bars,
        "members": members,
        "schema": rng.choice(schemas),
        "unit": rng.choice(list(LENGTH_UNITS)),
        "rotation": rng.uniform(0, 360),
        "shuffle": rng.randrange(1000),
    }


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "panelzone.toml").write_text(SETTINGS, encoding="utf-8")
    return tmp_path


def is_sound(result):
    """No formula covers the bearing of an RCS roof joint, and the RC frames' middle beam bars meet column bars."""
    if (result.rule, result.status) == ("beam-bar-clash", "warn"):
        return True
    return result.status == "pass" or (result.rule, result.level, result.status) == ("joint-bearing", "RF", "unchecked")


def test_every_rule_has_a_mutation():
    assert {*MUTATIONS, *DRAWN_FAULTS} == {rule.id for rule in all_rules()}


def test_the_trials_hold_every_style():
    for pairs in (style_pairs("any"), [trial[1:] for trial in FAULT_TRIALS]):
        assert {bars for bars, _ in pairs} == set(BAR_STYLES)
        assert {members for _, members in pairs} == set(MEMBER_STYLES)


@pytest.mark.parametrize(("frame", "bars", "members"), trials(FRAMES, 2))
def test_the_frames_pass_before_they_are_spoilt(folder, frame, bars, members):
    options = encoding(random.Random(frame + members), bars, members)
    model = export_ifc(build(FRAMES[frame]), folder / "model.ifc", **options)
    report = check_files(model, forces=write_forces(folder / "forces.csv"))
    assert [(r.rule, r.place, r.message) for r in report.results if not is_sound(r)] == [], options
    assert (report.verdict == "pass") == (frame != "rcs")
    judged = {result.rule for result in report.results}
    assert judged >= {rule for rule, mutation in MUTATIONS.items() if mutation.frame == frame} - {
        "matches-schedule",
        *ONLY_WHEN_SPOILT,
    }


@pytest.mark.parametrize(("rule", "bars", "members"), FAULT_TRIALS)
def test_a_fault_is_reported_where_it_is_and_nowhere_else(folder, rule, bars, members):
    mutation, rng = MUTATIONS[rule], random.Random(rule + members)
    name, storey = rng.choice(BEAMS if mutation.part == "beam" else COLUMNS), rng.choice(STOREYS[:-1])
    name, storey = mutation.place or (name, storey)
    options = encoding(rng, bars, members)
    model = export_ifc(mutated(mutation, name, storey), folder / "model.ifc", **options)
    forces = write_forces(folder / "forces.csv", {(name, storey): mutation.load}, {(name, storey): mutation.sway})
    if mutation.settings:
        entry = f'[[members]]\nnames = "{name}"\nstoreys = "{storey}"\n{mutation.settings}\n'
        (folder / "panelzone.toml").write_text(SETTINGS + entry, encoding="utf-8")
    if rule == "matches-schedule":
        rebar = Schedule(tuple(schedule_of(assemble(build(FRAMES[mutation.frame])))))
        results = check(read_ifc(model), select=rule, rebar=rebar).results
    else:
        results = check_files(model, forces=forces, select=rule).results

    # A joint is known by the column and the storey below it, and a beam's fault shows at both of its ends.
    columns = COLUMNS[BEAMS.index(name) :][:2] if mutation.part == "beam" else (name,)
    faulty = {(column, storey) for column in columns}
    # The joint under a column is judged with that column too.
    touched = {(name, STOREYS[0])} if mutation.part == "column" else set()
    spoilt = [r for r in results if (r.member.name, r.segment.level) in faulty]
    others = [r for r in results if r not in spoilt and not (r.joint and (r.member.name, r.segment.level) in touched)]
    found = {(r.member.name, r.segment.level) for r in spoilt if r.status == mutation.status}
    assert found == faulty, ([(r.place, r.status, r.message) for r in spoilt], options)
    assert others or rule in ONLY_WHEN_SPOILT
    assert [(r.place, r.message) for r in others if not is_sound(r)] == [], (name, storey, options)


@pytest.mark.parametrize(("rule", "bars", "members"), trials(SPAN_MUTATIONS, 1))
def test_a_beams_fault_is_reported_on_it_and_on_no_other(folder, rule, bars, members):
    mutation, rng = SPAN_MUTATIONS[rule], random.Random(rule + members)
    name, storey, options = rng.choice(BEAMS), rng.choice(STOREYS[:-1]), encoding(rng, bars, members)
    model = export_ifc(mutated(mutation, name, storey), folder / "model.ifc", **options)
    torques, thrusts = {(name, storey): mutation.torque}, {(name, storey): mutation.thrust}
    forces = write_forces(folder / "forces.csv", torques=torques, thrusts=thrusts)
    results = check_files(model, forces=forces, select=rule).results
    found = {(r.member.name, r.level): r.status for r in results if r.member.role == "beam" and r.status != "pass"}
    assert found == {(name, level_above(storey)): mutation.status}, options


def without_bars(*words):
    """Deletes the bars whose names hold one of the words, from the members whose names start with `within`."""

    def delete(scene, within):
        bars = scene.bars
        gone = [e.name.startswith(within) and any(word in e.name for word in words) for e in bars.elements]
        keep = ~np.array(gone)[bars.element]
        assert not keep.all()
        arrays = {field: getattr(bars, field)[keep] for field in ("shape", "origin", "diameter", "element")}
        return replace(scene, bars=replace(bars, **arrays))

    return delete


def without_plates(scene, within):
    kept = tuple(s for s in scene.solids if s.element.category != "plate" or not s.element.name.startswith(within))
    assert len(kept) < len(scene.solids)
    return replace(scene, solids=kept)


def without_grade(grade, *words):
    """Deletes the grade from the elements that have it and whose names hold one of the words."""

    def delete(scene, within):
        def bare(element):
            chosen = element.name.startswith(within) and any(word in element.name for word in words or ("",))
            return element._replace(material=MaterialData()) if chosen and grade in element.material.names else element

        solids = tuple(replace(solid, element=bare(solid.element)) for solid in scene.solids)
        elements = [bare(element) for element in scene.bars.elements]
        assert [s.element for s in solids] + elements != [s.element for s in scene.solids] + list(scene.bars.elements)
        return replace(scene, solids=solids, bars=replace(scene.bars, elements=elements))

    return delete


LONG_BARS, TIES = ("main bars", "auxiliary bars"), ("hoops", "crossties")
NEED_LONG_BARS = "bar-cover bar-ratio bar-spacing-clear column-strength"
NEED_ENCASED_BARS = f"{NEED_LONG_BARS} bar-size bar-spacing-max bar-spacing-high-axial bar-steel-clearance corner-bars"
NEED_HOOPS = "bar-cover hoop-confinement hoop-hooks hoop-pitch hoop-pitch-seismic hoop-size joint-hoops"
NEED_CONCRETE_GRADE = "concrete-strength hoop-confinement column-strength strong-column"
NEED_STEEL_GRADE = "steel-strength width-thickness joint-shear moment-share column-strength strong-column"
NEED_RCS_GRADES = "joint-shear joint-bearing bearing-plate-thickness"

# The frame, what is deleted, from which kind of member, and the rules that cannot pass without it.
DELETIONS = {
    "src longitudinal bars": ("src", without_bars(*LONG_BARS), "C", f"{NEED_ENCASED_BARS} corner-crossties"),
    "rc longitudinal bars": ("rc", without_bars(*LONG_BARS), "C", f"{NEED_LONG_BARS} bar-support"),
    "src hoops": ("src", without_bars("hoops"), "C", f"{NEED_HOOPS} hoop-ratio"),
    "src hoops and ties": ("src", without_bars(*TIES), "C", f"{NEED_HOOPS} hoop-ratio corner-crossties"),
    "rcs hoops and ties": ("rcs", without_bars(*TIES), "C", f"{NEED_HOOPS} bar-support rcs-end-hoops"),
    "src beam bars": ("src-beams", without_bars(""), "B", "beam-bar-continuity joint-shear moment-share strong-column"),
    "rc beam bars": ("rc", without_bars(""), "B", "joint-shear strong-column"),
    "src bars": ("src", without_bars(""), "C", f"{NEED_ENCASED_BARS} {NEED_HOOPS} bar-flange-clash corner-crossties"),
    "rc bars": ("rc", without_bars(""), "C", f"{NEED_LONG_BARS} {NEED_HOOPS} bar-support strong-column"),
    "src plates": ("src", without_plates, "C", "continuity-plates"),
    "rcs plates": ("rcs", without_plates, "C", "bearing-plate bearing-plate-thickness joint-bearing"),
    "src concrete grade": ("src", without_grade("fc350"), "C", NEED_CONCRETE_GRADE),
    "rcs concrete grade": ("rcs", without_grade("fc350"), "C", f"{NEED_CONCRETE_GRADE} {NEED_RCS_GRADES}"),
    "beam concrete grade": ("src-beams", without_grade("fc350"), "B", "moment-share strong-column"),
    "column steel grade": ("src", without_grade("SN490B", "steel"), "C", NEED_STEEL_GRADE),
    "beam steel grade": ("src", without_grade("SN490B"), "B", "joint-shear moment-share strong-column"),
    "rcs beam steel grade": ("rcs", without_grade("SN490B"), "B", f"{NEED_RCS_GRADES} strong-column"),
    "plate grade": ("rcs", without_grade("SN490B", "plate"), "C", "bearing-plate-thickness"),
    "main bar grade": ("src", without_grade("SD420W", "main"), "C", "steel-strength column-strength strong-column"),
    "hoop grade": ("src", without_grade("SD420W", *TIES), "C", "steel-strength hoop-confinement joint-hoops"),
    "beam bar grade": ("rc", without_grade("SD420W"), "B", "joint-shear strong-column"),
}


def check_strictly(folder, *arguments):
    done = run("check", *arguments, "--strict", "--formats", "json", "--out", folder / "out")
    assert done.code in (1, 3), done
    return results_in(folder / "out")["results"]


def assert_none_passes(results, rules, columns=COLUMNS):
    """Each rule is still reported on each column, and only as failed or unchecked."""
    statuses = {(rule, name): set() for rule in rules.split() for name in columns}
    for result in results:
        statuses.get((result["rule"], result["name"]), set()).add(result["status"])
    assert {key: found for key, found in statuses.items() if not found or found - {"fail", "unchecked"}} == {}


@pytest.mark.parametrize("extent", ["everywhere", "in one member"])
@pytest.mark.parametrize("what", DELETIONS)
def test_what_needs_a_deleted_input_does_not_pass(folder, what, extent):
    frame, delete, within, rules = DELETIONS[what]
    columns = COLUMNS
    if extent == "in one member":
        # Bars and steel that run through a joint are named after the first beam.
        within = random.Random(what).choice(COLUMNS) if within == "C" else BEAMS[0]
        columns = (within,) if within in COLUMNS else COLUMNS[:2]
    model = export_ifc(delete(build(FRAMES[frame]), within), folder / "model.ifc")
    results = check_strictly(folder, model, "--forces", write_forces(folder / "forces.csv"))
    assert_none_passes(results, rules, columns)


@pytest.mark.parametrize("frame", FRAMES)
def test_no_column_is_strong_enough_without_forces(folder, frame):
    results = check_strictly(folder, export_ifc(build(FRAMES[frame]), folder / "model.ifc"))
    assert_none_passes(results, "column-strength strong-column")


def test_a_column_left_out_of_the_forces_is_not_strong_enough(folder):
    forces = write_forces(folder / "forces.csv")
    forces.write_text("\n".join(line for line in forces.read_text().splitlines() if not line.startswith("C2-A")))
    results = check_strictly(folder, export_ifc(build(FRAMES["src"]), folder / "model.ifc"), "--forces", forces)
    assert_none_passes(results, "column-strength strong-column", ["C2-A"])


def federation(folder, frame):
    parts = zip(("steel", "concrete", "bars"), split_scene(build(frame)))
    return {trade: export_ifc(part, folder / f"{trade}.ifc", project=trade) for trade, part in parts}


@pytest.mark.parametrize("frame", ["src", "src-beams", "rcs"])
@pytest.mark.parametrize("missing", ["steel", "concrete", "bars"])
def test_a_federation_that_lacks_a_file_is_never_clean(folder, frame, missing):
    files = [path for trade, path in federation(folder, FRAMES[frame]).items() if trade != missing]
    results = check_strictly(folder, *files, "--forces", write_forces(folder / "forces.csv"))
    needed = {
        # Without their steel, SRC beams and columns make a whole RC frame, whose joints are judged as such.
        "steel": "steel-cover width-thickness joint-bearing moment-share continuity-plates"
        + ("" if frame == "src-beams" else " joint-shear strong-column"),
        "concrete": "bar-cover steel-cover concrete-strength joint-shear column-strength strong-column",
        "bars": f"{NEED_ENCASED_BARS} {NEED_HOOPS}",
    }[missing].split()
    assert {r["rule"] for r in results if r["rule"] in needed and r["status"] == "pass"} == set()


@pytest.mark.parametrize("frame", ["src", "src-beams", "rcs"])
def test_a_whole_federation_is_clean(folder, frame):
    options = ("--forces", write_forces(folder / "forces.csv"), "--formats", "json", "--out", folder / "out")
    options += ("--ignore", "joint-bearing") * (frame == "rcs")  # its roof joints are unchecked
    assert run("check", *federation(folder, FRAMES[frame]).values(), "--strict", *options).code == 0


def test_sound_rc_columns_are_not_clean_without_the_file_of_their_steel_beams(folder):
    column = FRAMES["rc"].column
    column = replace(column, cage=replace(column.cage, middle_pitch=100), roof_cap=50)
    files = federation(folder, FRAMES["rcs"]._replace(column=column, details=JointDetails(bearing_plate=0)))
    forces = write_forces(folder / "forces.csv")
    whole = check_strictly(folder, *files.values(), "--forces", forces)
    assert any(result["rule"] == "bearing-plate" and result["status"] == "fail" for result in whole)
    check_strictly(folder, files["concrete"], files["bars"], "--forces", forces)
    done = run("check", files["concrete"], files["bars"], "--formats", "html", "--out", folder / "out")
    reason = "No joint was checked, since the model has no beams."
    assert reason in done.out.partition("NOT EVERYTHING WAS CHECKED")[2]
    assert reason in (folder / "out/report.html").read_text("utf-8")
