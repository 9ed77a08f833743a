"""Every command in the manual is run, in its page's order, and does what the page says."""

import os
import re
import shlex
import shutil
import tempfile
import webbrowser
from pathlib import Path
from types import SimpleNamespace

import pytest
import waitress

from panelzone_bim import load_settings, read_schedule
from support.app import App
from support.command import results_in, run
from support.manual import PAGES, blocks, text_of
from support.outside import REPOSITORY

RHINO = r'"%USERPROFILE%\.rhinocode\py39-rh8\python.exe"'
# .ci/run installs and starts the tests, and the benchmarks take minutes.
NOT_RUN_HERE = ("python3 -m venv ", f"{RHINO} -m pip install .", "python benchmarks/")
FOLLOWED = set()


def commands_of(page):
    lines = "".join(blocks(page, "sh|bat")).replace(f"{RHINO} -m panelzone_bim", "panelzone").splitlines()
    return [line for line in lines if not line.startswith(NOT_RUN_HERE)]


def follows(*pages):
    FOLLOWED.update(pages)
    return pytest.mark.parametrize("page", pages)


@pytest.fixture(autouse=True)
def beside_samples(tmp_path, monkeypatch):
    shutil.copytree(REPOSITORY / "samples_ifc", tmp_path / "samples_ifc")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def step(page, monkeypatch):
    """Runs the page's next command, and checks its exit code and words. The app stops as soon as it has started."""
    waiting = commands_of(page)
    monkeypatch.setattr(waitress, "create_server", lambda *_, **__: SimpleNamespace(effective_port=1, run=lambda: None))
    monkeypatch.setattr(webbrowser, "open", lambda address: None)

    def run_next(code, *phrases, adding=()):
        program, *arguments = shlex.split(waiting.pop(0))
        assert program == "panelzone"
        with monkeypatch.context() as patch:
            patch.setattr(tempfile, "tempdir", tempfile.tempdir)  # the app moves it
            done = run(*arguments, *adding)
        assert done.code == code, done.out + done.err
        assert [phrase for phrase in phrases if phrase not in " ".join(done.out.split())] == [], done.out

    yield run_next
    assert waiting == []


@pytest.fixture
def reopen(tmp_path):
    """The project that `panelzone review` left."""
    apps = []
    yield lambda folder: apps.append(App(tmp_path / folder)) or apps[-1]
    for app in apps:
        app.session.close()


@follows("README.md")
def test_a_whole_pass_a_finding_and_the_app(page, step):
    assert "--strict" in commands_of(page)[0]
    step(0, "PASSED")
    step(1, "corner-crossties")
    assert Path("panelzone-out/faults/report.html").is_file()
    step(0, "http://127.0.0.1:")
    assert Path("panelzone-out/app/src_bracket_frame.ifc").is_file()


@follows("docs/checking.md", "docs/quickstart.zh-TW.md")
def test_a_model_with_its_schedule(page, step):
    def results():
        found = results_in(Path("panelzone-out/job"))["results"]
        spacing = {result["status"] for result in found if result["rule"] == "bar-spacing-max"}
        return spacing, " ".join(result["fix"] for result in found if result["status"] == "unchecked")

    is_chinese = "zh-TW" in page
    # Every rule is run in English only, to be quick.
    few = ("--select", "bar-spacing-max,column-size,steel-strength,beam-bending")
    rules = few if is_chinese else ()
    step(0, "12 支柱" if is_chinese else "12 columns, 14 beams and 12 joints")
    step(0, "未檢核" if is_chinese else "Not checked", adding=("--formats", "json", *rules))
    spacing, wanted = results()
    assert spacing == {"unchecked"} and all(words in wanted for words in ("`rebar`", "[details]", "--forces"))

    step(0)
    settings, (lines,) = Path("panelzone-out/job.toml"), blocks(page, "toml")
    settings.write_text(settings.read_text("utf-8").replace("\n[defaults]\n", f"\n{lines}"), "utf-8")
    step(0, "job.toml", adding=("--formats", "json", *few))
    spacing, wanted = results()
    assert spacing == {"pass"} and "`rebar`" not in wanted

    step(0, "合格" if is_chinese else "PASSED", adding=("--formats", "json,html", *rules))
    assert results_in(Path("panelzone-out/job"))["verdict"] == "pass"
    assert Path("panelzone-out/job/report.html").is_file()
    if is_chinese:
        step(0, "簽證技師", adding=("--select", "corner-crossties"))
        step(0, "http://127.0.0.1:")


@follows("docs/fixing.md")
def test_a_sample_is_corrected(page, step):
    few = ("--select", "corner-crossties,beam-hinge-hoops")  # to be quick
    step(0, "2 before, and 0 after", commands_of(page)[1].partition(" --out")[0].replace("/", os.sep), adding=few)
    step(0, "NO FAILURES", adding=("--formats", "json", *few))


@follows("docs/review.md")
def test_a_meeting_over_two_rounds(page, step, reopen):
    step(0, "http://127.0.0.1:")
    app = reopen("panelzone-out/meeting")
    failures = app.report.failures
    (crossties,) = (result.key for result in failures if result.title == "Corner crossties missing")
    beams = [result.key for result in failures if result.rule.startswith("beam-")]
    assert (len(failures), len(beams)) == (6, 3)
    assert not app.post("accept", keys=[crossties], name="Chen", reason="Agreed", basis=app.session.finished().basis)
    assert not app.post("decide", keys=beams, name="Chen", assignee="Lin", due="2027-01-15")
    assert all(words in app.page("minutes") for words in ("Agreed", "Lin", "2027-01-15"))

    revised = Path(re.search(r"`(samples_ifc/\w+\.ifc)`", text_of(page))[1])
    app.add(revised.name, revised.read_bytes(), instead="src_encased_h.ifc")
    states = {key: entry.state for key, entry in app.session.standing(app.session.finished()).by_key().items()}
    assert [states.pop(key) for key in (*beams, crossties)] == ["fixed", "fixed", "fixed", "accepted"]
    assert list(states.values()) == ["still-open"] * 2

    step(1, "6 fail")
    step(1, "3 still open, 3 fixed")


@follows("docs/grasshopper.md")
def test_installing_the_components(page, step):
    """tests/gh/test_examples.py goes on from here, in the stand-in for Rhino."""
    Path("UserObjects").mkdir()
    step(0, adding=("--folder", "UserObjects"))
    assert list(Path("UserObjects").rglob("*.ghuser"))
    step(0)
    assert {path.name for path in Path("gh-build/examples").glob("*.ghx")} == {"rcs_joint_study.ghx", "check_ifc.ghx"}
    assert list(Path("gh-build").glob("*.yak"))


@follows("docs/commands.md")
def test_one_joint_and_loads(page, step):
    step(1, "joint-shear", "ASCE 1994")
    assert Path("joint.png").read_bytes().startswith(b"\x89PNG")
    step(1, "joint-shear", "2F")
    step(0, "5390")
    step(0, "office")
    step(0, "HS20")


@follows("docs/schedules.md")
def test_writing_a_schedule_and_cages(page, step):
    step(0)
    assert len(read_schedule("rebar.xlsx").rows) >= 12
    step(0)
    assert b"IFCREINFORCINGBAR" in Path("cages.ifc").read_bytes()


@follows("docs/forces.md")
def test_forces_from_etabs(page, step):
    step(0, "PASSED")
    step(0, "NO FAILURES", "rc_frame.checked.ifc")


@follows("docs/rules.md")
def test_a_rule_is_explained(page, step):
    step(0, "Clause", "Limit", "Needs", "Our reading")


@follows("samples_ifc/README.md")
def test_a_sample_with_faults(page, step):
    step(1, "joint-shear", "bearing-plate-thickness")


def test_no_command_is_left_out():
    assert {page for page in PAGES if commands_of(page)} == FOLLOWED
    assert [page for page in PAGES if re.search(r"^ {4}(panelzone|python|pip) ", text_of(page), re.MULTILINE)] == []


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")])
def test_the_settings_shown_are_valid(page):
    for block in blocks(page, "toml"):
        Path("shown.toml").write_text(block, "utf-8")
        assert load_settings("shown.toml")


def test_the_python_examples_run(capsys):
    assert [page for page in PAGES if blocks(page, "python")] == ["docs/python.md"]
    for block in blocks("docs/python.md", "python"):
        exec(block, {})
    assert "joint-shear" in capsys.readouterr().out
