"""The section that the strength rules see: net concrete, capped bars and T-shaped steel."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from panelzone.codes.rc_2023.section import section_forces
from panelzone.model.editions import DRAFT
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, HShape
from panelzone.rules.declaration import Context
from panelzone.rules.strength.columns.column_section import column_sections
from panelzone.rules.strength.columns.upgrades import thicker_steel
from support.strength import KGF, columns, demands, finding, findings, h_modulus, joint, terms

TEE = Column(width=900, depth=900, steel="H500x200x16x28+T250x200x12x20")
RC = Column(width=600, depth=600, steel=None, cage=ColumnCage(auxiliary_bars=0))
ANGLES = np.array([0.0, np.pi / 2, 0.6, 4.0])
TOWARDS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


def section_of(column):
    (section,) = column_sections(columns(joint(column=column))[0], Context(DRAFT))
    return section


def stress_block(section):
    """Areas and first moments for each direction and depth."""
    forces = section_forces(section.rc._replace(bars=()), towards=TOWARDS, steps=9)
    return np.stack(forces[:3], axis=-1) / (0.85 * section.rc.f_c)


@pytest.mark.parametrize("steel", ["H500x300x16x28", "XH500x250x16x28", "BOX550x550x40", "PIPE500x25", TEE.steel])
def test_the_stress_block_is_the_concrete_that_shapely_finds(steel):
    section = section_of(Column(steel=steel))
    concrete = shapely.box(-400, -400, 400, 400) - section.steel.section.outline
    for (cos, sin), found in zip(TOWARDS, stress_block(section)):
        reach = 400 * (abs(cos) + abs(sin))
        for step in (3, 4, 5, 6):
            cut = reach - 0.8 * 1.2 * reach * step / (8 - step)
            corners = [(cut, -2e3), (2e3, -2e3), (2e3, 2e3), (cut, 2e3)]
            part = concrete & shapely.Polygon([(u * cos - v * sin, u * sin + v * cos) for u, v in corners])
            assert found[step, 0] == approx(part.area, rel=2e-3)
            assert found[step, 1:] / found[step, 0] == approx(part.centroid.coords[0], abs=0.3)


@pytest.mark.parametrize(
    ("before", "after"), [("H500x300x16x28", HShape(500, 300, 16, 50)), ("BOX500x500x22", "BOX500x500x50")]
)
def test_thicker_plates_in_a_fix_take_their_room_too(before, after):
    section = section_of(Column(steel=before))
    upgrade = next(each for each in thicker_steel(section) if 50 in each.values.values())
    assert stress_block(upgrade.apply(section)) == approx(stress_block(section_of(Column(steel=after))), abs=1)


def test_a_columns_bars_are_capped_and_a_beams_are_not():
    def moments(grade):
        column = replace(RC, cage=replace(RC.cage, bar_grade=grade))
        structure = joint(column=column, beam=Beam(steel=None, width=400, depth=700, cage=BeamCage(bar_grade=grade)))
        loads = demands((3000, 0, 500))
        return {
            **terms(finding("strong-column", structure, loads, loads)),
            **terms(finding("column-strength", structure, loads)),
        }

    capped, strong = moments("SD550W"), moments("SD690")
    assert [strong["Mc"], strong["rc_ratio"]] == approx([capped["Mc"], capped["rc_ratio"]], rel=2e-3)
    assert strong["Fyr_max"] == approx(5600 * KGF)
    assert strong["Mb"] > 1.15 * capped["Mb"]


def test_a_t_column_goes_through_every_rule():
    structure = joint(column=TEE, beam=Beam(steel="H400x200x8x13"), faces=("+x", "-x", "+y"))
    loads, found = demands((3000, 300, 300)), {}
    for rule in ("materials", "strength", "joint-shear", "moment-share"):
        found[rule] = findings(rule, structure, loads, loads)
        assert {each.status for each in found[rule]} == {"pass"}
    # The tee's panel is its stem and its flange, from the face of the H's web.
    assert [(terms(each)["dc"], terms(each)["tp"]) for each in found["joint-shear"]] == [(500, 16), (242, 12)]
    modulus = h_modulus(500, 200, 16, 28) + (20 * 200**2 + 222 * 12**2) / 4
    assert terms(found["moment-share"][0])["Z_below"] == approx(modulus)
    assert finding("column-strength", structure, demands((30000, 300, 300))).status == "fail"
