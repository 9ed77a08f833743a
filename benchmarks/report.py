"""The cost of report.html and of the snapshots, on the tower in which no two cages are alike.

    python benchmarks/report.py [--scale 0.2] [--alike] [--out FOLDER]

Times are CPU seconds, also given as a share of the check in the same run. With Playwright and Chromium installed,
the report is then opened, and those times are by the clock.
"""

from __future__ import annotations

import argparse
import importlib.util
import shutil
import tempfile
import time
from pathlib import Path
from typing import Callable, TypeVar

from tower import build_tower

import panelzone
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.outputs.report import write_report

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def open_in_browser(path: Path, chromium: str) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"]).new_page()
        for name, action, sign in (
            ("usable", lambda: page.goto(path.resolve().as_uri()), "[data-ready]"),
            ("plan", lambda: page.click("[data-tab=plan]"), "#plan-drawing svg"),
            ("first finding, with 3D in software", lambda: page.click("[data-tab=findings]"), "[data-drawn]"),
        ):
            start = time.perf_counter()
            action()
            page.wait_for_selector(sign, timeout=120_000)
            print(f"{name}: {time.perf_counter() - start:.2f} s")


def measure(scale: float, unique: bool, folder: Path) -> None:
    scene = build_tower(scale, unique)
    report, checking = timed(lambda: panelzone.check(scene))
    print(f"check: {checking:.2f} s for {len(report.results):,} results and {len(scene.bars):,} bars")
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
