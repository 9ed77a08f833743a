"""Whatever steel is added to a passing joint, its results follow, or are withheld, or could not have changed."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from panelzone.model.scene import Solid
from support.box_joint import MNS, box_joint, shear_demand
from support.sketch import block, circle, shifted, walls_of

RULES = ("joint-shear", "moment-share", "continuity-plates", "joint-type")
BEAM = [(300, -350, -326), (13, -326, 326), (300, 326, 350)]  # width, bottom and top about its axis


def results(sketch):
    return {result.rule: result for result in sketch.check(select=RULES).results}


def plastic_moment(strips):
    """Of strips of width, bottom, top and Fy, by summing thin layers."""
    z = np.arange(-700, 700, 0.05) + 0.025
    force = sum(width * fy * 0.05 * ((low < z) & (z < high)) for width, low, high, fy in strips)
    return float((force * abs(z - z[np.searchsorted(force.cumsum(), force.sum() / 2)])).sum())


@pytest.mark.parametrize("seed", range(24))
def test_a_plate_welded_along_the_beam(seed):
    chance = random.Random(seed)
    up, side, thickness, width = (*chance.choices((-1, 1), k=2), chance.randint(9, 32), chance.randint(50, 140))
    across, height = chance.choice(
        [
            ((150, 150 + width), (350 - thickness, 350)),  # beside a flange
            ((-width, width), (350, 350 + thickness)),  # on it
            ((10, 10 + width), (326 - thickness, 326)),  # under it
            ((0, thickness), (350, 350 + width)),  # a rib
            ((150, 150 + thickness), (-350, 350)),  # from flange tip to flange tip
        ]
    )
    (y0, y1), (z0, z1) = sorted(side * y for y in across), sorted(up * z for z in height)
    start, (grade, fy) = chance.choice((300, 310, 450, 700)), chance.choice((("SN400B", 235), ("SN490B", 325)))
    sketch = box_joint().plate((start, y0, 3650 + z0), (start + chance.randint(300, 2500), y1, 3650 + z1), grade)
    expected = plastic_moment([*((*strip, 325) for strip in BEAM), (y1 - y0, z0, z1, fy)]) if start < 700 else MNS
    found = results(sketch)
    assert found["moment-share"].terms["Mns_B"] * 1e6 == approx(expected + MNS, rel=1e-3)
    assert found["joint-shear"].terms["Mns2"] * 1e6 == approx(expected, rel=1e-3)
    assert found["joint-shear"].value >= 0.999 * shear_demand(MNS, 676)


@pytest.mark.parametrize("seed", range(40))
def test_a_plate_anywhere_in_the_joint(seed):
    chance = random.Random(seed)
    size = np.array(chance.sample([chance.randint(9, 30), chance.randint(150, 500), chance.randint(420, 900)], 3))
    centre = np.array([chance.randint(-440, 440), chance.randint(-440, 440), chance.randint(3320, 3980)])
    low, high = centre - size / 2, centre + size / 2
    sketch = box_joint().plate(low, high)
    result = results(sketch)["joint-shear"]
    if result.status == "unchecked":
        assert sketch.solids[-1].element.id in result.elements and result.finding.marks
    elif result.value == approx(shear_demand(MNS, 676)):
        # It may pass unchanged only if the plate carries no flange force to the column.
        on_a_flange = any(low[2] <= z + 24 and z <= high[2] for z in (3300, 3976)) and low[1] <= 150 and high[1] >= -150
        runs_out = any(near <= 300 and far >= 400 for near, far in ((low[0], high[0]), (-high[0], -low[0])))
        assert not (on_a_flange and runs_out and size[0] > 100)
    else:
        assert result.value > shear_demand(MNS, 676) or result.terms["Mns1"] + result.terms["Mns2"] > 2 * MNS / 1e6


@pytest.mark.parametrize("seed", range(12))
def test_one_piece_of_another_grade(seed):
    chance = random.Random(seed)
    cuts = [0, *sorted(chance.sample(range(2200, 5200, 200), 3)), 8000]
    weak = chance.randrange(4)
    pieces = [(cuts[n], cuts[n + 1], "SN400B" if n == weak else "SN490B") for n in range(4)]
    found, (low, high, _) = results(box_joint(pieces)), pieces[weak]

    def fy(bottom, top):
        return 235 if low < top and bottom < high else 325

    assert found["joint-shear"].terms["Vns"] == approx(0.6 * fy(3330, 3970) * 600 * 50 / 1e3)
    assert found["moment-share"].terms["Fys_below"] == fy(2400, 3300)
    assert found["moment-share"].terms["Fys_above"] == fy(4000, 4900)


def test_an_unexplained_plate_is_named_and_marked_and_a_failure_stands():
    def with_gusset(**joint):
        return results(box_joint(**joint).plate((-6, 300, 3400), (6, 1200, 4200)))

    result = with_gusset()["joint-shear"]
    assert result.status == "unchecked" and "whose purpose" in result.message
    assert result.frame.to_world(result.finding.marks[0].points).tolist() == [[-6, 300, 3400], [6, 1200, 4200]]
    assert with_gusset()["joint-type"].status == "pass"
    assert with_gusset(diaphragms=(3300,))["continuity-plates"].status == "fail"


def test_studs_backing_bars_cleats_and_shear_tabs_change_nothing():
    sketch = box_joint().plate((300, 6.5, 3400), (420, 18.5, 3900)).plate((300, -170, 3967), (325, 170, 3976))
    sketch.plate((-8, 300, 3700), (8, 420, 3950)).plate((-330, -330, 3276), (330, 330, 3300))
    sketch.solid("stud", "accessory", "SS400", shifted(walls_of(circle(19), 4000, 4120), 400, 0, 0))
    sketch.solid("bolt", "proxy", "SS400", shifted(walls_of(circle(36), -40, 50, "y"), 380, 0, 3600))
    assert digest(sketch) == digest(box_joint())


def digest(sketch):
    return [
        (rule, result.status, approx(result.value), approx(result.limit)) for rule, result in results(sketch).items()
    ]


@pytest.mark.parametrize("grouping", ["with the beam", "with each other", "as proxies"])
def test_regrouping_the_same_solids_changes_nothing(grouping):
    plates = [block((300, y, z), (1150, y + 100, z + 24)) for y in (150, -250) for z in (3300, 3976)]
    apart, regrouped = box_joint(), box_joint()
    for number, plate in enumerate(plates):
        apart.solid(f"wing {number}", "plate", "SN490B", plate)
    if grouping == "with the beam":
        beam = next(solid for solid in regrouped.solids if solid.element.name == "G+")
        regrouped.solids[regrouped.solids.index(beam)] = replace(beam, meshes=(*beam.meshes, *plates))
    elif grouping == "with each other":
        regrouped.solid("wings", "member", "SN490B", *plates)
    else:
        regrouped.solids += [Solid(s.element._replace(category="proxy"), s.meshes) for s in apart.solids[-4:]]
    assert digest(regrouped) == digest(apart) != digest(box_joint())
