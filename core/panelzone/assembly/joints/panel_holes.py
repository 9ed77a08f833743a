"""Openings that take away the web of a joint's panel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely

from panelzone.assembly.joints.beam_ends import Face
from panelzone.assembly.solids.pieces import Geometry
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_LEAST_LEFT = 0.6  # of a web's length; holes for hoops and bars leave far more
_SHARES = (0.13, 0.29, 0.43, 0.58, 0.72, 0.87)
_END_ZONE = 60.0  # copes and weld access holes lie within this of a piece's end

_CUT_AWAY = Unknown(
    text("An opening takes much of the steel's web away inside this joint."),
    text("Remove the opening from the model, or have the joint checked by hand."),
)


def cut_away(
    geometry: Geometry,
    columns: Sequence[Prism],
    faces: Sequence[Face],
    frame: CoordinateSystem,
    size: tuple[float, float],
    depth: float,
) -> Unknown | None:
    """Why the joint cannot be judged, if its steel is not all there."""
    probes = [(prism, [(0.0, 0.0, share * depth) for share in _SHARES]) for prism in columns]
    for face in faces if not columns else ():
        stations = [(share - 0.5) * size[face.axis] for share in _SHARES]
        for end in face.in_line:
            line = [(t, end.offset_at(t)) for t in stations]
            probes.append((end.beam, [(v, u, end.z) if face.axis else (u, v, end.z) for u, v in line]))
    for prism, points in probes:
        if not prism.uniform:
            heights = (prism.frame.locate(point)[2] for point in frame.to_world(points).tolist())
            inside = (z for z in heights if _END_ZONE < z < prism.length - _END_ZONE)
            if any(share < _LEAST_LEFT for z in inside for share in _webs_left(geometry, prism, z)):
                return _CUT_AWAY
    return None


def _webs_left(geometry: Geometry, prism: Prism, z: float) -> Iterator[float]:
    outline = geometry.outline(prism.pieces, prism.frame, z)
    section = geometry.section("steel", outline)
    if section and section.shape == prism.section.shape:
        return  # its webs are whole, though a taper may have moved them
    if prism.section.shape == "tube":
        yield outline.area / prism.section.area
    for wall in prism.section.walls:
        if wall.role != "flange":
            (x, y), half = wall.centre, wall.length / 2
            ends = [(x - half, y), (x + half, y)] if wall.along == "x" else [(x, y - half), (x, y + half)]
            yield shapely.linestrings(ends).intersection(outline).length / wall.length
