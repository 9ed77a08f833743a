"""Reuse never changes a result, between like members of one scene or from one scene to the next."""

import ast
import random
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

import panelzone
import panelzone.rules
from panelzone.checking import Checker
from panelzone.loads import ForceTable
from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.parametric import (
    Beam,
    BeamCage,
    BeamLine,
    Column,
    ColumnCage,
    ColumnLine,
    JointDetails,
    build_frame,
    build_joint,
)
from panelzone.reuse import CacheKeyed, like_length, reused, reusing

CHOICES = {
    "width": (800, 900),
    "steel": (None, "H500x300x16x28"),
    "concrete": ("fc280", "fc350"),
    "hoop": ("D13", "D16"),
    "grade": ("SD420W", "SD280W"),
    "beam": ("H600x200x11x17", "H700x300x13x24"),
    "doubler": (0, 9),
    "above": (True, False),
    "seismic": (True, False),
    "code": ("tw-src-2021-draft", "tw-src-2011"),
    "load": (None, 3e6, 12e6),
}


def inputs(chosen):
    cage = ColumnCage(hoop=chosen["hoop"], hoop_grade=chosen["grade"], auxiliary_bars=1)
    column = Column(width=chosen["width"], steel=chosen["steel"], concrete=chosen["concrete"], cage=cage)
    scene = build_joint(
        column=column,
        beam=Beam(steel=chosen["beam"]),
        details=JointDetails(doubler=chosen["doubler"]),
        above=chosen["above"],
    )
    options = {"seismic": chosen["seismic"], "k2": 1.0, "k3": 1.0, "second_order": True, "axis2": "x"}
    settings = panelzone.parse_settings({"defaults": options, "forces": {"cases": {"U": "factored"}}})
    storeys = ("1F", "2F")[: 1 + chosen["above"]]
    rows = [
        {"member": "C1", "storey": storey, "case": "U", "P": chosen["load"], "M2": 1e8, "M3": 9e8} for storey in storeys
    ]
    return (scene, settings), {"code": chosen["code"], "forces": ForceTable.from_rows(rows) if chosen["load"] else None}


def digest(report):
    return [(r.key, r.status, r.in_force, r.value, r.limit, r.message, r.fix, r.elements) for r in report.results]


def test_changing_one_input_at_a_time():
    shuffle, checker = random.Random(7), Checker()
    chosen = {name: values[0] for name, values in CHOICES.items()}
    for _ in range(45):
        name = shuffle.choice(list(CHOICES))
        chosen[name] = shuffle.choice([value for value in CHOICES[name] if value != chosen[name]])
        arguments, options = inputs(chosen)
        assert digest(checker.check(*arguments, **options)) == digest(panelzone.check(*arguments, **options)), chosen


FRAMES = {
    "encased": (Column(cage=ColumnCage(auxiliary_bars=1)), Beam(steel="H600x200x11x17")),
    "rcs": (Column(width=900, depth=900, steel=None), Beam(steel="H700x300x13x24")),
    "rc": (Column(steel=None), Beam(steel=None, width=500, depth=700)),
}
COLUMN_CHANGES = {"concrete": "fc210", "steel_grade": "SS400", "width": 700, "web_along": "y", "turn": 90}
CAGE_CHANGES = {"hoop": "D10", "hoop_grade": "SD280W", "bar": "D19", "joint_pitch": 200, "hook_angle": 90, "cover": 25}
CHANGES = [
    *((where, *change) for where in ("below", "above") for change in COLUMN_CHANGES.items()),
    *(("cage", *change) for change in CAGE_CHANGES.items()),
    ("beam", "steel_grade", "SM570"),
    ("beam", "cage", BeamCage(top_bars=5)),
    ("details", "doubler", 12),
    ("details", "plate_grade", "SS400"),
    ("details", "continuity_plates", False),
    ("details", "omit_bearing_plates", ("+x",)),
    ("place", "span", 4000),
    ("place", "roof", 7000),
    ("settings", "seismic", False),
    ("settings", "cover", "60 mm"),
    ("settings", "pinned", True),
    ("forces", "P", 15e6),
]


def twins(frame, where, name, value):
    """Two joints far apart, which differ in one thing."""
    columns, beams, joints, rows = [], [], {}, []
    for number, tag in enumerate("AB"):
        change = {where: {name: value}} if number else {}
        column, beam = FRAMES[frame]
        x, place = 30_000 * number, {"span": 8000, "roof": 8000, **change.get("place", {})}
        for end, bottom, top in (("below", 0, 4000), ("above", 4000, place["roof"])):
            own = {"cage": replace(column.cage, **change.get("cage", {})), **change.get(end, {})}
            turn = own.pop("turn", 0)
            columns.append(ColumnLine((x, 0, bottom), (x, 0, top), replace(column, **own), f"{tag}-{end}", turn))
            load = {"P": 3e6, "M2": 1e8, "M3": 5e8, **change.get("forces", {})}
            rows.append({"member": f"{tag}-{end}", "case": "EQ", **load})
        beams.append(BeamLine((x, 0, 4000), (x + place["span"], 0, 4000), replace(beam, **change.get("beam", {})), tag))
        joints[f"{tag}-below"] = JointDetails(**change.get("details", {}))
    settings = {
        "defaults": {"k2": 1.0, "k3": 1.0, "second_order": True, "axis2": "x"},
        "members": [{"names": "B*", name: value}] if where == "settings" else [],
        "forces": {"cases": {"EQ": "factored"}},
    }
    scene = build_frame(columns, beams, joint_overrides=joints)
    return scene, panelzone.parse_settings(settings), ForceTable.from_rows(rows)


@pytest.mark.parametrize("number", range(len(CHANGES)), ids=["-".join(change[:2]) for change in CHANGES])
def test_one_difference_between_like_members(number):
    chance, (where, name, _) = random.Random(number), CHANGES[number]
    suited = {"omit_bearing_plates": ["rcs"], "cage": ["rc"]}.get(name, list(FRAMES))
    needs_steel = name in ("steel_grade", "web_along", "turn") or where == "details"
    scene, settings, forces = twins(suited[0] if needs_steel else chance.choice(suited), *CHANGES[number])
    forces = forces if where == "forces" or chance.random() < 0.3 else None
    on, off = (Checker(reuse=reuse).check(scene, settings, forces=forces) for reuse in (True, False))
    assert digest(on) == digest(off)
    first, second = on.structure.joints
    assert where == "forces" or first.cache_key != second.cache_key


def test_like_joints_are_judged_once_unless_reuse_is_off():
    scene, settings, _ = twins("encased", "place", "span", 8000)
    for reuse in (True, False):
        first, second = Checker(reuse=reuse).check(scene, settings, select="joint-shear").results
        assert (first.finding is second.finding) == reuse


def test_a_large_model_is_remembered_until_changes_have_doubled_the_store(monkeypatch):
    monkeypatch.setattr("panelzone.checking._MOST_REMEMBERED", 1)
    checker = Checker()

    def finding(width):
        scene = build_joint(column=Column(width=width))
        return checker.check(scene, panelzone.parse_settings({}), select="column-size").results[0].finding

    first = finding(800)
    assert finding(800) is first
    for width in range(810, 900, 10):
        finding(width)
    assert finding(800) is not first


def test_every_field_counts_but_those_of_its_place():
    @dataclass(frozen=True, eq=False)
    class Thing(CacheKeyed):
        PLACE = ("name",)
        name: str
        points: np.ndarray

    calls = []
    work = reused(lambda thing, scale=1: calls.append(thing.name))
    with reusing():
        for thing in (Thing("a", np.zeros(2)), Thing("b", np.zeros(2)), Thing("c", np.ones(2))):
            work(thing)
        work(Thing("d", np.ones(2)), scale=2)
    assert calls == ["a", "c", "d"]


def test_no_rule_reads_where_its_subject_stands():
    # Findings have `bars` of their own, which are positions and not scene indexes.
    place = {*Segment.PLACE, *Joint.PLACE} - {"bars"}
    found = [
        f"{path.name}:{node.lineno}"
        for path in Path(panelzone.rules.__file__).parent.glob("*/**/*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in place
    ]
    assert not found


def test_nearly_equal_lengths_become_one():
    with reusing():
        lengths = [like_length(length) for length in (0.02, 0.0, 2999.98, 149.47, 149.5, 149.51, 149.43)]
    assert lengths == [0, 0, 3000, 149.47, 149.47, 149.51, 149.43]


def test_a_changed_copy_keeps_nothing_that_was_worked_out_for_the_original():
    segment = panelzone.check(build_joint()).structure.segments[0]
    shorter = replace(segment, clear=1234.0)
    assert (shorter.clear, shorter.cage, shorter.pieces) == (1234, segment.cage, (shorter,))
    assert shorter.cache_key != segment.cache_key
