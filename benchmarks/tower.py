"""Write an SRC tower of 20 storeys and 25 columns, about 100,000 bars, three ways.

    python benchmarks/tower.py FOLDER [--scale 10] [--only mapped]

per-bar.ifc has an entity for each bar, mapped.ifc has mapped sets, and unique.ifc has an entity for each bar and no
two cages alike. Every storey of every column lacks the crosstie at one corner, which makes 500 failing topics.
"""

from __future__ import annotations

import argparse
import itertools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from panelzone.model.scene import Scene
from panelzone.parametric import Beam, BeamLine, Column, ColumnCage, build_frame, grid_lines
from panelzone_bim.ifc.export import export_ifc

STOREYS = 20
STOREY_HEIGHT = 3800.0
BAY = 8000.0
CAGE = ColumnCage(
    hoop="D16",
    auxiliary_bar="D16",
    crossties_x=2,
    crossties_y=0,
    corner_crossties=("+x+y", "-x+y", "-x-y"),
    couplers=True,
)
COLUMN = Column(steel="BOX400x400x28", cage=CAGE)
BEAM = Beam(steel="H500x200x10x16")
WAYS = {"per-bar": (False, "revit"), "mapped": (False, "mapped"), "unique": (True, "revit")}


def build_tower(scale: float = 1.0, unique: bool = False, *, secondary: bool = False) -> Scene:
    """A scale above 1 adds rows of columns, and one below 1 takes storeys away. `secondary` adds 30 beams a floor."""
    storeys, rows = max(1, round(STOREYS * min(scale, 1))), round(5 * max(scale, 1))
    columns, beams = grid_lines(x_bays=[BAY] * 4, y_bays=[BAY] * (rows - 1), storey_heights=[STOREY_HEIGHT] * storeys)
    if secondary:
        # Staggered from bay to bay, since beams in line would be drawn as one.
        spans = [((step + n % 2 / 4) * BAY / 2 + BAY / 4, n) for step in range(8) for n in range(4)]
        floors = [STOREY_HEIGHT * (storey + 1) for storey in range(storeys)]
        beams += [BeamLine((x, n * BAY, z), (x, (n + 1) * BAY, z), name="b1") for x, n in spans[:30] for z in floors]
    places = [(line.name, f"{storey + 1}F") for line in columns for storey in range(storeys)]
    overrides = dict(zip(places, _unlike_columns())) if unique else {}
    return build_frame(columns, beams, column=COLUMN, beam=BEAM, overrides=overrides)


def _unlike_columns() -> Iterator[Column]:
    """Each differs from every other by half a millimetre or more, in its hoops' heights or in its bars' places."""
    for end_pitch, first_hoop, corner_spacing in itertools.product(range(50), range(21), range(25)):
        changes = {"first_hoop": 50 - first_hoop / 2, "end_pitch": 100 - end_pitch / 2}
        yield replace(COLUMN, cage=replace(CAGE, corner_spacing=90 + corner_spacing / 2, **changes))


def write_tower(folder: Path, way: str, scale: float = 1.0) -> tuple[Path, int]:
    """The file and the number of bars in it."""
    unique, style = WAYS[way]
    scene = build_tower(scale, unique)
    name = way if scale == 1 else f"{way}-x{scale:g}"
    return export_ifc(scene, folder / f"{name}.ifc", project="Tower", bars=style), len(scene.bars)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1.0, help="times the bars")
    parser.add_argument("--only", choices=WAYS, action="append")
    arguments = parser.parse_args()
    for way in arguments.only or WAYS:
        path, bars = write_tower(arguments.folder, way, arguments.scale)
        print(f"{path}: {bars:,} bars, {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
