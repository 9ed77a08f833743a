"""report.html in headless Chromium. Any console error or network request fails the test that caused it."""

import shutil

import pytest
from markupsafe import Markup

from panelzone_bim.language import ENGLISH
from panelzone_bim.outputs.report.document import Extension, report_page

# WebGL in software is slow, so only the tests of the 3D views have it.
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=30_000)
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

    def opened(report, place="", review_round=None, webgl=False, voice=ENGLISH, script=""):
        extension = Extension(Markup(), Markup(script)) if script else None
        (tmp_path / "report.html").write_text(
            report_page(report, review_round, voice=voice, extension=extension), "utf-8"
        )
        if not webgl:
            page.add_init_script(NO_WEBGL)
        page.goto((tmp_path / "report.html").as_uri() + place)
        page.wait_for_selector("[data-ready]")
        return page

    yield opened
    page.close()
    assert problems == []
