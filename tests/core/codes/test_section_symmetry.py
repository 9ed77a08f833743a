"""A symmetric section is integrated over a quarter of the directions, and a turned one along x."""

import numpy as np
import pytest

from panelzone.codes.rc_2023.interaction import design_surface, nominal_curves
from panelzone.codes.rc_2023.section import Bar, Outline, RcSection

BARS = tuple(Bar(x, y, 507.0, 412.0) for x in (-340.0, 0.0, 340.0) for y in (-240.0, 240.0))
FLANGES = tuple(Outline(False, (25.0, 200.0), (x, 0.0)) for x in (-200.0, 200.0))
SECTION = RcSection(Outline(False, (800.0, 600.0)), 28.0, BARS, steel=FLANGES)


def with_first_bar(**changes):
    return SECTION._replace(bars=(BARS[0]._replace(**changes), *BARS[1:]))


def test_the_mirrored_surface_is_the_one_that_every_direction_gives():
    nearly = with_first_bar(x=-340.000001)
    assert SECTION.is_symmetric and not nearly.is_symmetric
    mirrored, whole = (design_surface(section, phi_compression=0.65) for section in (SECTION, nearly))
    assert mirrored.levels == pytest.approx(whole.levels, rel=1e-6)
    assert abs(mirrored.contours - whole.contours).max() < 1e-6 * abs(whole.contours).max()


@pytest.mark.parametrize(
    "section",
    [
        with_first_bar(area=287.0),
        with_first_bar(f_y=275.0),
        SECTION._replace(bars=BARS[::2]),
        SECTION._replace(steel=FLANGES[:1]),
        SECTION._replace(void=Outline(True, (200.0, 200.0), (0.0, 50.0))),
    ],
)
def test_any_unlike_part_spoils_the_symmetry(section):
    assert not section.is_symmetric


def test_a_transposed_section_bends_along_x_as_the_section_does_along_y():
    section = with_first_bar(area=1452.0)._replace(void=Outline(False, (100.0, 200.0), (20.0, 50.0)))
    for turned, own in zip(nominal_curves(section.transposed(), axis=0), nominal_curves(section, axis=1)):
        assert np.allclose(turned.p, own.p) and np.allclose(turned.m, own.m, atol=1.0)
