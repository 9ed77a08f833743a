"""The steps of assembly, in order."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import shapely

from panelzone.assembly.bars.nearby import BarFinder
from panelzone.assembly.bars.sizes import with_stated_sizes
from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.development.reader import DevelopmentReader
from panelzone.assembly.joints.builder import JointBuilder
from panelzone.assembly.joints.connections import with_connections
from panelzone.assembly.joints.plates import PlateFinder
from panelzone.assembly.members.beam_concrete import BeamConcreteReader
from panelzone.assembly.members.beams import build_beam, level_and_options
from panelzone.assembly.members.columns import build_column
from panelzone.assembly.members.floors import FloorReader
from panelzone.assembly.members.stacks import Stack, stack_columns
from panelzone.assembly.members.storeys import ClearHeight, divide
from panelzone.assembly.notices import note_gaps, parts_of
from panelzone.assembly.solids.pairing import Body, pair
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism, turned
from panelzone.assembly.solids.sorting import Sorted, sort_solids
from panelzone.assembly.steelwork.reader import SteelworkReader
from panelzone.assembly.supports.columns import ColumnSupports
from panelzone.assembly.supports.load_path import LoadPath
from panelzone.assembly.supports.loose_ends import LooseEnds
from panelzone.assembly.unexplained.finder import DoubtFinder
from panelzone.geometry.boxes import BoxIndex
from panelzone.model.given.settings import Settings
from panelzone.model.joints import Joint, JointDirection
from panelzone.model.members import Segment
from panelzone.model.scene import Bars, Scene
from panelzone.model.structure import AssembledStructure
from panelzone.reuse import reused, reusing


class _Bodies(NamedTuple):
    columns: list[Body]
    beams: list[Body]


class _Stacks(NamedTuple):
    path: LoadPath
    clear_heights: dict[Stack, list[ClearHeight]]


class _Segments(NamedTuple):
    of_columns: dict[Stack, dict[ClearHeight, Segment]]
    of_beams: dict[Prism, Segment]

    def listed(self) -> list[Segment]:
        columns = [segment for by_height in self.of_columns.values() for segment in by_height.values()]
        return [*columns, *dict.fromkeys(self.of_beams.values())]

    def swapped(self, new: Mapping[Segment, Segment]) -> _Segments:
        for by_place in (*self.of_columns.values(), self.of_beams):
            by_place.update({place: new.get(one, one) for place, one in by_place.items()})  # type: ignore[attr-defined]
        return self


@reusing()
def assemble(scene: Scene, settings: Settings | None = None) -> AssembledStructure:
    """Find the members, cages and joints of a scene."""
    return Assembly(scene, settings or Settings()).structure()


class Assembly:
    """A scene's solids, sorted, paired and stacked once. Other bars can then be read in the same members."""

    def __init__(self, scene: Scene, settings: Settings) -> None:
        self.settings, geometry = settings, _geometry()
        scene = with_stated_sizes(scene, settings)
        finder = BarFinder(scene.bars, settings)
        self._solids = sort_solids(geometry, scene.solids, settings, finder)
        self._context = AssemblyContext(scene, settings, geometry, finder, [*scene.unread, *self._solids.hollow])
        self._bodies = _pair(self._context, self._solids)
        self._stacks = _stack(self._context, self._solids, self._bodies)

    def structure(self, bars: Bars | None = None) -> AssembledStructure:
        """With the scene's own bars, or with these in their place."""
        solids, stacks, beams = self._solids, self._stacks, self._bodies.beams
        context = self._context.with_bars(bars)
        doubts = DoubtFinder(context, solids)
        segments = _with_doubts(doubts, _read_cages(context, solids, stacks, beams), beams)
        joints, directions = _build_joints(context, solids, stacks, segments, doubts)

        parts, listed = parts_of(context, solids), segments.listed()
        note_gaps(context, solids, parts, listed)
        members, notices = tuple(context.members), tuple(context.notices())
        return AssembledStructure(
            context.scene, parts, members, tuple(listed), joints, directions, context.bar_hosts, notices
        )


@reused
def _geometry() -> Geometry:
    return Geometry()


def _pair(context: AssemblyContext, solids: Sorted) -> _Bodies:
    in_members = {piece.solid for prism in solids.concrete for piece in prism.pieces}
    concrete = (solid for solid, substance in solids.substances.items() if substance == "concrete" and solid.meshes)
    others = BoxIndex([solid.bounds for solid in concrete if solid not in in_members])
    bodies = sorted(pair(solids.concrete, solids.steel, others), key=_place)
    columns = [body for body in bodies if body.prism.role == "column"]
    beams = [body for body in bodies if body.prism.role == "beam"]
    _align_round_columns(context.geometry, columns, [body.prism for body in beams])
    return _Bodies(columns, beams)


def _stack(context: AssemblyContext, solids: Sorted, bodies: _Bodies) -> _Stacks:
    stacks = stack_columns(bodies.columns)
    pinned = (body for body in bodies.beams if level_and_options(context, body)[1].pinned)
    path = LoadPath(
        context, solids, stacks, bodies.beams, {one for body in pinned for one in (body.prism, *body.steel)}
    )
    find_slab = partial(_slab_at, context.geometry, solids.slabs, BoxIndex([slab.bounds for slab in solids.slabs]))
    divided = {stack: divide(stack, path.framing.sites(stack), context.levels, find_slab) for stack in stacks}
    return _Stacks(path, divided)


def _read_cages(context: AssemblyContext, solids: Sorted, stacks: _Stacks, beams: Sequence[Body]) -> _Segments:
    path, loose = stacks.path, LooseEnds(stacks.path, beams)
    of_columns: dict[Stack, dict[ClearHeight, Segment]] = {}
    for stack, clear_heights in stacks.clear_heights.items():
        of_columns[stack], supports = {}, ColumnSupports(context.geometry, path, loose, stack, clear_heights)
        for column in dict.fromkeys(clear_height.column for clear_height in clear_heights):
            of_columns[stack].update(build_column(context, column, clear_heights, supports))
    concrete = BeamConcreteReader(context.geometry, solids.slabs, solids.items)
    of_beams = {body.prism: build_beam(context, body, path, loose, concrete) for body in beams}
    for body in beams:
        of_beams.update({steel: of_beams[body.prism] for steel in body.steel if steel not in of_beams})
    SteelworkReader(context, solids, stacks.path.framing).fill_in(of_columns, of_beams)
    columns = [segment for by_height in of_columns.values() for segment in by_height.values()]
    floored = FloorReader(context, solids).floored(columns, of_beams)
    return _with_development(context, solids, _Segments(of_columns, of_beams).swapped(floored))


def _with_development(context: AssemblyContext, solids: Sorted, segments: _Segments) -> _Segments:
    listed = segments.listed()
    reader = DevelopmentReader(context, solids.items, listed)
    return segments.swapped({segment: reader.developed(segment) for segment in listed})


def _with_doubts(doubts: DoubtFinder, segments: _Segments, beams: Sequence[Body]) -> _Segments:
    columns = {one: height for by_height in segments.of_columns.values() for height, one in by_height.items()}
    doubted = doubts.segments(segments.listed(), columns, {segments.of_beams[body.prism]: body for body in beams})
    return segments.swapped(doubted)


def _build_joints(
    context: AssemblyContext, solids: Sorted, stacks: _Stacks, segments: _Segments, doubts: DoubtFinder
) -> tuple[tuple[Joint, ...], tuple[JointDirection, ...]]:
    plates = PlateFinder(context.geometry, solids.plates, context.settings)
    builder = JointBuilder(context, stacks.path.framing, stacks.path.fittings, plates, solids.steel, segments.of_beams)
    built = [one for stack, by_height in segments.of_columns.items() for one in builder.joints_of(stack, by_height)]
    built = [doubts.joint(*one) for one in built]
    for beam in builder.hinged & builder.connections.keys():
        builder.connections[beam].append("moment")
    latest, built = with_connections(builder.connections, built)
    for by_place in (*segments.of_columns.values(), segments.of_beams) if builder.connections else ():
        by_place.update({place: latest(segment) for place, segment in by_place.items()})  # type: ignore[attr-defined]
    for reason, beams in stacks.path.framing.without_joints().items():
        context.note(reason, *(beam.elements[0].id for beam in beams))
    return tuple(joint for joint, _ in built), tuple(one for _, directions in built for one in directions)


def _place(body: Body) -> tuple[float, str, float, float]:
    """An order that does not depend on the file's."""
    x, y, z = map(round, body.prism.middle)
    return z, body.prism.elements[0].id, x, y


def _align_round_columns(geometry: Geometry, columns: Sequence[Body], beams: Sequence[Prism]) -> None:
    """A round column has no axes of its own, and takes those of its steel or of its deepest beam."""
    round_columns = [column for column in columns if column.prism.section.shape in ("circle", "tube")]
    index = BoxIndex([beam.bounds for beam in beams] if round_columns else [])
    for column in round_columns:
        guides = [steel.frame.axes[0] for steel in column.steel if steel.section.shape != "tube"]
        near = [beams[number] for number in index.touching(column.prism.bounds, 100.0).tolist()]
        guides += [beam.frame.axes[2] for beam in sorted(near, key=lambda b: (-b.section.size[1], b.elements[0].id))]
        if guides:
            column.prism = turned(geometry, column.prism, guides[0])


def _slab_at(
    geometry: Geometry, slabs: Sequence[Piece], index: BoxIndex, column: Body, floor: float
) -> tuple[float, float] | None:
    box = column.prism.bounds.copy()
    box[:, 2] = floor
    for number in index.touching(box, 150.0).tolist():
        bottom, top = slabs[number].bounds[:, 2].tolist()
        frame = column.prism.frame.at((box[0] + box[1]) / 2)
        outline = geometry.outline([slabs[number]], frame, (bottom + top) / 2 - floor)
        if top - bottom < 1000 and outline.distance(shapely.envelope(column.prism.section.outline)) <= 50:
            return bottom, top
    return None
