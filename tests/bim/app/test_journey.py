"""From an empty folder to the third round's minutes, in headless Chromium, and mostly by keyboard."""

import re
import shutil
from datetime import date, datetime, timezone
from urllib.parse import urlencode

import pytest

from panelzone_bim import check_files, load_settings
from panelzone_bim.bcf.files.archive import read_archive, write_archive
from panelzone_bim.bcf.rounds.grouping import topic_of
from support.app import GRADELESS, RULE, key_of, model, serving
from support.outside import REPOSITORY
from support.reports import HOSTILE

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"  # it is slow in software
DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  const bytes = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt());
  for (const [name, text] of files) dataTransfer.items.add(new File([bytes(text)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
FITS = """() => [...document.querySelectorAll("#top a, #voice")]
  .every((one) => one.offsetParent && one.getBoundingClientRect().right <= innerWidth)"""
OTHER = REPOSITORY / "samples_ifc" / "filled_tube.ifc"
COMMENT = HOSTILE.rstrip("\x07")


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    expect.set_options(timeout=60_000)
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium).new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(60_000)
        page.add_init_script(NO_WEBGL)
        problems, ours = [], ("http://127.0.0.1:", "file:", "data:", "blob:")
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("dialog", lambda dialog: problems.append(dialog.message))
        page.on("request", lambda sent: sent.url.startswith(ours) or problems.append(sent.url))
        yield page
    assert problems == []


def tab_to(page, selector):
    page.wait_for_selector("[data-ready]")
    for _ in range(80):
        if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"the keyboard does not reach {selector}")


def press(page, selector, key="Enter"):
    tab_to(page, selector)
    page.keyboard.press(key)


def enter(page, selector, words):
    tab_to(page, selector)
    page.keyboard.insert_text(words)


def go(page, screen):
    with page.expect_navigation(url=re.compile(screen)):
        press(page, f"nav [href={screen}]")


def download(page, name, folder):
    with page.expect_download() as arrived:
        press(page, f'[href="download/{name}"]')
    arrived.value.save_as(folder / name)
    return folder / name


def test_three_rounds(page, tmp_path):
    project, first = tmp_path / "專案", tmp_path / "frame.ifc"
    project.mkdir()
    first.write_bytes(model(200, 200, 200, graded=False))
    report = check_files(first, select=RULE)
    at = {name: "#findings?" + urlencode({"at": key_of(report, name)}) for name in ("C1-A", "C1-B")}
    with serving(project) as (_, address):
        page.goto(address)
        with page.expect_file_chooser() as chooser:
            press(page, "#choose")
        chooser.value.set_files(first)
        expect(page.locator(".verdict")).to_contain_text("4 columns")

        go(page, "gaps")
        expect(page.locator(".question").first).to_contain_text(GRADELESS)
        enter(page, "#grades input", "350 kgf/cm2")
        with page.expect_response(lambda sent: "Amy" in (sent.request.post_data or "")):
            enter(page, "#grades .who", "Amy")
        page.reload()
        expect(page.locator("#grades .unsaved")).to_be_visible()
        tab_to(page, "#grades .who")
        page.keyboard.press("Enter")
        expect(page.locator("#strip.done")).to_contain_text("Newly made")
        page.click("#pinned summary")
        page.click("text=Pick them on the plan")
        press(page, ".pickable")
        press(page, "#picking button")
        expect(page.locator("#pinned summary .pill")).to_have_text("1 beam")

        page.goto(address + "meeting" + at["C1-A"])
        page.wait_for_selector("[data-ready]")
        page.keyboard.press("a")
        page.keyboard.type("Lin jk")  # j and k would step to another finding
        tab_to(page, "[type=date]")
        page.fill("[type=date]", "2027-01-15")
        enter(page, "[name=comment]", COMMENT)
        enter(page, "[name=name]", "Amy")
        page.check("[name=scope][value=all]")
        page.keyboard.press("Control+Enter")
        expect(page.locator("#open .decisions")).to_contain_text(COMMENT)
        expect(page.locator("dialog")).to_have_count(0)
        page.keyboard.press("x")
        page.keyboard.insert_text("Shown adequate by test")
        enter(page, "[name=name]", "Chen")
        page.keyboard.press("Enter")
        expect(page.locator("#strip.done")).to_have_text("Accepted and saved.")
        expect(page.locator("#open .sheet.fail")).to_be_visible()

        go(page, "downloads")
        issues, offline = download(page, "issues.bcf", tmp_path), download(page, "report.html", tmp_path)
        archive = read_archive(issues)
        theirs = archive.topics[next(topic_of(r, "finding") for r in report.results if r.member.name == "C1-B")]
        assert theirs.get("AssignedTo") == "Lin jk"
        theirs.set_attribute("TopicStatus", "Accepted")
        theirs.add_comment("5c8b1d52-0d0b-4b6e-9a55-3f1f6f1f0a01", "Low stress", "Wu", datetime.now(timezone.utc))
        write_archive(archive, issues)

        go(page, "files")
        page.wait_for_selector("[data-ready]")
        dropped = {"frame.ifc": model(200, 150, 200, 200, graded=False), "back.bcf": issues.read_bytes()}
        page.evaluate(DROP, [(name, data.decode("latin-1")) for name, data in dropped.items()])
        expect(page.locator("dialog select")).to_have_value("frame.ifc")
        press(page, "dialog .primary")
        expect(page.locator("#changes [data-state=fixed]")).to_have_text(re.compile(r"^[1-9]\d* Fixed"))
        expect(page.locator("#changes [data-state=new]")).to_have_text(re.compile(r"^[1-9]\d* New"))
        with page.expect_navigation():
            press(page, "#offers a")
        expect(page.locator("#open .offer")).to_be_visible()
        press(page, "[aria-keyshortcuts=x]")
        expect(page.locator("[name=reason]")).to_have_value("Low stress")
        page.keyboard.press("Control+Enter")
        expect(page.locator("#strip.done")).to_have_text("Accepted and saved.")

        go(page, "minutes")
        with page.expect_response("**/minutes-text"):
            enter(page, "[name=chair]", "Huang")
        with page.expect_response("**/minutes-text"):
            enter(page, "[name=notes]", COMMENT)
        page.reload()  # with the keyboard still in the field
        expect(page.locator("[name=notes]")).to_have_value(COMMENT)
        page.select_option("#voice", "zh-TW si")
        expect(page.locator("#minutes h1")).to_contain_text("第 2 輪")
        page.emulate_media(media="print")
        printed = page.inner_text("#minutes")
        for words in ("Huang", str(date.today()), "Shown adequate by test", "Low stress", "尚未指派", "簽名"):
            assert words in printed
        page.emulate_media(media="screen")

        page.set_viewport_size({"width": 820, "height": 720})
        for name, data in (("frame-other.ifc", OTHER.read_bytes()), ("frame-c.ifc", model(200, graded=False))):
            page.goto(address + "files")
            page.wait_for_selector("[data-ready]")
            page.evaluate(DROP, [(name, data.decode("latin-1"))])
            with page.expect_navigation():
                press(page, "dialog .primary")
            if "other" in name:
                with page.expect_navigation():
                    press(page, "#stranger #go-back")
        bars = set()
        for screen in ("minutes", "meeting", "rounds"):
            page.goto(address + screen)
            page.wait_for_selector("[data-ready]")
            bars.add(page.inner_text("#top"))
            assert page.evaluate(FITS)
        (bar,) = bars
        assert "第 3 輪" in bar
        page.goto(address + page.get_attribute("#round-2 [href$='minutes.html']", "href"))
        expect(page.locator("#minutes")).to_contain_text(re.compile("第 2 輪.*Huang.*350 kgf/cm2.*Amy", re.S))
        page.goto(address + "minutes")

    expect(page.locator("#strip.trouble")).to_contain_text("Panelzone 沒有回應")
    assert [(one.who, one.value) for one in load_settings(project / "panelzone.toml").waivers] == [
        ("Chen", 200),
        ("Wu", 200),
    ]
    page.goto(offline.as_uri() + at["C1-B"])
    expect(page.locator("#open .decisions")).to_contain_text(re.compile("Lin jk.*2027-01-15.*Amy", re.S))
