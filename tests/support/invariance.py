"""Scenes that exercise most rules, and comparing the results of two readings of one."""

from __future__ import annotations

from functools import cache

import panelzone
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, JointDetails, build_joint

_LIGHT = Beam(steel="H500x200x10x16")
_WIDE_PITCH = {"end_pitch": 140, "middle_pitch": 200, "joint_pitch": 140}
JOINTS = {
    "encased-h": {
        "column": Column(depth=700, cage=ColumnCage(corner_crossties=("+x+y", "-x+y", "-x-y"), **_WIDE_PITCH)),
        "faces": {"+x": Beam(width=550, depth=950), "-y": _LIGHT},
        "details": JointDetails(doubler=9),
    },
    "cross-h-roof": {
        "column": Column(width=900, depth=900, steel="XH500x250x16x28", cage=ColumnCage(**_WIDE_PITCH)),
        "faces": ("+x", "-x", "+y"),
        "beam": _LIGHT,
        "above": False,
    },
    "encased-box": {"column": Column(steel="BOX500x450x22", cage=ColumnCage(**_WIDE_PITCH)), "beam": _LIGHT},
    "filled-tube": {"column": Column(steel="PIPE600x16", encased=False), "faces": ("+x", "+y")},
    "rcs": {
        "column": Column(width=900, depth=800, steel=None, cage=ColumnCage(auxiliary_bars=0, **_WIDE_PITCH)),
        "details": JointDetails(doubler=9, omit_bearing_plates=("+x-y",), vertical_bars=2),
    },
    "rc-round": {
        "column": Column(width=800, shape="circle", steel=None, cage=ColumnCage(auxiliary_bars=0, **_WIDE_PITCH)),
        "beam": Beam(steel=None, width=450, depth=650, cage=BeamCage(top_bars=4, bottom_bars=3, pitch=300)),
        "faces": ("+x",),
    },
}
_LENGTH_TOLERANCE = 0.3  # mm, as between centrelines and mesh slices in real exports
_RELATIVE_TOLERANCE = 0.003


@cache
def scene_of(name):
    return build_joint(storey_height=2600, bay=4000, **JOINTS[name])


@cache
def expected_results(name):
    return results_of(scene_of(name))


def results_of(scene):
    return {
        (result.rule, _whole(result.member.elements[0]), result.level, result.direction, result.occurrence): result
        for result in panelzone.check(scene).results
    }


def _whole(element):
    """A member welded from plates takes the id of one of them, and its assembly has the member's own."""
    return element.assembly if element.category == "plate" and element.assembly else element.id


def differences(name, scene):
    """What the scene's results have that the parametric joint's have not, and the reverse, as lines of text."""
    expected, found = expected_results(name), results_of(scene)
    assert len(expected) > 5
    lines = [f"lost {result.rule}: {result.place}" for key, result in expected.items() if key not in found]
    for key, result in found.items():
        if key not in expected:
            lines.append(f"new {result.rule}: {result.place}")
        elif not _agree(result, expected[key]):
            lines.append(f"{result.rule}, {result.place}: {result.message} Expected: {expected[key].message}")
    return lines


def _agree(one, other):
    return (
        one.status == other.status
        and _close(one.value, other.value, one.unit)
        and _close(one.limit, other.limit, one.unit)
    )


def _close(one, other, unit):
    if one is None or other is None:
        return one is other
    return abs(one - other) <= (_LENGTH_TOLERANCE if unit == "mm" else _RELATIVE_TOLERANCE * abs(other))
