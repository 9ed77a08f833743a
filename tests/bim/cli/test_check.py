"""`panelzone check` and `panelzone rule` as a user meets them, and the names that scripts import."""

import importlib
import json
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.parametric import Beam, Column, ColumnCage, JointDetails, build_joint
from panelzone.rules.book import all_rules
from panelzone_bim.ifc.export import export_ifc, split_scene
from support.bcf_files import comments, markups, review, version_of
from support.command import complaint, contents, results_in, run
from support.mutations import FRAMES, MUTATIONS, SETTINGS, build, mutated, write_forces
from support.outside import REFERENCE_DATA, outside

JSON_ONLY = ("--formats", "json")
WAIVER = '[[waivers]]\nrule = "corner-crossties"\nnames = "{}"\nreason = "Agreed"\nwho = "Structural engineer"\n'


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    export_ifc(build(FRAMES["src"]), folder / "sound.ifc")
    # Only the draft asks for corner crossties.
    export_ifc(mutated(MUTATIONS["corner-crossties"], "C2-A", "1F"), folder / "faulty.ifc")
    write_forces(folder / "forces.csv")
    (folder / "complete.toml").write_text(SETTINGS, encoding="utf-8")
    return folder


@pytest.fixture
def here(models, tmp_path, monkeypatch):
    """A working folder that holds the models."""
    shutil.copytree(models, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def out(here):
    return here / "panelzone-out"


@pytest.mark.parametrize(
    ("arguments", "verdict", "code", "strict_code"),
    [
        ("sound.ifc --forces forces.csv --config complete.toml", "pass", 0, 0),
        ("sound.ifc", "incomplete", 0, 1),
        ("faulty.ifc", "fail", 1, 1),
        ("sound.ifc --select column-strength", "nothing-checked", 3, 3),
        ("sound.ifc --select bearing-plate", "nothing-checked", 3, 3),
        (f"faulty.ifc --select corner-crossties --code {IN_FORCE}", "nothing-checked", 3, 3),
    ],
)
def test_exit_codes(out, arguments, verdict, code, strict_code):
    assert run("check", *arguments.split(), *JSON_ONLY).code == code
    assert results_in(out)["verdict"] == verdict
    assert run("check", *arguments.split(), *JSON_ONLY, "--strict").code == strict_code


def test_a_run_names_the_fault_and_its_outputs_and_leaves_its_inputs_alone(here, out):
    before = contents(here)
    done = run("check", "faulty.ifc", "--forces", "forces.csv", "--config", "complete.toml")
    outputs = {"results.json", "issues.bcf", "faulty.checked.ifc", "report.html"}
    assert set(contents(out)) == outputs
    assert all(word in done.out for word in ("corner-crossties", "1F", *outputs))
    assert {name: data for name, data in contents(here).items() if not name.startswith(out.name)} == before


def test_checking_a_checked_file_in_its_own_folder_leaves_it_alone(out):
    run("check", "faulty.ifc", "--formats", "ifc")
    checked = out / "faulty.checked.ifc"
    before = checked.read_bytes()
    assert run("check", checked, "--formats", "ifc", "--code", IN_FORCE).code == 0
    assert checked.read_bytes() == before


@pytest.mark.parametrize(
    ("formats", "names"),
    [("json", {"results.json"}), ("BCF, html", {"issues.bcf", "report.html"}), ("xlsx", {"schedule.xlsx"})],
)
def test_only_the_formats_asked_for_are_written(here, formats, names):
    assert run("check", "faulty.ifc", "--formats", formats, "--out", "new/成果 1").code == 1
    assert set(contents(here / "new" / "成果 1")) == names


def test_the_option_chooses_the_edition_over_the_settings_beside_the_model(here, out, monkeypatch):
    (here / "panelzone.toml").write_text(f'code = "{IN_FORCE}"\n')
    monkeypatch.chdir(here.parent)
    arguments = ("check", here / "faulty.ifc", *JSON_ONLY, "--out", out)
    done = run(*arguments)
    assert (done.code, results_in(out)["code"]) == (0, IN_FORCE)
    assert "panelzone.toml" in done.out
    assert (run(*arguments, "--code", DRAFT).code, results_in(out)["code"]) == (1, DRAFT)
    assert (run(*arguments, "--config", here / "complete.toml").code, results_in(out)["code"]) == (1, DRAFT)


@pytest.mark.parametrize(
    ("options", "rules", "code"),
    [
        ("--select corner-crossties", {"corner-crossties"}, 1),
        ("--select bar-size,hoop-size --select bar-cover", {"bar-size", "hoop-size", "bar-cover"}, 0),
        (
            "--select hoops --ignore corner-crossties",
            {rule.id for rule in all_rules() if rule.group == "hoops" and not rule.id.startswith("beam")}
            - {"corner-crossties", "lap-hoops"}  # its beams are steel, and it has no laps
            - {"compression-ties", "cover-ties", "drift-detailing", "hoops-under-wall", "span-hinge-hoops"},  # for RC
            0,
        ),
    ],
)
def test_select_and_ignore(out, options, rules, code):
    assert run("check", "faulty.ifc", *options.split(), *JSON_ONLY).code == code
    assert {result["rule"] for result in results_in(out)["results"]} == rules


@pytest.mark.parametrize(("code", "word"), [(DRAFT, "C2-A"), (IN_FORCE, DRAFT)])
def test_draft_changes_names_the_column_or_the_edition_to_ask_for(here, code, word):
    done = run("check", "faulty.ifc", *JSON_ONLY, "--code", code, "--draft-changes")
    plain = run("check", "faulty.ifc", *JSON_ONLY, "--code", code)
    assert done.code == plain.code
    assert word in " ".join(line for line in done.out.splitlines() if line not in plain.out.splitlines())


@pytest.mark.parametrize(("name", "code", "outcome"), [("C2-A", 0, "accepted"), ("C1-A", 1, "fail")])
def test_a_waiver_accepts_only_its_own_member(here, out, name, code, outcome):
    (here / "panelzone.toml").write_text(WAIVER.format(name))
    assert run("check", "faulty.ifc", *JSON_ONLY).code == code
    failed = [(r["name"], r["outcome"]) for r in results_in(out)["results"] if r["status"] == "fail"]
    assert failed == [("C2-A", outcome)]


def test_a_second_round_keeps_the_comments_and_sees_the_fix(here, out):
    run("check", "faulty.ifc", "--formats", "bcf", "--bcf-version", "3.0", "--out", "first")
    returned = here / "returned.bcf"
    review(here / "first" / "issues.bcf", returned, comment="Ties will be added")
    before = returned.read_bytes()
    assert run("check", "sound.ifc", "--formats", "json,bcf", "--previous", returned).code == 0
    (markup,) = markups(out / "issues.bcf")
    assert "Ties will be added" in comments(markup)
    assert version_of(out / "issues.bcf") == "3.0"
    assert [topic["state"] for topic in results_in(out)["round"]["topics"]] == ["fixed"]
    assert returned.read_bytes() == before


def assert_refused(here, arguments, *words):
    before = contents(here)
    done = run("check", *arguments)
    assert (done.code, done.out) == (2, "")
    assert all(word in complaint(done) for word in words), done.err
    assert contents(here) == before
    assert not (here / "panelzone-out").exists()


@pytest.mark.parametrize(
    ("spoil", "word"),
    [
        (None, "exist"),
        (lambda data: b"", "empty"),
        (lambda data: b"%PDF-1.7\n\x00\xff\xfe", "IFC"),
        (lambda data: data[: len(data) // 2], "cut off"),
        (lambda data: data[: data.rindex(b"ENDSEC")], "cut off"),
    ],
    ids=["missing", "empty", "not IFC", "half", "no ending"],
)
@pytest.mark.parametrize("others", [[], ["sound.ifc"]], ids=["alone", "federated"])
def test_a_bad_model_stops_the_run(here, spoil, word, others):
    if spoil:
        (here / "bad.ifc").write_bytes(spoil((here / "sound.ifc").read_bytes()))
    assert_refused(here, [*others, "bad.ifc"], "bad.ifc", word)


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ("[defaults\n", "line 1"),
        ("[defaults]\ncovr = 40\n", "covr"),
        ('[defaults]\ncover = "40 kg"\n', "cover"),
        ('code = "aci-318"\n', "aci-318"),
        (WAIVER.format("C1").replace("corner-crossties", "corner-ties"), "corner-ties"),
    ],
)
def test_bad_settings_stop_the_run(here, settings, word):
    (here / "panelzone.toml").write_text(settings)
    assert_refused(here, ["sound.ifc"], "panelzone.toml", word)


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("--config absent.toml", "absent.toml"),
        ("--forces absent.csv", "absent.csv"),
        ("--forces complete.toml", "complete.toml"),
        ("--previous absent.bcf", "absent.bcf"),
        ("--previous forces.csv", "forces.csv"),
        ("--formats json,pdf", "pdf"),
        ("--select bar-covr", "bar-cover"),
        ("--ignore bar-covr", "bar-covr"),
        ("--select hoops --ignore hoops", "ignored"),
        ("--code aci-318", "aci-318"),
        ("--out forces.csv", "forces.csv"),
        ("--stict", "--stict"),
    ],
)
def test_a_bad_option_stops_the_run(here, options, word):
    assert_refused(here, ["sound.ifc", *options.split()], word)


@pytest.mark.parametrize("part", ["nothing", "bars"])
def test_a_model_with_nothing_to_check_never_looks_clean(here, out, part):
    _, concrete, bars = split_scene(build(FRAMES["src"]))
    scene = {"nothing": replace(concrete, solids=()), "bars": bars}[part]
    done = run("check", export_ifc(scene, here / "part.ifc"))
    assert (done.code, results_in(out)["verdict"]) == (3, "nothing-checked")
    assert "nothing" in done.out.lower()
    assert "PASSED" not in done.out


def test_the_steel_file_alone_is_judged_as_bare_steel_and_says_so(here, out):
    steel, _, _ = split_scene(build(FRAMES["src"]))
    done = run("check", export_ifc(steel, here / "part.ifc"), *JSON_ONLY)
    found = results_in(out)
    assert found["verdict"] == "incomplete" and "PASSED" not in done.out
    assert any("Bare steel" in notice["message"] for notice in found["notices"])


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from panelzone_bim.cli import main\n"
        "codes = [main(['--help']), main(['check', '--help']), main(['--version'])]\n"
        "print(codes, sorted({'numpy', 'ifcopenshell'} & set(sys.modules)))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "--strict" in printed
    assert printed.splitlines()[-1] == "[0, 0, 0] []"


def test_the_process_exits_with_the_runs_code(here):
    command = [sys.executable, "-m", "panelzone_bim", "check", "faulty.ifc", *JSON_ONLY]
    done = subprocess.run(command, capture_output=True)
    assert done.returncode == 1
    assert b"corner-crossties" in done.stdout


def test_rule_lists_every_rule_and_explains_each():
    listing = run("rule")
    assert listing.code == 0
    assert {line.split(" ")[0] for line in listing.out.splitlines()} >= {rule.id for rule in all_rules()}
    for rule in all_rules():
        done = run("rule", rule.id)
        assert (done.code, done.out.split(":")[0]) == (0, rule.id)
        assert all(clause in " ".join(done.out.split()) for clause in rule.clauses.values())


def test_rule_explains_a_group_and_corrects_a_slip():
    assert all(f"{name}:" in run("rule", "strength").out for name in ("column-strength", "strong-column"))
    done = run("rule", "joint-sheer")
    assert done.code == 2
    assert "joint-shear" in complaint(done)


@pytest.mark.parametrize(
    ("package", "names"),
    [
        (
            "panelzone",
            "CannotCheck InputError Notice Report Result Scene Settings __version__ at_least at_most check fix"
            " parse_settings read_structure rule sweep",
        ),
        (
            "panelzone_bim",
            "Outputs check_files export_ifc fix_files inspect_files load_settings read_analysis read_forces"
            " read_ifc read_model read_schedule write_cages write_outputs write_rebar_schedule write_starter_settings",
        ),
    ],
)
def test_the_public_names(package, names):
    module = importlib.import_module(package)
    assert sorted(module.__all__) == names.split()
    assert all(callable(getattr(module, name)) for name in module.__all__ if name != "__version__")
    assert not hasattr(module, "no_such_name")


REVIT = "revit2025_ifc4_rc-frame-columns-beams.ifc"


def test_the_revit_frame_gives_the_members_that_were_measured(tmp_path):
    measured = [row for row in json.loads(outside("ifc/measured.json").read_text()) if row["file"] == REVIT]
    assert run("check", outside(f"ifc/{REVIT}"), *JSON_ONLY, "--out", tmp_path).code == 1
    document = results_in(tmp_path)
    members = {member["id"]: member for member in document["members"]}
    columns = {name for name, member in members.items() if member["role"] == "column"}
    assert len(columns) == 11
    assert columns < {row["id"] for row in measured}

    def values(rule, member):
        return [r["value"] for r in document["results"] if (r["rule"], r["subject"]) == (rule, member)]

    for row in measured:
        member = members[row["id"]]
        assert (*sorted(member["size"]), member["length"]) == approx((*row["size"], row["length"]), abs=0.3)
        assert (member["main_bars"], member["hoops"]) == (row["bars"], row["hoops"])
        if row["id"] in columns:
            assert min(values("bar-spacing-clear", row["id"])) == approx(row["min_clear"], abs=0.3)
            assert max(values("hoop-pitch", row["id"])) == approx(row["pitch"], abs=0.3)


@pytest.mark.parametrize("name", sorted(path.name for path in REFERENCE_DATA.glob("ifc/*.ifc")) or [REVIT])
def test_a_real_export_gives_every_default_output(tmp_path, name):
    done = run("check", outside(f"ifc/{name}"), "--out", tmp_path)
    assert done.code in (0, 1, 3), done.err
    assert set(contents(tmp_path)) == {"results.json", "issues.bcf", "report.html", f"{name[:-4]}.checked.ifc"}
    # No real export comes with forces, so none is checked in full.
    assert results_in(tmp_path)["verdict"] != "pass"


def worked_joint(folder, **joint):
    """The first result of each rule. Worked by hand for fc350, SN490B, H700×300×13×24, storeys 4000 and bays 9000."""
    scene = build_joint(beam=Beam(steel="H700x300x13x24"), storey_height=4000, bay=9000, **joint)
    run("check", export_ifc(scene, folder / "joint.ifc"), *JSON_ONLY, "--out", folder)
    return {result["rule"]: result for result in reversed(results_in(folder)["results"])}


@pytest.mark.parametrize(
    ("faces", "forces", "thicknesses"),
    [
        (("+x", "-x"), (4993.0, 2281.5, 1783.3, 3390.8, 2053.3, 2625.4, 772.8, 501.4, 3415.5, 3995.1), (15.5, 16.5)),
        (("+x",), (2496.5, 2281.5, 1783.3, 3390.8, 1825.2, 1575.2, 463.7, 250.7, 3632.5, 3171.8), (13.6, 16.5)),
    ],
    ids=["interior", "exterior"],
)
def test_the_worked_rcs_joint(tmp_path, faces, forces, thicknesses):
    results = worked_joint(tmp_path, column=Column(width=900, depth=900, steel=None), faces=faces)
    shear, bearing = results["joint-shear"], results["joint-bearing"]
    found = [shear["value"], shear["terms"]["Vns"], shear["terms"]["Vnrc"], shear["limit"]]
    found += [*(bearing["terms"][symbol] for symbol in ("Vspn", "Vicn", "Von", "Vb", "φVbearing")), bearing["limit"]]
    assert found == approx(forces, abs=0.06)
    limits = [results[rule]["limit"] for rule in ("bearing-plate-thickness", "rcs-flange-thickness")]
    assert limits == approx(thicknesses, abs=0.05)


def test_the_worked_src_joint(tmp_path):
    # One auxiliary bar a face leaves gaps between 200 and 300 mm, where the axial load decides.
    column = Column(width=800, depth=800, steel="H500x300x16x28", cage=ColumnCage(bar="D25", auxiliary_bars=1))
    results = worked_joint(tmp_path, column=column, details=JointDetails(doubler=0))
    shear = results["joint-shear"]
    found = (shear["value"], shear["terms"]["Vns"], shear["terms"]["Vnrc"], shear["limit"])
    assert (shear["status"], found) == ("fail", approx((4993.0, 1560.0, 1618.7, 2618.0), abs=0.06))
    assert shear["terms"]["Pnu"] == approx(28_070, abs=0.5)
    assert results["bar-spacing-high-axial"]["terms"]["Pu_limit"] == approx(10_468, abs=1)


def test_a_large_damaged_archive_is_refused_after_the_check_and_kept(models, tmp_path, monkeypatch):
    monkeypatch.setattr("panelzone_bim.outputs.writing._LARGEST_TRIED", 0)
    (tmp_path / "issues.bcf").write_bytes(b"PK cut off")
    done = run("check", models / "sound.ifc", "--out", tmp_path, "--formats", "json,bcf")
    assert done.code == 2 and "Cannot use" in done.err and "results.json" in done.err
    assert (tmp_path / "issues.bcf").read_bytes() == b"PK cut off"
