"""A bare steel beam between its braces. Expected values are worked out here from Steel 7.2, in tf and cm."""

import math

import numpy as np
import pytest

from support.beam_sketch import BeamSketch
from support.force_rows import force_table
from support.sketch import h_shape, rectangle
from support.strength import h_modulus

TF_CM, FY, E = 9.80665e-2, 325 / 98.0665, 2040  # kN·m in a tf·cm
# H700×300×13×24
M_P, AREA = h_modulus(70, 30, 1.3, 2.4) * FY, 2 * 30 * 2.4 + 65.2 * 1.3
I_Y, S_X = (2 * 2.4 * 30**3 + 65.2 * 1.3**3) / 12, (30 * 70**3 - 28.7 * 65.2**3) / 12 / 35
J, C_W = (2 * 30 * 2.4**3 + 65.2 * 1.3**3) / 3, I_Y * 67.6**2 / 4


def elastic(length):
    """Eq. 7.2-11 in its first form, which the product does not use."""
    return math.pi / length * math.sqrt(E * I_Y * E / 2.6 * J + (math.pi * E / length) ** 2 * I_Y * C_W)


def inelastic(length):
    m_r, l_p, lengths = (FY - 1.16) * S_X, 80 * math.sqrt(I_Y / AREA / FY), range(2000, 300, -1)
    l_r = np.interp(m_r, [elastic(one) for one in lengths], lengths)
    return M_P - (M_P - m_r) * (length - l_p) / (l_r - l_p)


def fixed_ends(s):
    return 6 * s * (1 - s) - 1


def judged(moment, span=7000, braces=(), shape=None, diagram=fixed_ends, stations=3, p=0, **defaults):
    """`moment` is in tf·cm, and `p` in kN. Three stations are too few to give Cb."""
    sketch = BeamSketch(grade=None, span=span).beam("B", -800, span + 800, shape)
    for x in braces:
        sketch.beam(f"b{x}", 10, 3000, h_shape(500, 200, 10, 16), offset=x, along="y")
    rows = [
        {"member": "B", "case": "1.2D+1.0E", "P": p, "station": span * s, "M3": moment * TF_CM * diagram(s)}
        for s in np.linspace(0, 1, stations)
    ]
    return sketch.result("beam-bending", {"defaults": defaults}, forces=force_table(rows))


@pytest.mark.parametrize(("span", "strength"), [(7000, inelastic(700)), (12_000, elastic(1200))])
def test_a_beam_with_no_braces_passes_only_up_to_its_buckling_moment(span, strength):
    held, beyond = (judged(factor * 0.9 * strength, span) for factor in (0.99, 1.01))
    assert (held.status, held.terms["Lb"]) == ("pass", span)
    assert held.limit == pytest.approx(0.9 * strength * TF_CM, rel=0.005)
    assert beyond.status == "unchecked" and "`brace_spacing`" in beyond.fix


@pytest.mark.parametrize("seismic", [True, False])
def test_braces_come_from_the_model_or_the_settings(seismic):
    moment = 0.99 * 0.9 * M_P
    assert judged(moment, seismic=seismic).status == "unchecked"
    assert judged(moment, braces=(2300, 4700), seismic=seismic).status == "pass"
    assert judged(moment, brace_spacing="2.9 m", seismic=seismic).status == "pass"  # Lp is 3.02 m


def test_a_beam_fails_if_no_moment_gradient_could_save_it():
    most = 0.9 * 2.3 * elastic(2000)
    assert most < 0.8 * 0.9 * M_P
    result = judged(1.02 * most, 20_000, brace_spacing="20 m")
    assert (result.status, result.limit) == ("fail", pytest.approx(most * TF_CM, rel=0.005)) and "Brace" in result.fix
    assert judged(0.98 * most, 20_000, brace_spacing="20 m").status == "unchecked"
    assert judged(1.02 * most, 20_000).status == "unchecked"


def test_a_box_loses_little():
    box, z = rectangle(700, 300).difference(rectangle(660, 260)), (30 * 70**2 - 26 * 66**2) / 4
    i_y, j = (70 * 30**3 - 66 * 26**3) / 12, 2 * 2 * (28 * 68) ** 2 / (28 + 68)
    m_r = (FY - 1.16) * (30 * 70**3 - 26 * 66**3) / 12 / 35
    l_p, l_r = 260 * math.sqrt(i_y * j) / (z * FY), 4000 * math.sqrt(i_y * j) / m_r
    m_n = z * FY - (z * FY - m_r) * (2000 - l_p) / (l_r - l_p)
    assert l_p < 2000 and judged(100, 20_000, shape=box).limit == pytest.approx(0.9 * m_n * TF_CM, rel=0.002)


@pytest.mark.parametrize(
    ("diagram", "c_b"),
    [
        (lambda s: s - 1 + 0.001 * s * (1 - s), 1 / 0.75),  # the commentary's 1.67, held to the middle half's moment
        (fixed_ends, 2.0),  # likewise 2.38
        (lambda s: -max(1 - 5 * s, 0), 2.3),
        (lambda s: 4 * s * (1 - s), 1.0),
    ],
)
def test_a_moment_that_falls_away_from_the_braces_raises_the_strength(diagram, c_b):
    strength = 0.9 * c_b * elastic(1600)
    held, beyond = (judged(factor * strength, 16_000, diagram=diagram, stations=13) for factor in (0.99, 1.01))
    assert (held.status, held.terms["Cb"], beyond.status) == ("pass", pytest.approx(c_b, rel=0.002), "unchecked")


def test_an_ordinary_girder_reaches_its_plastic_moment_and_no_more():
    assert [judged(factor * 0.9 * M_P, stations=15).status for factor in (1.0, 1.01)] == ["pass", "fail"]


def test_a_slender_beam_does_not_pass_as_a_strut():
    euler = math.pi**2 * E * I_Y / 1600**2 * 9.80665
    assert euler < 0.12 * AREA * 32.5
    assert [judged(100, 16_000, p=share * euler).status for share in (0.1, 1.0)] == ["pass", "unchecked"]
