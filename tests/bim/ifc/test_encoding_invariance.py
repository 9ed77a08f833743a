"""Results do not depend on how a model is written down."""

import random
from dataclasses import replace

import pytest

from panelzone.parametric import build_joint
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.export import BAR_STYLES, MEMBER_STYLES, MapConversion, export_ifc, split_scene
from panelzone_bim.ifc.export.options import LENGTH_UNITS, NEED_IFC4, SCHEMAS
from support.invariance import JOINTS, differences, scene_of

FAR = (3.0e9, -2.7e9, 35_000.0)
ONE_CHANGE = [
    *({"schema": schema} for schema in SCHEMAS if schema != "IFC4"),
    *({"unit": unit} for unit in LENGTH_UNITS if unit != "mm"),
    *({"bars": style} for style in BAR_STYLES if style != "mapped"),
    *({"members": style} for style in MEMBER_STYLES if style != "profile"),
    {"schema": "IFC2X3", "bars": "revit"},
    {"schema": "IFC2X3", "angle_unit": "degree", "unit": "ft"},
    {"misleading_classes": True},
    {"plates_in_beams": True},
    {"mirror": True},
    {"rotation": 90},
    {"rotation": 217.3},
    {"origin": FAR},
    {"origin": FAR, "rotation": 31, "site_placement": False},
    {"shuffle": 1},
]


def label(options):
    return ",".join(f"{key}={'far' if value == FAR else value}" for key, value in options.items())


def random_encoding(rng):
    schema = rng.choice(list(SCHEMAS))

    def style(styles):
        return rng.choice([name for name in styles if schema != "IFC2X3" or name not in NEED_IFC4])

    return {
        "schema": schema,
        "unit": rng.choice(list(LENGTH_UNITS)),
        "angle_unit": rng.choice(["degree", "radian"]),
        "bars": style(BAR_STYLES),
        "members": style(MEMBER_STYLES),
        "misleading_classes": rng.random() < 0.3,
        "plates_in_beams": rng.random() < 0.3,
        "site_placement": rng.random() < 0.5,
        "shuffle": rng.randrange(1000),
    }


def random_place(rng):
    return {"mirror": rng.random() < 0.5, "rotation": rng.uniform(0, 360), "origin": rng.choice([(0, 0, 0), FAR])}


def read_back(name, folder, options):
    return read_ifc([export_ifc(scene_of(name), folder / "joint.ifc", **options)])


@pytest.mark.parametrize("name", JOINTS)
def test_an_exported_joint_reads_back_with_the_same_results(name, tmp_path):
    assert differences(name, read_back(name, tmp_path, {})) == []


@pytest.mark.parametrize("name", ["encased-h", "rcs"])
@pytest.mark.parametrize("options", ONE_CHANGE, ids=label)
def test_one_change_of_encoding_changes_no_result(name, options, tmp_path):
    assert differences(name, read_back(name, tmp_path, options)) == []


@pytest.mark.parametrize("seed", range(18))
def test_many_changes_at_once_change_no_result(seed, tmp_path):
    rng, name = random.Random(seed), list(JOINTS)[seed % len(JOINTS)]
    options = {**random_encoding(rng), **random_place(rng)}
    assert differences(name, read_back(name, tmp_path, options)) == [], options


@pytest.mark.parametrize("seed", range(6))
def test_files_from_three_trades_give_the_results_of_one(seed, tmp_path):
    rng, name = random.Random(100 + seed), list(JOINTS)[seed % len(JOINTS)]
    place, paths = random_place(rng), []
    for trade, part in zip(("steel", "concrete", "bars"), split_scene(scene_of(name))):
        near = [coordinate + rng.uniform(-50_000, 50_000) for coordinate in place["origin"]]
        options = {**random_encoding(rng), "map_conversion": MapConversion(*near, rotation=rng.uniform(-180, 180))}
        paths.append(export_ifc(part, tmp_path / f"{trade}.ifc", project=trade, **place, **options))
    rng.shuffle(paths)
    assert differences(name, read_ifc(paths)) == []


def test_the_comparison_notices_a_millimetre_of_cover():
    column = JOINTS["rcs"]["column"]
    changed = {**JOINTS["rcs"], "column": replace(column, cage=replace(column.cage, cover=41))}
    assert any("bar-cover" in line for line in differences("rcs", build_joint(storey_height=2600, bay=4000, **changed)))
