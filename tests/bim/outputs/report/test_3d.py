"""The building in 3D and a finding's 3D view, judged by the pixels that they draw."""

from dataclasses import replace
from urllib.parse import urlencode

import pytest

from support.reports import first, frame_report, rcs_report

expect = pytest.importorskip("playwright.sync_api").expect

# How many pixels of the canvas have each hue, and a point well inside the first patch of it.
HUES = """async (source) => {
  await new Promise((resume) => requestAnimationFrame(() => requestAnimationFrame(resume)));
  const { width, height } = source, { left, top } = source.getBoundingClientRect();
  const copy = new OffscreenCanvas(width, height).getContext("2d");
  copy.drawImage(source, 0, 0);
  const { data } = copy.getImageData(0, 0, width, height), found = {};
  const hue = (n) => {
    const r = data[4 * n], g = data[4 * n + 1], b = data[4 * n + 2];
    return r > 2 * g && r > 2 * b ? "red" : b > 3 * r && b > 1.5 * g ? "blue" : null;
  };
  for (let n = 0; n < width * height; n++) {
    const name = hue(n);
    if (!name) continue;
    (found[name] ??= { count: 0 }).count++;
    if ([-2, 2, -2 * width, 2 * width].every((step) => hue(n + step) === name)) {
      found[name].at ??= [left + (n % width), top + Math.floor(n / width)];
    }
  }
  return found;
}"""
COUNTING_PACKS = """window.unpacked = 0;
window.DecompressionStream = class extends DecompressionStream { constructor(kind) { super(kind); unpacked++; } };"""
PICKING = """const beams = new Set();
hooks.picked = (subject) => beams.has(subject);
hooks.pick = (subject) => { beams.delete(subject) || beams.add(subject); show(); };"""


def hues(page):
    return page.locator("[data-drawn]:visible canvas").evaluate(HUES)


def one_failure():
    """Only C1-A at 2F fails. Nothing else is red."""
    report = frame_report()
    return replace(report, results=tuple(result for result in report.results if result.rule == "corner-crossties"))


def test_the_building_is_coloured_turns_and_leads_to_a_finding_and_back(show):
    page = show(one_failure(), "#building", webgl=True)
    start = hues(page)["red"]
    page.mouse.move(*start["at"])
    page.mouse.down()
    page.mouse.move(start["at"][0] + 60, start["at"][1], steps=2)
    page.mouse.up()
    dragged = hues(page)["red"]
    expect(page.locator("#chosen")).to_be_hidden()  # a drag is no click
    page.keyboard.press("ArrowLeft")
    assert start["at"] != dragged["at"] != hues(page)["red"]["at"]

    page.mouse.click(*hues(page)["red"]["at"])
    expect(page.locator("#chosen h2")).to_have_text("Column C1-A at A/1, 2F")
    page.click("#building .storeys >> text=1F")
    assert "red" not in hues(page)
    page.click("#chosen >> text=Corner crossties missing")
    expect(page.locator("#open h1")).to_contain_text("Corner crossties missing")
    page.click("#open >> text=Show in the building")
    expect(page.locator("#building .storeys [aria-current]")).to_contain_text("2F")
    expect(page.locator(".pin.chosen")).to_have_text("Column C1-A at A/1, 2F")
    pin, (x, y) = page.locator(".pin.chosen .halo").bounding_box(), hues(page)["red"]["at"]
    assert 0 < x - pin["x"] < pin["width"] and 0 < y - pin["y"] < pin["height"]


def test_bars_are_unpacked_only_for_the_member_in_view(show):
    page = show(frame_report(), "#building?problem=corner-crossties|fail", script=COUNTING_PACKS, webgl=True)
    expect(page.locator("#members button")).to_have_text(["Column C1-A at A/1, 2F"])
    page.click("#members button")
    assert "red" in hues(page) and page.evaluate("unpacked") == 4  # the findings, drawings, decisions and slabs
    page.click("text=Look inside")
    page.wait_for_function("unpacked > 5")
    assert page.evaluate("unpacked") <= 5 + 4  # the solids; of 16 cages, its own, the one below and two joints'


def test_beams_are_picked_with_the_keyboard_and_the_mouse(show):
    page = show(one_failure(), "#building?storey=RF", script=PICKING, webgl=True)
    assert "blue" not in hues(page)
    page.keyboard.press("/")
    page.keyboard.type("bx1-a")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#members [aria-pressed=true]")).to_be_focused()
    page.mouse.click(*hues(page)["blue"]["at"])
    assert "blue" not in hues(page)
    expect(page.locator("#chosen")).to_be_hidden()
    page.click("[data-tab=plan]")
    expect(page.locator("#plan-title")).to_have_text("Plan: RF")
    page.locator(".pickable").first.press("Enter")
    expect(page.locator("#plan .picked")).to_be_focused()


def test_a_finding_has_its_layers_and_its_fault(show):
    page = show(rcs_report(), "#findings?" + urlencode({"at": first(rcs_report(), "joint-shear").key}), webgl=True)
    expect(page.locator(".space label")).to_have_text(["Concrete", "Steel", "Plates", "Bars", "Ties", "Fault"])
    assert "red" in hues(page)
    page.uncheck(".space >> text=Fault")
    assert "red" not in hues(page)


def test_with_no_webgl_members_are_still_listed(show):
    page = show(one_failure(), "#building")
    expect(page.locator("#building-stage")).to_contain_text("needs WebGL")
    page.click("#members button")
    expect(page.locator("#chosen")).to_contain_text("Corner crossties missing")


def test_a_section_box_hides_what_is_outside_it_from_the_eye_and_the_mouse(show):
    page = show(one_failure(), "#building", webgl=True)
    upper_column = hues(page)["red"]["at"]
    page.click("#section-box summary")
    page.get_by_label("Height, to").fill("40")  # of two storeys
    assert "red" not in hues(page) and "box=0%2C100%2C0%2C100%2C0%2C40" in page.url
    page.mouse.click(*upper_column)
    expect(page.locator("#chosen")).not_to_contain_text("2F")
