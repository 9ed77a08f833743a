"""Whole `panelzone check` processes beside `ifcopenshell.open`, as the tables in docs/performance.md.

    python benchmarks/speed.py [FOLDER] [--export REVIT.ifc] [--copies 40] [--only estate] [--repeats 3] [--large]

The models are written into FOLDER if they are not there: towers, and with `--export` an estate of copies of that file.
`--large` adds a tower with ten times the bars, which needs about 1 GB of disk and 8 GB of memory. It needs psutil, and
runs on Linux and macOS.
"""

from __future__ import annotations

import argparse
import compileall
import contextlib
import importlib.util
import os
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple

import psutil

OPEN = "import ifcopenshell, os, sys; model = ifcopenshell.open(sys.argv[1]); os._exit(0)"
TESSELLATE = """
import ifcopenshell, ifcopenshell.geom, sys, time
model = ifcopenshell.open(sys.argv[1])
bars, settings = model.by_type("IfcReinforcingBar"), ifcopenshell.geom.settings()
sample, start = bars[:: len(bars) // 300], time.perf_counter()
for bar in sample:
    ifcopenshell.geom.create_shape(settings, bar)
print((time.perf_counter() - start) / len(sample) * len(bars))
"""
FLOOR, JSON, DEFAULT = "The floor", "All rules, `--formats json`", "All default outputs"


class Cost(NamedTuple):
    seconds: float
    processor: float  # seconds, on all cores
    megabytes: float  # the most that the process and its children held at once
    topics: int = 0
    bcf_bytes: int = 0


class Job(NamedTuple):
    run: Callable[[], Cost]
    target: str = ""


def run(*arguments: str | Path) -> Cost:
    start, ended, samples = time.perf_counter(), threading.Event(), [0]
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    threading.Thread(target=sample_memory, args=(psutil.Process(process.pid), ended, samples)).start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    ended.set()
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"{arguments} ended with exit code {process.returncode}")
    largest_alone = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, max(largest_alone, *samples) / 1e6)


def sample_memory(process: psutil.Process, ended: threading.Event, samples: list[int]) -> None:
    while not ended.wait(0.2):
        with contextlib.suppress(psutil.Error):
            # A child that has not yet started its own program shows its parent's memory.
            children = [each for each in process.children(recursive=True) if each.cmdline() != process.cmdline()]
            samples.append(sum(each.memory_info().rss for each in (process, *children)))


def check(model: Path, *options: str) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        cost, issues = run("-m", "panelzone_bim", "check", model, "--out", out, *options), Path(out, "issues.bcf")
        if not issues.exists():
            return cost
        with zipfile.ZipFile(issues) as archive:
            topics = sum(name.endswith("/markup.bcf") for name in archive.namelist())
        return cost._replace(topics=topics, bcf_bytes=issues.stat().st_size)


def tower(folder: Path, way: str, scale: int = 1) -> Path:
    """Written by another process, since a child's peak memory starts from its parent's."""
    path = folder / (f"{way}.ifc" if scale == 1 else f"{way}-x{scale}.ifc")
    if not path.exists():
        run(Path(__file__).with_name("tower.py"), folder, "--only", way, "--scale", str(scale))
    return path


def estate(folder: Path, export: Path, copies: int, *, unlike: bool = False) -> Path:
    path = folder / f"estate-{copies}{'-unlike' * unlike}.ifc"
    if not path.exists():
        run(
            Path(__file__).with_name("estate.py"),
            export,
            path,
            "--copies",
            str(copies),
            *["--stretch", "2e-3"] * unlike,
        )
    return path


def table(jobs: dict[str, Job], repeats: int) -> dict[str, Cost]:
    # Taking turns spreads the machine's other work evenly over the jobs.
    rounds = [{name: job.run() for name, job in jobs.items()} for _ in range(repeats)]
    costs = {name: min(each[name] for each in rounds) for name in jobs}
    floor = costs[FLOOR]
    print("| Job | Time | × floor | Target | Processor time | Peak memory | × floor |\n|---|---|---|---|---|---|---|")
    for name, (seconds, processor, megabytes, *_) in costs.items():
        print(
            f"| {name} | {seconds:.1f} s | {seconds / floor.seconds:.1f} | {jobs[name].target} | {processor:.1f} s "
            f"| {megabytes:,.0f} MB | {megabytes / floor.megabytes:.1f} |"
        )
    *_, topics, size = costs[DEFAULT]
    print(f"\n`issues.bcf` has {topics:,} topics in {size / 1e6:,.0f} MB, or {size / topics / 1e3:.1f} kB each.")
    return costs


def growth(what: str, small: Cost, large: Cost) -> None:
    print(
        f"{what} {large.seconds / small.seconds:.1f} times the time and "
        f"{large.megabytes / small.megabytes:.1f} times the memory."
    )


def measure_estate(folder: Path, export: Path, copies: int, repeats: int) -> None:
    model = estate(folder, export, copies)
    print(f"## {copies} copies of a real export, {model.stat().st_size / 1e6:.0f} MB\n")
    jobs = {
        FLOOR: Job(partial(run, "-c", OPEN, model)),
        JSON: Job(partial(check, model, "--formats", "json"), "2.5"),
        DEFAULT: Job(partial(check, model), "5"),
        "The same, no two copies alike": Job(partial(check, estate(folder, export, copies, unlike=True))),
    }
    costs = table(jobs, repeats)
    if copies % 10 == 0:
        tenth = min(check(estate(folder, export, copies // 10)) for _ in range(repeats))
        growth("With default outputs, ten times the copies take", tenth, costs[DEFAULT])


def measure_tower(folder: Path, repeats: int, large: bool) -> None:
    per_bar, mapped, unique = (tower(folder, way) for way in ("per-bar", "mapped", "unique"))
    print("\n## A tower\n")
    jobs = {
        FLOOR: Job(partial(run, "-c", OPEN, per_bar)),
        JSON: Job(partial(check, per_bar, "--formats", "json"), "2.5"),
        DEFAULT: Job(partial(check, per_bar), "5"),
        "The same, no two cages alike": Job(partial(check, unique), "5"),
        "Written as mapped sets, `--formats json`": Job(partial(check, mapped, "--formats", "json"), "no slower"),
        "Written as mapped sets, default outputs": Job(partial(check, mapped), "no slower"),
    }
    costs = table(jobs, repeats)
    meshing = costs[FLOOR].seconds + float(subprocess.check_output([sys.executable, "-c", TESSELLATE, per_bar]))
    print(f"Tessellating the bars, as clash tools do, would take {meshing:,.0f} s, judged from a sample.")
    print(f"`panelzone --help` takes {min(run('-m', 'panelzone_bim', '--help') for _ in range(3)).seconds:.2f} s.")
    if large:
        tenfold = check(tower(folder, "per-bar", 10), "--formats", "json")
        growth("With `--formats json`, ten times the bars take", costs[JSON], tenfold)


def compile_sources() -> None:
    """As pip does on installing. Where Python may not keep bytecode, each run would spend a second on it."""
    for package in ("panelzone", "panelzone_bim"):
        compileall.compile_dir(Path(importlib.util.find_spec(package).origin).parent, quiet=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--export", type=Path, help="the Revit export that the estate repeats")
    parser.add_argument("--copies", type=int, default=40)
    parser.add_argument("--only", choices=("estate", "tower"))
    parser.add_argument("--repeats", type=int, default=3, help="the quickest run of each job is reported")
    parser.add_argument("--large", action="store_true")
    arguments = parser.parse_args()
    if arguments.only == "estate" and not arguments.export:
        parser.error("the estate needs --export")
    compile_sources()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        if arguments.export and arguments.only != "tower":
            measure_estate(folder, arguments.export, arguments.copies, arguments.repeats)
        if arguments.only != "estate":
            measure_tower(folder, arguments.repeats, arguments.large)


if __name__ == "__main__":
    main()
