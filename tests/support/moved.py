"""Sound frames of one bay, and scenes with some of their parts moved."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from panelzone.geometry.meshes import Mesh
from panelzone.model.scene import Element, MaterialData, Solid
from panelzone.parametric import Beam, Column, JointDetails, build_grid
from support.mutations import FRAMES, Frame
from support.sketch import bars_from, block

SPAN, STOREY = 7000, 3600
SIZES = ("small", "usual", "large")
_RC, _SRC, _RCS = FRAMES["rc"], FRAMES["src"], FRAMES["rcs"]


def _rc(side, width, depth, bar, **cage):
    column = replace(_RC.column, width=side, depth=side, cage=replace(_RC.column.cage, **cage))
    return _RC._replace(
        column=column,
        beam=replace(_RC.beam, width=width, depth=depth, cage=replace(_RC.beam.cage, bar=bar, end_pitch=100)),
    )


def _sized(frame, beam, side=None, **column):
    sides = {"width": side, "depth": side} if side else {}
    return frame._replace(column=replace(frame.column, **sides, **column), beam=Beam(steel=beam))


_TUBE = Frame(Column(steel="BOX600x600x25", encased=False), Beam(), JointDetails())
SOUND = {
    ("rc", "small"): _rc(600, 350, 550, "D19", intermediate_bars=2),
    ("rc", "usual"): _RC,
    ("rc", "large"): _rc(1000, 450, 900, "D32", intermediate_bars=5),
    ("src", "small"): _sized(_SRC, "H400x200x9x16", 800, steel="XH450x200x16x25"),
    ("src", "usual"): _SRC,
    ("src", "large"): _sized(_SRC, "H600x200x11x17", 1000, steel="XH600x300x19x32"),
    ("rcs", "small"): _sized(_RCS, "H600x180x11x17", 860),
    ("rcs", "usual"): _RCS,
    ("rcs", "large"): _sized(_RCS, "H700x250x13x22", 950),
    ("tube", "small"): _sized(_TUBE, "H400x200x9x16", steel="BOX400x400x19"),
    ("tube", "usual"): _sized(_TUBE, "H600x200x11x17"),
    ("tube", "large"): _sized(_TUBE, "H800x300x14x26", steel="BOX900x900x36"),
}


@cache
def one_bay(frame):
    """Two storeys: columns C1-A at the origin and C2-A along x, and the beams BX1-A between them."""
    return build_grid(
        column=frame.column,
        beam=frame.beam,
        details=frame.details,
        footings=True,
        x_bays=(SPAN,),
        y_bays=(),
        storey_heights=(STOREY,) * 2,
    )


def moved(scene, chosen, by=(0, 0, 0), turn=0.0, about=(0, 0, 0)):
    """Turns the chosen solids and bars by some degrees in plan, then shifts them. With `by` None, deletes them.

    `chosen` is given each one's element and the middle of its box.
    """
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    rotation = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def put(points):
        return (points - about) @ rotation + about + by

    solids, bars = [], []
    for solid in scene.solids:
        if not chosen(solid.element, solid.bounds.mean(axis=0)):
            solids.append(solid)
        elif by is not None:
            meshes = tuple(Mesh(put(mesh.vertices), mesh.faces) for mesh in solid.meshes)
            solids.append(replace(solid, meshes=meshes, x_axis=tuple(np.array(solid.x_axis) @ rotation)))
    for number, diameter in enumerate(scene.bars.diameter):
        element, points = scene.bars.element_of(number), scene.bars.centreline(number)
        if not chosen(element, (points.min(axis=0) + points.max(axis=0)) / 2):
            bars.append((element, points, diameter))
        elif by is not None:
            bars.append((element, put(points), diameter))
    return replace(scene, solids=tuple(solids), bars=bars_from(bars))


def with_block(scene, name, category, material, low, high):
    element = Element(
        name, name, category, MaterialData((material,) if material else ()), number=10**6 + len(scene.solids)
    )
    return replace(scene, solids=(*scene.solids, Solid(element, (block(low, high),))))
