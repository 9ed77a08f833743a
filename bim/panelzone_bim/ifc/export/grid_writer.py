"""A scene's grid lines, as one IfcGrid."""

from __future__ import annotations

from collections.abc import Sequence

from panelzone.model.scene import GridLine
from panelzone_bim.ifc.export.project import Project
from panelzone_bim.ifc.export.step_file import label, refs


def write_grid(project: Project, lines: Sequence[GridLine]) -> None:
    """IFC wants lines both ways, so a grid that runs only one way is left out."""
    step = project.step
    rows = [line for line in lines if _runs_along_x(line)]
    ways = [line for line in lines if not _runs_along_x(line)], rows
    if not all(ways):
        return
    curves = {line: step.polyline(line.points) for line in lines}
    u, v = (refs(step.add(f"IFCGRIDAXIS({label(line.name)},{curves[line]},.T.)") for line in way) for way in ways)
    drawn = step.add(f"IFCGEOMETRICCURVESET({refs(curves.values())})")
    plan = step.add(f"IFCSHAPEREPRESENTATION({project.model_context},'FootPrint','GeometricCurveSet',({drawn}))")
    shape = step.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({plan}))")
    placement = step.placement(project.building_placement, step.axes())
    project.contain(step.add(f"IFCGRID({project.root('Grid')},$,{placement},{shape},{u},{v},${step.since_ifc4(',$')})"))


def _runs_along_x(line: GridLine) -> bool:
    (x0, y0), (x1, y1) = line.points[0], line.points[-1]
    return abs(x1 - x0) > abs(y1 - y0)
