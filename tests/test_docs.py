"""The manual stays true: its generated parts, its links and its examples."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from panelzone.rules.book import all_rules
from panelzone.rules.coverage.table import coverage_of
from panelzone_bim.cli import main
from support.outside import REPOSITORY

PAGES = [REPOSITORY / "README.md", REPOSITORY / "samples_ifc/README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (REPOSITORY / page).read_text("utf-8"), re.DOTALL)


@pytest.fixture
def beside_samples(tmp_path, monkeypatch):
    shutil.copytree(REPOSITORY / "samples_ifc", tmp_path / "samples_ifc")
    monkeypatch.chdir(tmp_path)


def test_the_generated_pages_are_current():
    for page, content in runpy.run_path(str(REPOSITORY / "docs/generate.py"))["pages"]().items():
        assert page.read_text("utf-8") == content, "run python docs/generate.py"


def test_the_readme_counts_the_rules():
    assert f"checks {len(all_rules())} rules" in PAGES[0].read_text("utf-8")
    rows = coverage_of(all_rules())
    covered = sum(row.state == "yes" for row in rows)
    assert f"{len(rows)} checkable requirements, {covered} are" in PAGES[0].read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(REPOSITORY)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_shows_a_whole_pass_and_then_a_finding(beside_samples, capsys):
    lines = "".join(blocks("README.md", "sh")).splitlines()
    passing, failing = (shlex.split(line)[1:] for line in lines if line.startswith("panelzone "))
    assert "--strict" in passing and main(passing) == 0
    assert "PASSED" in capsys.readouterr().out
    assert main(failing) == 1
    assert "corner-crossties" in capsys.readouterr().out
    assert Path("panelzone-out/faults/report.html").is_file()


def test_the_commands_for_checking_a_model_run(beside_samples):
    commands = [shlex.split(block)[1:] for block in blocks("docs/checking.md", "sh")]
    assert [main(command) for command in commands] == [0, 0, 1, 1]


def test_the_python_examples_run(beside_samples, capsys):
    for block in blocks("docs/python.md", "python"):
        exec(block, {})
    assert "joint-shear" in capsys.readouterr().out
