"""Scenes drawn point by point, with sharp corners, so that expected values follow from the coordinates alone."""

import math

import numpy as np
import pytest
import shapely

import panelzone
from panelzone.geometry.meshes import Mesh
from panelzone.loads import ForceTable
from panelzone.model.scene import Bars, Element, MaterialData, Scene, Solid, Storey

D10, D13, D16, D19, D22, D25, D32, D36 = 9.53, 12.7, 15.9, 19.1, 22.2, 25.4, 32.2, 35.8
SIGNS = ((1, 1), (-1, 1), (-1, -1), (1, -1))


def rectangle(width, depth, x=0.0, y=0.0):
    return shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2)


def circle(diameter):
    return shapely.Point(0, 0).buffer(diameter / 2, quad_segs=12)


def h_shape(depth, width, web, flange):
    """With its web along x."""
    flanges = [rectangle(flange, width, side * (depth - flange) / 2) for side in (-1, 1)]
    return shapely.union_all([rectangle(depth, web), *flanges])


def quarter_turned(shape):
    return shapely.transform(shape, lambda points: points[:, ::-1])


def walls_of(shape, start, end, along="z"):
    """The sides of a prism. A beam's shape has its depth along x, as `h_shape` draws it."""
    vertices, faces = [], []
    for ring in (shape.exterior, *shape.interiors):
        for (u0, v0), (u1, v1) in zip(ring.coords, ring.coords[1:]):
            n = len(vertices)
            vertices += [(u0, v0, start), (u1, v1, start), (u1, v1, end), (u0, v0, end)]
            faces += [(n, n + 1, n + 2), (n, n + 2, n + 3)]
    order = {"z": [0, 1, 2], "x": [2, 1, 0], "y": [1, 2, 0]}[along]
    return Mesh(np.array(vertices, dtype=float)[:, order], np.array(faces))


def block(low, high):
    corners = np.array([[(low, high)[k][n] for n, k in enumerate(bits)] for bits in np.ndindex(2, 2, 2)], dtype=float)
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return Mesh(corners, np.array([face for a, b, c, d in quads for face in ((a, b, c), (a, c, d))]))


def shifted(mesh, *by):
    return Mesh(mesh.vertices + by, mesh.faces)


def hook(at, heading, turn, tail):
    """The end of a tail that leaves `at` after turning from a heading in degrees."""
    angle = math.radians(heading + turn)
    return at[0] + tail * math.cos(angle), at[1] + tail * math.sin(angle)


def closed_hoop(x, y, angle=135, tail=80):
    """Round ±x, ±y anticlockwise, hooked at the corner (x, y)."""
    corner = (x, y)
    return [hook(corner, 0, -angle, tail), corner, (-x, y), (-x, -y), (x, -y), corner, hook(corner, 90, angle, tail)]


def crosstie(first, second, bars=D25, tie=D13, angle=135, tail=100):
    """A tie that passes on the left of two bars, and turns right round each."""
    heading = math.degrees(math.atan2(second[1] - first[1], second[0] - first[0]))
    reach = (bars + tie) / 2 * math.sqrt(2)
    start, end = hook(first, heading, 135, reach), hook(second, heading, 45, reach)
    return [hook(start, heading + 180, angle, tail), start, end, hook(end, heading, -angle, tail)]


def bars_from(bars):
    """From (element, world points, diameter) for each bar."""
    shapes = {}
    elements = {}
    rows = []
    for element, centreline, diameter in bars:
        points = np.asarray(centreline, dtype=float)
        shape = points - points[0]
        number = shapes.setdefault((shape.round(3) + 0.0).tobytes(), (len(shapes), shape))[0]
        rows.append((number, points[0], diameter, elements.setdefault(element, len(elements))))
    if not rows:
        return Bars()
    numbers, origins, diameters, owners = zip(*rows)
    return Bars(
        shapes=[shape for _, shape in shapes.values()],
        shape=np.array(numbers),
        origin=np.array(origins),
        diameter=np.array(diameters, dtype=float),
        element=np.array(owners),
        elements=list(elements),
    )


class Sketch:
    def __init__(self, storeys=(0, 4000, 8000)):
        self.solids, self.bars, self.unread = [], [], []
        self.storeys = tuple(Storey(f"{n + 1}F", z) for n, z in enumerate(storeys))

    def solid(self, name, category, material, *meshes):
        element = Element(name, name, category, MaterialData((material,) if material else ()), number=len(self.solids))
        self.solids.append(Solid(element, meshes))
        return self

    def concrete(self, shape, top=3000, bottom=0, name="C", grade="fc350"):
        return self.solid(name, "column", grade, walls_of(shape, bottom, top))

    def steel(self, shape, top=3000, bottom=0, name="S", grade="SN490B"):
        return self.solid(name, "column", grade, walls_of(shape, bottom, top))

    def beam(self, name, start, end, shape=None, top=4000, offset=0, along="x", grade="SN490B"):
        shape = shape or h_shape(700, 300, 13, 24)
        x, y = (0, offset) if along == "x" else (offset, 0)
        return self.solid(name, "beam", grade, shifted(walls_of(shape, start, end, along), x, y, top - shape.bounds[2]))

    def plate(self, low, high, grade="SN490B"):
        return self.solid(f"P{len(self.solids)}", "plate", grade, block(low, high))

    def bar(self, points, diameter, grade="SD420W"):
        element = Element(f"bar{len(self.bars)}", "", "bar", MaterialData((grade,) if grade else ()))
        self.bars.append((element, np.array(points, dtype=float), diameter))
        return self

    def uprights(self, places, diameter=D25, bottom=0, top=3000, grade="SD420W"):
        for x, y in places:
            self.bar([(x, y, bottom), (x, y, top)], diameter, grade)
        return self

    def ties(self, plan, heights, diameter=D13, grade="SD420W"):
        for z in heights:
            self.bar([(x, y, z) for x, y in plan], diameter, grade)
        return self

    @property
    def scene(self):
        return Scene(tuple(self.solids), bars_from(self.bars), self.storeys, tuple(self.unread))

    def check(self, settings=None, **options):
        return panelzone.check(self.scene, panelzone.parse_settings(settings or {}), **options)

    def result(self, rule, settings=None, **options):
        """The one result of this rule, or None."""
        results = self.check(settings, select=rule, **options).results
        assert len(results) <= 1, [result.place for result in results]
        return results[0] if results else None

    def structure(self, settings=None):
        return self.check(settings, select="column-size").structure


def ring(*stations):
    """Bars on all four faces of a square, at ± each station. The first is the corner's."""
    along = {side * station for station in stations for side in (-1, 1)}
    return sorted({place for a in along for side in (-stations[0], stations[0]) for place in ((a, side), (side, a))})


def every(pitch, bottom=50, top=2950):
    return np.arange(bottom, top + 0.01, pitch).tolist()


def encased(bars=None, hoops=None, size=800, steel=None, grade="fc350", hoop=D13):
    """An 800 mm column, 3 m tall, round an H500: bars at ±330, ±250 and ±80, and hoops at ±350 every 100 mm."""
    sketch = Sketch().concrete(rectangle(size, size), grade=grade).steel(steel or h_shape(500, 300, 16, 28))
    sketch.uprights(ring(330, 250, 80) if bars is None else bars)
    return sketch.ties(closed_hoop(350, 350), every(100) if hoops is None else hoops, hoop)


def reinforced(bars=None, hoops=None, size=400, bar=D25, hoop=D13, grade="fc350", bar_grade="SD420W"):
    """A 400 mm RC column, 3 m tall: a bar at each corner ±130, and hoops at ±150 every 100 mm."""
    inside = size / 2 - 50
    sketch = Sketch().concrete(rectangle(size, size), grade=grade)
    sketch.uprights(ring(inside - 20) if bars is None else bars, bar, grade=bar_grade)
    return sketch.ties(closed_hoop(inside, inside), every(100) if hoops is None else hoops, hoop)


def corner_tie(sx, sy, **options):
    ends = [(sx * 330, sy * 250), (sx * 250, sy * 330)]
    return crosstie(*ends[:: sx * sy], **{"angle": 90, "tail": 80, **options})


def with_corner_ties(sketch, heights=None, corners=SIGNS, **options):
    for sx, sy in corners:
        sketch.ties(corner_tie(sx, sy, **options), heights or every(100, 63, 2970))
    return sketch


def outcome(result):
    """Status, value and limit, the last two to one part in a thousand."""
    return result.status, *(pytest.approx(number, rel=1e-3, abs=0.005) for number in (result.value, result.limit))


def axial(kilonewtons, member="C"):
    """One factored combination, which may hold E."""
    return ForceTable.from_rows([{"member": member, "case": "1.2D+1.0E", "P": kilonewtons * 1e3}])


FACTORED = {"forces": {"cases": {"1.2D+1.0E": "factored"}}}
