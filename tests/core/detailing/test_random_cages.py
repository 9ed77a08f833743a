"""Random rows, details, sizes and frames: each cage is what was stated, lies in its concrete, and is not at fault."""

import os
from functools import cache

import numpy as np
import pytest

from panelzone import check
from panelzone.assembly import assemble
from panelzone.detailing.scheduled.cages import Cages
from panelzone.rules.development.shares import developments
from panelzone.schedules import match_schedule, row_of
from support.random_cages import random_case
from support.scheduled import schedule_for, settings_with

SEEDS = range(2, 2 + 3 * int(os.environ.get("PANELZONE_TRIALS", "1")))
# Those that the drawing alone could break, since the rows and the details leave room to meet them.
DRAWN = (
    "bar-cover,bar-spacing-clear,bar-support,crosstie-hooks,hoop-hooks,hoop-pitch,hoop-pitch-seismic,joint-hoops,"
    "beam-bar-continuity,roof-hooks,splice-place,splice-stagger,bar-cranks,hook-bends,beam-bar-embedment,"
    "beam-bars-outside-core"
)


@cache
def laid_out(seed):
    case = random_case(seed)
    rebar = schedule_for(case.scene, None, None, **case.rows)
    return case, check(case.scene, settings_with(case.details), rebar=rebar, select=DRAWN)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cage_reads_back_as_its_row(seed):
    case, report = laid_out(seed)
    for segment in report.structure.segments:
        row, read = case.rows[f"{segment.member.name}_{segment.level}".replace("-", "_")], row_of(segment)
        fields = ("bars", "faces", "crossties", "end_hoops") if segment.role == "column" else ("zones", "side_bars")
        assert [getattr(read, name) for name in fields] == [getattr(row, name) for name in fields]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cage_has_the_stated_hooks_and_splices_and_no_others(seed):
    case, report = laid_out(seed)
    for segment in report.structure.segments:
        cage, kind = segment.cage, case.details[f"{segment.role}_splice"]
        ties = {tie for layer in cage.layers for tie in layer.pattern.ties}
        far = case.details["crosstie_hook_angle"] if segment.role == "column" else 135
        for tie in ties:
            angles = sorted(hook.angle for hook in tie.hooks)
            assert angles == pytest.approx([far if tie.role == "crosstie" else 135, 135], abs=2)
        splices = cage.splices if segment.role == "column" else [one for line in cage.lines for one in line.splices]
        assert {"lap" if one.is_lap else "coupler" for one in splices} == {kind} - {"none"}
        if segment.role == "column" and splices:
            assert len(splices) == row_of(segment).total
            assert all(one.end - one.start == pytest.approx(50 * one.diameter * one.is_lap, abs=0.2) for one in splices)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_bar_has_its_cover_of_concrete(seed):
    case, report = laid_out(seed)
    scene = report.structure.scene
    boxes, bars = np.array([solid.bounds for solid in scene.solids]), scene.bars
    covers = {name[0].upper(): float(case.details[f"{name}_cover"].split()[0]) for name in ("column", "beam")}
    for shape in np.unique(bars.shape):
        own = np.flatnonzero(bars.shape == shape)
        line = bars.shapes[shape]
        points = np.concatenate([line, np.linspace(line[:-1], line[1:], 8)[1:-1].reshape(-1, 3)[:: len(line) // 8 + 1]])
        name = bars.element_of(own[0]).name
        reach = min(covers.values()) + bars.diameter[own[0]] / 2 - 0.3
        # Column bars start at the base, and the last ties of a joint lie just under its ledge.
        ways = np.vstack([np.eye(3), -np.eye(3)])[[0, 1, 3, 4, *[2, 5] * name.startswith("B")]]
        ends = own[np.argsort(bars.origin[own, 2])[[0, -1]]]
        tried = (bars.origin[ends, None, None] + points[:, None] + reach * ways).reshape(-1, 1, 3)
        assert ((tried >= boxes[:, 0] - 0.01) & (tried <= boxes[:, 1] + 0.01)).all(axis=2).any(axis=1).all(), name


@pytest.mark.parametrize("seed", SEEDS)
def test_no_rule_finds_fault_with_the_drawing(seed):
    results = laid_out(seed)[1].results
    found = [one for one in results if one.status == "fail" or (one.status, one.rule) == ("unchecked", "splice-place")]
    assert results and [(one.rule, one.place, one.message) for one in found] == []


@pytest.mark.parametrize("seed", SEEDS)
def test_every_bar_is_developed_where_it_meets_a_joint(seed):
    for segment in laid_out(seed)[1].structure.segments:
        for bay in segment.bays or [None]:
            faces = (bay.start, bay.end) if bay else (0.0, segment.clear)[segment.foot == "base" :]
            for bar in developments(segment, bay):
                assert all(bar.share(z, sure=True) == 1 for z in faces if bar.line.start < z < bar.line.end)


def test_the_bars_of_a_few_members_are_those_that_the_whole_layout_gives_them():
    case = random_case(0)
    settings = settings_with(case.details)
    structure = assemble(case.scene, settings)
    match = match_schedule(structure, schedule_for(case.scene, None, None, **case.rows), settings)
    cages = Cages(structure, match, settings)

    def boxes(only):
        return {tuple(box) for box in cages.lay_out(only=only).scene.bars.bounds.round(2).reshape(-1, 6).tolist()}

    halves = boxes(set(structure.segments[::2])), boxes(set(structure.segments[1::2]))
    assert halves[0] | halves[1] == boxes(None) != halves[0]
