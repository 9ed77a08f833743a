"""Where a setting is left out, a rule may pass only what it would not fail at any value of it."""

from dataclasses import fields, replace
from functools import partial

import numpy as np
import pytest

import panelzone
from panelzone.model.given.settings import MemberOptions
from support.beam_sketch import BeamSketch, zoned
from support.force_rows import force_table
from support.mutations import FRAMES, build

STATED = {"k2": 1.0, "k3": 1.0, "second_order": True, "axis2": "x"}
# The values to try, and the rules that read the setting.
SWEPT = {
    "force_reduction": ((1, 2.5, 10), "amplified-axial"),
    "heavy_live_load": ((True, False), "amplified-axial"),
    "braced": ((True, False), "amplified-axial column-strength"),
    "axis2": (("x", "y"), "column-strength column-shear"),
    "k2": ((0.5, 3, 20), "column-strength amplified-axial"),
    "k3": ((0.5, 3, 20), "column-strength amplified-axial"),
    "coupler_type": ((1, 2, 3), "splice-place"),
    "steel_splice": (("50 mm", "1500 mm", "3000 mm"), "steel-splice"),
    "brace_spacing": (("200 mm", "30000 mm"), "lateral-bracing beam-bending"),
    "puddled": ((True, False), "floor-concrete"),
}
SWEPT_ELSEWHERE = {"kz", "drift", "slab_bars", "slab_thickness"}
# These replace what the model or the forces say, so nothing is assumed while they are unset.
REPLACING = {"filled", "substance", "concrete", "steel", "rebar", "hoops", "vt", "vb", "stability_index"}
REPLACING |= {"ties_fixed_to_steel"}


def test_every_setting_that_may_be_unset_is_swept():
    unset = {field.name for field in fields(MemberOptions) if field.default is None}
    assert unset - {*SWEPT, *SWEPT_ELSEWHERE, *REPLACING} == set()


def statuses(check, settings):
    return {result.key: result.status for result in check(panelzone.parse_settings({"defaults": settings})).results}


def overturned(check, stated, key, values):
    unset = {name: value for name, value in stated.items() if name != key}
    passes = {result for result, status in statuses(check, unset).items() if status == "pass"}
    tried = ((value, statuses(check, {**unset, key: value})) for value in values)
    return [(value, result) for value, found in tried for result in passes if found.get(result) == "fail"], passes


@pytest.fixture(scope="module")
def frames():
    src, rc = FRAMES["src"], FRAMES["rc"]
    coupled = replace(rc.column, cage=replace(rc.column.cage, couplers=True, splice_height=400))
    return {"src": build(src._replace(column=replace(src.column, depth=700))), "rc": build(rc._replace(column=coupled))}


def column_forces():
    """Each of the six columns has its own load, from light to crushing."""
    places = [(name, storey) for name in ("C1-A", "C2-A", "C3-A") for storey in ("1F", "2F")]
    loads = zip(places, (600, 1000, 5000, 7000, 9000, 12_000), (9000, 3800, 3000, 2500, 500, 100))
    rows = [
        {"member": name, "storey": storey, "case": case, "P": p, "V2": 80, "V3": 10, "M2": 20, "M3": moment}
        for (name, storey), dead, quake in loads
        for case, p, moment in (("D", dead, 20), ("L", dead / 4, 10), ("EX", quake, 500))
    ]
    beams = (
        {"member": "BX1-A", "storey": "2F", "case": case, "P": 0, "V2": 50, "M3": 120} for case in ("D", "L", "EX")
    )
    return force_table([*rows, *beams])


@pytest.mark.parametrize("key", SWEPT)
def test_no_value_fails_what_passes_unset(frames, key):
    values, rules = SWEPT[key]
    scene, forces = frames["rc" if key in ("coupler_type", "puddled") else "src"], column_forces()
    found, _ = overturned(partial(panelzone.check, scene, select=rules, forces=forces), STATED, key, values)
    assert found == []


def test_no_kz_fails_a_beam_that_passes_without_it():
    """Vc is lost until gravity's shear is above the hinges', so the worst Kz may lie anywhere."""
    sketch = BeamSketch().run([(x, y) for x in (-180, -60, 60, 180) for y in (330, -330)]).stirrups(zoned(end=140))
    passed = 0
    for w in (20, 40, 44, 47, 50, 53, 56):
        rows = [
            {
                "member": "B",
                "case": case,
                "station": 1000 * z,
                "P": 0,
                "V2": load * (z - 3.5),
                "M3": load * z * (7 - z) / 2,
            }
            for z in np.linspace(0, 7, 15)
            for case, load in (("D", w), ("EX", 0))
        ]
        check = partial(panelzone.check, sketch.scene, select="beam-shear", forces=force_table(rows))
        found, passes = overturned(check, {}, "kz", (0, 0.15, 0.3, 0.5, 1))
        assert found == [], w
        passed += len(passes)
    assert 0 < passed < 7
