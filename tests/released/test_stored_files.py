"""What users stored with a release opens whole. Its BCF archives and results.json are tested beside their writers."""

import ast
import json
import re
import shutil

import compas
import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from panelzone import parametric
from panelzone_bim import check_files, load_settings, read_schedule, write_outputs
from panelzone_gh.solvers import COMPONENTS
from released import surface
from support.app import App
from support.bcf_files import assert_valid
from support.outside import RELEASES, each_release
from support.rhino import Component, running_rhino
from support.rounds import A1, report, write_bcf

FIRST, *LATER = RELEASES
each_later_release = pytest.mark.parametrize("release", LATER, ids=lambda folder: folder.name)
# A script that a later release left as it was is run once.
SCRIPTS = {
    code: f"{release.name}-{name}"
    for release in reversed(RELEASES)
    for name, code in json.loads((release / "scripts.json").read_text("utf-8")).items()
}


def test_settings_keep_every_entry():
    settings = load_settings(FIRST / "settings.toml")
    assert (settings.code, settings.defaults.aggregate, settings.defaults.rebar.grade) == (
        "tw-src-2021-draft",
        25,
        "SD420W",
    )
    assert [list(entry.values) for entry in settings.members] == [["pinned"], ["concrete"]]
    assert [entry.substance for entry in settings.materials.values()] == ["concrete", "concrete", "steel", "other"]
    assert [(w.rule, w.value, w.who) for w in settings.waivers] == [("bar-spacing-max", 320, "Structural engineer")]
    assert (settings.forces.cases, settings.forces.labels) == ({"Finishes": "D"}, {"C12": "C3"})
    assert settings.storeys["2F"].occupancy == "office"


@each_later_release
def test_a_later_releases_settings_keep_every_entry(release):
    settings = load_settings(release / "settings.toml")
    kept = {
        "substance": "concrete",
        "composite": False,
        "coupler_type": 3,
        "steel_splice": 1000,
        "brace_spacing": 2000,
        "anchor_bolts": True,
        "studs": True,
        "p_delta": True,
        "stability_index": 0.05,
        "braced": False,
        "kz": 0.2,
        "force_reduction": 2.5,
        "heavy_live_load": False,
    }
    assert {key: getattr(settings.defaults, key) for key in kept} == kept
    assert settings.members[0].values["moment_connected"] and settings.members[1].details["column_cover"].of() == 75
    (waiver,) = settings.waivers
    assert (waiver.value, waiver.limit, waiver.direction, waiver.date) == (5200, 5000, "x", "2027-03-31")
    assert (settings.bar_sizes, settings.forces.cases["COMB2"]) == ({29: 25.4}, "factored with earthquake")
    assert (settings.analysis.rotation, settings.analysis.origin) == (180, (16000, 7000, 0))
    assert (settings.schedule.column_storey, settings.schedule.storeys) == ("top", {"PRF": "above Roof"})
    assert len(settings.details) == 37 and settings.details["lap_length"].of(diameter=10) == 520
    assert bool(settings.defaults.starter_bars) == (release is not LATER[0])


@each_release
def test_starter_settings_open(release):
    assert load_settings(release / "starter.toml").code == "tw-src-2021-draft"


@each_release
def test_a_checked_model_is_checked_again_with_one_set_that_keeps_its_names(release, tmp_path):
    stored = release / "joint.checked.ifc"
    (written,) = write_outputs(check_files(stored), tmp_path, formats="ifc").files
    before, after = ifcopenshell.open(str(stored)), ifcopenshell.open(str(written))
    for column in before.by_type("IfcColumn"):
        again = after.by_guid(column.GlobalId)
        sets = [rel.RelatingPropertyDefinition.Name for rel in again.IsDefinedBy]
        assert sets.count("Panelzone_Check") == 1
        assert set(get_pset(column, "Panelzone_Check")) <= set(get_pset(again, "Panelzone_Check"))


@each_later_release
def test_a_written_schedule_is_read_and_agrees_with_its_model(release):
    column, beam = read_schedule(release / "rebar.xlsx").rows
    assert (column.size, column.bars, column.middle_hoops.pitch) == ((900, 900), ((12, 25.4),), 200)
    assert beam.steel.size == (300, 700)
    checked = check_files(release / "joint.checked.ifc", rebar=release / "rebar.xlsx", select="matches-schedule")
    assert {result.status for result in checked.results} == {"pass"}


@pytest.mark.parametrize("version", ["2.1", "3.0"])
@each_later_release
def test_a_decision_in_an_archive_is_kept(release, tmp_path, version):
    out = tmp_path / "issues.bcf"
    entry, _ = write_bcf(report({A1: 400}), out, previous=release / f"issues-{version}.bcf").entries
    decision = entry.decision
    assert (entry.state, decision.priority) == ("still-open", "Low")
    assert (decision.assignee, decision.due) == ("林建宏", "2027-01-15")
    assert (decision.comments[-1].author, decision.comments[-1].words) == ("Amy", "Add a bar at each face.")
    assert_valid(out)


@each_later_release
def test_a_project_of_the_app_opens_as_it_was_left(release, tmp_path):
    shutil.copytree(release / "app", tmp_path / "panelzone-out")
    shutil.move(tmp_path / "panelzone-out" / "panelzone.toml", tmp_path)
    shutil.copy(release / "joint.checked.ifc", tmp_path)
    app = App(tmp_path)
    try:
        decision = app.entry("C1").decision
        assert (decision.assignee, decision.comments[-1].words) == ("林建宏", "Close the pitch to 150 mm.")
        assert [result.outcome for result in app.report.results if result.rule == "bar-ratio"] == ["accepted"]
        assert (app.session.voice.units, app.session.project.notes()["round"]) == ("kgf", 1)
        assert "示範大樓" in app.page("minutes")
    finally:
        app.session.close()


@each_later_release
def test_compas_json_of_specs_loads(release):
    column, beam, *others = compas.json_load(release / "specs.compas.json")
    assert (column.name, column.spec.steel_offset, column.spec.cage.positions[1].size) == ("柱1", (10, -20), "D32")
    assert (beam.end, beam.spec.bracket) == ((9000, 0, 4000), parametric.Bracket(2000, "H700x350x16x28"))
    assert others and all(spec == type(spec)() for spec in others)


@each_later_release
def test_compas_json_of_a_structure_and_a_report_loads(release):
    structure, loaded = (compas.json_load(release / f"{name}.compas.json") for name in ("structure", "report"))
    (column,), (joint,) = structure.columns, structure.joints
    assert column.axis.length == {"f671983": 2150, "e8cc831": 3150}[release.name]
    assert (structure.beams[0].sections[0].grade, joint.members[0]) == ("SN490B", column)
    assert [(result.rule, result.limit) for result in loaded.failures] == [
        ("bar-ratio", 1),
        ("hoop-pitch-seismic", {"f671983": 100, "e8cc831": 150}[release.name]),
    ]
    promised = json.loads((release / "surface.json").read_text("utf-8"))["attributes"]
    parts = (structure, column, column.sections[0], column.bars[0], joint, joint.plates[0])
    for one in (*parts, loaded, loaded.results[0], *loaded.notices[:1]):
        (name,) = (name for name in promised if isinstance(one, surface.resolved(name)))
        assert all(hasattr(one, attribute) for attribute in promised[name] if attribute != "structure"), name


@pytest.mark.parametrize(("code", "name"), SCRIPTS.items(), ids=SCRIPTS.values())
def test_a_saved_component_script_runs(code, name):
    outputs = ast.literal_eval(re.search(r"outputs=(\[.*\])", code, re.DOTALL)[1])
    declared = COMPONENTS[re.search(r'run\(\s*"([^"]+)"', code)[1]]
    with running_rhino():
        component = Component(None)
        scope = {"ghenv": type("Env", (), {"Component": component})}
        exec(compile(code, name, "exec"), scope)
        (kind,) = (value for value in scope.values() if isinstance(value, type) and hasattr(value, "RunScript"))
        ports = declared.inputs[: kind.RunScript.__code__.co_argcount - 1]
        component.RunCount = 1
        values = kind().RunScript(*([] if port.many else None for port in ports))
    assert not [message for level, message in component.messages if level == "error"]
    assert len(outputs) == 1 or len(values) == len(outputs)
