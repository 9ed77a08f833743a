"""The cost of report.html and of the snapshots, on a tower of 500 columns and 1,400 beams with no two cages alike.

    python benchmarks/report.py [--scale 0.2] [--alike] [--out FOLDER]

Times are CPU seconds, also given as a share of the check in the same run. With Playwright and Chromium installed,
the report is then opened, and those times are by the clock. The building should be usable within 2 s.
"""

from __future__ import annotations

import argparse
import importlib.util
import shutil
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Callable, TypeVar

from tower import build_tower

import panelzone
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.outputs.report import write_report

T = TypeVar("T")
# Reading a pixel waits for WebGL to finish the frame.
_PAINTED = """([view, before]) => {
  const stage = document.querySelector(`${view} .stage`);
  if (!(stage?.dataset.drawn > before)) return false;
  const gl = stage.firstChild.getContext("webgl");
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return true;
}"""


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def open_in_browser(path: Path, chromium: str) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=chromium, args=["--disable-gpu", "--enable-unsafe-swiftshader"]
        )
        page = browser.new_page()
        page.set_default_timeout(120_000)

        def frames() -> int:
            return int(page.evaluate("Number(document.querySelector('#building .stage')?.dataset.drawn ?? 0)"))

        def drawn(name: str, action: Callable[[], object], view: str = "#building") -> None:
            before, start = frames() if view == "#building" else 0, time.perf_counter()
            action()
            page.wait_for_function(_PAINTED, arg=[view, before])
            print(f"{name}: {time.perf_counter() - start:.2f} s")

        drawn("from opening the file to the building in 3D", lambda: page.goto(f"{path.resolve().as_uri()}#building"))
        page.focus("#building canvas")
        drawn("turning it", lambda: page.keyboard.press("ArrowLeft"))
        drawn("clicking a member", lambda: page.click("#building canvas"))
        drawn("isolating a storey", lambda: page.click("#building .storeys a >> nth=1"))
        drawn("the first finding, with its bars", lambda: page.click("[data-tab=findings]"), "#findings")


def measure(scale: float, unique: bool, folder: Path) -> None:
    scene = build_tower(scale, unique, secondary=True)
    report, checking = timed(lambda: panelzone.check(scene))
    print(f"check: {checking:.2f} s for {len(report.results):,} results and {len(scene.bars):,} bars")
    roles = Counter(segment.role for segment in report.structure.segments)
    print(f"{roles['column']:,} columns, {roles['beam']:,} beams and {len(report.structure.joints):,} joints")
    drawings, path = Drawings(report), folder / "report.html"
    pictures, drawing = timed(lambda: {drawings.png(result) for result in report.failures})
    print(f"snapshots: {drawing:.2f} s ({drawing / checking:.2f} × the check) for {len(pictures)} distinct")
    for name, shared in (("report", None), ("report, sharing the snapshots' drawings", drawings)):
        _, writing = timed(lambda shared=shared: write_report(report, path, drawings=shared))
        print(f"{name}: {writing:.2f} s ({writing / checking:.2f} × the check), {path.stat().st_size / 1e6:.1f} MB")
    chromium = shutil.which("chromium")
    if chromium and importlib.util.find_spec("playwright"):
        open_in_browser(path, chromium)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scale", type=float, default=1.0, help="times the bars")
    parser.add_argument("--alike", action="store_true", help="use the tower of identical cages")
    parser.add_argument("--out", type=Path, help="keep the report in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(arguments.scale, not arguments.alike, arguments.out or Path(scratch))


if __name__ == "__main__":
    main()
