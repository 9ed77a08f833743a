"""Telling the bars among elements of other classes."""

from __future__ import annotations

import contextlib
import math
import re

import numpy as np

from panelzone_bim.ifc.bars.paths import BarPaths
from panelzone_bim.ifc.problems import FAULTS
from panelzone_bim.ifc.products.elements import CATEGORIES, Product
from panelzone_bim.ifc.shapes.bodies import Placed
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.step.records import UNSET

_DIAMETERS = (4.0, 70.0)  # mm
_SHORTEST = 6.0  # diameters; a coupler or a stud is shorter
_MESH_VERTICES = (12, 200_000)  # fewer make a box
_BAR_WORDS = re.compile(
    r"(?<![a-z])(SD|SR|HRB|HPB) ?[2-6]\d\d|(?<![a-z])B ?5[05]0|A ?(615|706)(?!\d)|rebar|reinforcing|reinforcement"
    r"|stirrup|cross.?tie|hoop|筋(?!混凝土|砼|コンクリート)",
    re.IGNORECASE,
)
_OTHER_ROUND_THINGS = re.compile(
    r"pipe|conduit|cable|rail|\bduct|hose|bolt|anchor|coupler|sleeve|\bstuds?\b|管|電纜|欄杆|螺栓|續接器|套筒|剪力釘",
    re.IGNORECASE,
)


def is_bar_in_disguise(geometry: Geometry, paths: BarPaths, product: Product, placed: list[Placed]) -> bool:
    """Whether it is made only of solid round rods of a bar's size, and its class or its names make those bars.

    A proxy says nothing by its class, so it is enough that it is swept, or that it is bent and has no material.
    """
    element, is_proxy = product.element, CATEGORIES[product.kind] == "proxy"
    words = " ".join([element.name, element.type_name, *element.material.names])
    is_named = _BAR_WORDS.search(words) is not None
    if not (is_named or is_proxy) or _OTHER_ROUND_THINGS.search(words):
        return False
    with contextlib.suppress(*FAULTS):
        solids = [(geometry.step.entity(item), math.hypot(*axes[0])) for item, (axes, _) in placed]
        if all(solid.kind.startswith("IFCSWEPTDISKSOLID") for solid, _ in solids):
            return all(solid.InnerRadius == UNSET and _fits(2 * float(solid.Radius) * scale) for solid, scale in solids)
        if is_named or not element.material.names:
            return _are_rods(geometry, paths, placed, must_bend=not is_named)
    return False


def _are_rods(geometry: Geometry, paths: BarPaths, placed: list[Placed], *, must_bend: bool) -> bool:
    length, bends = 0.0, not must_bend
    for item, (axes, _) in placed:
        if not _may_be_rods(geometry, item):
            return False
        for form, _, radius in paths.of(item):
            if not _fits(2 * radius * math.hypot(*axes[0])):
                return False
            length += np.linalg.norm(np.diff(paths.forms[form], axis=0), axis=1).sum() / (2 * radius)
            bends = bends or len(paths.forms[form]) > 2
    return bends and length >= _SHORTEST


def _may_be_rods(geometry: Geometry, item: str) -> bool:
    """Spares following the meshes of concrete whose names mention its bars."""
    solid = geometry.step.entity(item)
    if solid.kind.startswith("IFCSWEPTDISKSOLID"):
        return solid.InnerRadius == UNSET
    if solid.kind == "IFCADVANCEDBREP":
        return True
    if solid.kind.endswith("AREASOLID") and geometry.step.kind(solid.SweptArea) == "IFCCIRCLEPROFILEDEF":
        return True
    return all(_MESH_VERTICES[0] <= len(mesh.vertices) <= _MESH_VERTICES[1] for mesh in geometry.mesher.meshes(item))


def _fits(diameter: float) -> bool:
    return _DIAMETERS[0] <= diameter <= _DIAMETERS[1]
