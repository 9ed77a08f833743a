"""Published column tests against the strength that `column-strength` works out, under the code in force.

    python benchmarks/column_tests.py FOLDER [--plot FILE.png]

FOLDER holds the three C+PBC tables of github.com/denavit/Composite-Column-Database. The plot needs matplotlib.
"""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from column_specimens import LEAST_WIDTH, TABLES, Specimen, read_specimens

from panelzone.codes.rc_2023 import interaction
from panelzone.codes.src_2011 import amplification, axial, bending
from panelzone.codes.src_2011.width_thickness import compact_limit
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import KGF_PER_CM2, STEEL_MODULUS
from panelzone.rules.strength.columns.column_capacity import Capacity, Flags, capacity_of, compression_phi

BETWEEN_CLASSES = 2800 * KGF_PER_CM2  # a measured yield above this is held to the λp of the 490 class


class NominalCapacity(Capacity):
    """The rule's own capacity with every strength reduction factor at 1. φe, for accidental eccentricity, stays."""

    @cached_property
    def steel_strengths(self) -> tuple[float, float, Floats]:
        compression, tension, moments = super().steel_strengths
        phis = axial.PHI_STEEL_COMPRESSION, axial.PHI_STEEL_TENSION, bending.PHI_STEEL_BENDING
        return compression / phis[0], tension / phis[1], moments / phis[2]

    @cached_property
    def curves(self) -> list[interaction.Curve]:
        return [interaction.nominal_curves(self.rc, axis=along)[0] for along in (0, 1)]

    def rc_holds(self, forces: Floats) -> Flags:
        """Every specimen is symmetric, and bent about one axis."""
        p = forces[:, 0]
        x, y = (abs(forces[:, 1 + along]) <= curve.moment_at(p) for along, curve in enumerate(self.curves))
        return x & y & (p <= self.rc_cap / compression_phi(self.section))


class Ratio(NamedTuple):
    """The test's load over the strength."""

    specimen: Specimen
    nominal: float
    design: float


def ratio_of(specimen: Specimen) -> Ratio:
    design = capacity_of(specimen.section, (specimen.length, specimen.length))
    nominal = NominalCapacity(design.section, design.lengths, design.surface)
    return Ratio(specimen, *(specimen.load / strength(specimen, capacity) for capacity in (nominal, design)))


def strength(specimen: Specimen, capacity: Capacity) -> float:
    """The load up to which the column holds at the test's eccentricity, with its moment raised by B1."""
    section, along, ends = specimen.section, specimen.axis, np.array(specimen.eccentricities)
    c_m = amplification.moment_gradient_factor(m_foot=ends[:1], m_head=ends[1:])
    p_e1 = amplification.euler_load(
        e_s=STEEL_MODULUS,
        i_s=section.steel.section.inertias[along],
        e_c=section.e_c,
        i_g=capacity.gross[1][along],
        k_l=specimen.length,
    )
    low, high = 0.0, 4 * specimen.load
    for _ in range(4):
        p = np.linspace(low, high, 17)
        forces = np.zeros((len(p), 3))
        forces[:, 0] = p
        forces[:, 1 + along] = p * abs(ends).max() * amplification.member_amplification(c_m=c_m, p_u=p, p_e1=p_e1)
        first_failure = 1 + int(np.argmin([*capacity.holds(forces[1:-1]), False]))
        low, high = p[first_failure - 1], p[first_failure]
    return float(low + high) / 2


def outside_the_code(specimen: Specimen) -> str | None:
    """The first limit of the code in force that it breaks, with its measured strengths for the specified ones."""
    section, steel = specimen.section, specimen.section.steel
    shape, is_encased = steel.section, section.kind == "src"
    gross = section.a_c + shape.area + section.rc.bar_area
    plates = [("tube wall", shape.size[0] / shape.thickness)] if shape.shape == "tube" else []
    for wall in shape.walls:
        plate = "box wall" if wall.role == "wall" else f"column {wall.role}"
        plates.append((plate, wall.length / (2 if wall.role == "flange" else 1) / wall.thickness))
    grade = 490 if steel.f_y > BETWEEN_CLASSES else 400
    limits = {
        "lightweight concrete": not specimen.is_lightweight,
        "no bars or no ties": specimen.has_cage,
        "fc out of range": 210 <= round(section.rc.f_c / KGF_PER_CM2, 6) <= (420 if is_encased else 560),
        "Fys over 3520 kgf/cm²": round(steel.f_y / KGF_PER_CM2, 6) <= 3520,
        "steel under 2 %": shape.area >= 0.02 * gross,
        "plates over λp": all(ratio <= compact_limit(plate, strength_class=grade) for plate, ratio in plates),
        "longer than 30 widths": round(specimen.length / LEAST_WIDTH, 6) <= axial.GREATEST_LENGTH_OVER_WIDTH,
    }
    return next((name for name, is_met in limits.items() if not is_met), None)


def table_row(label: str, ratios: Sequence[Ratio]) -> str:
    nominal, design = np.array([(ratio.nominal, ratio.design) for ratio in ratios]).T
    cells = (
        len(ratios),
        f"{nominal.mean():.2f}",
        f"{nominal.std(ddof=1) / nominal.mean():.2f}",
        f"{nominal.min():.2f}",
        f"{(nominal < 1).sum()} ({(nominal < 1).mean():.1%})",
        f"{(design < 1).sum()} ({(design < 1).mean():.1%})",
    )
    return f"| {label} | {' | '.join(map(str, cells))} |"


def plot(within: dict[str, list[Ratio]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 4), layout="constrained")
    panels = figure.subplots(1, len(within), sharex=True, sharey=True)
    for panel, (kind, ratios) in zip(panels, within.items()):
        for label, is_eccentric, marker in (("concentric", False, "o"), ("eccentric", True, "^")):
            chosen = [ratio for ratio in ratios if any(ratio.specimen.eccentricities) == is_eccentric]
            lengths = [ratio.specimen.length / LEAST_WIDTH for ratio in chosen]
            panel.scatter(lengths, [r.nominal for r in chosen], 16, marker=marker, alpha=0.6, lw=0, label=label)
        panel.axhline(1, color="black", lw=1)
        panel.set(title=f"{kind}: {len(ratios)} tests", xlabel="Length / least width")
        panel.grid(alpha=0.25)
    panels[0].set(ylabel="Test load / nominal strength", ylim=(0, None))
    panels[0].legend(loc="upper left")
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path, metavar="FILE")
    options = parser.parse_args()
    if missing := [name for name in TABLES.values() if not (options.folder / name).is_file()]:
        parser.error(f"{options.folder} lacks {', '.join(missing)}")
    within, notes = {}, []
    print("| Tests | Count | Mean | CoV | Least | Below nominal | Below design |\n|---|---|---|---|---|---|---|")
    for kind, name in TABLES.items():
        reasons = [(outside_the_code(one), ratio_of(one)) for one in read_specimens(options.folder / name)]
        kept = within[kind] = [ratio for reason, ratio in reasons if not reason]
        print(table_row(f"**{kind}**", kept))
        print(table_row("concentric", [ratio for ratio in kept if not any(ratio.specimen.eccentricities)]))
        print(table_row("eccentric", [ratio for ratio in kept if any(ratio.specimen.eccentricities)]))
        print(table_row("outside the code's limits", [ratio for reason, ratio in reasons if reason]))
        counts = Counter(reason for reason, _ in reasons if reason)
        lowest = sorted(kept, key=lambda ratio: ratio.nominal)[:5]
        notes.append(f"{kind}, outside the limits: {dict(counts.most_common())}")
        notes.append(f"{kind}, lowest: {'; '.join(f'{one.specimen.name} {one.nominal:.2f}' for one in lowest)}")
    print("", *notes, sep="\n")
    if options.plot:
        plot(within, options.plot)


if __name__ == "__main__":
    main()
