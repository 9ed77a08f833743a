import random
import re
import zipfile

import pytest
from lxml import etree

from panelzone.errors import InputError
from panelzone_bim.bcf import check_previous
from panelzone_bim.bcf.files import archive
from support.bcf_files import assert_valid, markups, only_markup, review, rezip, status, unzip, version_of
from support.outside import outside
from support.rounds import A1, B1, report, write_bcf

OFFICIAL = [
    *(f"2.1/{name}" for name in ("extension_schema", "maximum", "minimum", "one_part_visible", "related_topics")),
    *(f"3.0/{name}" for name in ("component_selection", "document_internal", "due_date", "minimum")),
    *("2.1/single_visible_wall", "3.0/orthogonal_camera", "3.0/single_invisible_wall"),
]
LISTS = ("extensions.xml", "extensions.xsd")


def values(data):
    """Every text and attribute value in an XML file."""
    found = etree.fromstring(data).xpath("//text() | //@*[not(namespace-uri())][not(parent::*/AspectRatio)]")
    return {text.strip().lower() for text in found if text.strip() and text.getparent().tag != "AspectRatio"}


@pytest.fixture
def ours(tmp_path):
    write_bcf(report({A1: 450}), tmp_path / "ours.bcf")
    return tmp_path / "ours.bcf"


def edited(path, ending, old, new):
    files = unzip(path)
    return rezip(path, {n: re.sub(old, new, data) if n.endswith(ending) else data for n, data in files.items()})


@pytest.mark.parametrize("name", OFFICIAL)
def test_an_official_archive_merges_byte_for_byte(tmp_path, name):
    source, out = outside(f"bcf/official/{name}.bcf"), tmp_path / "i.bcf"
    write_bcf(report({A1: 450}), out, previous=source)
    written = out.read_bytes()
    write_bcf(report({A1: 450}), out, previous=source)
    assert out.read_bytes() == written
    merged = unzip(out)
    for file, data in unzip(source).items():
        assert values(data) <= values(merged[file]) if file in LISTS else merged[file] == data
    assert (version_of(out), len(markups(out))) == (name[:3], len(markups(source)) + 1)
    if name != "3.0/due_date":  # its own extensions.xml is out of order
        assert_valid(out)


@pytest.mark.parametrize("name", OFFICIAL)
def test_converting_loses_nothing_or_is_refused(tmp_path, name):
    source, out = outside(f"bcf/official/{name}.bcf"), tmp_path / "i.bcf"
    other = {"2.1": "3.0", "3.0": "2.1"}[name[:3]]
    if any(markup.find("Topic").get("ServerAssignedId") for markup in markups(source)):
        with pytest.raises(InputError, match=r"without loss.*given by a server.*Ask for BCF 3\.0"):
            write_bcf(report(), out, previous=source, version=other)
        assert not out.exists()
        source = edited(rezip(tmp_path / "s.bcf", unzip(source)), "markup.bcf", rb'ServerAssignedId="\w*"', b"")
    for version in (other, name[:3]):
        write_bcf(report(), out, previous=None if out.exists() else source, version=version)
        assert version_of(out) == version
        assert_valid(out)
        converted = unzip(out)
        for file, data in unzip(source).items():
            if file.endswith((".bcfv", "markup.bcf")):
                lost = values(data) - values(converted[file]) - {"true", "false"}
                # A document kept in the archive is named by its path in 2.1, and by a GUID in 3.0.
                assert lost <= {"../markup.xsd", "b1d1b7f0-60b9-457d-ad12-16e0fb997bc5"}
            elif file not in (*LISTS, "bcf.version", "project.bcfp"):
                assert converted[file] == data


def test_all_official_archives_merge_into_one(tmp_path):
    out, sources = tmp_path / "i.bcf", [outside(f"bcf/official/{name}.bcf") for name in OFFICIAL]
    for source in sources:
        write_bcf(report({A1: 450}), out, previous=source, version="3.0")
    assert len(markups(out)) == 1 + sum(len(markups(source)) for source in sources)
    assert_valid(out)


def test_our_topics_live_on_through_a_change_of_version(ours):
    review(ours, ours, comment="Use D29.")
    assert [e.state for e in write_bcf(report({A1: 400}), ours, version="3.0").entries] == ["still-open"]
    assert [e.state for e in write_bcf(report(), ours, version="2.1").entries] == ["fixed"]
    assert "Use D29." in only_markup(ours).xpath("//Comment/text()")
    assert_valid(ours)


def test_a_view_that_the_other_version_cannot_hold_is_refused(ours, tmp_path):
    write_bcf(report(), tmp_path / "3.bcf", previous=ours, version="3.0")
    with pytest.raises(InputError, match="field of view is 90"):
        check_previous(edited(tmp_path / "3.bcf", ".bcfv", rb"60\.0<", b"90<"), version="2.1")
    with pytest.raises(InputError, match="no camera"):
        check_previous(edited(ours, ".bcfv", rb"<PerspectiveCamera>.*</PerspectiveCamera>", b""), version="3.0")


def test_the_archives_own_statuses_are_used(tmp_path):
    out = tmp_path / "i.bcf"
    (entry,) = write_bcf(report({A1: 450}), out, previous=outside("bcf/official/3.0/minimum.bcf")).entries
    write_bcf(report(), out)
    assert status(etree.fromstring(unzip(out)[f"{entry.topic}/markup.bcf"])) == "CLOSED"
    assert b"<TopicLabel>gap<" in unzip(out)["extensions.xml"]


def test_loosely_written_archives_are_read(ours):
    edited(ours, "markup.bcf", b"<Markup>", b'<Markup xmlns="urn:tool">')
    files = {re.sub(r"^.*/", r"Topic 1\\", name): data for name, data in unzip(ours).items()}
    rezip(ours, {name: data for name, data in files.items() if not name.endswith((".bcfv", ".json"))})
    assert [entry.state for entry in write_bcf(report(), ours).entries] == ["fixed"]
    assert "Topic 1/snapshot.png" in unzip(ours)


ENTITY = b'<!DOCTYPE a [<!ENTITY b "c">]>'
DAMAGE = {
    "not a BCF archive": lambda path: path.write_text("ISO-10303-21;"),
    "damaged or not": lambda path: path.write_bytes(path.read_bytes()[:-200]),
    "no bcf.version": lambda path: rezip(path, {"a.txt": b"a"}),
    "version '2.0'": lambda path: edited(path, "bcf.version", rb"2\.1", b"2.0"),
    "markup.bcf' is damaged": lambda path: edited(path, "markup.bcf", b"</Markup>", b""),
    "holds no topic": lambda path: edited(path, "markup.bcf", rb"\bTopic\b", b"Other"),
    "markup.bcf.*entities": lambda path: edited(path, "markup.bcf", b"<Markup>", ENTITY + b"<Markup>&b;"),
    "bcfv.*entities": lambda path: edited(path, ".bcfv", b"<Visual", ENTITY + b"<Visual"),
    r"'\.\./a' points outside": lambda path: rezip(path, {**unzip(path), "../a": b""}),
    "'/a' points outside": lambda path: rezip(path, {**unzip(path), zipfile.ZipInfo("/a"): b""}),
    "C:.*points outside": lambda path: rezip(path, {**unzip(path), "C:\\a": b""}),
    "two different files": lambda path: rezip(path, {**unzip(path), "./bcf.version": b"other"}),
    "the limit is 20 MB": lambda path: rezip(path, {**unzip(path), "a/b.bcfv": bytes(21_000_000)}),
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_a_bad_archive_is_refused_and_nothing_is_written(tmp_path, ours, cause):
    DAMAGE[cause](ours)
    damaged = ours.read_bytes()
    with pytest.raises(InputError, match=cause):
        check_previous(ours)
    with pytest.raises(InputError, match=cause):
        write_bcf(report(), ours)
    with pytest.raises(InputError, match=cause):
        write_bcf(report(), tmp_path / "new.bcf", previous=ours)
    assert list(tmp_path.iterdir()) == [ours] and ours.read_bytes() == damaged


@pytest.mark.parametrize(
    ("limit", "size", "cause"),
    [("MAX_BYTES", 100, "it is"), ("MAX_BYTES", 10**6, "unzips to 2 MB"), ("MAX_ENTRIES", 3, "limit is 3")],
)
def test_an_archive_past_a_limit_is_refused(ours, monkeypatch, limit, size, cause):
    rezip(ours, {**unzip(ours), "zeros": bytes(2 * 10**6)})
    monkeypatch.setattr(archive, limit, size)
    with pytest.raises(InputError, match=cause):
        check_previous(previous=ours)


@pytest.mark.parametrize("name", ["absent.bcf", "."])
def test_a_previous_round_that_is_no_file_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="Cannot read the previous round"):
        check_previous(previous=tmp_path / name)


def _mutated(chance, data):
    start = chance.randrange(len(data))
    return data[:start] + chance.randbytes(chance.randrange(3)) + data[start + chance.choice([0, 1, 2, 40]) :]


def _restructured(chance, data):
    root = etree.fromstring(data)
    for element in chance.choices(list(root.iter("*")), k=3):
        junk = chance.choice(["", " ", "nan", "1e999", "9999-12-31T23:59:59Z", "0001-01-01T00:00:00+14:00", "../x"])
        action = chance.randrange(4)
        if action == 0 and element.getparent() is not None:
            element.getparent().remove(element)
        elif action == 1:
            element.attrib.update(dict.fromkeys(element.attrib, junk))
        elif action == 2:
            element.attrib.clear()
        else:
            element.text = junk
    return etree.tostring(root)


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_mutated_archives_are_merged_or_refused(tmp_path, version, rounds=60):
    chance, good, bad, out = random.Random(version), *(tmp_path / name for name in ("good.bcf", "bad.bcf", "out.bcf"))
    write_bcf(report({A1: 450, B1: 450}), good, version=version)
    write_bcf(report({A1: 450}), review(good, good, comment="Use D29."))
    files = {name: b"png" if name.endswith(".png") else data for name, data in unzip(good).items()}
    passing, merged = report(), 0
    for _ in range(rounds):
        name = chance.choice(sorted(files))
        mutate = _mutated if name.endswith((".png", ".json")) or chance.random() < 0.2 else _restructured
        kept = {n: data for n, data in files.items() if not n.endswith(".json") or chance.random() < 0.5}
        rezip(bad, {**kept, name: mutate(chance, files[name])})
        if chance.random() < 0.25:
            bad.write_bytes(_mutated(chance, bad.read_bytes()))
        before = rezip(out, files).read_bytes()
        try:
            write_bcf(passing, out, previous=bad, version=chance.choice([None, "2.1", "3.0"]))
        except InputError:
            assert out.read_bytes() == before
        else:
            merged += 1
            assert sum("Use D29." in "".join(markup.itertext()) for markup in markups(out)) >= 2
            check_previous(out)
    assert merged > rounds / 4
