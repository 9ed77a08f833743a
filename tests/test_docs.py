"""The manual stays true: its generated part, its links, and the pages that the code names."""

import re
import runpy

import pytest

from panelzone.rules.book import all_rules
from panelzone.rules.coverage.table import coverage_of
from support.manual import PAGES, text_of
from support.outside import REPOSITORY


def test_the_generated_pages_are_current():
    for page, content in runpy.run_path(str(REPOSITORY / "docs/generate.py"))["pages"]().items():
        assert page.read_text("utf-8") == content, "run python docs/generate.py"


def test_the_readme_counts_the_rules():
    assert f"checks {len(all_rules())} rules" in text_of("README.md")
    rows = coverage_of(all_rules())
    covered = sum(row.state == "yes" for row in rows)
    assert f"{len(rows)} checkable requirements, {covered} are" in text_of("README.md")
    rows = coverage_of(all_rules(), "RC")
    assert f"RC code's {len(rows)}, {sum(row.state == 'yes' for row in rows)} are" in text_of("README.md")


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        linked = (REPOSITORY / page).parent / target if target else REPOSITORY / page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_leads_to_every_page_and_every_picture_is_used():
    assert [page for page in PAGES[1:] if f"]({page}" not in text_of("README.md")] == []
    manual = "".join(map(text_of, PAGES))
    assert [image.name for image in (REPOSITORY / "docs/images").iterdir() if f"/{image.name})" not in manual] == []


def test_the_code_names_only_pages_that_exist():
    folders = ("core", "bim", "gh_components", "benchmarks")
    sources = [path for folder in folders for path in (REPOSITORY / folder).rglob("*.py")]
    named = {page for path in sources for page in re.findall(r"docs/[\w.-]+\.md", path.read_text("utf-8"))}
    assert named and named <= set(PAGES)
