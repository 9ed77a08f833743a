"""The issue list, in headless Chromium."""

import io
import re
import shutil
import zipfile

import pytest

from support.app import RULE, model, serving

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect


@pytest.fixture
def page(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    expect.set_options(timeout=60_000)
    (tmp_path / "frame.ifc").write_bytes(model(200, 250, 300))
    with serving(tmp_path, "frame.ifc") as (_, address), playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium).new_page()
        page.set_default_timeout(120_000)
        page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")  # it is slow in software
        errors = []
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(f"{address}meeting#issues?flat=1&rule={RULE}")
        page.wait_for_selector("[data-ready] #issues")
        yield page
    assert errors == []


def save(page):
    page.fill("dialog [name=name]", "Amy")
    page.keyboard.press("Control+Enter")
    expect(page.locator("dialog")).to_have_count(0)


def test_a_meeting_is_run_from_the_list(page):
    rows, ticks = page.locator("#issue-table [data-number]"), page.locator("#issue-table td.tick input")
    problem = rows.first.get_attribute("data-number").partition(".")[0]
    expect(rows).to_have_text([re.compile(f"{problem}.{n + 1}.*{c}") for n, c in enumerate(("C1-B", "C2-A", "C1-A"))])

    ticks.nth(1).click()
    page.keyboard.press("a")
    with page.expect_response("**/draft"):
        page.fill("[name=comment]", "Half a <b>")
    page.keyboard.press("Escape")
    page.reload()
    ticks.nth(1).click()
    ticks.nth(2).click(modifiers=["Shift"])
    page.keyboard.press("a")
    expect(page.locator("[name=comment]")).to_have_value("Half a <b>")
    page.keyboard.insert_text("Lin")
    page.fill("dialog [type=date]", "2020-01-15")
    for choice, word in zip(page.locator("dialog select").all(), ("Critical", "Resolved")):
        choice.select_option(word)
    save(page)
    changed = re.compile("Half a <b>.*Marked “Resolved”, but not fixed.*Critical.*Lin.*2020-01-15")
    expect(rows).to_have_text([changed, changed, re.compile("C1-B.*Open")])
    page.click("th a:text('No.')")
    expect(rows.first).to_contain_text("C1-B")
    for name, value, count in (("person", "Lin", 2), ("person", "-", 1), ("due", "overdue", 2), ("storey", "1F", 3)):
        page.select_option(f"#issues [name={name}]", value)
        expect(rows).to_have_count(count)
        page.select_option(f"#issues [name={name}]", "")

    page.evaluate("window.isSamePage = true")
    page.click("th.tick input")
    page.select_option("#issues [name=person]", "-")  # which unticks those that it hides
    page.click("#issue-actions [aria-keyshortcuts=x]")
    page.keyboard.insert_text("Shown adequate")
    save(page)
    expect(rows).to_have_count(0)

    page.click("#issue-actions .primary")
    page.fill("dialog [type=search]", "column C2-B")
    page.fill("dialog [name=title]", "Sleeve")
    save(page)
    page.select_option("#issues [name=rule]", "+")
    expect(rows).to_have_text([re.compile(r"PZ-\d+Sleeve.*Column C2-B")])

    page.click("[data-tab=summary]")
    row = page.locator(f'[data-problem="{RULE}|fail"]')
    expect(row).to_contain_text(re.compile(f"Critical.*{problem}.*2 columns.*Resolved", re.S))
    assert set(row.locator("xpath=preceding-sibling::details//*[@data-priority]").all_inner_texts()) == {"Critical"}
    page.click("[data-tab=plan]")
    page.select_option("#plan [name=colour]", "person")
    expect(page.locator("#plan .swatch").first).to_have_text("Lin (2)")
    assert page.evaluate("window.isSamePage")

    sent = zipfile.ZipFile(io.BytesIO(page.request.get(page.url.split("meeting")[0] + "download/problems.bcf").body()))
    markups = [sent.read(name).decode() for name in sent.namelist() if name.endswith("markup.bcf")]
    assert sum(f"<Title>{problem}" in markup for markup in markups) == 1 == sum("Sleeve" in one for one in markups)
