"""Bodies given as a profile and a length."""

from __future__ import annotations

import numpy as np

from panelzone.geometry.prisms import Prism, Profile, Rectangle, Ring, extrude, rectangle
from panelzone_bim.ifc.export.step_file import StepFile, refs

_OVERRUN = 250.0  # of a clipped extrusion


class Extrusions:
    def __init__(self, step: StepFile) -> None:
        self._step = step
        self._profiles: dict[Profile, str] = {}

    def solid(self, prism: Prism, overrun: float = 0.0) -> str:
        step = self._step
        if prism.profile not in self._profiles:
            self._profiles[prism.profile] = self._profile(prism.profile)
        position, up = step.axes(prism.frame.origin, prism.frame.axes), step.direction((0, 0, 1))
        length = step.length(prism.length + overrun)
        return step.add(f"IFCEXTRUDEDAREASOLID({self._profiles[prism.profile]},{position},{up},{length})")

    def clipped(self, prism: Prism) -> str:
        step, end = self._step, prism.frame.raised(prism.length)
        beyond = step.add(f"IFCHALFSPACESOLID({step.add(f'IFCPLANE({step.axes(end.origin, end.axes)})')},.F.)")
        return step.add(f"IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{self.solid(prism, _OVERRUN)},{beyond})")

    def cut(self, prism: Prism, tools: list[Prism]) -> str:
        result = self.solid(prism)
        for tool in tools:
            result = self._step.add(f"IFCBOOLEANRESULT(.DIFFERENCE.,{result},{self.solid(tool)})")
        return result

    def _profile(self, profile: Profile) -> str:
        step, style = self._step, self._step.encoding.members
        if style == "composite" and profile.plates:
            return step.add(f"IFCCOMPOSITEPROFILEDEF(.AREA.,$,{refs(map(self._plate, profile.plates))},$)")
        if style == "arbitrary" or profile.kind == "other":
            outer = self._ring(profile.outer)
            if profile.hole:
                return step.add(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},({self._ring(profile.hole[::-1])}))")
            return step.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outer})")
        name, rest = {
            "rectangle": ("RECTANGLE", ""),
            "circle": ("CIRCLE", ""),
            "H": ("ISHAPE", ",$" + step.since_ifc4(",$,$")),
            "box": ("RECTANGLEHOLLOW", ",$,$"),
            "tube": ("CIRCLEHOLLOW", ""),
        }[profile.kind]
        sizes = (profile.sizes[0] / 2, *profile.sizes[1:]) if name.startswith("CIRCLE") else profile.sizes
        return step.add(f"IFC{name}PROFILEDEF(.AREA.,$,{self._at(0, 0)},{step.lengths(sizes)}{rest})")

    def _at(self, x: float, y: float) -> str:
        return self._step.shared(f"IFCAXIS2PLACEMENT2D({self._step.point((x, y))},$)")

    def _plate(self, plate: Rectangle) -> str:
        x0, y0, x1, y1 = plate
        centre, sizes = self._at((x0 + x1) / 2, (y0 + y1) / 2), self._step.lengths((x1 - x0, y1 - y0))
        return self._step.add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,{centre},{sizes})")

    def _ring(self, ring: Ring) -> str:
        return self._step.polyline((*ring, ring[0]))


def plates_of(prism: Prism) -> list[Prism]:
    """What a section is welded from; anything else is its own one piece."""
    pieces = []
    for x0, y0, x1, y1 in prism.profile.plates:
        origin = prism.frame.to_world(np.array([x0 + x1, y0 + y1, 0.0]) / 2)
        pieces.append(extrude(rectangle(x1 - x0, y1 - y0), origin, prism.frame.axes, prism.length, steel=True))
    return pieces or [prism]
