"""Encodings, damage and limits."""

import random
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from panelzone.errors import InputError
from panelzone_bim.ifc import limits, read_ifc
from panelzone_bim.ifc.step.text import quote, unescape
from support.step_files import Model, said


def small_model(name="C1", schema="IFC4"):
    model = Model(schema)
    column = model.column(model.box(), name=name)
    source = model.source(model.rod())
    points = model.point_list([(0, 0, 0), (70, 30, 0), (100, 100, 0)])
    bent = model.bar(model.disk(model.add(f"IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3))),$)")))
    pair = model.bar(model.mapped(source), model.mapped(source, (100, 0, 0)), diameter=20.0)
    model.properties(pair, Size="IFCLABEL('20')")
    model.material("fc280", column)
    model.storey("1F", 0, column, bent, pair)
    return model


def read_bytes(folder, data, name="model.ifc"):
    (folder / name).write_bytes(data)
    return read_ifc([folder / name])


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X1", "IFC4X2", "IFC4X3", "IFC4X3_ADD2"])
def test_schemas(tmp_path, schema):
    scene = small_model(schema=schema).read(tmp_path)
    assert (len(scene.solids), len(scene.bars), scene.sources[0].schema) == (1, 3, schema)
    assert scene.sources[0].timestamp == "2020-01-02T03:04:05"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("鋼筋混凝土柱", "utf-8"),
        ("鋼筋混凝土柱", "utf-8-sig"),
        ("鋼筋混凝土柱", "cp950"),
        ("柱", "cp950"),
        ("許功蓋", "cp950"),
        ("一樓 C1 功", "cp950"),
        ("コンクリート柱 表", "cp932"),
        ("鉄骨柱", "cp932"),
        ("钢筋砼柱", "gbk"),
        ("Béton armé", "cp1252"),
        ("Stütze", "cp1252"),
        ("a;b=(c), #1 /* d */ ENDSEC;", "ascii"),
    ],
)
def test_unescaped_names_survive(tmp_path, name, encoding):
    path = small_model(name).write(tmp_path / "結構模型.ifc", encoding)
    assert read_ifc(path).solids[0].element.name == name


def test_escapes(tmp_path):
    name = r"it''s \X2\67F1\X0\ \X\E9 \S\i \X4\0001F600\X0\ a\\b \S\' z"
    assert small_model(name).read(tmp_path).solids[0].element.name == "it's 柱 é é 😀 a\\b § z"


@pytest.mark.parametrize("text", ["", "it's", "a\\X2\\0041\\X0\\", "柱\n😀\x01"])
def test_quoting_is_undone_by_unescaping(text):
    assert quote(text).isascii() and quote(text).isprintable()
    assert unescape(quote(text)[1:-1]) == text


@pytest.mark.parametrize(
    "restyle",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", ""),
        lambda text: text.replace("=", " = ").replace(",#", ",\n  #"),
        lambda text: text.replace("=", "= /* it's #1=(; */"),
        lambda text: text.replace("IFCCOLUMN", "IfcColumn"),
        lambda text: text.replace("#", "#00"),
        lambda text: text.replace("\n#9=", "\nENDSEC;\nDATA;\n#9="),
    ],
)
def test_layout_does_not_matter(tmp_path, restyle):
    scene = read_bytes(tmp_path, restyle(small_model().text()).encode())
    assert (len(scene.solids), len(scene.bars), scene.notices) == (1, 3, ())


def zipped(path, *names):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, small_model().text())
    return path


def test_a_zipped_model(tmp_path):
    assert len(read_ifc(zipped(tmp_path / "a.ifczip", "模型.IFC", "notes.txt")).bars) == 3
    with pytest.raises(InputError, match="holds 2 .ifc files"):
        read_ifc(zipped(tmp_path / "b.ifczip", "a.ifc", "b.ifc"))
    with pytest.raises(InputError, match="damaged, cut off"):
        read_bytes(tmp_path, (tmp_path / "a.ifczip").read_bytes()[:-30])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "not an IFC file"),
        (b"<?xml version='1.0'?>", "ifcXML"),
        (Model("AUTOMOTIVE_DESIGN").text().encode(), "AUTOMOTIVE_DESIGN"),
        (Model().text().replace("LENGTHUNIT", "TIMEUNIT").encode(), "no length unit"),
        (Model().text().replace("'P'", "'P").encode(), "quotation mark"),
    ],
    ids=range(6),
)
def test_files_that_cannot_be_used(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(tmp_path, data)


def test_paths_that_cannot_be_used(tmp_path):
    for paths, cause in ((tmp_path / "no.ifc", "does not exist"), (tmp_path, "is a folder"), ([], "No IFC file")):
        with pytest.raises(InputError, match=cause):
            read_ifc(paths)


def test_a_file_cut_off_anywhere_is_refused(tmp_path):
    data = small_model().text().encode().rstrip()
    for length in [*range(1, len(data), 7), *range(len(data) - 30, len(data))]:
        with pytest.raises(InputError, match="cut off"):
            read_bytes(tmp_path, data[:length])


def cyclic_placement(model):
    axes = model.axes()
    model.column(model.box(), placement=model.add(f"IFCLOCALPLACEMENT({model.ahead()},{axes})"))


def cyclic_mapping(model):
    operator = model.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{model.point(0, 0, 0)},$,$)")
    axes = model.axes()
    item = model.add(f"IFCMAPPEDITEM({model.ahead(3)},{operator})")
    model.add(f"IFCREPRESENTATIONMAP({axes},{model.representation([item])})")
    model.bar(item)


def cyclic_boolean(model):
    tool = model.box()
    model.column(model.add(f"IFCBOOLEANRESULT(.DIFFERENCE.,{model.ahead()},{tool})"))


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (cyclic_placement, "relative to itself"),
        (cyclic_mapping, "mapped from itself"),
        (cyclic_boolean, "part of itself"),
        (lambda model: model.column("#99999"), "missing from the file"),
        (lambda model: model.bar(model.rod(), model.disk("#99999")), "missing from the file"),
        (lambda model: model.column(), "no body"),
        (lambda model: model.bar(), "no body"),
        (lambda model: model.column(model.box(z=0)), "length of zero"),
        (lambda model: model.column(model.box(x=0)), "zero"),
        (lambda model: model.column(model.box(z=1e300)), "not finite"),
        (lambda model: model.bar(model.rod(end=(0, 0, 0))), "no length"),
        (lambda model: model.bar(model.rod(end=(0, 0, np.inf))), "not finite"),
        (lambda model: model.bar(model.rod(radius=0)), "zero"),
        (lambda model: model.bar(model.add("IFCSPHERE($,5.)")), "not supported"),
        (
            lambda m: m.bar(m.disk(m.composite(m.polyline((0, 0), (9, 0)), m.polyline((90, 0), (99, 0))))),
            "do not meet",
        ),
        (lambda model: model.add("IFCCOLUMN('0123456789012345678901',$,(,$)"), "damaged"),
        (lambda model: model.add("IFCCOLUMN('0123456789012345678901',$)"), "attribute"),
        (lambda model: model.element("IFCCOLUMX", model.box()), "class"),
        (lambda model: model.element("IF,COLUMN", model.box()), "damaged"),
        (lambda model: model.storey("2F", 10, "#99999"), "not in the file"),
    ],
)
def test_an_unreadable_element_is_named_and_the_rest_are_read(tmp_path, spoil, reason):
    model = small_model()
    spoil(model)
    scene = model.read(tmp_path)
    assert (len(scene.solids), len(scene.bars)) == (1, 3)
    (name,) = {unread.element.id for unread in scene.unread}
    assert any(reason in notice.message and notice.elements == (name,) for notice in scene.notices)


def test_a_number_used_twice_is_not_guessed_at(tmp_path):
    model = small_model()
    point = model.point(0, 0, 0)
    model.bar(model.disk(model.add(f"IFCPOLYLINE(({point},{model.point(0, 0, 50)}))")))
    model.lines.append(f"{point}=IFCCARTESIANPOINT((1.,1.,1.));")
    scene = model.read(tmp_path)
    assert (len(scene.bars), len(scene.unread)) == (3, 1)
    assert "2 damaged lines" in said(scene)


def test_mutated_files_never_crash_and_never_lose_anything_silently(tmp_path):
    generator, original = random.Random(1), small_model().text().encode()
    pieces = [b"", b"", *(bytes([byte]) for byte in b"(),;='#$*./\\E-09 \n\0\xff"), b"/*", b"#1", b"1E999", b"()"]
    refused = 0
    for _ in range(600):
        data = bytearray(original)
        for _ in range(generator.choice((1, 1, 3))):
            at = generator.randrange(len(data))
            data[at : at + generator.choice((0, 1, 1, 5, 60))] = generator.choice(pieces)
        try:
            scene = read_bytes(tmp_path, data)
        except InputError:
            refused += 1
            continue
        assert (len(scene.solids), len(scene.bars)) == (1, 3) or scene.notices, data.decode("latin-1")
        assert np.isfinite(scene.bars.bounds).all()
    assert 0 < refused < 600


def test_sizes_past_the_limit_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2000)
    with pytest.raises(InputError, match="once unzipped, over the limit"):
        read_ifc(zipped(tmp_path / "a.ifczip", "a.ifc"))
    with pytest.raises(InputError, match="over the limit"):
        small_model().read(tmp_path)


def nested(what, depth):
    model = Model()
    item, placement = model.rod(), model.placement()
    for _ in range(depth if what == "mapped items" else 0):
        item = model.mapped(model.source(item))
    for _ in range(depth - 1 if what == "placements" else 0):
        placement = model.placement(parent=placement)
    model.bar(item, placement=placement)
    return model


@pytest.mark.parametrize(("what", "limit"), [("placements", 200), ("mapped items", 32)])
def test_nesting_is_read_up_to_its_limit(tmp_path, what, limit):
    assert len(nested(what, limit).read(tmp_path).bars) == 1
    with pytest.raises(InputError, match=f"nests {what} deeper than the limit of {limit}"):
        nested(what, limit + 1).read(tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_bombs_are_refused_within_a_memory_and_time_cap(tmp_path):
    for kind, levels, copies in (("IFCREINFORCINGBAR", 12, 1), ("IFCCOLUMN", 12, 1), ("IFCREINFORCINGBAR", 6, 50)):
        model = Model()
        item = model.rod()
        for _ in range(levels):
            item = model.mapped(model.source(*[item] * 10))
        for _ in range(copies):
            model.element(kind, item, rest="$,$,$,$,$,$")
        model.write(tmp_path / f"{kind}{levels}.ifc")
    script = """
import os, pathlib, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from panelzone.errors import InputError
from panelzone_bim.ifc import read_ifc
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        read_ifc(path)
    except InputError as error:
        print(error)
"""
    run = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True)
    assert run.stdout.count("after mapping than the limit") == 3


def test_progress_ends_complete(tmp_path):
    stages = {}
    read_ifc(small_model().write(tmp_path / "a.ifc"), lambda stage, done, total: stages.update({stage: done / total}))
    assert list(stages.values()) == [1, 1]
