"""Our solids and bars against ifcopenshell's geometry, on every public export.

Its kernel takes minutes over them all, so two elements of each kind of body in each file are compared.
"""

import csv
from collections import defaultdict

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest

from panelzone_bim.ifc import read_ifc
from support.outside import outside
from support.step_files import volume

EXPORTS = [
    "allplan2014_ifc2x3_footing-walls",
    "allplan2018_ifc2x3_two-stirrups",
    "archicad18_ifc2x3_steel-frame",
    "bsi_ifc4x3-add2_beam-stirrups",
    "geometrygym_ifc4_beam-stirrups",
    "geometrygym_ifc4_profiles",
    "geometrygym_ifc4_swept-disk-polygonal",
    "revit2014_ifc2x3_japanese-columns",
    "revit2015_ifc2x3_rc-columns-steel-beams",
    "revit2019_ifc2x3_imperial-bars-in-metres",
    "revit2021_ifc2x3_simple-rebar",
    "revit2025_ifc4_rc-frame-columns-beams",
    "tekla-rewritten_ifc2x3_wall-cage-brep",
    "tekla12_ifc2x3_steel-connection-plates",
    "tekla2016_ifc2x3_single-stirrup",
    "tekla2019_ifc2x3_precast-and-steel",
    "tekla20_ifc2x3_precast-multicom",
    "tekla20_ifc2x3_steel-frame-ishape",
    "tekla21_ifc2x3_single-bar",
    "trex_ifc4x1_mesh-bars-mixed",
]
# By file and element name: what differs, and why.
KNOWN = {
    "geometrygym_ifc4_swept-disk-polygonal": {
        "": ("no mesh", "ifcopenshell makes nothing of this IfcSweptDiskSolidPolygonal"),
    },
    "revit2015_ifc2x3_rc-columns-steel-beams": {
        "Elevator wall": ("volume", "we cut only the opening that is beside a column"),
    },
    "tekla2019_ifc2x3_precast-and-steel": {
        "PLOOIWERK_BAKGOOT": ("volume", "ifcopenshell 0.8.4 leaves this Brep open; 0.9 agrees with ours"),
    },
    "tekla20_ifc2x3_precast-multicom": {
        "HWA-Doorvoer": ("volume", "the file's Brep is not closed, so neither mesh has a true volume"),
    },
}
MOST_POINTS = 600  # in one body; the kernel takes seconds to sew a larger mesh


class Kernel:
    def __init__(self, path):
        # ifcopenshell 0.9 has no IFC4X1, which differs from IFC4 in nothing that these files use.
        self.file = ifcopenshell.file.from_string(path.read_text("latin-1").replace("'IFC4X1'", "'IFC4'", 1))

    def sample(self, things):
        """For each set of classes that make a body, the smallest such body and the largest that is quick.

        `things` are each an element, its number of points, and what to give for it.
        """
        by_kind = defaultdict(list)
        for element, size, thing in things:
            product = self.file.by_id(element.number)
            parts = self.file.traverse(product.Representation)
            classes = {
                part.is_a() for part in parts if part.is_a("IfcRepresentationItem") or part.is_a("IfcProfileDef")
            }
            by_kind[bool(product.HasOpenings), frozenset(classes)].append((size, thing))
        for alike in by_kind.values():
            alike.sort(key=lambda pair: pair[0])
            quick = [thing for size, thing in alike if size <= MOST_POINTS]
            yield from dict.fromkeys([alike[0][1], *quick[-1:]])

    def thin_out(self, element, bars):
        """Leaves the first and the last of a group that has an item for each bar."""
        body = self.file.by_id(element.number).Representation.Representations[0]
        if len(bars) < 3 or len(body.Items) != len(bars):
            return bars
        body.Items = [body.Items[0], body.Items[-1]]
        return bars[[0, -1]]

    def mesh(self, element, deflection):
        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        settings.set("no-normals", True)
        settings.set("mesher-angular-deflection", deflection)
        # We leave a wall's openings filled, but for those beside a column.
        settings.set("disable-opening-subtractions", element.category == "wall")
        try:
            shape = ifcopenshell.geom.create_shape(settings, self.file.by_id(element.number))
        except RuntimeError:
            return np.zeros((0, 3)), np.zeros((0, 3), dtype=int)
        return np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3))


def solid_difference(solid, vertices, faces):
    if not len(faces):
        return "no mesh"
    if abs(solid.bounds - [vertices.min(axis=0), vertices.max(axis=0)]).max() > 0.5:
        return "bounds"
    theirs = abs(np.linalg.det((vertices - vertices[0])[faces]).sum()) / 6
    return "" if volume(solid) == pytest.approx(theirs, rel=0.005) else "volume"


def bar_difference(lines, diameter, vertices, faces):
    """Their surface lies round our centrelines, and our centrelines end where their surface does."""
    from scipy.spatial import cKDTree

    if not len(faces):
        return "no mesh"
    reach = 1.26 * diameter / 2 + 0.5  # a bar may be drawn over its ribs
    step = diameter / 8
    dense = [np.linspace(a, b, int(np.linalg.norm(b - a) / step) + 2) for line in lines for a, b in zip(line, line[1:])]
    if cKDTree(np.vstack(dense)).query(vertices)[0].max() > reach:
        return "their surface strays"
    ends = np.vstack([line[[0, -1]] for line in lines])
    return "ours is longer" if cKDTree(vertices).query(ends)[0].max() > reach else ""


def differences(path):
    scene, kernel = read_ifc(path), Kernel(path)
    assert not scene.unread and (scene.solids or len(scene.bars))
    for solid in kernel.sample((solid.element, len(solid.vertices), solid) for solid in scene.solids):
        yield solid.element.name, solid_difference(solid, *kernel.mesh(solid.element, 0.13))
    bars = scene.bars
    points = np.bincount(bars.element, [len(bars.shapes[shape]) for shape in bars.shape])
    for number in kernel.sample(zip(bars.elements, points, range(len(points)))):
        own, element = np.flatnonzero(bars.element == number), bars.elements[number]
        lines = [bars.centreline(bar) for bar in kernel.thin_out(element, own)]
        yield element.name, bar_difference(lines, bars.diameter[own].max(), *kernel.mesh(element, 1.0))


def test_every_public_export_is_listed():
    with open(outside("ifc/manifest.tsv"), encoding="utf-8") as stream:
        assert sorted(row["file"] for row in csv.DictReader(stream, delimiter="\t")) == [f"{n}.ifc" for n in EXPORTS]


@pytest.mark.parametrize("name", EXPORTS)
def test_solids_and_bars_agree_but_for_the_known_differences(name):
    found = {(element, what) for element, what in differences(outside(f"ifc/{name}.ifc")) if what}
    assert found <= {(element, what) for element, (what, _) in KNOWN.get(name, {}).items()}
