"""Copies of one topic that come back from different people."""

import pytest
from lxml import etree

from support.bcf_files import assert_valid, comments, only_markup, rezip, status, unzip
from support.rounds import A1, report, write_bcf


@pytest.fixture
def out(tmp_path):
    write_bcf(report({A1: 450}), tmp_path / "issues.bcf")
    rezip(tmp_path / "sent.bcf", unzip(tmp_path / "issues.bcf"))
    return tmp_path / "issues.bcf"


def returned(out, name, date, *, fields="", priority="", sketch=None, guid=1, files=(), **attributes):
    """The archive that was sent, as a person edited it."""
    entries = {name: data for name, data in unzip(out.with_name("sent.bcf")).items() if not name.endswith(".json")}
    (markup,) = (name for name in entries if name.endswith("markup.bcf"))
    folder, root = markup.partition("/")[0], etree.fromstring(entries[markup])
    topic = root.find("Topic")
    topic.attrib.update(attributes)
    edit = f"<a><ModifiedDate>{date}</ModifiedDate><ModifiedAuthor>{name}@example.com</ModifiedAuthor>{fields}</a>"
    for element in list(etree.fromstring(edit)):
        topic.find("Description").addprevious(element)
    if priority:
        topic.find("Priority").text = priority
    if sketch:
        reference = etree.SubElement(topic, "DocumentReference", Guid=f"00000000-0000-4000-8000-{guid:012}")
        etree.SubElement(reference, "ReferencedDocument").text = sketch
        etree.SubElement(reference, "Description").text = name
    entries[markup] = etree.tostring(root)
    entries.update({n[3:] if n.startswith("../") else f"{folder}/{n}": data for n, data in dict(files).items()})
    return rezip(out.with_name(f"{name}.bcf"), entries)


def take(out, *archives, **options):
    for archive in archives:
        write_bcf(report({A1: 450}), out, previous=archive, **options)
        written = out.read_bytes()
        write_bcf(report({A1: 450}), out, previous=archive, **options)
        assert out.read_bytes() == written
    return only_markup(out)


def opened(out, markup, name):
    return unzip(out)[name[3:] if name.startswith("../") else f"{markup.find('Topic').get('Guid')}/{name}"]


DAY_1, DAY_2 = "2090-01-01T00:00:00Z", "2090-01-02T00:00:00Z"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("sketch", "guid"), [("sketch.txt", 2), ("sketch.txt", 1), ("../sketch.txt", 2)])
def test_two_reviewers_lose_nothing(out, order, sketch, guid):
    files = {sketch: b"a", "snapshot.png": b"marked up"}
    a = returned(out, "a", DAY_1, sketch=sketch, files=files, TopicStatus="In Progress", TopicType="Clash")
    b = returned(out, "b", DAY_2, sketch=sketch, guid=guid, files={sketch: b"b"})
    markup = take(out, *[a, b][::order])
    references = markup.findall("Topic/DocumentReference")
    targets = sorted(
        (r.findtext("Description"), opened(out, markup, r.findtext("ReferencedDocument"))) for r in references
    )
    assert targets == [("a", b"a"), ("b", b"b")]
    snapshots = [opened(out, markup, name.text) for name in markup.iter("Snapshot")]
    assert b"marked up" in snapshots and any(data.startswith(b"\x89PNG") for data in snapshots)
    assert status(markup) == "Open"
    assert "Topic status: In Progress\nTopic type: Clash" in comments(markup)[-1]
    assert_valid(out)


def test_a_snapshot_drawn_on_later_is_taken_though_the_markup_is_the_same(out):
    take(out, returned(out, "a", DAY_1, files={"snapshot.png": b"one"}))
    markup = take(out, returned(out, "a", DAY_1, files={"snapshot.png": b"two"}))
    assert {b"one", b"two"} <= {opened(out, markup, name.text) for name in markup.iter("Snapshot")}


def test_a_cleared_field_stays_cleared(out):
    assigned = returned(out, "a", DAY_1, fields="<AssignedTo>site@example.com</AssignedTo>")
    for archives in ((assigned, returned(out, "b", DAY_2)), (assigned,)):
        markup = take(out, *archives)
        assert markup.find("Topic/AssignedTo") is None and "site@example.com" in comments(markup)[0]


def test_a_copy_that_nobody_edited_clears_nothing(out):
    take(out, returned(out, "a", DAY_1, fields="<AssignedTo>site@example.com</AssignedTo>"))
    write_bcf(report({A1: 400}), out)
    assert take(out, out.with_name("sent.bcf")).findtext("Topic/AssignedTo") == "site@example.com"


@pytest.mark.parametrize("offset", ["+0800", "+08:00", "+08", ".123+0800"])
def test_the_later_edit_wins_whatever_its_time_zone(out, offset):
    """09:00 in Taipei is 01:00 UTC."""
    later = returned(out, "a", "2090-01-01T02:00:00Z", TopicStatus="Active")
    assert (
        status(take(out, later, returned(out, "b", f"2090-01-01T09:00:00{offset}", TopicStatus="Waiting"))) == "Active"
    )


@pytest.mark.parametrize("top", ["", "issues/"])
def test_an_archive_zipped_by_finder_is_read(out, top):
    files = {top + name: data for name, data in unzip(returned(out, "a", DAY_1, TopicStatus="Active")).items()}
    files.update({"__MACOSX/a/._viewpoint.bcfv": b"\0\5\26\7", f"{top}.DS_Store": b"\0"})
    assert status(take(out, rezip(out.with_name("finder.bcf"), files))) == "Active"
    assert not [name for name in unzip(out) if "MACOSX" in name or "DS_Store" in name]


def test_going_to_3_0_lists_the_words_in_use_and_gives_square_views(out):
    fields = "<AssignedTo>site@example.com</AssignedTo><Stage>Design</Stage>"
    take(out, returned(out, "a", DAY_1, fields=fields, priority="High"), version="3.0")
    files = unzip(out)
    listed = {(one.tag, one.text) for one in etree.fromstring(files["extensions.xml"]).iter()}
    assert {("User", "site@example.com"), ("Stage", "Design"), ("Priority", "High")} <= listed
    (view,) = (data for name, data in files.items() if name.endswith(".bcfv"))
    assert b"<AspectRatio>1.0<" in view
    assert_valid(out)
