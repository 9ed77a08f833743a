"""Estimating columns' gravity loads from the model, for use before there is an analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.loads.analysis.combinations import load_combinations
from panelzone.loads.analysis.notices import about
from panelzone.loads.building import live_load_reduction, roof_live_load, unit_weight
from panelzone.loads.estimate import tributary
from panelzone.loads.estimate.floors import Floor, find_floors, head_of
from panelzone.loads.names import listing
from panelzone.loads.occupancy import KGF, FloorUse
from panelzone.model.given.forces import Estimate
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text

_CONCRETE, _STEEL = unit_weight("reinforced concrete"), unit_weight("steel")
_DEEPEST_JOINT = 2500.0


class _Carried(NamedTuple):
    dead: float = 0.0
    live: float = 0.0  # after any reduction that does not depend on the area
    roof: float = 0.0
    # The floors whose live load is reduced by their whole area.
    area: float = 0.0
    area_dead: float = 0.0
    area_live: float = 0.0

    def plus(self, other: _Carried) -> _Carried:
        return _Carried(*(mine + theirs for mine, theirs in zip(self, other)))

    @property
    def reduced_live(self) -> float:
        if self.area_live <= 0:
            return self.live
        dead, live = self.area_dead / self.area, self.area_live / self.area
        return self.live + self.area_live * (1 - live_load_reduction(area=self.area, dead=dead, live=live))


def estimate_gravity(
    structure: AssembledStructure, uses: Mapping[str, FloorUse], scheme: str
) -> tuple[dict[Segment, Estimate], list[Notice]]:
    """The load at the foot of each column segment, and notices of what was left out."""
    columns = sorted((segment for segment in structure.segments if segment.role == "column"), key=head_of, reverse=True)
    if not columns:
        return {}, []
    floors = find_floors(structure)
    carried = dict.fromkeys(columns, _Carried())
    tops = {column: floor.elevation for floor in floors for column in floor.columns}
    for floor in floors:
        carried.update(zip(floor.columns, _floor_loads(floor, uses.get(floor.name))))
    beneath = _columns_beneath(columns)
    for column in columns:
        length = max(tops.get(column, head_of(column)) - column.frame.origin[2], column.clear)
        carried[column] = carried[column].plus(_Carried(dead=_weight_per_length(column) * length))
        if column in beneath:
            carried[beneath[column]] = carried[beneath[column]].plus(carried[column])
    combinations = load_combinations(["D", "L", "Lr"], scheme=scheme)
    estimates = {}
    for column, load in carried.items():
        effects = {"D": load.dead, "L": load.reduced_live, "Lr": load.roof}
        pu, name = max((sum(f * effects[case] for case, f in each.factors.items()), each.name) for each in combinations)
        estimates[column] = Estimate(float(pu), name, float(load.dead), float(effects["L"] + load.roof))
    lowest_floor = min((floor.elevation for floor in floors), default=np.inf)
    afloat = [
        segment
        for segment in columns
        if segment not in beneath and segment.frame.origin[2] + segment.clear / 2 > lowest_floor
    ]
    return estimates, [
        *_gaps(floors, uses),
        *about(text("The estimate passes no load down from these columns"), afloat),
    ]


def _weight_per_length(segment: Segment) -> float:
    told = segment.concrete.unit_weight if isinstance(segment.concrete, Concrete) else None
    steel = segment.steel_section.area if segment.steel_section else 0.0
    concrete = segment.concrete_section.area if segment.concrete_section else 0.0
    displaced = 0.0 if segment.kind == "filled-tube" else min(steel, concrete)
    return steel * _STEEL + (concrete - displaced) * (told * KGF / 1e9 if told else _CONCRETE)


def _floor_loads(floor: Floor, use: FloorUse | None) -> Iterator[_Carried]:
    slabs = [(plan, thickness) for plan, thickness in map(tributary.slab_plan, floor.slabs) if not plan.is_empty]
    plans = [plan for plan, _ in slabs]
    lines = [shapely.linestrings(beam.frame.to_world([(0, 0, 0), (0, 0, beam.clear)])[:, :2]) for beam in floor.beams]
    regions = tributary.cells(np.array([column.frame.origin[:2] for column in floor.columns]), [*plans, *lines])
    dead = tributary.shares(regions, plans, [plan.area * thickness * _CONCRETE for plan, thickness in slabs])
    dead += tributary.shares(regions, lines, [_weight_per_length(beam) * beam.clear for beam in floor.beams])
    walked = list(shapely.get_parts(shapely.union_all(plans)))
    areas = tributary.shares(regions, walked, [part.area for part in walked])
    for weight, area in zip(dead.tolist(), areas.tolist()):
        yield _in_use(weight, area, use) if use else _Carried(dead=weight)


def _in_use(weight: float, area: float, use: FloorUse) -> _Carried:
    dead = weight + area * (use.finishes or 0.0)
    if use.live is None:
        return _Carried(dead, roof=area * roof_live_load(area=area))
    if use.public or not use.named:
        return _Carried(dead, live=area * use.live)
    if use.heavy:
        return _Carried(dead, live=area * use.live * (1 - live_load_reduction(area=area, dead=0, live=use.live)))
    return _Carried(dead, area=area, area_dead=dead, area_live=area * use.live)


def _columns_beneath(columns: Sequence[Segment]) -> dict[Segment, Segment]:
    """What each segment stands on: the highest one whose head is under its foot."""
    feet = np.array([column.frame.origin for column in columns])
    heads = np.array([column.frame.to_world((0, 0, column.clear)) for column in columns])
    reach = np.array([[max(column.member.size) / 2] for column in columns])
    tree = shapely.STRtree(shapely.box(*(heads[:, :2] - reach).T, *(heads[:, :2] + reach).T))
    upper, lower = tree.query(shapely.points(feet[:, :2]))
    gap = feet[upper, 2] - heads[lower, 2]
    near = np.flatnonzero((gap > -1) & (gap < _DEEPEST_JOINT) & (upper != lower))
    return {columns[upper[pair]]: columns[lower[pair]] for pair in near[np.argsort(-gap[near])]}


def _gaps(floors: Sequence[Floor], uses: Mapping[str, FloorUse]) -> Iterator[Notice]:
    yield Notice(
        text(
            "Column gravity loads are an estimate from the model, not an analysis. They leave out walls, "
            "cladding, equipment, wind and earthquake, and take the columns to carry every slab. An estimate "
            "never gives a pass."
        )
    )
    lacking = {
        text("no slab, so only their beams count"): [floor for floor in floors if not floor.slabs],
        text("no occupancy in the settings, so no live load").asks("occupancy"): [
            floor for floor in floors if floor.name not in uses
        ],
        text("no finishes in the settings").asks("finishes"): [
            f for f in floors if f.name in uses and uses[f.name].finishes is None
        ],
    }
    for what, found in lacking.items():
        if found:
            names = listing(
                floor.name or text("the floor at {elevation:+.2f} m", elevation=floor.elevation / 1000)
                for floor in found
            )
            yield Notice(
                text("The gravity estimate is too low, as these floors have {what}: {names}.", what=what, names=names)
            )
