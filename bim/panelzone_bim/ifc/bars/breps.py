"""The centreline of a bar exported as an advanced Brep, from the circles in which its faces meet."""

from __future__ import annotations

import math
from collections import defaultdict

from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.shapes import affine, arcs
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.step.records import members

_NOT_A_BAR = text("its Brep is not shaped like a round bar")
_PARALLEL = 0.999


def brep_centreline(geometry: Geometry, shell: str) -> tuple[list[Vector], float]:
    """Its points and its radius."""
    normals, links, radius = _rings(geometry, shell)
    ends = [centre for centre, others in links.items() if len(others) == 1]
    if len(ends) != 2 or any(len(others) > 2 for others in links.values()):
        raise Unreadable(_NOT_A_BAR)
    chain = ends[:1]
    while onward := links[chain[-1]].difference(chain[-2:]):
        chain.append(onward.pop())
    if len(chain) != len(links):
        raise Unreadable(_NOT_A_BAR)
    heading = normals[chain[0]]
    heading = affine.scaled(heading, math.copysign(1, affine.dot(heading, affine.minus(chain[1], chain[0]))))
    points = chain[:1]
    for start, end in zip(chain, chain[1:]):
        chord = affine.unit(affine.minus(end, start))
        cosine = affine.dot(heading, chord)
        # The one arc that leaves along `heading` and reaches `end` has its middle on the bisector of the two.
        reach = math.dist(start, end) / 2 / math.sqrt((1 + cosine) / 2)
        middle = affine.along(start, affine.unit(affine.along(heading, chord, 1.0)), reach)
        points += [end] if cosine > 1 - 1e-8 else arcs.arc_through(start, middle, end, arcs.BAR_STEP)[1:]
        heading = affine.along(affine.scaled(heading, -1), chord, 2 * cosine)
        if abs(affine.dot(heading, normals[end])) < _PARALLEL:
            raise Unreadable(_NOT_A_BAR)
    return points, radius


def _rings(geometry: Geometry, shell: str) -> tuple[dict[Vector, Vector], dict[Vector, set[Vector]], float]:
    """The normal at each ring's centre, the rings that a face links it to, and their radius."""
    step, tolerance = geometry.step, geometry.bar_curves.tolerance
    faces = [
        [step.entity(part) for part in step.closure(members(face.Bounds)) if step.kind(part) == "IFCCIRCLE"]
        for face in map(step.entity, members(step.entity(shell).CfsFaces))
    ]
    # The seams along a bend are circles too, but wider ones.
    radius = min((float(circle.Radius) for circles in faces for circle in circles), default=0.0)
    normals: dict[Vector, Vector] = {}
    links: dict[Vector, set[Vector]] = defaultdict(set)
    for circles in faces:
        centres = set()
        for circle in circles:
            if float(circle.Radius) - radius <= tolerance:
                axes, centre = geometry.placements.position(circle.Position)
                centre = next((known for known in normals if math.dist(known, centre) <= tolerance), centre)
                normals[centre] = axes[2]
                centres.add(centre)
        for centre in centres:
            links[centre] |= centres - {centre}
    return normals, links, radius
