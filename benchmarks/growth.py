"""How the processor time of a check grows with ten times the size. The target is twelve times the time at most.

    python benchmarks/growth.py [--only stacked] [--size 3] [--profile]

The stacked cases draw every bar of one joint many times over: exactly, or each copy a hair off the last.
"""

from __future__ import annotations

import argparse
import cProfile
import os
import pstats
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
from schedule import frame, write_tables
from tower import build_tower

from panelzone import check, parse_settings
from panelzone.parametric import Beam, Column, build_joint
from panelzone_bim import read_schedule

TARGET = 12.0
Job = Callable[[], Any]


def stacked(size: int, apart: float = 0.0) -> Job:
    scene = build_joint(column=Column(steel=None), beam=Beam(steel=None, width=450, depth=700))
    bars, copies = scene.bars, 4 * size
    shifts = np.repeat(np.arange(copies) * apart / copies, len(bars))[:, None]
    repeated = {name: np.tile(getattr(bars, name), copies) for name in ("shape", "diameter", "element")}
    origin = np.tile(bars.origin, (copies, 1)) + shifts
    return partial(check, replace(scene, bars=replace(bars, origin=origin, **repeated)))


def scheduled(size: int) -> Job:
    scene = frame(size)
    with tempfile.TemporaryDirectory() as folder:
        rows = read_schedule(write_tables(scene, Path(folder)))
    return partial(check, scene, parse_settings({"details": {"preset": "usual"}}), rebar=rows)


def unlike(size: int) -> Job:
    return partial(check, build_tower(size / 20, unique=True))


CASES: dict[str, Callable[[int], Job]] = {
    "stacked": stacked,
    "nearly-stacked": partial(stacked, apart=2.0),
    "schedule": scheduled,
    "unlike-cages": unlike,
}


def seconds(job: Job) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=CASES, action="append")
    parser.add_argument("--size", type=int, default=2, help="storeys of the smaller model, or fours of stacked copies")
    parser.add_argument("--profile", action="store_true", help="show where the larger model's time goes")
    arguments = parser.parse_args()
    stacked(1)()  # imports and tables
    for name in arguments.only or CASES:
        small, large = (CASES[name](size) for size in (arguments.size, 10 * arguments.size))
        if arguments.profile:
            profile = cProfile.Profile(time.process_time)
            profile.runcall(large)
            pstats.Stats(profile).sort_stats("tottime").print_stats(12)
            continue
        first, second = seconds(small), seconds(large)
        verdict = "" if second <= TARGET * first else ", over the target"
        print(f"{name:16}{first:7.2f} s{second:8.2f} s{second / first:6.1f} ×{verdict}", flush=True)


if __name__ == "__main__":
    os.environ["PANELZONE_CORES"] = "1"  # or the workers' time would not be counted
    main()
