"""A composite joint's steel panel under a heavy axial load (Steel eq. 11.2-11)."""

import pytest

from panelzone import check
from panelzone.parametric import Beam, Column, build_joint
from support.force_rows import force_table

SCENE = build_joint(column=Column(steel="H500x300x16x28"), beam=Beam(steel="H500x200x10x16"))
A_S = 2 * 300 * 28 + 444 * 16
SHARE = 1 / (1 + 0.55 * 12000 * 350**0.5 * (800**2 - A_S) / (2.1e6 * A_S))  # SRC eq. 7.3-3, with the Draft's Ec


def joint_shear(load=None):
    rows = [{"member": "C1", "storey": "1F", "case": "1.2D+1.0E", "P": load}]
    (result,) = check(SCENE, select="joint-shear", forces=load and force_table(rows)).results
    return result


def test_a_joint_warns_once_the_reduced_panel_would_not_do():
    plain = joint_shear()
    assert plain.status == "pass"
    spare = (plain.limit - plain.value) / (0.9 * 0.6 * 325 * 500 * 16 / 1e3)
    assert 0 < spare < 0.6
    load = (0.4 + spare) * A_S * 325 / 1e3 / SHARE
    assert joint_shear(0.99 * load).status == "pass"
    heavy = joint_shear(1.01 * load)
    assert (heavy.status, heavy.limit) == ("warn", plain.limit) and "11.2.7" in heavy.message
    assert heavy.terms["share"] == pytest.approx(SHARE, rel=0.005)
