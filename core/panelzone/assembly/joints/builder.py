"""Joints: their kind, their directions, and the beams, plates and bars in each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from panelzone.assembly.bars.nearby import Nearby, PlacedBar
from panelzone.assembly.cages.holding import joint_layers
from panelzone.assembly.cages.layers import read_layers
from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.joints.bars import OFF_FACE, SLAB_REACH, vertical_bars, with_bar_ends, with_beam_bars
from panelzone.assembly.joints.beam_ends import WEB_GAP, Face, beam_faces
from panelzone.assembly.joints.beam_steel import Column
from panelzone.assembly.joints.connections import connection_of, modelled_connection
from panelzone.assembly.joints.jacket import find_jacket
from panelzone.assembly.joints.other_steel import unexplained_steel
from panelzone.assembly.joints.panel import between_flanges, read_panel
from panelzone.assembly.joints.panel_holes import cut_away
from panelzone.assembly.joints.plate_roles import beam_doublers, bearing_slots, column_doublers, has_band_plates
from panelzone.assembly.joints.plates import FoundPlate, PlateFinder
from panelzone.assembly.members.fittings import Fittings
from panelzone.assembly.members.framing import Framing
from panelzone.assembly.members.places import JointPlace, joint_places
from panelzone.assembly.members.sites import Site
from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.members.storeys import ClearHeight
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, covered_length, overlap, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.geometry.tolerances import NEAR_MIDDLE
from panelzone.model.given.settings import MemberOptions
from panelzone.model.joints import BeamEnd, Joint, JointDirection
from panelzone.model.members import CAGED, COMPOSITE, Connection, Segment
from panelzone.model.parts.cage import Layer
from panelzone.model.parts.doubt import Box, Doubt
from panelzone.model.parts.materials import Steel
from panelzone.model.parts.sections import DIRECTIONS, Direction, Section
from panelzone.model.parts.stretches import Stretch
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown
from panelzone.reuse import like_length, reused

_AGAINST = 30.0  # steel this near the column lies against it
_BANDS = 150.0  # band plates lie this far above and below the beams


@dataclass(frozen=True, eq=False)
class _Bars:
    placed: list[PlacedBar]
    layers: tuple[Layer, ...]
    centrelines: tuple[tuple[int, float, Floats], ...]


class _Zone(NamedTuple):
    """The column within a joint."""

    column: Column
    depth: float
    near: list[Prism]  # all the steel sections that reach it
    steel: Sequence[Prism]  # the column's own
    panel: tuple[Stretch, ...]
    column_steel: Section | None  # half-way up


class JointBuilder:
    def __init__(
        self,
        context: AssemblyContext,
        framing: Framing,
        fittings: Fittings,
        plates: PlateFinder,
        steel: Sequence[Prism],
        beams: Mapping[Prism, Segment],
    ) -> None:
        self._context, self._framing, self._plates, self._beams = context, framing, plates, beams
        self._fittings, self._steel = fittings, steel
        self._steel_index = BoxIndex([prism.bounds for prism in self._steel])
        self.connections: dict[Segment, list[Connection]] = defaultdict(list)  # of bare steel members, as found
        self.hinged: set[Segment] = set()  # beams that are moment-connected to some other kind of column

    def joints_of(
        self, stack: Stack, segments: Mapping[ClearHeight, Segment]
    ) -> Iterator[tuple[Joint, list[JointDirection]]]:
        bodies = {segment: clear_height.column for clear_height, segment in segments.items()}
        places = joint_places(segments, self._context.levels)
        return filter(None, (self._joint(stack, place, bodies[place.below]) for place in places))

    def _joint(self, stack: Stack, place: JointPlace, body: Body) -> tuple[Joint, list[JointDirection]] | None:
        site, below, above, level, _ = place
        zone = self._zone(place, body)
        faces = self._faces(stack, site.beams, zone)
        if not faces:
            return None
        doubts = self._steel_doubts(site, zone, faces)
        plates = self._plates_in(place, zone, faces)
        faces = [self._connected(face, place, zone.column, plates) for face in faces]
        doubt = self._doubt(place, zone, faces)
        nearby, unread_bars = self._bars_round(zone, faces)
        (frame, size, _), depth = zone.column, zone.depth
        bars = _bars_in(nearby, size, below.options, depth)
        faces = [_with_bars(face, size, bars, zone.column_steel, unread_bars) for face in faces]
        faces = [_with_ends(face, frame, nearby) for face in faces]
        joint = Joint(
            below=below,
            above=above,
            level=level,
            frame=frame,
            depth=depth,
            height_below=below.height,
            height_above=above.height if above else None,
            column_steel=zone.column_steel,
            ends=_ends(faces),
            layers=unread_bars or bars.layers,
            plates=tuple(found.plate for found in plates),
            bars=nearby.indexes,
            elements=_elements(place, zone, faces, plates),
            above_axes=_cosines(frame, above.frame if above else frame),
            place=place.place,
            panel=zone.panel,
            passing=_ends(self._faces(stack, site.passing, zone)),
            model_has_plates=self._plates.has_any or bool(plates),
            band_plates=below.kind == "rc" and has_band_plates(size, depth, above is None, plates),
            jacket=find_jacket(self._context, zone.column, depth, zone.near) if below.kind in CAGED else None,
            centrelines=bars.centrelines,
            doubt=doubt,
            doubts=doubts,
        )
        # Like joints share their directions, so each is tied to this joint and its own beams.
        directions = _directions(joint, faces, plates, bars)
        return joint, [replace(found, joint=joint, ends=joint.ends_along(found.direction)) for found in directions]

    def _zone(self, place: JointPlace, body: Body) -> _Zone:
        site, below = place.site, place.below
        (_, _, foot), _, _, (_, _, rise) = below.frame.rows
        frame, size = below.frame.raised((site.bottom - foot) / rise), below.outer_section.size
        depth = like_length((site.top - site.bottom) / rise)
        bounds = world_bounds(frame, *_box(size, 0.0, 0.0, depth))
        near = [self._steel[number] for number in self._steel_index.touching(bounds, _AGAINST).tolist()]
        steel, panel = read_panel(self._context, place, body, frame, depth, near)
        in_panel = next((one.steel_section for one in panel if one.end > NEAR_MIDDLE * depth), None)
        column = Column(frame, size, in_panel or (below.steel_section if below.kind in COMPOSITE else None))
        return _Zone(column, depth, near, steel, panel, in_panel)

    def _faces(self, stack: Stack, beams: Sequence[Prism], zone: _Zone) -> list[Face]:
        return beam_faces(self._context, self._framing, self._fittings, stack, beams, self._beams, zone.column)

    def _steel_doubts(self, site: Site, zone: _Zone, faces: Sequence[Face]) -> tuple[Doubt, ...]:
        beams = [*site.beams, *site.passing]
        strangers = [prism for prism in zone.near if prism.role == "beam" and prism not in beams]
        unexplained = unexplained_steel(self._fittings, zone.column, zone.depth, beams, strangers)
        return (*(one for face in faces for one in face.doubts), *unexplained)

    def _plates_in(self, place: JointPlace, zone: _Zone, faces: Sequence[Face]) -> list[FoundPlate]:
        members = (place.below, *(face.end.beam for face in faces))
        grades = {element: one.options.steel for one in members if one.options.steel for element in one.elements}
        fused = [*zone.steel, *(beam for beam in place.site.beams if beam.substance == "steel")]
        box = _box(zone.column.size, _AGAINST, -_BANDS, zone.depth + _BANDS)
        return self._plates.near(zone.column.frame, *box, fused, grades)

    def _bars_round(self, zone: _Zone, faces: Sequence[Face]) -> tuple[Nearby, Unknown | None]:
        """Those that were read, and why any others there could not be."""
        (frame, size, _), depth, margin = zone.column, zone.depth, OFF_FACE + 10
        beside = SLAB_REACH if any(face.end.beam.concrete_section for face in faces) else 0.0
        nearby = self._context.finder.near(frame, *_box(size, margin, -depth, 2 * depth), beside=beside)
        return nearby, self._context.doubts.about_bars(frame, *_box(size, margin, -depth / 2, 1.5 * depth))

    def _doubt(self, place: JointPlace, zone: _Zone, faces: Sequence[Face]) -> Unknown | None:
        """What leaves every rule unchecked."""
        (frame, size, _), below, context = zone.column, place.below, self._context
        doubt = below.doubt or (place.above and place.above.doubt)
        doubt = doubt or context.doubts.about_joint(
            frame, *_box(size, 0.0, 0.0, zone.depth), [below.level, place.level]
        )
        if not doubt and below.kind != "steel":
            composite = zone.steel if any(one.kind in COMPOSITE for one in zone.panel) else []
            doubt = cut_away(context.geometry, composite, faces, frame, size, zone.depth)
        return doubt or place.doubt

    def _connected(self, face: Face, place: JointPlace, column: Column, plates: Sequence[FoundPlate]) -> Face:
        if face.steel is None:
            return face
        pieces = self._pieces_of_span(face, column)
        if place.below.kind != "steel":
            connection = connection_of("moment", pieces)
            self.hinged.update(pieces if connection == "moment" else ())
            return face if connection == "moment" else face._replace(end=replace(face.end, connection=connection))
        column = column._replace(steel=column.steel or place.below.steel_section)
        modelled = modelled_connection(face, column, self._fittings, plates, self._plates.has_any or bool(plates))
        connection = connection_of(modelled, pieces)
        for segment in filter(None, (place.below, place.above, *pieces)):
            if segment.kind == "steel":
                self.connections[segment].append(connection)
        return face._replace(end=replace(face.end, connection=connection))

    def _pieces_of_span(self, face: Face, column: Column) -> list[Segment]:
        """A bare beam's bracket, and the pieces spliced to it up to the next column."""
        assert face.steel is not None
        end, line = face.end, self._fittings.line_of(face.steel.beam)
        if len(line) == 1 or end.beam.kind != "steel" or isinstance(end.clear_span, Unknown):
            return [end.beam]
        half = column.size[face.axis] / 2
        places = (end.sense * column.frame.locate(prism.middle)[face.axis] - half for prism in line)
        within = (self._beams.get(prism) for prism, at in zip(line, places) if 0 < at < end.clear_span)
        return list(dict.fromkeys((end.beam, *filter(None, within))))


def _box(size: tuple[float, float], margin: float, bottom: float, top: float) -> Box:
    x, y = size[0] / 2 + margin, size[1] / 2 + margin
    return (-x, -y, bottom), (x, y, top)


def _ends(faces: Sequence[Face]) -> tuple[tuple[Direction, BeamEnd], ...]:
    return tuple((DIRECTIONS[face.axis], face.end) for face in faces)


def _elements(
    place: JointPlace, zone: _Zone, faces: Sequence[Face], plates: Sequence[FoundPlate]
) -> tuple[Element, ...]:
    columns = filter(None, (place.below, place.above))
    parts: Sequence[Segment | Prism] = (*columns, *(face.end.beam for face in faces), *zone.steel)
    elements = (*(one for part in parts for one in part.elements), *(found.element for found in plates))
    return tuple(dict.fromkeys(elements))


@reused
def _bars_in(nearby: Nearby, size: tuple[float, float], options: MemberOptions, depth: float) -> _Bars:
    kinds = nearby.kinds()
    runs = nearby.at(bar for bar in enumerate(kinds) if bar[1].shape.runs)
    layers = joint_layers(read_layers(nearby, kinds, size, options), runs, size, depth)
    ties = {position for layer in layers.hoops for position in layer.bars}
    others = nearby.at(bar for bar in enumerate(kinds) if bar[0] not in ties)
    inside = [bar for bar in others if bar.z + bar.shape.box[5] > -1 and bar.z + bar.shape.box[2] < depth + 1]
    return _Bars(
        others,
        tuple(layer for layer in layers.hoops if -depth <= layer.z <= 2 * depth),
        tuple((bar.position, bar.diameter, bar.points) for bar in inside),
    )


def _with_bars(
    face: Face, size: tuple[float, float], bars: _Bars, steel: Section | None, unread: Unknown | None
) -> Face:
    end = face.end
    if end.beam.concrete_section is None:
        return face
    if unread:
        return face._replace(end=replace(end, bars=unread))
    return face._replace(end=replace(_beam_bars(end, face.axis, size[face.axis] / 2, bars, steel), beam=end.beam))


def _with_ends(face: Face, frame: CoordinateSystem, nearby: Nearby) -> Face:
    if not face.end.bars:
        return face
    runs_in = frame.turn(face.end.beam.frame.rows[3])[face.axis] * face.end.sense < 0
    return face._replace(end=with_bar_ends(face.end, nearby.indexes, int(runs_in)))


@reused
def _beam_bars(end: BeamEnd, axis: int, half: float, bars: _Bars, steel: Section | None) -> BeamEnd:
    return with_beam_bars(end, axis, half, bars.placed, steel)


def _cosines(frame: CoordinateSystem, other: CoordinateSystem) -> tuple[tuple[float, ...], ...]:
    return tuple(tuple(round(cosine, 5) + 0.0 for cosine in other.turn(axis)[:2]) for axis in frame.rows[1:3])


def _kind(joint: Joint, panel: Sequence[Stretch], ends: Sequence[BeamEnd]) -> str:
    """By what is in the joint. A composite column whose steel is left out there is still taken at its word."""
    column = joint.below
    composite = sum(one.end - one.start for one in panel if one.kind in COMPOSITE and one.steel_section)
    has_steel = composite >= 0.5 * min(end.top - end.bottom for end in ends)
    if has_steel or (column.kind in COMPOSITE and joint.place != "foot"):
        return "src"
    if column.kind == "steel":
        return "steel"
    return "rcs" if any(end.steel_section and end.steel_reach > 0 for end in ends) else "rc"


@reused
def _directions(joint: Joint, faces: Sequence[Face], plates: Sequence[FoundPlate], bars: _Bars) -> list[JointDirection]:
    by_axis = ([face for face in faces if face.axis == axis] for axis in (0, 1))
    return [_direction(joint, along, plates, bars) for along in by_axis if along]


def _direction(joint: Joint, faces: Sequence[Face], plates: Sequence[FoundPlate], bars: _Bars) -> JointDirection:
    axis, ends = faces[0].axis, tuple(face.end for face in faces)
    heights = between_flanges(ends)
    panel = tuple(one for one in joint.panel if overlap((one.start, one.end), heights) > 20)
    found = JointDirection(joint, DIRECTIONS[axis], _kind(joint, panel, ends), ends, panel=panel)
    if found.kind == "rcs":
        return _with_rcs_details(found, [face for face in faces if face.steel], plates, bars)
    if found.kind in ("src", "steel") and joint.column_steel:
        return replace(found, doublers=column_doublers(joint.column_steel, axis, heights, plates))
    return found


def _with_rcs_details(
    found: JointDirection, faces: Sequence[Face], plates: Sequence[FoundPlate], bars: _Bars
) -> JointDirection:
    joint, first = found.joint, faces[0]
    size = joint.below.outer_section.size
    half = size[first.axis] / 2
    pieces = [piece for face in faces for piece in face.in_line if piece.inside(half) > 1]
    # A beam that only butts against a thicker panel piece does not give the panel its web.
    panel = [piece for piece in pieces if piece.inside(half) > 0.1 * half] or pieces
    webs = [sum(wall.thickness for wall in piece.section.walls if wall.along == "y") for piece in panel]
    lines = [[(piece.start, piece.end) for piece in face.in_line] for face in faces]
    graded = [(web, piece.web_steel) for web, piece in zip(webs, panel)]
    web, web_steel = min(graded, key=_web_strength, default=(0.0, None))
    clear = (joint.below.clear, joint.above.clear if joint.above else None)
    lower, upper = clear[::-1] if joint.place == "foot" else clear
    return replace(
        found,
        doublers=min((beam_doublers(face, half, web, plates) for face in faces), key=len),
        panel_web=web,
        panel_steel=web_steel,
        embedment=like_length(min(covered_length(line, (-half, half), WEB_GAP) for line in lines)),
        bearing_slots=bearing_slots(faces, half, plates),
        vertical_bars=vertical_bars(first.end, first.axis, bars.placed, size, (lower, upper)),
    )


def _web_strength(web: tuple[float, Steel | Unknown | None]) -> float:
    thickness, steel = web
    return thickness * steel.yields[0][1] if isinstance(steel, Steel) else -1.0
