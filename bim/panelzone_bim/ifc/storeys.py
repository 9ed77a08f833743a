"""A file's storeys and their heights in the world."""

from __future__ import annotations

from collections import Counter

from panelzone.model.scene import Storey
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard, Unreadable
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import StepFile, number_or


def read_storeys(step: StepFile, placements: Placements, millimetres: float, board: NoticeBoard) -> dict[str, Storey]:
    """By reference, from the bottom up."""
    rows = []
    for reference in step.of_kind("IFCBUILDINGSTOREY"):
        try:
            storey = step.entity(reference)
            placed = placements.world(storey.ObjectPlacement)[1][2]
            stated = number_or(storey.Elevation, 0.0) * millimetres
            if not abs(placed) + abs(stated) < limits.COORDINATE:
                raise Unreadable(text("its height is not finite"))
            name = step.text(storey.Name).strip() or step.text(storey.LongName).strip()
            rows.append((reference, name, placed, stated))
        except FAULTS:
            board.add(text("storey {reference} is damaged and was left out", reference=reference))
    # Some exporters place every storey at the building's origin, and give its height only as an attribute.
    heights = {round(placed) for _, _, placed, _ in rows}
    by_attribute = len(heights) == 1 and (heights == {0} or len({round(stated) for *_, stated in rows}) > 1)
    storeys = {
        reference: Storey(name, placed + stated if by_attribute else placed) for reference, name, placed, stated in rows
    }
    ordered = sorted(storeys.items(), key=lambda pair: (pair[1].elevation, pair[1].name))
    return dict(zip((reference for reference, _ in ordered), distinctly_named([storey for _, storey in ordered])))


def distinctly_named(storeys: list[Storey]) -> list[Storey]:
    """A storey's name tells results apart, so one that is blank or is used at two heights gets its height."""
    uses = Counter(name for name, _ in {(storey.name, round(storey.elevation)) for storey in storeys})
    return [
        storey
        if storey.name and uses[storey.name] == 1
        else Storey(f"{storey.name or 'Level'} ({storey.elevation / 1000:+.3f} m)", storey.elevation)
        for storey in storeys
    ]
