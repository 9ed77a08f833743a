import io
import uuid
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from panelzone.errors import InputError
from panelzone.model.editions import IN_FORCE
from panelzone.model.results import Mark
from support.bcf_files import assert_valid, markups, only_markup, unzip, viewpoints
from support.rounds import A1, A2, B1, B2, SOURCE, UNCHECKED, frame, gap, renamed, report, waiver, write_bcf

VERSIONS = pytest.mark.parametrize("version", ["2.1", "3.0"])


def vectors(root, path):
    return np.array([[float(found.findtext(letter)) for letter in "XYZ"] for found in root.findall(f".//{path}")])


@VERSIONS
def test_only_failures_open_topics_and_the_archive_is_valid(tmp_path, version):
    values = {A1: 450, A2: 400, B1: UNCHECKED, B2: replace(gap(500), status="warn")}
    checked = report(values, waivers=[waiver(400)])
    review_round = write_bcf(checked, tmp_path / "i.bcf", version=version)
    assert [(e.state, e.keys) for e in review_round.entries] == [("new", (checked.failures[0].key,))]
    assert not review_round.has_previous
    topic = only_markup(tmp_path / "i.bcf").find("Topic")
    assert topic.findtext("Title") == "PZ-1.1 Bars too far apart: Column C1-A at A/1, 1F"
    for words in ("450 mm against a limit of 300 mm", "SRC 4.3.3", "Add a bar.", "also fails the code in force"):
        assert words in topic.findtext("Description")
    assert uuid.UUID(topic.get("Guid")).version == 5
    assert Image.open(io.BytesIO(unzip(tmp_path / "i.bcf")[f"{topic.get('Guid')}/snapshot.png"])).width <= 1500
    assert_valid(tmp_path / "i.bcf")


@VERSIONS
@pytest.mark.parametrize("values", [{}, {A1: 450}])
def test_an_independent_reader_opens_it(tmp_path, version, values):
    bcfxml = pytest.importorskip("bcf.bcfxml")
    write_bcf(report({A1: 400} if values else {}), tmp_path / "i.bcf", version=version)
    checked = report(values)
    write_bcf(checked, tmp_path / "i.bcf")
    opened = bcfxml.load(tmp_path / "i.bcf")
    topics = list(opened.topics.values())
    assert len(topics) == len(values)
    for topic in topics:
        assert len(topic.comments) == 1
        assert [checked.failures[0].subject in view.get_selected_guids() for view in topic.viewpoints.values()] == [
            1,
            1,
        ]
        assert all(view.snapshot.startswith(b"\x89PNG") for view in topic.viewpoints.values())


def test_guids_depend_on_neither_value_nor_version_nor_edition(tmp_path):
    first = write_bcf(report({A1: 450, B1: 450}), tmp_path / "a.bcf")
    second = write_bcf(report({A1: 400, B1: 400}, code=IN_FORCE), tmp_path / "b.bcf", version="3.0")
    assert [e.topic for e in first.entries] == [e.topic for e in second.entries]
    assert len({e.topic for e in first.entries}) == 2


def test_the_view_frames_the_spot_and_hides_its_concrete(tmp_path):
    checked = report({B1: 450})
    write_bcf(checked, tmp_path / "i.bcf")
    (view,) = viewpoints(tmp_path / "i.bcf")
    # The column stands at (8, 7) m, and its clear height is 4 m less the 700 mm beam.
    centre = np.array([8, 7, 1.65])
    locations, normals = vectors(view, "ClippingPlane/Location"), vectors(view, "ClippingPlane/Direction")
    assert locations.mean(axis=0) == pytest.approx(centre)
    assert sorted(((locations - centre) * normals).sum(axis=1)) == pytest.approx([0.3] * 2 + [0.46] * 4)
    (eye,), (direction,), (up,) = (vectors(view, f"Camera{name}") for name in ("ViewPoint", "Direction", "UpVector"))
    distance = np.linalg.norm(centre - eye)
    assert eye + direction * distance == pytest.approx(centre, abs=1e-4)
    assert 2 * np.linalg.norm([0.46, 0.46, 0.3]) < distance < 5
    assert up @ direction == pytest.approx(0, abs=1e-5) and up[2] > 0
    assert vectors(view, "Line/*") == pytest.approx(np.array([[7.85, 7.3, 1], [8.15, 7.3, 1]]))
    assert view.xpath("//Exceptions/*/@IfcGuid") == [checked.failures[0].subject]
    assert view.xpath("//Selection/*/@IfcGuid") == list(checked.failures[0].elements)


def test_boxes_and_spots_become_lines(tmp_path):
    marks = (Mark("box", ((0, 0, 0), (100, 100, 100))), Mark("spot", ((0, 0, 0),)))
    write_bcf(report({A1: replace(gap(400), marks=marks)}), tmp_path / "i.bcf")
    assert len(viewpoints(tmp_path / "i.bcf")[0].findall(".//Line")) == 12 + 3


def test_map_coordinates_turn_and_move_the_view(tmp_path):
    to_map = np.array([[0, -1, 0, 3e8], [1, 0, 0, 2.7e9], [0, 0, 1, 1e4], [0, 0, 0, 1]])
    structure = replace(frame(), scene=replace(frame().scene, sources=(replace(SOURCE, to_map=to_map),)))
    write_bcf(report({B1: 450}, structure=structure), tmp_path / "i.bcf", map_coordinates=True)
    centre = vectors(viewpoints(tmp_path / "i.bcf")[0], "ClippingPlane/Location").mean(axis=0)
    assert centre == pytest.approx([300_000 - 7, 2_700_000 + 8, 11.65], abs=1e-4)
    with pytest.raises(InputError, match="no map conversion"):
        write_bcf(report({B1: 450}), tmp_path / "other.bcf", map_coordinates=True)


@VERSIONS
def test_odd_names_and_ids_stay_text(tmp_path, version):
    name = '柱<b>&"\x00\x1b'
    write_bcf(report({(name, "1F"): 400}, structure=renamed(name)), tmp_path / "a.bcf", version=version)
    assert all('柱<b>&"\ufffd' in markup.findtext("Topic/Title") for markup in markups(tmp_path / "a.bcf"))
    write_bcf(report({A1: 400}, structure=frame("<&")), tmp_path / "b.bcf", version=version)
    assert viewpoints(tmp_path / "b.bcf")[0].findtext(".//AuthoringToolId").startswith("<&")
    assert_valid(tmp_path / "a.bcf")
    assert_valid(tmp_path / "b.bcf")


@pytest.mark.parametrize(("group_by", "count"), [(None, 3), ("member", 2), ("storey", 2), ("type", 1)])
def test_grouping(tmp_path, group_by, count):
    checked = report({A1: 400, A2: 450, B1: 400}, structure=frame(spanning=True))
    review_round = write_bcf(checked, tmp_path / "i.bcf", group_by=group_by)
    assert len(markups(tmp_path / "i.bcf")) == count
    assert sorted(key for e in review_round.entries for key in e.keys) == sorted(r.key for r in checked.failures)
    assert_valid(tmp_path / "i.bcf")


@pytest.mark.parametrize("option", [{"version": "2.0"}, {"group_by": "colour"}])
def test_an_unknown_choice_is_refused(tmp_path, option):
    with pytest.raises(InputError, match="Choose from"):
        write_bcf(report(), tmp_path / "i.bcf", **option)
