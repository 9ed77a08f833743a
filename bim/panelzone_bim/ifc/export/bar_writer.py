"""Bars as IfcReinforcingBar, one by one or in sets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from panelzone.detailing.placing import BentBars, global_id
from panelzone.model.parts.materials import bar_area, bar_name
from panelzone.model.scene import Bars, Element
from panelzone_bim.ifc.export.bar_bodies import BarBodies
from panelzone_bim.ifc.export.bar_curves import Centreline
from panelzone_bim.ifc.export.project import Contents
from panelzone_bim.ifc.export.step_file import label, real

_ONE_BAR_EACH = ("revit", "type-mapped")
_UNMAPPED = ("revit", "revit-sets")
_OVER_THE_RIBS = 1.16  # Tekla draws 25 as 29

BarGroup = tuple[Element, Sequence[int]]  # what one entity holds


def bar_groups(bars: Bars, style: str) -> list[BarGroup]:
    """An entity has one diameter. The first of an element's entities keeps its id, and the rest follow from it."""
    sets: dict[int, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
    for bar, (element, diameter) in enumerate(zip(bars.element.tolist(), bars.diameter.tolist())):
        sets[element][diameter].append(bar)
    groups: list[BarGroup] = []
    for number, sizes in sets.items():
        element = bars.elements[number]
        own = [[bar] for size in sizes.values() for bar in size] if style in _ONE_BAR_EACH else list(sizes.values())
        groups.append((element, own[0]))
        groups += [(element._replace(id=global_id(f"{element.id}/{i}")), own[i]) for i in range(1, len(own))]
    return groups


class BarWriter:
    def __init__(self, project: Contents, bars: Bars) -> None:
        self._project, self._step, self._bars = project, project.step, bars
        self._style = project.step.encoding.bars
        self._bodies = BarBodies(project.step)
        arcs = bars.arcs if isinstance(bars, BentBars) else [()] * len(bars.shapes)
        self._lines = [Centreline(*pair) for pair in zip(bars.shapes, arcs)]
        self._identity = self._step.axes()
        self._map, self._type, self._sizes = cache(self._new_map), cache(self._new_type), cache(self._size_attributes)

    def write(self, group: BarGroup) -> None:
        (element, members), bars = group, self._bars
        diameter = float(bars.diameter[members[0]])
        drawn = self._drawn(members[0])
        placement, body = self.placed_body(members, *self._project.floor_of(element))
        grade = label(element.material.names[0]) if element.material.names else "$"
        rest = f",{grade},{'$,$' if self._style == 'type-mapped' else self._sizes(drawn)},$,.NOTDEFINED.,$"
        product = self._project.product("IFCREINFORCINGBAR", element, placement, body, rest)
        if self._style == "type-mapped":
            self._project.give_type(product, self._type(int(bars.shape[members[0]]), diameter))
        if self._style == "tekla":
            size = f"IFCLABEL({label(bar_name(diameter).lstrip('Ø'))})"
            self._project.give_properties(product, "Tekla Reinforcement", {"Size": size})

    def placed_body(self, members: Sequence[int], floor: str = "$", height: float = 0.0) -> tuple[str, str]:
        """The placement and the representation of these bars."""
        step, bars = self._step, self._bars
        placed = [(int(bars.shape[bar]), bars.origin[bar] - (0, 0, height), self._drawn(bar)) for bar in members]
        position, kind = self._identity, "MappedRepresentation"
        if self._style in _UNMAPPED:
            kind = self._bodies.kind(self._lines[placed[0][0]])
            items = [self._bodies.item(self._lines[shape], origin, drawn) for shape, origin, drawn in placed]
        else:
            first = placed[0][1]
            position = step.axes(first)
            items = [step.mapped_item(self._map(shape, drawn), (at - first).tolist()) for shape, at, drawn in placed]
        return step.placement(floor, position), step.representation(kind, items)

    def _drawn(self, bar: int) -> float:
        diameter = float(self._bars.diameter[bar])
        return round(diameter * _OVER_THE_RIBS) if self._style == "tekla" else diameter

    def _size_attributes(self, diameter: float) -> str:
        return f"{self._step.length(diameter)},{real(bar_area(diameter) * 1e-6 / self._step.square_metres, 8)}"

    def _new_map(self, shape: int, diameter: float) -> str:
        line = self._lines[shape]
        return self._step.representation_map(self._bodies.kind(line), [self._bodies.item(line, np.zeros(3), diameter)])

    def _new_type(self, shape: int, diameter: float) -> str:
        root, source = self._project.root(bar_name(diameter)), self._map(shape, diameter)
        return self._step.add(
            f"IFCREINFORCINGBARTYPE({root},$,$,({source}),$,$,.NOTDEFINED.,{self._sizes(diameter)},$,$,$,$)"
        )
