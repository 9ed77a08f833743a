"""What users stored with a release opens whole. Its BCF archives and results.json are tested beside their writers."""

import ast
import json
import re

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from panelzone_bim import check_files, load_settings, write_outputs
from panelzone_gh.solvers import COMPONENTS
from support.outside import RELEASED
from support.rhino import Component, running_rhino

SCRIPTS = json.loads((RELEASED / "scripts.json").read_text("utf-8"))


def test_settings_keep_every_entry():
    settings = load_settings(RELEASED / "settings.toml")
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


def test_starter_settings_open():
    assert load_settings(RELEASED / "starter.toml").code == "tw-src-2021-draft"


def test_a_checked_model_is_checked_again_with_one_set_that_keeps_its_names(tmp_path):
    stored = RELEASED / "joint.checked.ifc"
    (written,) = write_outputs(check_files(stored), tmp_path, formats="ifc").files
    before, after = ifcopenshell.open(str(stored)), ifcopenshell.open(str(written))
    for column in before.by_type("IfcColumn"):
        again = after.by_guid(column.GlobalId)
        sets = [rel.RelatingPropertyDefinition.Name for rel in again.IsDefinedBy]
        assert sets.count("Panelzone_Check") == 1
        assert set(get_pset(column, "Panelzone_Check")) <= set(get_pset(again, "Panelzone_Check"))


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_saved_component_script_runs(name):
    code = SCRIPTS[name]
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
