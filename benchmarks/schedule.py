"""Time a frame of 500 columns and 1,400 beams whose bars come from a schedule, against the same bars modelled.

    python benchmarks/schedule.py [--storeys 10]

The modelled bars are the very cages that the schedule gives, in a second IFC file with an entity for each bar.
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from panelzone import check
from panelzone.model.scene import Scene
from panelzone.parametric import Beam, BeamLine, Column, build_frame, grid_lines
from panelzone_bim import export_ifc, load_settings, read_ifc, read_schedule

SAMPLES = Path(__file__).parent.parent / "samples_ifc"
ROLES = {
    "column": (
        "Mark,Main bars,Bars X,Bars Y,End hoops (mm),Middle hoops (mm),Ties X,Ties Y\n",
        "16-D25,5,5,D16@100,D16@150,3,3",
    ),
    "beam": (
        "Mark,Top left,Top middle,Top right,Bottom,Stirrups (mm),Stirrups middle (mm)\n",
        "4-D25 / 2-D25,2-D25,4-D25 / 2-D25,3-D25,D13@100,D13@200",
    ),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--storeys", type=int, default=10, help="each has 50 columns and 140 beams")
    storeys = parser.parse_args().storeys
    scene = frame(storeys)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tables, bare = write_tables(scene, folder), export_ifc(scene, folder / "bare.ifc")
        settings = load_settings(SAMPLES / "src_no_bars.toml")
        laid = check(scene, settings, rebar=read_schedule(tables), select="column-size").structure
        untagged = replace(laid.scene.bars, elements=[one._replace(tag="") for one in laid.scene.bars.elements])
        print(f"{len(laid.members)} members, {len(untagged)} bars")
        models = {
            style: export_ifc(replace(scene, bars=untagged), folder / f"{style}.ifc", bars=style)
            for style in ("revit", "mapped")
        }
        jobs = {
            "Modelled, an entity for each bar": lambda: check(read_ifc(models["revit"]), settings),
            "Modelled, in mapped sets": lambda: check(read_ifc(models["mapped"]), settings),
            "Schedule, with typical details": lambda: check(read_ifc(bare), settings, rebar=read_schedule(tables)),
            "Schedule, with none": lambda: check(
                read_ifc(bare), replace(settings, details={}), rebar=read_schedule(tables)
            ),
        }
        times = []
        for title, job in jobs.items():
            start = time.process_time()
            results = len(job().results)
            times.append(time.process_time() - start)
            print(
                f"{title:34}{times[-1]:7.1f} s{times[-1] / times[0]:6.2f} × the first  ({results} results)", flush=True
            )


def write_tables(scene: Scene, folder: Path) -> list[Path]:
    for role, (heading, row) in ROLES.items():
        marks = sorted({solid.element.name for solid in scene.solids if solid.element.category == role})
        (folder / f"{role}.csv").write_text(heading + "".join(f"{mark},{row}\n" for mark in marks), "utf-8")
    return [folder / f"{role}.csv" for role in ROLES]


def frame(storeys: int) -> Scene:
    """Ten columns by five, with 85 girders and 55 secondary beams on each floor."""
    columns, beams = grid_lines(x_bays=[7000] * 9, y_bays=[6000] * 4, storey_heights=[3600] * storeys)
    places = [(7000 * bay + x, 6000 * row) for x in (2333, 4667) for bay in range(9) for row in range(4)][:55]
    small = Beam(steel=None, width=400, depth=600, cage=None)
    for z in range(3600, 3600 * storeys + 1, 3600):
        beams += [BeamLine((x, y + 225, z), (x, y + 5775, z), small, f"S{n}") for n, (x, y) in enumerate(places)]
    girder = Beam(steel=None, width=450, depth=700, cage=None)
    return build_frame(columns, beams, column=Column(steel=None, cage=None), beam=girder)


if __name__ == "__main__":
    os.environ["PANELZONE_CORES"] = "1"  # or the workers' time would not be counted
    main()
