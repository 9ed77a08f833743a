import json
from functools import cache

import pytest

import panelzone
from panelzone.model.editions import EDITIONS
from panelzone.rules.book import all_rules
from panelzone_bim.ifc import read_ifc
from panelzone_bim.inputs.forces import read_forces
from support.scripts import ROOT, load_script

try:
    import tomllib
except ImportError:
    import tomli as tomllib

FOLDER = ROOT / "samples_ifc"
FAULTS = json.loads((FOLDER / "faults.json").read_text(encoding="utf-8"))


@cache
def scene_of(name):
    return read_ifc([FOLDER / name])


def test_the_committed_samples_are_what_the_script_writes(tmp_path):
    load_script("samples_ifc/make_samples.py").write_samples(tmp_path)
    written = sorted(tmp_path.iterdir())
    assert {path.name for path in written if path.suffix == ".ifc"} == set(FAULTS)
    assert sum(path.stat().st_size for path in written) < 10e6
    stale = [
        path.name
        for path in written
        if path.read_bytes().splitlines() != (FOLDER / path.name).read_bytes().splitlines()
    ]
    assert stale == []


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize("name", FAULTS)
def test_a_sample_gives_exactly_its_listed_faults(name, code):
    results = panelzone.check(scene_of(name), code=code).results
    found = {(r.rule, r.member.name, r.level, r.direction, r.status) for r in results if r.status in ("fail", "warn")}
    listed = {
        (fault["rule"], fault["member"], fault["level"], fault["direction"], fault["status"])
        for fault in FAULTS[name]
        if code in fault["editions"]
    }
    assert found == listed


@pytest.mark.parametrize("code", EDITIONS)
def test_the_passing_sample_passes_everything_with_its_forces_and_settings(code):
    settings = panelzone.parse_settings(tomllib.loads((FOLDER / "src_passing.toml").read_text(encoding="utf-8")))
    forces = read_forces(FOLDER / "src_passing.forces.csv")
    report = panelzone.check(scene_of("src_passing.ifc"), settings, code=code, forces=forces)
    assert {result.status for result in report.results} == {"pass"}
    assert report.verdict == "pass"
    assert report.notices == ()
    assert {rule.group for rule in all_rules() if any(r.rule == rule.id for r in report.results)} == {
        rule.group for rule in all_rules()
    }


def test_the_readme_names_every_fault():
    lines = (FOLDER / "README.md").read_text(encoding="utf-8").splitlines()
    for name, faults in FAULTS.items():
        for fault in faults:
            words = (name, f"`{fault['rule']}`", fault["member"], fault["level"])
            assert any(all(word in line for word in words) for line in lines), words


def test_the_tower_has_one_failure_in_each_storey_of_each_column():
    tower = load_script("benchmarks/tower.py")
    for unique in (False, True):
        report = panelzone.check(tower.build_tower(0.05, unique))
        assert [result.rule for result in report.failures] == ["corner-crossties"] * 25
        cages = {segment.cache_key for segment in report.structure.segments if segment.role == "column"}
        assert (len(cages) == 25) == unique
