"""Bars that were exported in other classes."""

import numpy as np
import pytest

from panelzone_bim.ifc.export.bar_curves import Centreline
from support.step_files import Model, said

PROXY = "IFCBUILDINGELEMENTPROXY"


def meshed(points, radius=6.35):
    tube = Centreline(np.array(points, dtype=float), ()).tube(radius)
    return lambda model: model.face_set(tube.vertices, tube.faces)


HOOKED = meshed([(0, 0, 0), (80, 80, 0), (580, 80, 0), (660, 0, 0)])
STRAIGHT = meshed([(0, 0, 0), (600, 0, 0)])


def read(tmp_path, kind, draw, name, material):
    model = Model()
    element = model.element(kind, draw(model), name=name)
    if material:
        model.material(material, element)
    return model.read(tmp_path)


@pytest.mark.parametrize(
    ("kind", "draw", "name", "material"),
    [
        (PROXY, HOOKED, "E", "SD420W"),
        (PROXY, HOOKED, "E", ""),
        (PROXY, STRAIGHT, "\\X2\\7E6B7B4B\\X0\\", ""),
        ("IFCMEMBER", HOOKED, "Stirrup", "Steel"),
        ("IFCDISCRETEACCESSORY", lambda model: model.rod(radius=6.35), "E", "B500B"),
        ("IFCBEAM", lambda model: model.extrusion("IFCCIRCLEPROFILEDEF(.AREA.,$,$,6.35)"), "E", "SD280"),
    ],
)
def test_a_rod_is_a_bar_if_its_names_say_so_or_it_is_a_bent_proxy(tmp_path, kind, draw, name, material):
    scene = read(tmp_path, kind, draw, name, material)
    assert scene.bars.diameter == pytest.approx([12.7]) and not scene.solids and not scene.unread
    assert scene.bars.elements[0].category == "bar" and "read as bars" in said(scene)


@pytest.mark.parametrize(
    ("kind", "draw", "name", "material"),
    [
        (PROXY, STRAIGHT, "E", ""),
        (PROXY, HOOKED, "E", "PVC"),
        (PROXY, HOOKED, "Anchor bolt", "SD420W"),
        ("IFCMEMBER", HOOKED, "Sag rod", "SS400"),
        pytest.param(PROXY, meshed([(0, 0, 0), (150, 0, 0)], 20), "E", "SD420W", id="a coupler"),
        pytest.param("IFCCOLUMN", meshed([(0, 0, 0), (0, 0, 6000)], 300), "E", "SD420W", id="concrete"),
        pytest.param(PROXY, lambda model: model.box(20, 20, 900), "Rebar", "", id="not round"),
    ],
)
def test_any_other_stays_a_solid(tmp_path, kind, draw, name, material):
    scene = read(tmp_path, kind, draw, name, material)
    assert (len(scene.solids), len(scene.bars), scene.unread) == (1, 0, ())
