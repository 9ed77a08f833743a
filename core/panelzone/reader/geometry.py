"""Arrays as COMPAS geometry. COMPAS takes a second to import, so that waits until one of these is called."""

from __future__ import annotations

from typing import Any

import shapely

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Mesh


def frame_of(system: CoordinateSystem) -> Any:
    from compas.geometry import Frame

    return Frame(system.origin.tolist(), *system.axes[:2].tolist())


def axis_of(system: CoordinateSystem, length: float) -> Any:
    from compas.geometry import Line

    return Line(system.origin.tolist(), system.raised(length).origin.tolist())


def polyline_of(points: Floats) -> Any:
    from compas.geometry import Polyline

    return Polyline(points.tolist())


def outlines_of(area: Any, system: CoordinateSystem) -> tuple[Any, ...]:
    """Of a shapely area in the system's x and y."""
    rings = shapely.get_rings(shapely.get_parts(area))
    return tuple(polyline_of(shapely.get_coordinates(ring) @ system.axes[:2] + system.origin) for ring in rings)


def mesh_of(mesh: Mesh, name: str) -> Any:
    from compas import datastructures

    converted = datastructures.Mesh.from_vertices_and_faces(mesh.vertices.tolist(), mesh.faces.tolist())
    converted.name = name
    return converted
