"""An encased 600 × 25 box with an H700×300×13×24 on both sides, drawn point by point, from 3300 to 4000."""

import numpy as np

from panelzone.geometry.meshes import Mesh
from panelzone.geometry.triangulation import fill
from support.sketch import D32, Sketch, h_shape, rectangle, ring, walls_of

Z = 300 * 24 * 676 + 13 * 652**2 / 4
MNS = 325 * Z
H700 = h_shape(700, 300, 13, 24)


def box(size=600, wall=25):
    return rectangle(size, size).difference(rectangle(size - 2 * wall, size - 2 * wall))


def box_joint(steel=((0, 8000, "SN490B"),), beams=True, diaphragms=(3300, 3976), bars=None, concrete=True):
    """`steel` is bottom, top, grade and optionally the section of each piece of the column."""
    sketch = Sketch()
    if concrete:
        sketch.concrete(rectangle(900, 900), 8000)
    for number, (bottom, top, grade, *section) in enumerate(steel):
        sketch.steel(section[0] if section else box(), top, bottom, f"S{number}", grade)
    if beams:
        sketch.beam("G+", 300, 8000).beam("G-", -8000, -300)
    for z in diaphragms:
        sketch.plate((-275, -275, z), (275, 275, z + 24))
    return sketch.uprights(ring(380, 290) if bars is None else bars, D32, 0, 8000)


def both_ends(sketch, low, high, grade="SN490B"):
    """A plate on the beam at +x, and its mirror image."""
    return sketch.plate(low, high, grade).plate((-high[0], *low[1:]), (-low[0], *high[1:]), grade)


def lofted(*rings):
    """A solid through rings of as many points each. Its ends are closed only if they have four."""
    count = len(rings[0])
    sides = [(n * count + i, n * count + (i + 1) % count) for n in range(len(rings) - 1) for i in range(count)]
    faces = [face for a, b in sides for face in ((a, b, b + count), (a, b + count, a + count))]
    last = count * (len(rings) - 1)
    caps = [(2, 1, 0), (3, 2, 0), (last, last + 1, last + 2), (last, last + 2, last + 3)] * (count == 4)
    return Mesh(np.array(rings, dtype=float).reshape(-1, 3), np.array(faces + caps))


def slab_of(plan, bottom, top):
    """A level plate of any outline, holes included."""
    rings = [np.array(ring.coords[:-1]) for ring in (plan.exterior, *plan.interiors)]
    points, cap = np.concatenate(rings), fill(rings)
    ends = (Mesh(np.column_stack([points, np.full(len(points), z)]), cap) for z in (bottom, top))
    return joined([walls_of(plan, bottom, top), *ends])


def h_ring(x, top, depth, width=300, web=13, flange=24):
    """The outline of an H in the upright plane at x."""
    bottom = top - depth
    half = [(width / 2, top), (width / 2, top - flange), (web / 2, top - flange)]
    half += [(web / 2, bottom + flange), (width / 2, bottom + flange), (width / 2, bottom)]
    return [(x, y, z) for y, z in half + [(-y, z) for y, z in reversed(half)]]


def joined(meshes):
    """As a single item."""
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
    return Mesh(np.vstack([m.vertices for m in meshes]), np.vstack([m.faces + n for m, n in zip(meshes, starts)]))


def shear_demand(mns, lever, beams=2):
    """Vu in kN, with storeys of 4000."""
    return beams * (mns / lever - mns / 4000) / 1e3
