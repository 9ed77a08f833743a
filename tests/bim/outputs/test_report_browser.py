"""report.html in headless Chromium. Any console error or network request fails the test that caused it."""

import re
import shutil
from dataclasses import replace
from urllib.parse import urlencode

import pytest

import panelzone
from panelzone.model.results import Chart
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone.parametric import build_joint
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.report import write_report
from panelzone_bim.review_round import ReviewRound, RoundEntry
from support.reports import HOSTILE, SPARSE, first, frame_report, rcs_report

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=30_000)

# WebGL in software is slow, so only the test of the 3D view has it.
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
COUNTING_WEBGL = "window.started = 0; HTMLCanvasElement.prototype.getContext = () => (started++, null)"

CHINESE = Voice("zh-TW", "kgf")
# What a reader can see or hear, but for names, symbols and the figures that a rule quotes from the code.
WORDS_ON_PAGE = """() => {
  const page = document.body.cloneNode(true);
  const hints = [...page.querySelectorAll("*")].flatMap((node) => [node.title, node.ariaLabel, node.placeholder]);
  for (const node of page.querySelectorAll("script, code, .working td:first-child")) node.remove();
  for (const node of page.querySelectorAll("*")) node.append("\\n");
  const rules = [...page.querySelectorAll(".rule")].map((node) => (node.remove(), node.textContent));
  return [[document.title, page.textContent, ...hints].join("\\n"), rules.join("\\n")];
}"""
ENGLISH_WORDS = re.compile(
    r"(?<![\w-])(?:[A-Za-z][a-z]+|\d+) (?!kgf|psi)(?:[a-z]{3,}|of|to|at|in|by|on)\b(?!-)"
    r"|^[A-Z][a-z]{3,}$|undefined|[{}]",
    re.MULTILINE,
)
SI_UNITS = re.compile(r"(?<![A-Za-z])(?:mm|kN|MPa)(?![A-Za-z])")


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"])


@pytest.fixture
def show(browser, tmp_path):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(60_000)
    problems = []
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("request", lambda sent: sent.url.startswith(("file:", "data:", "blob:")) or problems.append(sent.url))

    def opened(report, place="", review_round=None, webgl=False, voice=ENGLISH):
        write_report(report, tmp_path / "report.html", review_round, voice=voice)
        if webgl is not True:
            page.add_init_script(webgl or NO_WEBGL)
        page.goto((tmp_path / "report.html").as_uri() + place)
        page.wait_for_selector("[data-ready]")
        return page

    yield opened
    page.close()
    assert problems == []


def link_to(result):
    return "#findings?" + urlencode({"at": result.key})


def test_from_the_summary_to_a_finding_and_through_the_list(show):
    page = show(frame_report())
    page.click("#by-rule >> text=Bars too far apart")
    sheet = page.locator("#open")
    expect(sheet.locator("h1")).to_contain_text("Bars too far apart")
    expect(sheet).to_contain_text("4 columns")
    expect(sheet).to_contain_text("4.3.3")
    expect(sheet.locator(".drawing svg").first).to_be_visible()
    expect(sheet.locator(".space")).to_contain_text("needs WebGL")
    sheet.locator(".places a[title^='</script>']").click()
    expect(sheet.locator(".where")).to_contain_text(HOSTILE[:-1])

    page.click("text=Reset")
    expect(page.locator("#position")).to_contain_text("1 of")
    for key, position in (("ArrowRight", 2), ("j", 3), ("k", 2), ("ArrowLeft", 1), ("ArrowLeft", 1)):
        page.keyboard.press(key)
        expect(page.locator("#position")).to_contain_text(f"{position} of")
    page.click("#next")
    heading = sheet.locator("header").text_content()
    page.click("#permalink")
    page.reload()
    expect(sheet.locator("header")).to_have_text(heading)


def test_filters_and_search(show):
    report = frame_report()
    entry = RoundEntry("reopened", "a", "Crossties", keys=(next(r for r in report.failures if "cross" in r.rule).key,))
    page = show(report, "#findings", ReviewRound((entry,), has_previous=True))
    tally, sheet = page.locator("#tally"), page.locator("#open")
    page.select_option("[name=storey]", "1F")
    expect(tally).to_have_text("1 finding, 4 checks")
    page.keyboard.press("Escape")
    page.keyboard.press("/")
    page.keyboard.type("c1-b apart")
    expect(tally).to_have_text("1 finding, 1 check")
    page.keyboard.type("ment")
    expect(page.locator("#no-match")).to_be_visible()

    for choose in (lambda: page.check("[name=draft]"), lambda: page.select_option("[name=round]", "reopened")):
        page.click("text=Reset")
        expect(page.locator("#position")).to_contain_text("1 of")
        choose()
        expect(tally).to_have_text("1 finding, 1 check")
        expect(sheet.locator(".facts")).to_contain_text("Under the code in force Not required")
        expect(sheet.locator(".facts")).to_contain_text("Reopened")

    page.click("text=Summary")
    page.click(".tally .accepted")
    expect(sheet).to_contain_text("(structural engineer). Without it: fails.")
    page.click("text=Summary")
    page.click("#needs .pill")
    expect(sheet).to_contain_text("To check it")
    expect(tally).to_contain_text("8 checks")


def test_the_plan_is_coloured_by_status_and_opens_what_is_clicked(show):
    page = show(frame_report(), "#plan")
    expect(page.locator("#plan-title")).to_have_text("Plan: 1F")
    expect(page.locator("#plan-drawing .fail .column")).to_have_count(4)
    page.click("#storeys >> text=2F")
    expect(page.locator("#plan-drawing .joint")).to_have_count(4)
    expect(page.locator("#plan-drawing .unchecked .column")).to_have_count(3)
    page.click("#plan-drawing .fail .column")
    expect(page.locator("#open .where")).to_contain_text("Column C1-A at A/1, 2F")
    expect(page.locator("#open h1")).to_contain_text("Corner crossties missing")
    page.go_back()
    expect(page.locator("#plan-title")).to_have_text("Plan: 2F")
    page.keyboard.press("ArrowRight")
    page.locator("#plan-drawing .joint").first.click()
    expect(page.locator("#open .where")).to_contain_text("at RF")


def test_a_joint_has_its_calculation_its_comparison_and_a_view_that_turns(show):
    page = show(rcs_report(), link_to(first(rcs_report(), "joint-shear")), webgl=True)
    # 0.6 × 325 × 13 × 900 N, by Draft eq. 8.6-2
    expect(page.locator(".working tr", has_text="0.6 × 325 MPa × 13 mm × 900 mm")).to_contain_text("2281.5 kN")
    expect(page.locator(".comparison")).to_contain_text("Kathuria")
    expect(page.locator(".comparison")).to_contain_text("asce_jh")
    page.wait_for_selector("[data-drawn]")
    heights = page.evaluate(
        "Object.fromEntries(space.data.filter(t => t.name).map(t => [t.name, [Math.min(...new Set(t.z)), "
        "Math.max(...new Set(t.z))]]))"
    )
    assert set(heights) == {"Concrete", "Steel", "Plates", "Bars", "Ties", "Fault"}
    assert heights["Steel"] == pytest.approx([0, 700], abs=1) and heights["Plates"] == pytest.approx([24, 676], abs=1)
    before = page.evaluate("space.layout.scene.camera.eye.x")
    page.locator("#space").hover()
    box = page.locator("#space").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.8, box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()
    page.wait_for_function("before => Math.abs(space.layout.scene.camera.eye.x - before) > 0.05", arg=before)
    page.keyboard.press("ArrowRight")
    expect(page.locator("#open h1")).not_to_contain_text("Joint too weak in shear")
    page.wait_for_selector("[data-drawn]")


def test_an_estimate_is_labelled_and_a_diagram_is_to_scale(show):
    report = rcs_report()
    result = first(report, "joint-shear")
    chart = Chart("Diagram", "M", "P", (("RC", ((0, 400), (200, 0), (0, float("inf")))),), (("1.4D", 100, 200),))
    result = replace(result, finding=replace(result.finding, chart=chart, estimated=True))
    page = show(replace(report, results=(result,)), "#findings")
    expect(page.locator("#open")).to_contain_text("estimated from the model")
    curve, point = (page.locator(f".chart {shape}").bounding_box() for shape in ("polyline", "circle"))
    for start, length in (("x", "width"), ("y", "height")):  # the point is half way along the line
        assert point[start] + point[length] / 2 == pytest.approx(curve[start] + curve[length] / 2, abs=1)


def test_it_prints_a_sheet_for_each_fault_without_the_controls(show):
    page = show(rcs_report())
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#printed .sheet:visible")).to_have_count(3)
    expect(page.locator("#printed .drawing:visible")).to_have_count(3)
    expect(page.locator("#scope")).to_be_visible()
    expect(page.locator("#top nav")).to_be_hidden()
    page.evaluate("location.hash = 'findings'")
    expect(page.locator("#summary")).to_be_hidden()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(".sheet:visible")).to_have_count(1)
    expect(page.locator("button:visible")).to_have_count(0)


def test_a_link_from_another_run_opens_no_other_finding(show):
    page = show(rcs_report(), "#findings?at=gone")
    expect(page.locator("#no-match")).to_be_visible()
    expect(page.locator("#open .sheet")).to_have_count(0)


def test_an_empty_model_can_be_clicked_through(show):
    page = show(panelzone.check(Scene()))
    page.click("[data-tab=plan]")
    expect(page.locator("#plan-title")).to_contain_text("No columns")
    page.click("[data-tab=findings]")
    expect(page.locator("#no-match")).to_be_visible()


def not_chinese(page):
    said, rules = page.evaluate(WORDS_ON_PAGE)
    return set(ENGLISH_WORDS.findall(said + rules) + SI_UNITS.findall(said)) - {"Panelzone"}


def test_the_chinese_report_has_no_english_and_no_si_unit(show):
    report = panelzone.check(build_joint(column=SPARSE))
    entry = RoundEntry("fixed", "a", report.failures[0].title, text("Still fails."))
    page = show(report, review_round=ReviewRound((entry,), has_previous=True), voice=CHINESE)
    expect(page.locator("html")).to_have_attribute("lang", "zh-TW")
    page.click("#needs .pill")
    expect(page.locator("#open")).to_contain_text("檢核所需")
    page.click("#top >> text=平面圖")
    expect(page.locator("#plan-title")).to_contain_text("平面圖：")
    page.click("#top >> text=檢核結果")
    page.fill("[name=q]", "間距過大　４.３.３(2)")
    expect(page.locator("#open h1")).to_have_text("不合格 鋼筋間距過大")
    expect(page.locator("#open .figures")).to_contain_text("限值30 cm")
    expect(page.locator("#open .space")).to_contain_text("需要 WebGL")
    page.keyboard.press("Escape")
    page.evaluate("location.hash = 'findings?show=all'")
    expect(page.locator("[name=q]")).to_have_value("")
    left = not_chinese(page)
    while page.is_enabled("#next"):
        page.keyboard.press("j")
        left |= not_chinese(page)
    assert left == set()
    expect(page.locator("#open h1")).to_contain_text("合格")


def test_a_chinese_joint_has_its_calculation_and_comparison_in_kgf(show):
    page = show(rcs_report(), link_to(first(rcs_report(), "joint-shear")), voice=CHINESE)
    # 0.6 × 325 × 13 × 900 N, by Draft eq. 8.6-2, at 9.80665 N to the kgf
    expect(page.locator(".working tr", has_text="0.6 × 3314.1 kgf/cm² × 1.3 cm × 90 cm")).to_contain_text("232.6 tf")
    expect(page.locator(".comparison")).to_contain_text("鋼腹板")
    page.evaluate("location.hash = 'summary'; dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#printed .sheet")).to_have_count(3)
    assert not_chinese(page) == set()


def test_the_3d_view_waits_until_the_reader_pauses_and_can_see_it(show):
    page = show(frame_report(), webgl=COUNTING_WEBGL)
    page.clock.install(time=0)
    page.clock.pause_at(1)
    page.click("[data-tab=findings]")
    expect(page.locator("#open .drawing")).to_be_visible()
    for key in "jkjkj":
        page.clock.run_for(600)
        page.keyboard.press(key)
    expect(page.locator("#position")).to_contain_text("2 of")
    page.set_viewport_size({"width": 1280, "height": 150})
    page.clock.run_for(3000)
    assert page.evaluate("started") == 0
    page.locator("#open .space").scroll_into_view_if_needed()
    page.clock.run_for(500)
    assert page.evaluate("started") == 1
