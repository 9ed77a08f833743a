"""`fix` against `check`, in processor time, on the building of schedule.py with faults in its rows, and on one joint.

python benchmarks/fix.py [--storeys 14] [--faulty 0.45]
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from pathlib import Path

import schedule

import panelzone
from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone_bim import load_settings, read_ifc, read_schedule


def processor_time() -> float:
    """With that of the workers."""
    return time.process_time() + sum(os.times()[2:4])


def compare(name: str, scene: panelzone.Scene, *settings: panelzone.Settings, **inputs: object) -> None:
    start = processor_time()
    panelzone.check(scene, *settings, **inputs)  # type: ignore[arg-type]
    checked = processor_time()
    fixes = panelzone.fix(scene, *settings, **inputs)  # type: ignore[arg-type]
    check, fix = checked - start, processor_time() - checked
    failures = f"{len(fixes.before.failures)} | {len(fixes.left)}"
    print(f"| {name} | {failures} | {check:.2f} s | {fix:.2f} s | {fix / check:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--storeys", type=int, default=14)
    parser.add_argument("--faulty", type=float, default=0.45)
    given = parser.parse_args()
    print("| Model | Failures | Left | Check | Fix | × the check |\n" + "|---" * 6 + "|")
    cage = ColumnCage(auxiliary_bars=0, corner_crossties=(), end_pitch=150)
    joint = build_joint(column=Column(cage=cage))
    panelzone.check(joint)  # the first also imports the rules
    compare("One joint", joint)
    with tempfile.TemporaryDirectory() as folder:
        project = schedule.write_project(Path(folder), given.storeys, given.faulty)
        scene, settings = read_ifc(project.model), load_settings(project.with_details)
        compare(f"{given.storeys} storeys", scene, settings, rebar=read_schedule(project.tables))


if __name__ == "__main__":
    main()
