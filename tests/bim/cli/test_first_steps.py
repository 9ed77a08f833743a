"""What a new user types, and what the samples then say."""

import pytest

from support.bcf_files import markups
from support.command import complaint, run
from support.manual import blocks
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check(sample, *options):
    return run("check", SAMPLES / f"{sample}.ifc", *options)


@pytest.mark.parametrize(
    ("typed", "hint"),
    [("chek", 'Did you mean "check"?'), ("rules", 'Did you mean "rule"?'), ("A.IFC", 'panelzone check "A.IFC"')],
)
def test_a_mistaken_command_gets_a_hint(typed, hint):
    done = run(typed)
    assert done.code == 2
    assert hint in complaint(done)


def test_repeated_formats_add_up(tmp_path):
    check("filled_tube", "--formats", "json", "--formats", "xlsx,ifc")
    assert {path.suffix for path in (tmp_path / "panelzone-out").iterdir()} == {".json", ".xlsx", ".ifc"}


def test_rules_that_do_not_apply_are_not_blamed_on_the_model():
    done = check("filled_tube", "--select", "bars", "--formats", "json")
    assert done.code == 3
    assert "None of the rules that were run applies" in done.out


def test_a_failure_that_the_law_leaves_unchecked_is_not_called_the_drafts_alone():
    # The code in force has no formula for the shear of an RCS joint, and asks for no bearing plates.
    said = check("rcs_frame", "--select", "joint-shear,bearing-plate", "--formats", "json").out
    assert "0 also fail the code in force and 1 only the draft" in said
    assert "1 of the failures could not be checked under the code in force" in said


def test_another_building_in_the_same_folder_is_explained():
    assert "its own --out" not in check("filled_tube", "--formats", "bcf").out
    assert "its own --out" not in check("filled_tube", "--formats", "bcf").out
    assert "its own --out" in check("src_encased_h", "--formats", "bcf").out


def test_a_topic_gives_no_ratio_for_a_count(tmp_path):
    check("src_encased_h", "--select", "corner-crossties", "--formats", "bcf")
    (markup,) = markups(tmp_path / "panelzone-out/issues.bcf")
    assert "Value: 25 of 100 corner crossties\n" in markup.findtext("Topic/Description")


def test_the_manuals_waiver_holds_on_its_sample(tmp_path):
    (waiver,) = (block for block in blocks("docs/settings.md", "toml") if "[[waivers]]" in block)
    (tmp_path / "waiver.toml").write_text(waiver, encoding="utf-8")
    done = check("src_encased_h", "--select", "bar-spacing-max", "--config", "waiver.toml", "--formats", "json")
    assert done.code == 0
    assert "1 accepted" in done.out


def test_inspect_lists_names_in_order():
    assert "[C1-A, C1-B, C2-A, …]" in run("inspect", SAMPLES / "rcs_frame.ifc").out


def test_loads_suggests_the_usual_unit():
    assert 'as in "45 m2"' in complaint(run("loads", "roof", "--area", "45"))


@pytest.mark.parametrize(("typed", "unit"), [("kgf", "kgf/m²"), ("TF", "kgf/m²"), ("si", "kPa"), ("kn", "kPa")])
def test_loads_takes_the_units_that_check_does(typed, unit):
    assert unit in run("loads", "roof", "--area", "45 m2", "--units", typed).out
