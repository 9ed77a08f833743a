"""One bay drawn point by point: a beam along x from 0 to `span`, between 800 mm columns, with its top at 4000.

Places in its section are (across, up) from its centre.
"""

import numpy as np
from manifold3d import Manifold

from panelzone.geometry.meshes import Mesh
from support.sketch import D13, D25, Sketch, block, closed_hoop, h_shape, hook, rectangle, shifted, walls_of

TOP = 4000


def u_stirrup(x, y, angle=135, tail=80):
    return [hook((-x, y), 90, -angle, tail), (-x, y), (-x, -y), (x, -y), (x, y), hook((x, y), 90, angle, tail)]


def cap(x, y, angles=(135, 90), tail=80):
    return [hook((-x, y), 180, angles[0], tail), (-x, y), (x, y), hook((x, y), 0, -angles[1], tail)]


def zoned(span=7000, end=100, middle=200, zone=1700, first=50):
    near = np.arange(first, zone + 1, end)
    count = int(np.ceil((span - 2 * near[-1]) / middle))
    return sorted(
        {*near.tolist(), *np.linspace(near[-1], span - near[-1], count + 1).round(2).tolist(), *(span - near).tolist()}
    )


def with_holes(mesh, holes):
    """The box round a beam along x, less round holes given as world x, z and diameter."""
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    solid = Manifold.cube(high - low).translate(low)
    for x, z, size in holes:
        solid -= Manifold.cylinder(1e5, size / 2, -1.0, 24, True).rotate((90, 0, 0)).translate((x, 0, z))
    made = solid.to_mesh64()
    return Mesh(np.array(made.vert_properties), np.array(made.tri_verts, dtype=int))


class BeamSketch(Sketch):
    def __init__(self, width=500, depth=800, span=7000, steel=None, columns=(0, 1), grade="fc350", column=800):
        super().__init__()
        self.width, self.depth, self.span, self.column = width, depth, span, column
        for end in columns:
            self.concrete(rectangle(column, column, (-column / 2, span + column / 2)[end]), 7000, name=f"C{end}")
        if grade:
            self.beam("B", 0, span, rectangle(depth, width), grade=grade)
        if steel:
            self.beam("S", 0, span, steel, top=TOP - depth / 2 + steel.bounds[2])

    def at(self, z, x, y):
        return z, x, TOP - self.depth / 2 + y

    def run(self, places, diameter=D25, start=None, end=None, grade="SD420W"):
        """Straight bars between two places. An end that is not given hooks at the far side of its column."""
        reach = self.column - 80
        for x, y in places:
            tail = y - np.sign(y) * 13 * diameter
            head = [(-reach, x, tail), (-reach, x, y)] if start is None else [(start, x, y)]
            foot = [(self.span + reach, x, y), (self.span + reach, x, tail)] if end is None else [(end, x, y)]
            self.bar([self.at(*point) for point in head + foot], diameter, grade)
        return self

    def stirrups(self, places=None, plan=None, diameter=D13):
        plan = plan or closed_hoop(self.width / 2 - 50, self.depth / 2 - 50)
        for z in zoned(self.span) if places is None else places:
            self.bar([self.at(z, x, y) for x, y in plan], diameter)
        return self

    def corners(self, diameter=D25, sides=(1, -1), **options):
        x, y = self.width / 2 - 70, self.depth / 2 - 70
        return self.run([(across, side * y) for across in (-x, x) for side in sides], diameter, **options)

    def slab(self, bottom, top):
        return self.solid("F", "slab", "fc350", block((-800, -3000, bottom), (self.span + 800, 3000, top)))

    def girder(self, x, name="G"):
        """400 mm wide, across the beam's line, between two columns of its own."""
        for y in (-4400, 4400):
            self.concrete(rectangle(800, 800, x, y), 7000, name=f"{name}{y}")
        return self.solid(name, "beam", "fc350", shifted(walls_of(rectangle(900, 400), -4000, 4000, "y"), x, 0, 3550))

    def segment(self, settings=None):
        return next(one for one in self.structure(settings).segments if one.member.name == "B")

    def result(self, rule, settings=None, **options):
        """The beam's one result of this rule, or None."""
        results = self.check(settings, select=rule, **options).results
        return next((result for result in results if result.member.name == "B"), None)


def rc_beam(**options):
    """500 × 800: D25 at (±180, ±330), so d = 730, and D13 hoops at (±200, ±350), 100 apart at the ends."""
    return BeamSketch(**options).corners().stirrups()


def bare_src_beam(steel=None, **options):
    """500 × 800 round an H500×200×10×16."""
    return BeamSketch(steel=steel or h_shape(500, 200, 10, 16), **options)


def src_beam(**options):
    return bare_src_beam(**options).corners().stirrups()
