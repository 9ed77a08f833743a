"""How long a large force table takes to load, match and combine, beside a plain csv.reader pass.

python benchmarks/forces.py [ROWS]
"""

from __future__ import annotations

import csv
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Callable

import numpy as np

from panelzone.assembly import assemble
from panelzone.loads import build_loading
from panelzone.model.given.forces import Demands
from panelzone.model.given.settings import Settings
from panelzone.model.structure import AssembledStructure
from panelzone.parametric import build_joint
from panelzone_bim.inputs.forces import read_forces

MOST_SECONDS, MOST_MEGABYTES = 10.0, 1000.0
STATIC = ("Dead", "SDL", "Live", "Lr", "WX", "WY", "EX", "EY")
CASES = [*((name, "LinStatic", "") for name in STATIC), *((name, "LinRespSpec", "Max") for name in ("RSX", "RSY"))]
STATIONS = (0, 0.825, 1.65, 2.475, 3.3)


def etabs_lines(columns: int) -> Iterator[str]:
    yield "TABLE:  Element Forces - Columns\n"
    yield "Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3,Element,Elem Station\n"
    yield ",,,,,,m,tonf,tonf,tonf,tonf-m,tonf-m,tonf-m,,m\n"
    random = np.random.default_rng(1)
    for number in range(columns):
        for case in CASES:
            for station, forces in zip(STATIONS, random.uniform(-300, 0, (len(STATIONS), 6)).tolist()):
                cells = ",".join(f"{force:.4f}" for force in forces)
                yield f"2F,C{number},{number},{','.join(case)},{station},{cells},{number},{station}\n"


def own_lines(columns: int) -> Iterator[str]:
    yield "member,case,P [kN],V2 [kN],V3 [kN],M2 [kN-m],M3 [kN-m]\n"
    random = np.random.default_rng(1)
    for number in range(columns):
        for case, forces in zip(("D", "L", "W", "EX", "EY"), random.uniform(0, 3000, (5, 5)).tolist()):
            yield f"C{number},{case},{','.join(f'{force:.4f}' for force in forces)}\n"


def many_columns(count: int) -> AssembledStructure:
    structure = assemble(build_joint(), Settings())
    segment = next(segment for segment in structure.segments if segment.role == "column" and segment.level == "1F")
    members = (replace(segment.member, id=f"id{number}", name=f"C{number}") for number in range(count))
    return replace(structure, segments=tuple(replace(segment, member=member) for member in members))


def measure(kind: str, lines: Callable[[int], Iterator[str]], columns: int) -> bool:
    """Whether it meets the targets."""
    structure = many_columns(columns)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "forces.csv")
        with path.open("w") as file:
            file.writelines(lines(columns))
        start = time.process_time()
        with path.open(newline="") as file:
            sum(1 for _ in csv.reader(file))
        passed = time.process_time()
        table = read_forces(path)
    read = time.process_time()
    loading = build_loading(structure, Settings(), table)
    end = time.process_time()
    combined = [len(found.p) for found in loading.demands.values() if isinstance(found, Demands)]
    if len(combined) != columns:
        raise SystemExit(f"Only {len(combined)} of {columns} columns got their forces.")
    print(
        f"{kind}: {len(table):,} rows of {columns:,} columns to {sum(combined):,} combined rows. CPU: read "
        f"{read - passed:.1f} s, combine {end - read:.1f} s, {(end - passed) / (passed - start):.0f} times "
        f"csv.reader's {passed - start:.2f} s"
    )
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"Peak memory {megabytes:.0f} MB. The targets are {MOST_SECONDS:g} s and {MOST_MEGABYTES:g} MB.")
    return end - passed <= MOST_SECONDS and megabytes <= MOST_MEGABYTES


def main(rows: int) -> int:
    met = []
    for table in (("ETABS", etabs_lines, rows // (len(CASES) * len(STATIONS))), ("Own table", own_lines, rows // 5)):
        with ProcessPoolExecutor(1) as process:  # so that each has its own peak
            met.append(process.submit(measure, *table).result())
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 500_000))
