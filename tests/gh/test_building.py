"""The Build components, and what every component does with its inputs."""

import pytest

from panelzone_gh.solvers import COMPONENTS
from support.rhino import Curve


def size_of_column(model):
    low, high = model.scene.solids[0].bounds
    return tuple((high - low)[:2].round(6))


def joint_of(solve, **column):
    return solve("Joint", column=solve("Column", **column)["column"])["model"]


@pytest.mark.parametrize("name", COMPONENTS)
def test_an_unwired_component_gives_its_defaults_or_asks_for_an_input(solve, name):
    solved = solve(name)
    assert solved.said("error") == ""
    gave = any(item is not None for output in solved.trees for item in solved.all(output))
    assert gave != solved.said("warning").startswith("Connect ")


@pytest.mark.parametrize("name", COMPONENTS)
def test_a_wrong_input_is_a_message_and_no_fault(place, name):
    script = place(name)
    for port in COMPONENTS[name].inputs:
        for wrong in {"float": [-1e300, float("nan")], "bool": []}.get(port.kind.hint, ["?\0", object(), -1]):
            assert "fault in Panelzone" not in script(**{port.name: wrong}).said("error"), port.name


def test_the_default_joint_fails_nothing(solve):
    assert solve("Check", model=solve("Joint")["model"])["verdict"] == "incomplete"


@pytest.mark.parametrize(
    ("units", "width", "millimetres"),
    [("Meters", 0.85, 850), ("Centimeters", 85, 850), ("Inches", 30, 762), ("Feet", 3, 914.4), ("CustomUnits", 3, 909)],
)
def test_lengths_are_in_the_documents_units_and_defaults_are_not(solve, rhino, units, width, millimetres):
    rhino.units = units
    assert size_of_column(joint_of(solve, width=width)) == (millimetres, millimetres)
    assert size_of_column(joint_of(solve, depth="75 cm")) == (900, 750)
    assert size_of_column(joint_of(solve, width=800, units="mm")) == (800, 800)


@pytest.mark.parametrize("units", ["None", "Unset"])
def test_a_document_without_units_is_not_taken_for_millimetres(solve, rhino, units):
    rhino.units = units
    assert "no units" in solve("Column", width=900).said("error")


def test_trees_keep_their_branches_and_one_bad_item_spoils_no_other(solve):
    columns = solve("Column", width={(0, 0): [800, 900], (0, 1): [10, 1000]})
    assert "10" in columns.said("error")
    joints = solve("Joint", column=columns.trees["column"])
    sizes = {
        path: [model and size_of_column(model)[0] for model in items] for path, items in joints.trees["model"].items()
    }
    assert sizes == {(0, 0): [800, 900], (0, 1): [None, 1000]}


def test_a_failed_component_is_not_replaced_by_a_default_downstream(solve):
    materials = solve("Materials", concrete="C30")
    assert "cube" in materials.said("error")
    joint = solve("Joint", materials=materials.trees["materials"])
    assert (joint["model"], joint.said("warning")) == (None, "Nothing arrived at materials.")
    assert "null item" in solve("Check", model=solve("Joint")["model"], forces=[None]).said("error")


@pytest.mark.parametrize(
    ("name", "inputs", "message"),
    [
        ("Column Cage", {"auxiliary_bars": 2.5}, "whole number"),
        ("Column Cage", {"bar": "D33"}, "one of D10"),
        ("Column", {"width": "3 kN"}, "converts to mm"),
        ("Column", {"section": "H2000x300x16x28"}, "does not fit"),
        ("Joint", {"column": "C1"}, "the output of Column"),
        ("Beam", {"section": "none"}, "width and a depth"),
        ("Bearing Plates", {"omit": "north"}, "+x"),
    ],
)
def test_bad_input_is_named(solve, name, inputs, message):
    assert message in solve(name, **inputs).said("error")


def test_default_grades_are_stated_until_they_are_chosen(solve):
    for name in ("Materials", "Joint"):
        assert all(grade in solve(name).said("remark") for grade in ("fc350", "SN490B", "SD420W"))
    some = solve("Materials", concrete="280 kgf/cm2", rebar="SD490W")
    assert "steel SN490B." in some.said("remark") and "concrete" not in some.said("remark")
    assert "SN490B" in solve("Check", model=solve("Joint", materials=some["materials"])["model"]).all("notices")[0]
    chosen = solve("Materials", concrete="fc280", steel="SM570", rebar="SD420W")
    assert chosen.messages == solve("Joint", materials=chosen["materials"]).messages == []


def test_grades_reach_the_check_and_a_members_own_come_first(solve):
    shared = solve("Materials", concrete="40 MPa", steel="345 MPa", rebar="500 MPa", hoops="SD280")["materials"]
    beam = solve("Beam", materials=solve("Materials", steel="SN400B")["materials"])["beam"]
    model = solve("Joint", materials=shared, beam=beam)["model"]
    (joint,) = solve("Check", model=model)["report"].report.structure.joints
    cage = joint.below.cage
    assert (joint.below.concrete.fc, joint.plates[0].steel.fy(22), joint.ends[0][1].steel.grade) == (40, 345, "SN400B")
    assert (cage.bar_sets[0].bars[0].grade.fy, cage.layers[0].pattern.ties[0].grade.grade) == (500, "SD280")


@pytest.mark.parametrize(
    ("section", "column", "kind"),
    [
        ({"width": 300, "flange": 28}, {}, "src"),
        ({"shape": "CROSS-H"}, {}, "src"),
        ({"shape": "box", "depth": 500, "web": 22}, {}, "encased-filled-tube"),
        ({"shape": "tube", "web": 16}, {"encased": False}, "filled-tube"),
    ],
)
def test_each_section_gives_its_kind_of_column(solve, section, column, kind):
    model = joint_of(solve, section=solve("Steel Section", **section)["section"], **column)
    assert solve("Pick Members", model=model, roles="column").all("kind") == [kind, kind]


def test_each_face_takes_its_beam(solve):
    concrete = solve("Beam", section="none", width=450, depth=700, cage=solve("Beam Cage", top_bars=4)["cage"])
    model = solve("Joint", faces=["+X", "-y"], beam_y=concrete["beam"], roof=True)["model"]
    picked = solve("Pick Members", model=model)
    assert dict(zip(picked.all("name"), picked.all("kind"))) == {"C1": "rc", "B+x": "steel", "B-y": "rc"}


def test_a_doubler_adds_its_weight(solve):
    plain, doubled = (solve("Joint", details=solve("Joint Details", doubler=t)["details"])["weight"] for t in (0, 10))
    # Two plates, about as large as the web inside the column.
    assert doubled - plain == pytest.approx(2 * 10 * 566 * 900 * 7850e-9, rel=0.1)


def test_a_frame_stands_on_lines_in_metres(solve, rhino):
    rhino.units = "Meters"
    lines = {
        "column_lines": [Curve((x, 5, 0), (x, 5, 8)) for x in (0, 9, 18)],
        "beam_lines": [Curve((0, 5, z), (18, 5, z)) for z in (4, 8)],
    }
    columns = solve("Column", width=[0.8, 0.9, 1.0]).all("column")
    model = solve("Frame", column=columns, column_names=["A", "B", "C"], **lines)["model"]
    structure = solve("Check", model=model)["report"].report.structure
    places = {(*joint.frame.origin[:2].round(), joint.below.member.size[0], joint.level) for joint in structure.joints}
    assert places == {(x, 5000, size, at) for x, size in ((0, 800), (9000, 900), (18000, 1000)) for at in ("2F", "RF")}
    assert "2 items for 3 lines" in solve("Frame", column=columns[:2], **lines).said("error")
    assert "straight" in solve("Frame", column_lines=Curve((0, 0, 0), (1, 0, 1), (0, 0, 4))).said("error")
    assert "not upright" in solve("Frame", column_lines=Curve((0, 0, 0), (1, 0, 4))).said("error")


def test_a_script_saved_with_fewer_ports_goes_on_working(place):
    import panelzone_gh

    script = place("Joint")
    weight = panelzone_gh.run("Joint", script.component, {"self": script.instance}, outputs=["weight"])
    assert weight == script()["weight"]
    assert panelzone_gh.run("Wall", script.component, {"self": script.instance}, outputs=["a", "b"]) == (None, None)
    assert "Install a newer one" in script.component.messages[-1][1]
