"""Whatever bars and plates are replaced, the copy reads back as just that, is valid, and keeps the rest."""

import re
from collections import Counter
from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest

import panelzone
from panelzone.detailing.placing import BentBars, global_id
from panelzone.errors import InputError
from panelzone.fixing.result import PROPOSAL, Fixes
from panelzone.model.scene import Element, MaterialData, Scene
from panelzone.parametric import build_joint
from panelzone_bim.ifc import read_ifc, write_checked_ifc
from panelzone_bim.ifc.export import MapConversion, export_ifc, split_scene
from panelzone_bim.ifc.write_back.fixed_copy import write_fixed_ifc
from support.outside import outside

SHIFT = np.array([3.0, -2.0, 7.0])


@pytest.fixture(scope="module")
def joint():
    scene = build_joint()
    few = np.arange(0, len(scene.bars), 9)  # validation is slow
    bars = {name: getattr(scene.bars, name)[few] for name in ("shape", "origin", "diameter", "element")}
    return replace(scene, bars=replace(scene.bars, **bars))


def replaced(scene, seed=0):
    """One whole set of bars and a fifth of the rest give way to D19 bars a little further on, and so does a plate."""
    bars = scene.bars
    gone = (np.random.default_rng(seed).random(len(bars)) < 0.2) | (bars.element == bars.element[0])
    order = np.concatenate([np.flatnonzero(~gone), np.flatnonzero(gone)])
    is_new = gone[order]
    new = Element(global_id("new"), "Hoops", "bar", MaterialData(("SD420W",)), storey=bars.elements[0].storey, tag="T")
    after = BentBars(
        bars.shapes,
        bars.shape[order],
        bars.origin[order] + SHIFT * is_new[:, None],
        np.where(is_new, 19.1, bars.diameter[order]),
        np.where(is_new, len(bars.elements), bars.element[order]),
        [*bars.elements, new],
        [()] * len(bars.shapes),
    )
    plates = tuple(solid for solid in scene.solids if solid.element.category == "plate")[:1]
    added = tuple(replace(one, element=Element(global_id("plate"), "New", "plate")) for one in plates)
    solids = (*(solid for solid in scene.solids if solid not in plates), *added)
    report = panelzone.check(scene, select="column-size")
    removed, first = tuple(np.flatnonzero(gone).tolist()), int((~gone).sum())
    return Fixes(
        report, report, Scene(solids, after), (), (), (), None, removed, range(first, len(bars)), plates, added
    )


def assert_reads_as(paths, expected):
    def described(scene):
        bars = scene.bars
        rows = np.column_stack([bars.bounds.reshape(-1, 6), bars.diameter])
        ids = [bars.element_of(bar).id for bar in range(len(bars))]
        solids = [(solid.element.id, (*solid.bounds.ravel(), 0)) for solid in scene.solids]
        return [*zip(ids, rows), *solids]

    found = read_ifc(paths)
    read, wanted = described(found), described(expected)
    assert Counter(id for id, _ in read) == Counter(id for id, _ in wanted)
    rows = np.array([row for _, row in read])
    assert max(np.abs(rows - row).max(axis=1).min() for _, row in wanted) < 0.06
    return found


def faults(path):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger)
    return Counter(str(statement.get("attribute") or statement["message"]) for statement in logger.statements)


def loose_in(path):
    """What nothing refers to, by class."""
    model = ifcopenshell.open(path)
    kinds = ("IfcRepresentationItem", "IfcRepresentation", "IfcProductRepresentation", "IfcObjectPlacement")
    found = (one for kind in (*kinds, "IfcPropertySet") for one in model.by_type(kind))
    return Counter(one.is_a() for one in found if not model.get_total_inverses(one) and not one.is_a("IfcStyledItem"))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"schema": "IFC2X3", "bars": "tekla", "unit": "m", "rotation": 30, "origin": (5e4, -2e4, 300)},
        {"schema": "IFC2X3", "bars": "revit", "unit": "ft", "members": "mapped"},
        {"schema": "IFC4X3", "bars": "type-mapped", "unit": "cm"},
    ],
    ids=lambda options: "-".join(map(str, options.values())),
)
def test_the_copy_holds_the_changes_and_the_rest_as_it_was(joint, tmp_path, options):
    model = export_ifc(joint, tmp_path / "model.ifc", **options)
    original, scene = model.read_bytes(), read_ifc(model)
    fixes = replaced(scene)
    (path,) = write_fixed_ifc(scene, fixes, tmp_path)
    found = assert_reads_as(path, fixes.scene)
    assert path.name == "model.fixed.ifc" and model.read_bytes() == original
    assert not faults(path) and not loose_in(path) - loose_in(model) and not found.unread
    new = found.bars.elements[-1]
    assert (new.tag, new.storey, new.material.names[0]) == ("T", fixes.scene.bars.elements[-1].storey, "SD420W")

    old = dict(re.findall(rb"(#\d+)=(.*)", original))
    rewritten = {line for at, line in re.findall(rb"(#\d+)=(.*)", path.read_bytes()) if old.get(at, line) != line}
    assert all(line.startswith((b"IFCREL", b"IFCREINFORCINGBAR(")) for line in rewritten)
    opened = ifcopenshell.open(path)
    notes = ifcopenshell.util.element.get_pset(opened.by_guid(new.id), "Panelzone_Fix")
    assert notes["Note"] == PROPOSAL and "技師" in notes["Note_zh_TW"]
    assert len({one.GlobalId for one in opened.by_type("IfcRoot")}) == len(opened.by_type("IfcRoot"))


def test_each_change_goes_into_its_trades_file_in_that_files_own_world(joint, tmp_path):
    maps = [MapConversion(1e5, 2e5), MapConversion(9e4, 3e4, 500, 25), MapConversion(-4e4, 0, 0, -70)]
    names = ("steel", "concrete", "bars")
    models = [
        export_ifc(part, tmp_path / f"{name}.ifc", project=name, map_conversion=on_map)
        for part, name, on_map in zip(split_scene(joint), names, maps)
    ]
    scene = read_ifc(models)
    fixes = replaced(scene)
    paths = list(write_fixed_ifc(scene, fixes, tmp_path / "out"))
    found = assert_reads_as(paths, fixes.scene)
    assert paths[1].read_bytes() == models[1].read_bytes()
    assert {element.source for element in found.bars.elements} == {2}
    assert {solid.element.source for solid in found.solids if solid.element.category == "plate"} == {0}


def test_a_copy_of_a_copy_repeats_no_id_keeps_no_stale_result_and_spares_its_input(joint, tmp_path):
    scene = read_ifc(export_ifc(joint, tmp_path / "model.ifc"))
    write_checked_ifc(panelzone.check(scene, select="column-size"), 0, tmp_path / "model.checked.ifc")
    scene = read_ifc(tmp_path / "model.checked.ifc")
    (first,) = write_fixed_ifc(scene, replaced(scene), tmp_path)
    written, scene = first.read_bytes(), read_ifc(first)
    (second,) = write_fixed_ifc(scene, replaced(scene, 1), tmp_path)
    assert (first.name, second.name) == ("model.fixed.ifc", "model.fixed.fixed.ifc")
    assert first.read_bytes() == written and b"Panelzone_Check" not in written
    ids = [one.GlobalId for one in ifcopenshell.open(second).by_type("IfcRoot")]
    assert len(set(ids)) == len(ids) and len(read_ifc(second).bars) == len(joint.bars)
    first.write_bytes(written + b"\n")
    with pytest.raises(InputError, match="has changed since it was read"):
        list(write_fixed_ifc(scene, replaced(scene), tmp_path))


@pytest.mark.parametrize(
    "name",
    [
        "revit2021_ifc2x3_simple-rebar",
        "revit2019_ifc2x3_imperial-bars-in-metres",
        "allplan2018_ifc2x3_two-stirrups",
        "geometrygym_ifc4_beam-stirrups",
        "bsi_ifc4x3-add2_beam-stirrups",
        "tekla2016_ifc2x3_single-stirrup",
    ],
)
def test_public_exports_gain_no_fault(name, tmp_path):
    model = outside(f"ifc/{name}.ifc")
    scene = read_ifc(model)
    fixes = replaced(scene)
    (path,) = write_fixed_ifc(scene, fixes, tmp_path)
    found = assert_reads_as(path, fixes.scene)
    assert not faults(path) - faults(model) and not loose_in(path) - loose_in(model)
    assert len(found.unread) == len(scene.unread) and not found.bars.elements[-1].unsized
