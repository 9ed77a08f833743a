"""New bars and plates as statements for another program's file, in its own schema, units and storeys."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from panelzone.model.parts.materials import bar_name
from panelzone.model.scene import Scene, Storey
from panelzone_bim.ifc.export.bar_writer import BarWriter, bar_groups
from panelzone_bim.ifc.export.options import Encoding
from panelzone_bim.ifc.export.project import Contents
from panelzone_bim.ifc.export.solid_writer import SolidWriter
from panelzone_bim.ifc.export.step_file import StepFile as Lines
from panelzone_bim.ifc.export.step_file import label, refs
from panelzone_bim.ifc.problems import NoticeBoard
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step.records import UNSET, StepFile
from panelzone_bim.ifc.step.units import area_unit, read_units
from panelzone_bim.ifc.storeys import read_storeys
from panelzone_bim.ifc.write_back.check_sets import Statements

SET_NAME = "Panelzone_Fix"


class Additions(Contents):
    """What it is given is in the file's own world, and is placed there without regard to its storey's placement."""

    def __init__(self, file: StepFile, source: IfcSource, storeys: Sequence[Storey]) -> None:
        """`storeys` are the scene's, which another file may have named."""
        board = NoticeBoard(file.name)
        units = read_units(file, board)
        schema = "IFC2X3" if "2X3" in file.schema else "IFC4X3" if "4X" in file.schema else "IFC4"
        encoding = Encoding(schema, "mm", "radian" if units.angle == 1 else "degree", "mapped", "profile", False, False)
        self._history = Statements(source.highest_number)
        owner = source.owner_history or (self._history.owner_history() if schema == "IFC2X3" else UNSET)
        step = Lines(encoding, after=source.highest_number + len(self._history.statements()), millimetres=units.length)
        step.owner, step.square_metres = owner, area_unit(file)
        step.context = _body_context(file) or step.add(
            f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{step.axes()},$)"
        )
        super().__init__(step, f"{SET_NAME}/{source.project_id}/{source.fingerprint}")
        own = read_storeys(file, Geometry(file, units).placements, units.length, board)
        for storey in storeys if own else ():
            nearest = min(
                (abs(one.elevation - storey.elevation), one.name != storey.name, at) for at, one in own.items()
            )
            self._storeys[storey.name] = (nearest[2], UNSET, 0.0)
        self._building = (next(file.of_kind("IFCBUILDING", "IFCSITE", "IFCBUILDINGSTOREY"), UNSET), UNSET, 0.0)
        self._is_from_tekla = file.is_from_tekla

    def shapes_of(self, scene: Scene) -> dict[str, tuple[str, str]]:
        """A new placement and shape for each of the file's elements that the scene's bars belong to."""
        members: dict[str, list[int]] = defaultdict(list)
        for bar in range(len(scene.bars)):
            members[f"#{scene.bars.element_of(bar).number}"].append(bar)
        writer = BarWriter(self, scene.bars)
        placed = {product: writer.placed_body(bars) for product, bars in members.items()}
        return {
            product: (placement, self.step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"))
            for product, (placement, body) in placed.items()
        }

    def add(self, scene: Scene) -> None:
        solids, bars = SolidWriter(self, scene.solids), BarWriter(self, scene.bars)
        for solid in scene.solids:
            solids.write(solid)
        for element, members in bar_groups(scene.bars, self.step.encoding.bars):
            bars.write((element, members))
            if self._is_from_tekla:  # whose bars are taken to be drawn over their ribs, unless they state a size
                size = label(bar_name(float(scene.bars.diameter[members[0]])).lstrip("Ø"))
                self.give_properties(self.products[element.id], "Panelzone_Bar", {"Size": f"IFCLABEL({size})"})

    def statements(self) -> list[str]:
        self._contents.pop(UNSET, None)  # a file may have no building at all
        self.finish()
        return [*self._history.statements(), *(line[:-1] for line in self.step.lines)]


def say_proposed(contents: Contents, products: Iterable[str], notes: Mapping[str, str]) -> None:
    """One property set for all of them."""
    step, listed = contents.step, list(products)
    if listed:
        singles = [
            step.add(f"IFCPROPERTYSINGLEVALUE('{key}',$,IFCTEXT({label(note)}),$)") for key, note in notes.items()
        ]
        properties = step.add(f"IFCPROPERTYSET({contents.root(SET_NAME)},{refs(singles)})")
        step.add(f"IFCRELDEFINESBYPROPERTIES({contents.root()},{refs(listed)},{properties})")


def _body_context(file: StepFile) -> str:
    kinds: Sequence[str] = ("IFCGEOMETRICREPRESENTATIONSUBCONTEXT", "IFCGEOMETRICREPRESENTATIONCONTEXT")
    for kind, wanted in zip(kinds, ("'BODY'", "'MODEL'")):
        for reference, record in file.records_of(kind):
            if wanted in record.upper():
                return reference
    return next(file.of_kind(kinds[1]), "")
