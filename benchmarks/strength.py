"""CPU time of the strength rules, as a ratio to assembling the same model.

    python benchmarks/strength.py

The tower has 500 columns, each with 30 combinations at two stations.
"""

from __future__ import annotations

import os
import time
from collections import Counter

import numpy as np
from tower import build_tower

from panelzone.assembly import assemble
from panelzone.model.editions import IN_FORCE
from panelzone.model.given.forces import Demands, Loading, Stations
from panelzone.model.given.settings import MemberOptions, Settings
from panelzone.model.structure import AssembledStructure
from panelzone.parametric import Beam, build_joint
from panelzone.rules.book import find_rules
from panelzone.rules.runner import run_rules

ROWS = 60
SETTINGS = Settings(defaults=MemberOptions(k2=1.5, k3=1.5, second_order=True))


def random_loading(structure: AssembledStructure, scale: float) -> Loading:
    random, names = np.random.default_rng(0), tuple(f"U{row // 2}" for row in range(ROWS))

    def demands() -> Demands:
        p, (m2, m3) = scale * random.uniform(-1e6, 9e6, ROWS), scale * random.uniform(-9e8, 9e8, (2, ROWS))
        return Demands(names, np.ones(ROWS, dtype=bool), p, np.zeros(ROWS), np.zeros(ROWS), m2, m3)

    return Loading({segment: demands() for segment in structure.segments if segment.role == "column"})


def beam_loading(structure: AssembledStructure) -> Loading:
    """Twelve combinations at nine stations, and no two beams alike."""
    random, at = np.random.default_rng(0), np.tile(np.linspace(0, 1, 9), 12)
    names, zero = tuple(f"U{row // 9}" for row in range(len(at))), 0 * at

    def demands(length: float) -> Demands:
        w, sway = (np.repeat(random.uniform(*bounds, 12), 9) for bounds in ((10, 30), (-2e8, 2e8)))
        v2, m3 = w * length * (at - 0.5), w * length**2 * (at * (1 - at) / 2 - 1 / 12) + sway * (1 - 2 * at)
        stations = Stations(zero.astype(np.intp), at * length, zero + np.nan)
        return Demands(names, np.ones(len(at), dtype=bool), zero, v2, zero, zero, m3, stations)

    return Loading({segment: demands(segment.clear) for segment in structure.segments if segment.role == "beam"})


def measure(
    label: str, rule: str, structure: AssembledStructure, loading: Loading, assembly: float, repeats: int = 1
) -> None:
    rules, start = find_rules(rule), time.process_time()
    for _ in range(repeats):
        results = run_rules(structure, rules, IN_FORCE, loading)
    spent, statuses = (time.process_time() - start) / repeats, dict(Counter(result.status for result in results))
    print(f"{rule}, {label}: {spent * 1e3:.2f} ms, {spent / assembly:.2f} × assembly, {statuses}")


def main() -> None:
    scene, start = build_tower(), time.process_time()
    tower = assemble(scene, SETTINGS)
    assembly = time.process_time() - start
    for label, scale in (("tower", 1.0), ("overloaded tower", 2.0)):
        for rule in ("strong-column", "column-strength", "column-shear", "amplified-axial"):
            measure(label, rule, tower, random_loading(tower, scale), assembly)
    for rule in ("beam-shear", "beam-bending"):
        measure("tower", rule, tower, beam_loading(tower), assembly)
    for label, beam in (("steel beams", Beam()), ("SRC beams", Beam(steel="H500x200x10x16", width=550, depth=950))):
        scene, start = build_joint(beam=beam), time.process_time()
        joint = assemble(scene, SETTINGS)
        measure(f"a fresh joint with {label}", "moment-share", joint, Loading(), time.process_time() - start, 200)


if __name__ == "__main__":
    os.environ["PANELZONE_CORES"] = "1"  # or the workers' time would not be counted
    main()
