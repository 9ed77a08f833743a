"""The RC interaction against concreteproperties, which meshes the section and shares no code with it."""

import math

import numpy as np
import pytest

from panelzone.codes.rc_2023.interaction import design_surface, nominal_curves
from panelzone.codes.rc_2023.section import Bar, Outline, RcSection

pytest.importorskip("concreteproperties")

F_C, BETA_1, F_Y, E_S = 34.32, 0.8, 412.0, 200e3
RING = [(x, y) for x in (-180, 0, 180) for y in (-380, -130, 130, 380) if x or abs(y) > 200]
SECTIONS = {
    "rectangle": (Outline(False, (500, 900)), RING),
    "lopsided": (Outline(False, (500, 900)), RING[2:]),
    "circle": (
        Outline(True, (800, 800)),
        [(330 * math.cos(i * math.pi / 4), 330 * math.sin(i * math.pi / 4)) for i in range(8)],
    ),
}


@pytest.fixture(scope="module", params=SECTIONS)
def pair(request):
    from concreteproperties import stress_strain_profile as profiles
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import circular_section_by_area, rectangular_section

    outline, places = SECTIONS[request.param]
    block = profiles.RectangularStressBlock(compressive_strength=F_C, alpha=0.85, gamma=BETA_1, ultimate_strain=0.003)
    concrete = Concrete("concrete", 2.4e-6, profiles.ConcreteLinear(elastic_modulus=25e3), "grey", block, 0.0)
    steel = SteelBar("bar", 7.85e-6, profiles.SteelElasticPlastic(F_Y, E_S, 1.0), "black")
    if outline.is_round:
        geometry = circular_section_by_area(area=outline.area, n=48, material=concrete)
    else:
        geometry = rectangular_section(d=900, b=500, material=concrete).shift_section(-250, -450)
    for x, y in places:
        geometry = add_bar(geometry, area=814.3, material=steel, x=x, y=y)
    ours = RcSection(outline, F_C, tuple(Bar(x, y, 814.3, F_Y) for x, y in places), E_S)
    return ours, ConcreteSection(geometry, moment_centroid=(0, 0))


def actions(oracle, angle, depth):
    """P, Mx and My, compressing the side at `angle` from x. The oracle names a moment by the axis it turns about."""
    from concreteproperties.results import UltimateBendingResults

    # Later versions of the oracle need its display units passed along.
    units = {"default_units": oracle.default_units} if hasattr(oracle, "default_units") else {}
    start = UltimateBendingResults(theta=angle - math.pi / 2, **units)
    result = oracle.calculate_ultimate_section_actions(depth, start)
    return np.array([result.n, result.m_y, result.m_x])


@pytest.mark.parametrize(("axis", "side"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_uniaxial_curves(pair, axis, side):
    ours, oracle = pair
    curve = nominal_curves(ours, axis=axis)[side]
    for share in (0.1, 0.3, 0.55, 0.9):
        p, *moments = actions(oracle, axis * math.pi / 2 + side * math.pi, share * ours.outline.size[axis])
        assert curve.moment_at(p) == pytest.approx(moments[axis] * (1 - 2 * side), rel=3e-3)


@pytest.mark.parametrize("angle", [0.0, 0.35, 1.1, 2.4, 4.0])
def test_biaxial_design_surface(pair, angle):
    ours, oracle = pair
    surface, towards = design_surface(ours, phi_compression=0.65), np.array([math.cos(angle), math.sin(angle)])
    reach = 400 if ours.outline.is_round else abs(towards) @ ours.outline.size / 2
    farthest = reach - min(towards @ bar[:2] for bar in ours.bars)
    for share in (0.2, 0.38, 0.6, 0.9):
        depth = 2 * reach * share
        phi = np.interp(0.003 * (farthest - depth) / depth, [F_Y / E_S, F_Y / E_S + 0.003], [0.65, 0.9])
        limit = phi * actions(oracle, angle, depth)
        assert surface.holds(np.array([0.99 * limit, 1.003 * limit])).tolist() == [True, False]
