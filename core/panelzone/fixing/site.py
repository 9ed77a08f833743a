"""A building that is being fixed: who shares a change, what a change weighs, and the scene that it makes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from panelzone.checking import Prepared
from panelzone.detailing.builder import add_cages
from panelzone.detailing.designs import BeamDesign, ColumnDesign
from panelzone.detailing.hosts import Host, Lift, Span
from panelzone.detailing.placing import BarCollector
from panelzone.fixing.cages import Cages, Design, Drawn
from panelzone.fixing.edits import PLATES, Edits
from panelzone.fixing.plates import JointKey, Plates, Plating
from panelzone.fixing.stock import stock_of
from panelzone.geometry.prisms import Prism
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.scene import Element, Scene, Solid
from panelzone.model.structure import AssembledStructure
from panelzone.parametric.quantities import DENSITY, bar_volume
from panelzone.reuse import reused
from panelzone.rules.runner import SegmentKey, segment_key
from panelzone.schedules.describing import mark_of
from panelzone.settings import matches


class Spread(NamedTuple):
    """Edits, by the members and joints that they fall on."""

    members: dict[SegmentKey, dict[str, Any]]
    joints: dict[JointKey, dict[str, Any]]


class Built(NamedTuple):
    scene: Scene
    drawn: Drawn
    plating: Plating


class Site:
    def __init__(self, structure: AssembledStructure, modelled: int, prepared: Prepared) -> None:
        """The first `modelled` bars of the structure's scene are the model's own."""
        self.structure, self.stock = structure, stock_of(prepared.settings.fix)
        self.cages = Cages(structure, modelled, prepared.scheduled.cages.designs() if prepared.scheduled else None)
        self.plates, self._loading = Plates(structure), prepared.loading
        self.locked = {
            key
            for key, one in self.cages.segments.items()
            if any(
                matches(lock, (*one.member.elements, *one.elements), one.role, one.level) for lock in self.stock.locked
            )
        }
        alike: dict[Hashable, list[SegmentKey]] = defaultdict(list)
        for key, segment in self.cages.segments.items():
            alike[key if key in self.locked else _mark_and_storey(segment)].append(key)
        self.groups = list(alike.values())
        self.group_of = {key: number for number, keys in enumerate(self.groups) for key in keys}
        self._weights: dict[tuple[Host, Design], float] = {}

    def has_stations(self, key: SegmentKey) -> bool:
        """Whether its forces say where along it they act."""
        demands = self._loading.of(self.cages.segments[key])
        return (
            isinstance(demands, Demands)
            and demands.stations is not None
            and not np.isnan(demands.stations.station).all()
        )

    def spread(self, edits: Edits) -> Spread:
        found = Spread(defaultdict(dict), defaultdict(dict))
        for knob, value in edits.items():
            if knob.name in PLATES:
                found.joints[knob.only][knob.name] = value  # type: ignore[index]
            else:
                for key in self.groups[knob.group] if knob.only is None else (knob.only,):
                    found.members[key][knob.name] = value  # type: ignore[index]
        return found

    def build(self, edits: Edits, only: Collection[SegmentKey] | None = None) -> Built:
        spread, scene = self.spread(edits), self.structure.scene
        drawn, plating = self.cages.draw(spread.members, only), self.plates.plating(spread.joints)
        removed = set(plating.removed)
        solids = (*(solid for solid in scene.solids if solid not in removed), *plating.added)
        return Built(replace(scene, solids=solids, bars=drawn.bars), drawn, plating)

    def kilograms(self, edits: Edits) -> float:
        """What these add, with each cage laid out by itself."""
        spread = self.spread(edits)
        added = plate_weight(self.plates.plating(spread.joints))
        for key, values in spread.members.items():
            for host in self.cages.hosts.get(key, ()):
                old, new = self.cages.designs[host], self.cages.design(host, values)
                added += self.weight(host, new) - self.weight(host, old) if new != old else 0.0
        return added

    def weight(self, host: Host, design: Design) -> float:
        if (host, design) not in self._weights:
            self._weights[host, design] = (
                _column_weight(host, design) if isinstance(host, Lift) else _weight(host, design)
            )
        return self._weights[host, design]


def _weight(host: Host, design: Design) -> float:
    bars = BarCollector()
    columns = {host: design} if isinstance(host, Lift) and isinstance(design, ColumnDesign) else {}
    beams = {host: design} if isinstance(host, Span) and isinstance(design, BeamDesign) else {}
    add_cages(bars, columns, beams, lambda *_: Element(""))
    return bar_volume(bars.bars()) * DENSITY


_column_weight = reused(_weight)


def plate_weight(plating: Plating) -> float:
    return (sum(map(_volume, plating.added)) - sum(map(_volume, plating.removed))) * DENSITY


def _volume(solid: Solid) -> float:
    total = 0.0
    for mesh in solid.meshes:
        if isinstance(mesh, Prism):
            total += mesh.profile.area * mesh.length
        else:
            total += abs(float(np.linalg.det((mesh.vertices - mesh.vertices[0])[mesh.faces]).sum())) / 6
    return total


def _mark_and_storey(segment: Segment) -> Hashable:
    """Members of one mark that differ in size cannot have one cage."""
    size = tuple(round(side, -1) for side in segment.outer_section.size)
    return segment.role, mark_of(segment) or segment_key(segment), segment.level, segment.kind, size
