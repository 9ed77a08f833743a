"""Bars, in each of the ways that exporters draw them."""

import math

import numpy as np
import pytest

from panelzone.model.scene import Element, Scene
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.export import export_ifc
from support.sketch import bars_from
from support.step_files import Model, distance_to, listed, said

# An L with a bend of radius 100: along x to (900, 0), round (900, 100), and along y to (1000, 600).
BEND = [(900 + 100 * math.sin(t), 100 - 100 * math.cos(t), 0) for t in np.radians(range(0, 91, 15))]
ELL = np.array([(0, 0, 0), *BEND, (1000, 600, 0)])


def trimmed_bend(model, first, last, sense=".T.", master=".PARAMETER."):
    circle = model.add(f"IFCCIRCLE({model.axes((900, 100, 0))},100.)")
    return model.add(f"IFCTRIMMEDCURVE({circle},({first}),({last}),{sense},{master})")


def with_legs(model, bend):
    return model.disk(model.composite(model.polyline(*ELL[:2]), bend, model.polyline(*ELL[-2:])))


def by_angles(first, last, sense=".T."):
    values = [f"IFCPARAMETERVALUE({float(angle)})" for angle in (first, last)]
    return lambda model: with_legs(model, trimmed_bend(model, *values, sense))


def by_points(model):
    return with_legs(model, trimmed_bend(model, model.point(*BEND[0]), model.point(*BEND[-1]), master=".CARTESIAN."))


def indexed(model):
    points = model.point_list(ELL[[0, 1, 4, 7, 8]])
    segments = "(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4)),IFCLINEINDEX((4,5)))"
    return model.disk(model.add(f"IFCINDEXEDPOLYCURVE({points},{segments},.F.)"))


def unsegmented(model):
    return model.disk(model.add(f"IFCINDEXEDPOLYCURVE({model.point_list(ELL)},$,$)"))


def polygonal(model):
    return model.add(f"IFCSWEPTDISKSOLIDPOLYGONAL({model.polyline(ELL[0], (1000, 0, 0), ELL[-1])},10.,$,1.,9.,100.)")


def advanced_brep(model):
    normals = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0)]
    bounds = []
    for centre, normal in zip(ELL[[0, 1, 7, 8]], normals):
        circle = model.add(f"IFCCIRCLE({model.axes(centre, normal, (0, 0, 1))},10.)")
        vertex = model.add(f"IFCVERTEXPOINT({model.point(*centre + (0, 0, 10))})")
        edge = model.add(f"IFCORIENTEDEDGE(*,*,{model.add(f'IFCEDGECURVE({vertex},{vertex},{circle},.T.)')},.T.)")
        bounds.append(model.add(f"IFCFACEBOUND({model.add(f'IFCEDGELOOP(({edge}))')},.T.)"))
    loops = [bounds[:1], bounds[1:3], bounds[:2], bounds[2:], bounds[3:]]
    faces = [model.add(f"IFCADVANCEDFACE({listed(loop)},$,.T.)") for loop in loops]
    return model.add(f"IFCADVANCEDBREP({model.add(f'IFCCLOSEDSHELL({listed(faces)})')})")


def tube(path=ELL, sides=(12,), caps="fan"):
    """Round a path in the xy plane. Rings take their numbers of sides from `sides` in turn."""
    chords = np.diff(path, axis=0) / np.linalg.norm(np.diff(path, axis=0), axis=1, keepdims=True)
    vertices, rings, faces = [], [], []
    for index, centre in enumerate(path):
        tangent = chords[max(index - 1, 0)] + chords[min(index, len(chords) - 1)]
        across = np.cross((0, 0, 1), tangent / np.linalg.norm(tangent))
        count = sides[index % len(sides)]
        rings.append(list(range(len(vertices), len(vertices) + count)))
        angles = np.arange(count) * math.tau / count
        vertices += [centre + 10 * (across * math.cos(t) + np.array((0, 0, math.sin(t)))) for t in angles]
    for near, far in zip(rings, rings[1:]):
        i = j = 0
        while i < len(near) or j < len(far):
            along_near = (i + 1) / len(near) <= (j + 1) / len(far)
            third = near[(i + 1) % len(near)] if along_near else far[(j + 1) % len(far)]
            faces.append((near[i % len(near)], third, far[j % len(far)]))
            i, j = i + along_near, j + (not along_near)
    for ring, centre in ((rings[0], path[0]), (rings[-1], path[-1])):
        if caps == "fan":
            faces += [(ring[0], a, b) for a, b in zip(ring[1:], ring[2:])]
        elif caps == "hub":
            faces += [(len(vertices), a, b) for a, b in zip(ring, ring[1:] + ring[:1])]
            vertices.append(centre)
    return np.array(vertices), np.array(faces)


def unwelded(model):
    vertices, faces = tube()
    return model.face_set(vertices[faces.ravel()], np.arange(faces.size).reshape(-1, 3))


def assert_is_the_ell(bars, tolerance=1e-3):
    assert len(bars) == 1
    centreline = bars.centreline(0)
    assert max(distance_to(centreline, ELL), distance_to(ELL, centreline)) < tolerance
    assert bars.diameter[0] == pytest.approx(20)
    assert not bars.shapes[0][0].any()


@pytest.mark.parametrize(
    ("draw", "degrees"),
    [
        (by_angles(-math.pi / 2, 0), False),
        (by_angles(270, 360), True),
        (by_angles(270, 0), True),
        (by_angles(0, 270, ".F."), True),
        pytest.param(by_angles(270, 360), False, id="degrees declared as radians"),
        pytest.param(by_angles(-math.pi / 2, 0), True, id="radians declared as degrees"),
        (by_points, False),
        (indexed, False),
        (unsegmented, False),
        (polygonal, False),
        (advanced_brep, False),
        (unwelded, False),
        (lambda model: model.face_set(*tube()), False),
        (lambda model: model.face_set(*tube(sides=(4,))), False),
        (lambda model: model.face_set(*tube(caps="hub")), False),
        (lambda model: model.face_set(*tube(caps="open")), False),
    ],
)
def test_every_drawing_of_a_bent_bar_gives_its_centreline(tmp_path, draw, degrees):
    model = Model(degrees=degrees)
    model.bar(draw(model))
    scene = model.read(tmp_path)
    assert_is_the_ell(scene.bars)
    assert len(scene.bars.shapes[0]) == len(ELL)
    assert not scene.notices


def test_a_mesh_with_no_regular_rings_is_followed_by_cutting(tmp_path):
    model = Model()
    model.bar(model.face_set(*tube(sides=(12, 16, 14))))
    assert_is_the_ell(model.read(tmp_path).bars, tolerance=0.6)


@pytest.mark.parametrize("style", ["brep", "triangulated"])
def test_a_close_spiral_is_recovered_from_its_faces(tmp_path, style):
    turns = np.linspace(0, 8, 8 * 24 + 1)
    helix = np.column_stack([550 * np.cos(turns * math.tau), 550 * np.sin(turns * math.tau), 45 * turns])
    spiral = bars_from([(Element("0" * 22, "Spiral", "bar"), helix, 15.9)])
    bars = read_ifc(export_ifc(Scene(bars=spiral), tmp_path / "spiral.ifc", bars=style)).bars
    assert bars.diameter.tolist() == [15.9]
    assert max(distance_to(bars.centreline(0), helix), distance_to(helix, bars.centreline(0))) < 0.01


def test_composite_curves_share_a_shape_only_if_they_are_alike(tmp_path):
    model = Model(degrees=True)
    drawings = [((0, 0, 0), 100, 90, 1), ((50, 0, 700), 100, 90, 1), ((0, 0, 0), 100, 180, 1), ((0, 0, 0), 60, 90, 1)]
    for centre, radius, angle, side in [*drawings, ((0, 0, 0), 100, 90, -1)]:
        circle = model.add(f"IFCCIRCLE({model.axes(centre, (0, 0, side), (1, 0, 0))},{radius}.)")
        trims = f"(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({angle}.))"
        model.bar(model.disk(model.composite(model.add(f"IFCTRIMMEDCURVE({circle},{trims},.T.,.PARAMETER.)"))))
    bars = model.read(tmp_path).bars
    ends = [bars.centreline(bar)[-1].round(6).tolist() for bar in range(5)]
    assert ends == [[0, 100, 0], [50, 100, 700], [-100, 0, 0], [0, 60, 0], [0, -100, 0]]
    assert bars.shape.tolist() == [0, 0, 1, 2, 3]


def test_touching_bars_in_one_mesh_are_told_apart(tmp_path):
    (first, faces), (second, _) = tube(), tube(ELL + (0, 0, 20))
    model = Model()
    model.bar(model.face_set(np.vstack([first, second]), np.vstack([faces, faces + len(first)])))
    assert model.read(tmp_path).bars.bounds[:, :, 2] == pytest.approx(np.array([[0, 0], [20, 20]]))


def test_a_mesh_that_is_no_bar_is_unread_where_it_lies(tmp_path):
    model = Model()
    model.bar(model.box(400, 600, 20))
    scene = model.read(tmp_path)
    assert not len(scene.bars)
    assert scene.unread[0].bounds.tolist() == [[-200, -300, 0], [200, 300, 20]]


def test_consecutive_solids_are_one_bar(tmp_path):
    model = Model()
    circle = model.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,10.)")
    start = model.axes((0, 0, 0), (1, 0, 0))
    leg = model.add(f"IFCEXTRUDEDAREASOLID({circle},{start},{model.direction((0, 0, 1))},900.)")
    spindle = model.add(f"IFCAXIS1PLACEMENT({model.point(100, 0, 0)},{model.direction((0, 1, 0))})")
    place = model.axes((900, 0, 0), (1, 0, 0), (0, 1, 0))
    bend = model.add(f"IFCREVOLVEDAREASOLID({circle},{place},{spindle},{math.pi / 2})")
    model.bar(bend, model.rod(ELL[-1], ELL[-2]), leg)
    assert_is_the_ell(model.read(tmp_path).bars)


def test_copies_separate_elements_and_mesh_wires_are_not_joined(tmp_path):
    model = Model()
    model.bar(model.rod(), model.rod())
    model.bar(model.rod((0, 0, 1000), (0, 0, 2000)), model.rod((50, 0, 0), (50, 0, 900)))
    model.element("IFCREINFORCINGMESH", model.rod(), model.rod(end=(900, 0, 0)), rest="'SD420',$,$,$,$,$,$,$,$,$")
    bars = model.read(tmp_path).bars
    assert len(bars) == 6
    assert bars.element_of(5).material.names == ("SD420",)


def test_a_spline_spiral_lies_on_its_circle(tmp_path):
    model = Model()
    points = listed(model.point(*point) for point in [(300, 0, 0), (300, 300, 0), (0, 300, 0)])
    knots = f"(3,3),(0.,1.),.UNSPECIFIED.,(1.,{0.5**0.5},1.)"
    model.bar(model.disk(model.add(f"IFCRATIONALBSPLINECURVEWITHKNOTS(2,{points},.UNSPECIFIED.,.F.,.F.,{knots})")))
    assert np.linalg.norm(model.read(tmp_path).bars.centreline(0), axis=1) == pytest.approx(300)


def test_nested_mirrored_and_scaled_maps_far_from_the_origin(tmp_path):
    model = Model(unit="m")
    source = model.source(model.rod((0.1, 0.2, 0), (0.1, 0.2, 1), 0.005))
    pair = model.source(model.mapped(source), model.mapped(source, (1, 0, 0)))
    site = model.placement((3e6, 0, 0), x=(0, 1, 0))
    model.bar(model.mapped(pair, x=(1, 0, 0), y=(0, -1, 0), scale=2), placement=model.placement((0, 0, 5), parent=site))
    bars = model.read(tmp_path).bars
    assert bars.origin == pytest.approx(np.array([[3e9 + 400, 200, 5000], [3e9 + 400, 2200, 5000]]), abs=1e-4, rel=0)
    assert bars.diameter == pytest.approx([20, 20])
    assert [shape.tolist() for shape in bars.shapes] == [[[0, 0, 0], [0, 0, 2000]]]


def test_a_proxy_shaped_like_a_bar_is_one_unless_it_is_named_a_pipe(tmp_path):
    model = Model()
    model.element("IFCBUILDINGELEMENTPROXY", model.rod())
    model.element("IFCBUILDINGELEMENTPROXY", model.rod(), name="Drain pipe")
    scene = model.read(tmp_path)
    assert [element.category for element in scene.bars.elements] == ["bar"]
    assert [solid.element.name for solid in scene.solids] == ["Drain pipe"]
    assert "read as bars" in said(scene)


@pytest.mark.parametrize(
    ("drawn", "attribute", "name", "properties", "expected", "notice"),
    [
        (29, 29, "E", {"Size": "IFCLABEL('25')"}, 25, "stated size of 25"),
        (19, 19, "E", {"Size": "IFCLABEL('D16')"}, 15.9, "stated size of 15.9"),
        (29, 29, "E", {"Size": "IFCLABEL('#8')"}, 25.4, "stated size of 25.4"),
        (25, None, "Main D25", {}, 25.4, ""),
        (10, 10, "D10@100", {}, 9.53, ""),
        (25, 25, "SD420 bar", {}, 25, ""),
        (6.3, None, "E", {"NominalDiameter": "IFCLENGTHMEASURE(6.3)"}, 6.3, ""),
        (25.4, 25.4, "Mark #7", {}, 25.4, "named D22"),
        (29, 29, "Mark #7", {"Size": "IFCLABEL('25')"}, 25, "named D22"),
        (22.7, 22.7, "#4", {}, 22.7, "named D13"),
        (32, 13, "E", {}, 13, "stated as 13"),
        (13, 32, "E", {}, 13, "stated as 32"),
        (1, 16, "E", {}, 16, "stated as 16"),
    ],
)
def test_the_diameter_is_nominal(tmp_path, drawn, attribute, name, properties, expected, notice):
    model = Model(unit="m")
    bar = model.bar(
        model.rod(end=(0, 0, 1), radius=drawn / 2000), name=name, diameter=attribute / 1000 if attribute else "$"
    )
    if properties:
        model.properties(bar, **properties)
    scene = model.read(tmp_path)
    assert scene.bars.diameter[0] == pytest.approx(expected)
    assert notice in said(scene) and bool(notice) == bool(scene.notices)


def test_the_type_alone_may_give_the_diameter(tmp_path):
    model = Model()
    of_type = model.add(f"IFCREINFORCINGBARTYPE({model.guid()},$,'T',$,$,$,$,$,$,.MAIN.,16.,$,$,$,$,$)")
    model.relate("IFCRELDEFINESBYTYPE", f"({model.bar(model.rod(radius=9.5))})", of_type)
    assert model.read(tmp_path).bars.diameter.tolist() == [16]
