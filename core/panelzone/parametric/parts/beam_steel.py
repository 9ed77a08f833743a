"""The steel of beams, with their brackets, flange cuts and the plates at their ends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Point, Prism, Profile, extrude, rectangle, ring_of
from panelzone.parametric.parts.beams import joined_bays, steel_end
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import UP, Bay, Crossing, Run
from panelzone.parametric.specs.beam_ends import Bracket, CoverPlates, FlangeCut, Haunch, SidePlates
from panelzone.parametric.specs.steel_shapes import HShape, profile_of

_ARC_FACETS = 12  # even, so that a vertex lies at the narrowest place
_WELD_MARGIN = 20.0
_FILLET_ROOM = 25.0  # between the web and a flange's inner splice plate
_WEB_SPLICE_SHARE = 0.75  # of the web's clear depth


class _End(NamedTuple):
    """A beam at one column. Places are distances along the run."""

    run: Run
    name: str
    sense: int  # away from the column
    datum: float  # what its details are measured from
    root: float  # where plates on its flanges begin

    def place(self, distance: float) -> float:
        return self.datum + self.sense * distance


def add_beam_steel(parts: SceneParts, run: Run) -> None:
    spec = run.spec
    if spec.steel_shape is None or spec.end_steel is None:
        return
    for piece in joined_bays(run.bays, lambda crossing: crossing.passes_through):
        bays = [bay for bay in run.bays if piece.start <= bay.start < piece.end]
        ends = [end for bay in bays for end in _ends(run, bay)] if spec.end_reach else []
        _add_sections(parts, run, piece, ends, spec.steel_shape, spec.end_steel)
        for end in ends:
            if spec.bracket:
                _add_splice_plates(parts, end, spec.bracket, spec.end_steel, spec.steel_shape)
            if spec.side_plates:
                _add_side_plates(parts, end, spec.side_plates, spec.end_steel)
            if spec.cover_plates:
                _add_cover_plates(parts, end, spec.cover_plates, spec.end_steel)
            if spec.haunch:
                _add_haunch(parts, end, spec.haunch, spec.end_steel)


def _ends(run: Run, bay: Bay) -> list[_End]:
    ends = [_end(crossing, bay.name, sense) for crossing, sense in ((bay.first, 1), (bay.last, -1)) if crossing]
    length = (ends[-1].datum if bay.last else bay.end) - (ends[0].datum if bay.first else bay.start)
    if length <= len(ends) * run.spec.end_reach:
        raise InputError(
            f"Beam {bay.name} at {run.level} is {length:g} mm long, too short for details that take "
            f"{run.spec.end_reach:g} mm at each column."
        )
    return ends


def _end(crossing: Crossing, name: str, sense: int) -> _End:
    run, root = crossing.run, steel_end(crossing, sense)
    if crossing.lift.spec.steel and not crossing.passes_through and run.spec.embedment is None:
        return _End(run, name, sense, root, root)
    if run.spec.haunch:
        raise InputError(f"The haunch of beam {name} at {run.level} needs a beam that stops at a column's steel.")
    is_shared = crossing.passes_through and len(crossing.senses) == 2
    return _End(run, name, sense, crossing.face(sense), crossing.middle if is_shared else root)


def _add_sections(parts: SceneParts, run: Run, piece: Bay, ends: Sequence[_End], beam: HShape, stub: HShape) -> None:
    """One element from end to end, or one from each splice to the next."""
    spec, bracket = run.spec, run.spec.bracket
    start = steel_end(piece.first, 1) if piece.first else piece.start
    stop = steel_end(piece.last, -1) if piece.last else piece.end

    def add(name: str, low: float, high: float, is_stub: bool) -> None:
        steel, grade = (stub, spec.end_grade) if is_stub else (beam, spec.steel_grade)
        name += " bracket" if is_stub else "" if spec.kind == "steel" else " steel"
        element = parts.element(name, run.level, "beam", grade, str(steel))
        parts.add_solid(element, _section(run, steel, low, high, ends), run.along)

    if not bracket or not ends:
        add(piece.name, start, stop, False)
        return
    for end in ends:
        before, after = sorted((end.place(bracket.length), end.place(bracket.length + bracket.gap)))
        add(end.name, start, before, end.sense > 0)
        start = after
    add(ends[-1].name, start, stop, ends[-1].sense < 0)


def _section(run: Run, steel: HShape, start: float, stop: float, ends: Sequence[_End]) -> tuple[Prism, ...]:
    """An H, or where its flanges are cut, its web and its two flanges."""
    cut = run.spec.flange_cut
    arcs = [sorted((end.place(along), into) for along, into in _arc(cut)) for end in ends] if cut else []
    cut_edge = [point for arc in arcs if start <= arc[0][0] and arc[-1][0] <= stop for point in arc]
    if not cut_edge:
        return (extrude(profile_of(steel), run.at(start), run.axes, stop - start, steel=True),)
    edge = [(place, steel.width / 2 - into) for place, into in ((start, 0.0), *cut_edge, (stop, 0.0))]
    plan = [*edge, *((place, -left) for place, left in reversed(edge))]
    clear = steel.depth - 2 * steel.flange
    web = extrude(rectangle(steel.web, clear), run.at(start), run.axes, stop - start, steel=True)
    return web, *(_flat(run, plan, side * clear / 2, side * steel.depth / 2) for side in (-1, 1))


def _arc(cut: FlangeCut) -> list[Point]:
    """Distances from the datum, and into the flange."""
    radius = (4 * cut.depth**2 + cut.length**2) / (8 * cut.depth)
    half = math.asin(min(cut.length / 2 / radius, 1.0))
    angles = np.linspace(-half, half, _ARC_FACETS + 1).tolist()
    middle = cut.start + cut.length / 2
    return [(middle + radius * math.sin(a), round(cut.depth - radius * (1 - math.cos(a)), 9)) for a in angles]


def _plate(points: Sequence[Point], origin: Floats, axes: Floats, thickness: float) -> Prism:
    corner = np.min(points, axis=0)
    profile = Profile(ring_of(shapely.Polygon((points - corner).round(9))))
    return extrude(profile, origin + corner @ axes[:2], axes, thickness, steel=True)


def _flat(run: Run, plan: Sequence[Point], one: float, other: float) -> Prism:
    """From points along and to the left, between two heights above the middle of the section."""
    return _plate(plan, run.at(0, 0, min(one, other)), np.array([run.along, run.axes[0], UP]), abs(other - one))


def _upright(run: Run, elevation: Sequence[Point], one: float, other: float) -> Prism:
    """From points along and up, between two distances to the left."""
    return _plate(elevation, run.at(0, max(one, other)), np.array([run.along, UP, -run.axes[0]]), abs(other - one))


def _oblong(x0: float, x1: float, y0: float, y1: float) -> list[Point]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def _add_plate(parts: SceneParts, end: _End, what: str, grade: str | None, thickness: float, prism: Prism) -> None:
    run = end.run
    element = parts.element(f"{end.name} {what}", run.level, "plate", grade or run.spec.end_grade, f"PL{thickness:g}")
    parts.add_solid(element, prism, run.along)


def _add_splice_plates(parts: SceneParts, end: _End, bracket: Bracket, stub: HShape, beam: HShape) -> None:
    """They bear on whichever side is thicker."""
    run, middle, grade = end.run, end.place(bracket.length + bracket.gap / 2), end.run.spec.steel_grade
    edge, web = min(stub.width, beam.width) / 2, max(stub.web, beam.web) / 2
    outside, inside = beam.depth / 2, beam.depth / 2 - max(stub.flange, beam.flange)
    if thickness := bracket.flange_splice:
        along = middle - bracket.flange_splice_length / 2, middle + bracket.flange_splice_length / 2
        root = min(web + _FILLET_ROOM, (web + edge) / 2)
        strips = ((-edge, edge, outside), (root, edge, inside - thickness), (-edge, -root, inside - thickness))
        for side in (1, -1):
            for right, left, near in strips:
                plate = _flat(run, _oblong(*along, right, left), side * near, side * (near + thickness))
                _add_plate(parts, end, "flange splice plate", grade, thickness, plate)
    if thickness := bracket.web_splice:
        reach, height = bracket.web_splice_length / 2, min(_WEB_SPLICE_SHARE * inside, inside - bracket.flange_splice)
        for side in (1, -1):
            outline = _oblong(middle - reach, middle + reach, -height, height)
            plate = _upright(run, outline, side * web, side * (web + thickness))
            _add_plate(parts, end, "web splice plate", grade, thickness, plate)


def _add_side_plates(parts: SceneParts, end: _End, plates: SidePlates, steel: HShape) -> None:
    inner, outer = steel.width / 2, steel.width / 2 + plates.width
    tip, shoulder = end.place(plates.length), end.place(plates.length - plates.taper)
    for up in (1, -1):
        for side in (1, -1):
            plan = [(end.root, side * inner), (tip, side * inner), (shoulder, side * outer), (end.root, side * outer)]
            plate = _flat(end.run, plan, up * (steel.depth / 2 - steel.flange), up * steel.depth / 2)
            _add_plate(parts, end, "side plate", plates.grade, steel.flange, plate)


def _add_cover_plates(parts: SceneParts, end: _End, plates: CoverPlates, steel: HShape) -> None:
    edge = (plates.width or max(steel.width - 2 * _WELD_MARGIN, steel.width / 2)) / 2
    plan = _oblong(end.root, end.place(plates.length), -edge, edge)
    for up in (1, -1):
        plate = _flat(end.run, plan, up * steel.depth / 2, up * (steel.depth / 2 + plates.thickness))
        _add_plate(parts, end, "cover plate", plates.grade, plates.thickness, plate)


def _add_haunch(parts: SceneParts, end: _End, haunch: Haunch, steel: HShape) -> None:
    soffit, web_depth = -steel.depth / 2, haunch.depth - haunch.flange_height(steel.flange)
    slope = [(end.datum, soffit - web_depth), (end.place(haunch.length * web_depth / haunch.depth), soffit)]
    web = _upright(end.run, [*slope, (end.datum, soffit)], -steel.web / 2, steel.web / 2)
    outline = [*slope, (end.place(haunch.length), soffit), (end.datum, soffit - haunch.depth)]
    flange = _upright(end.run, outline, -steel.width / 2, steel.width / 2)
    _add_plate(parts, end, "haunch web", haunch.grade, steel.web, web)
    _add_plate(parts, end, "haunch flange", haunch.grade, steel.flange, flange)
