"""The summary, the findings, the plan and printing, in a browser."""

import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

import panelzone
from panelzone.model.results import Chart
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone.parametric import build_joint
from panelzone_bim import check_files
from panelzone_bim.language import Voice
from panelzone_bim.review_round import ReviewRound, RoundEntry
from support.outside import REPOSITORY
from support.reports import HOSTILE, SPARSE, first, frame_report, rcs_report

expect = pytest.importorskip("playwright.sync_api").expect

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
FIVE_FAILURES = "beam-bar-continuity,bar-spacing-max,bar-spacing-high-axial,corner-crossties,column-strength"


def link_to(result):
    return "#findings?" + urlencode({"at": result.key})


def test_from_the_summary_to_a_finding_and_through_the_list(show):
    page = show(frame_report())
    row = page.locator(".problem", has_text="Bars too far apart")
    row.locator("summary").press("Enter")
    expect(row.locator("dt")).to_have_text(["1F"])
    expect(row.locator("dd a")).to_have_count(4)
    row.get_by_text("C1-B · B/1").click()
    sheet = page.locator("#open")
    expect(sheet.locator("h1")).to_contain_text("Bars too far apart")
    expect(sheet.locator(".where b")).to_have_text("Column C1-B at B/1, 1F")
    expect(page.locator("#list > li > [aria-current]")).to_contain_text("4 columns")
    expect(sheet).to_contain_text("4.3.3")
    expect(sheet.locator(".drawing svg").first).to_be_visible()
    expect(sheet.locator(".space")).to_contain_text("needs WebGL")
    page.keyboard.press("n")
    expect(sheet.locator(".where b")).to_have_text("Column C2-B at B/2, 1F")
    page.locator("#list ol a[title*='</script>']").click()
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
    page.select_option("#filters [name=storey]", "1F")
    expect(tally).to_have_text("1 problem, 4 checks")
    page.keyboard.press("Escape")
    page.keyboard.press("/")
    page.keyboard.type("c1-b apart")
    expect(tally).to_have_text("1 problem, 1 check")
    page.keyboard.type("ment")
    expect(page.locator("#no-match")).to_be_visible()

    for choose in (lambda: page.check("[name=draft]"), lambda: page.select_option("[name=round]", "reopened")):
        page.click("text=Reset")
        expect(page.locator("#position")).to_contain_text("1 of")
        choose()
        expect(tally).to_have_text("1 problem, 1 check")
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
    expect(page.locator("#plan .derived")).to_contain_text("The model has no grid")
    assert sorted(page.locator("#plan .bubble text").all_text_contents()) == ["1", "2", "A", "B"]
    line = page.locator("#plan .bubble", has_text="2").bounding_box()
    column = page.locator("#plan a", has_text="Column C2-B").locator(".column").bounding_box()
    assert line["x"] + line["width"] / 2 == pytest.approx(column["x"] + column["width"] / 2, abs=1)
    page.click("#plan .storeys >> text=2F")
    expect(page.locator("#plan-drawing .joint")).to_have_count(4)
    expect(page.locator("#plan-drawing .unchecked .column")).to_have_count(3)
    page.click("#plan-drawing .fail .column")
    expect(page.locator("#open .where")).to_contain_text("Column C1-A at A/1, 2F")
    expect(page.locator("#open h1")).to_contain_text("Corner crossties missing")
    page.go_back()
    expect(page.locator("#plan-title")).to_have_text("Plan: 2F")
    page.keyboard.press("ArrowRight")
    page.locator("#plan-drawing .joint").first.click()
    expect(page.locator("#open .where")).to_contain_text(", RF")


def test_a_joint_has_its_calculation_and_only_its_shear_has_the_comparison(show):
    page = show(rcs_report(), link_to(first(rcs_report(), "joint-shear")))
    # 0.6 × 325 × 13 × 900 N, by Draft eq. 8.6-2
    expect(page.locator(".working tr", has_text="0.6 × 325 MPa × 13 mm × 900 mm")).to_contain_text("2281.5 kN")
    expect(page.locator(".comparison")).to_contain_text("Kathuria")
    expect(page.locator(".comparison")).to_contain_text("asce_jh")
    page.click("#list >> text=Face bearing plate")
    expect(page.locator("#open h1")).to_contain_text("Face bearing plate")
    expect(page.locator(".comparison")).to_have_count(0)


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
    page.click("[data-tab=building]")
    expect(page.locator("#building-stage")).to_contain_text("No columns")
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
    page.click("[data-tab=building]")
    page.click("#members button")
    expect(page.locator("#chosen")).to_contain_text("查看內部")
    assert not_chinese(page) == set()
    page.click("#top >> text=平面圖")
    expect(page.locator("#plan-title")).to_contain_text("平面圖：")
    page.click("#top >> text=檢核結果")
    page.fill("#filters [name=q]", "間距過大　４.３.３(2)")
    expect(page.locator("#open h1")).to_have_text("不合格 鋼筋間距過大")
    expect(page.locator("#open .figures")).to_contain_text("限值30 cm")
    expect(page.locator("#open .space")).to_contain_text("需要 WebGL")
    page.keyboard.press("Escape")
    page.evaluate("location.hash = 'findings?show=all'")
    expect(page.locator("#filters [name=q]")).to_have_value("")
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


@pytest.mark.parametrize("voice", [Voice(), CHINESE])
def test_the_first_screen_names_no_setting_and_five_failures_print_on_few_pages(show, voice):
    report = check_files(REPOSITORY / "samples_ifc/src_encased_h.ifc", select=FIVE_FAILURES)
    assert len(report.failures) == 5
    page = show(report, voice=voice)
    assert "k2" in page.text_content("#needs")
    assert not re.findall(r"k2|\[\[|--\w|`", page.inner_text("main"))
    assert 3 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) < 9
    assert "k2" not in page.inner_text("main")  # what printing unfolded is folded again


def test_a_drawings_lettering_is_legible_in_a_narrow_window(show):
    page = show(rcs_report(), "#findings")
    for width in (820, 1024):
        page.set_viewport_size({"width": width, "height": 720})
        sizes = page.locator("#open .drawing text").evaluate_all(
            "texts => texts.map(text => text.getAttribute('font-size') * text.getScreenCTM().a)"
        )
        assert min(sizes) >= 12
        assert page.evaluate("document.documentElement.scrollWidth") <= width
