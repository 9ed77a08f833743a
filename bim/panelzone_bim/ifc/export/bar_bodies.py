"""The body of one bar, in each style."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats, Mesh
from panelzone.geometry.prisms import circle, extrude
from panelzone.geometry.vectors import axes_along
from panelzone_bim.ifc.export.bar_curves import Arc, Centreline
from panelzone_bim.ifc.export.extrusions import Extrusions
from panelzone_bim.ifc.export.faceted import FACETED_KINDS, faceted_item
from panelzone_bim.ifc.export.step_file import StepFile, real, refs


class BarBodies:
    def __init__(self, step: StepFile) -> None:
        self._step = step
        self._style = step.encoding.bars
        self._extrusions = Extrusions(step)

    def kind(self, line: Centreline) -> str:
        """The representation type that `item` needs."""
        return "SweptSolid" if self._is_extruded(line) else FACETED_KINDS.get(self._faceted(), "AdvancedSweptSolid")

    def item(self, line: Centreline, origin: Floats, diameter: float) -> str:
        step, radius = self._step, self._step.length(diameter / 2)
        if self._faceted():
            tube = line.tube(diameter / 2)
            return faceted_item(step, self._style, Mesh(tube.vertices + origin, tube.faces))
        if self._is_extruded(line):
            length = float(np.linalg.norm(line.points[1]))
            return self._extrusions.solid(extrude(circle(diameter), origin, axes_along(line.points[1]), length))
        if self._style == "polygonal":
            corners, fillet = line.sharp
            directrix = step.polyline((corners + origin).tolist())
            return step.add(
                f"IFCSWEPTDISKSOLIDPOLYGONAL({directrix},{radius},$,$,$,{step.length(fillet) if fillet else '$'})"
            )
        return step.add("IFCSWEPTDISKSOLID({},{radius},$,{})".format(*self._directrix(line, origin), radius=radius))

    def _faceted(self) -> str:
        return self._style if self._style in ("brep", "triangulated") else ""

    def _is_extruded(self, line: Centreline) -> bool:
        return self._style == "extruded" and len(line.points) == 2

    def _directrix(self, line: Centreline, origin: Floats) -> tuple[str, str]:
        """The curve, and the start and end parameters as that style's exporter gives them."""
        step = self._step
        if self._style == "allplan":
            return step.polyline((line.points + origin).tolist()), "0.,1."
        if step.is_2x3 or self._style == "tekla":
            return self._composite(line, origin)
        points, segments = line.indexed
        return step.add(f"IFCINDEXEDPOLYCURVE({step.point_list(points + origin)},{segments},.F.)"), "$,$"

    def _composite(self, line: Centreline, origin: Floats) -> tuple[str, str]:
        step, segments, total = self._step, [], 0.0
        for piece in line.pieces:
            if piece in line.arcs:
                curve, extent = self._arc(line.arcs[piece], origin)
            else:
                curve, extent = self._line(*(line.points[list(piece)] + origin))
            transition = ".DISCONTINUOUS." if piece is line.pieces[-1] else ".CONTINUOUS."
            segments.append(step.add(f"IFCCOMPOSITECURVESEGMENT({transition},.T.,{curve})"))
            total += extent
        return step.add(f"IFCCOMPOSITECURVE({refs(segments)},.F.)"), f"0.,{real(total, 9)}"

    def _arc(self, arc: Arc, origin: Floats) -> tuple[str, float]:
        step = self._step
        basis = step.add(f"IFCCIRCLE({step.axes(arc.centre + origin, arc.axes)},{step.length(arc.radius)})")
        return self._trimmed(basis, step.in_angle_unit(arc.angle))

    def _line(self, start: Floats, end: Floats) -> tuple[str, float]:
        step = self._step
        if self._style != "tekla":
            return step.polyline((start.tolist(), end.tolist())), 1.0
        length = math.dist(start, end)
        vector = step.shared(f"IFCVECTOR({step.direction((end - start) / length)},1.)")
        return self._trimmed(step.add(f"IFCLINE({step.point(start)},{vector})"), step.in_unit(length))

    def _trimmed(self, basis: str, extent: float) -> tuple[str, float]:
        trims = f"(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({real(extent, 9)}))"
        return self._step.add(f"IFCTRIMMEDCURVE({basis},{trims},.T.,.PARAMETER.)"), extent
