"""Whole `panelzone check` processes on an RC building whose bars come from a schedule, few of whose rows are alike.

    python benchmarks/schedule.py [FOLDER] [--storeys 14] [--faulty 0.45] [--against CHECKOUT]

Each storey has 20 columns, 31 girders and 19 secondary beams. `--faulty` is the share of rows that are given a fault.
`--against` times another checkout's code too. It needs psutil, and runs on Linux and macOS.
"""

from __future__ import annotations

import argparse
import csv
import os
import random
import tempfile
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from panelzone.model.scene import Scene
from panelzone.parametric import Beam, BeamLine, Column, build_frame, grid_lines
from panelzone_bim import export_ifc

X_BAYS, Y_BAYS = (7200, 8400, 6600, 7800), (6900, 7500, 8100)
DEFAULTS = """\
[defaults]
rebar = "SD420W"
starter_bars = true
coupler_type = 3
[schedule]
left_end = "west"
"""
# Written out, since releases before the preset must read them too.
DETAILS = """\
[details]
column_cover = "40 mm"
beam_cover = "40 mm"
hook_angle = 135
hook_tail = "code"
crosstie_hook_angle = 90
alternate_crossties = true
first_hoop = "50 mm"
confined_length = "code"
joint_hoops = "confined"
joint_crossties = true
column_splice = "coupler"
column_splice_at = "middle"
splice_stagger = "600 mm"
roof_hooks = true
layer_gap = "25 mm"
outer_bars = "x"
beam_crossties = "none"
first_stirrup = "50 mm"
beam_end_zone = "code"
end_bars_reach = "L/3"
middle_bars_stop = "L/8"
beam_anchorage = "through"
beam_splice = "none"
"""

Row = dict[str, Any]


class Project(NamedTuple):
    model: Path
    tables: list[Path]
    with_details: Path  # settings
    without_details: Path


def write_project(folder: Path, storeys: int = 14, faulty: float = 0.0) -> Project:
    scene = frame(storeys)
    settings = {folder / "details.toml": DEFAULTS + DETAILS, folder / "no-details.toml": DEFAULTS}
    for path, content in settings.items():
        path.write_text(content, "utf-8")
    return Project(export_ifc(scene, folder / "building.ifc"), write_tables(scene, folder, faulty), *settings)


def frame(storeys: int) -> Scene:
    """Each mark has a size of its own, and the columns narrow every fourth storey."""
    heights = [4500, *[3400] * (storeys - 1)]
    columns, girders = grid_lines(x_bays=X_BAYS, y_bays=Y_BAYS, storey_heights=heights)
    rng, sizes, widths = random.Random(1), {}, {}
    for line in columns:
        x, y = rng.choice((900, 1000, 1100)), rng.choice((900, 1000, 1100))
        for storey in range(storeys):
            less = 50 * min(storey // 4, 3)
            sizes[line.name, f"{storey + 1}F"] = Column(x - less, y - less, steel=None, cage=None, roof_cap=0)
    for name in dict.fromkeys(line.name for line in girders):
        widths[name] = rng.choice((550, 600, 650))
        sizes[name] = Beam(steel=None, width=widths[name], depth=rng.choice((750, 800, 850)), cage=None)
    xs, ys = ([0, *accumulate(bays)] for bays in (X_BAYS, Y_BAYS))
    panels = [(i, j) for j in range(len(Y_BAYS)) for i in range(len(X_BAYS))]
    secondary = []
    for number, (i, j) in enumerate(panels):
        south, north = (widths[f"BX{i + 1}-{'ABCD'[row]}"] / 2 for row in (j, j + 1))
        for share in (1 / 3, 2 / 3) if number < 7 else (1 / 2,):
            x, name = round(xs[i] + share * X_BAYS[i]), f"S{len(secondary) // storeys + 1}"
            spec = Beam(steel=None, width=rng.choice((350, 400)), depth=rng.choice((600, 650)), cage=None)
            secondary += [
                BeamLine((x, ys[j] + south, z), (x, ys[j + 1] - north, z), spec, name) for z in accumulate(heights)
            ]
    return build_frame(columns, [*girders, *secondary], overrides=sizes)


def write_tables(scene: Scene, folder: Path, faulty: float = 0.0) -> list[Path]:
    """A row for each member. The faults have their own dice, so the sound rows are the same whatever their share."""
    rng, faults = random.Random(2), random.Random(3)
    tables: dict[str, list[Row]] = {"column": [], "beam": []}
    for solid in scene.solids:
        element, (x, y, z) = solid.element, (solid.bounds[1] - solid.bounds[0]).round().tolist()
        is_column = element.category == "column"
        row = _column(rng, x, y) if is_column else _beam(rng, min(x, y), z)
        fault = faults.choice(_COLUMN_FAULTS if is_column else _BEAM_FAULTS)
        row.update(fault if faults.random() < faulty else {})
        tables[element.category].append({"Storey": element.storey, "Mark": element.name, **row})
    for role, rows in tables.items():
        with (folder / f"{role}.csv").open("w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    return [folder / f"{role}.csv" for role in tables]


def _column(rng: random.Random, x: float, y: float) -> Row:
    along_x, along_y = (round(side / 150) + rng.randint(0, 1) for side in (x, y))
    return {
        "Size X (mm)": x,
        "Size Y (mm)": y,
        "Main bars": f"{2 * (along_x + along_y) - 4}-{rng.choice(('D29', 'D32'))}",
        "Bars X": along_x,
        "Bars Y": along_y,
        "End hoops (mm)": f"D16@{rng.choice((90, 100))}",
        "Middle hoops (mm)": f"D16@{rng.choice((120, 150))}",
        "Ties X": along_y - 2,
        "Ties Y": along_x - 2,
    }


def _beam(rng: random.Random, width: float, depth: float) -> Row:
    is_girder = width > 500
    size, most = ("D25", 5) if is_girder else ("D19", 3)

    def top() -> str:
        return " / ".join(f"{count}-{size}" for count in (most, rng.choice((0, 2, 3)) * is_girder) if count)

    stirrup = "2-D13" if is_girder else "D13"
    return {
        "Width (mm)": width,
        "Depth (mm)": depth,
        "Top left": top(),
        "Top middle": f"{most - rng.randint(0, 1)}-{size}",
        "Top right": top(),
        "Bottom": f"{most - rng.randint(0, 1) if is_girder else most}-{size}",
        "Stirrups (mm)": f"{stirrup}@{rng.choice((100, 120))}",
        "Stirrups middle (mm)": f"{stirrup}@{rng.choice((150, 180, 200))}",
    }


_COLUMN_FAULTS: list[Row] = [
    {"End hoops (mm)": "D13@150", "Middle hoops (mm)": "D13@150"},
    {"Middle hoops (mm)": "D16@200"},
    {"Ties X": 1, "Ties Y": 1},
]
_BEAM_FAULTS: list[Row] = [
    {"Stirrups (mm)": "D13@200", "Stirrups middle (mm)": "D13@200"},
    {"Stirrups middle (mm)": "D10@450"},
    {"Bottom": "2-D16"},
    {"Top left": "9-D25"},
]


def main() -> None:
    import speed

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="where to leave the model, schedule and settings")
    parser.add_argument("--storeys", type=int, default=14)
    parser.add_argument("--faulty", type=float, default=0.0)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = given.folder or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        project = write_project(folder, given.storeys, given.faulty)
        options = ["--formats", "json", *(f"--rebar={table}" for table in project.tables)]
        first = None
        print("| Code | Typical details | Time | Processor time | × the first | Peak memory |\n" + "|---" * 6 + "|")
        for checkout in filter(None, (given.against, Path(__file__).resolve().parent.parent)):
            os.environ["PYTHONPATH"] = os.pathsep.join(str(checkout / package) for package in ("core", "bim"))
            for details, settings in (("all", project.with_details), ("none", project.without_details)):
                cost = speed.check(project.model, *options, f"--config={settings}")
                first = first or cost.processor
                print(
                    f"| {checkout.name} | {details} | {cost.seconds:.1f} s | {cost.processor:.1f} s "
                    f"| {cost.processor / first:.2f} | {cost.megabytes:,.0f} MB |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
