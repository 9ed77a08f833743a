"""The space between a beam's bars and the column's steel, for `bar-steel-clearance`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import shapely

from panelzone.codes.src_2011.detailing import bar_clearance
from panelzone.model.joints import JointDirection
from panelzone.model.parts.sections import Section, axis
from panelzone.model.results import Finding
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.clearance.clear_distances import clearance_finding, shortfall
from panelzone.rules.joint_details.bar_paths import Run, beam_runs, main_bars
from panelzone.rules.verdicts import Measure, exceeds, measure_at_least, worded


def has_beam_bars_beside_steel(along: JointDirection) -> bool:
    return along.kind == "src" and any(end.beam.kind != "steel" for end in along.ends)


def clearance_in_joint(along: JointDirection) -> Finding | None:
    """None if no bar runs along a plate of the column."""
    joint, gaps = along.joint, []
    for end in along.ends:
        coupled = {bar.bar for bar in main_bars(end) if bar.ending == "at-steel"}
        for run in (run for run in beam_runs(joint, along.direction, end) if run.bar not in coupled):
            z = float(run.start[2])
            steel = next((one.steel_section for one in joint.panel if one.start <= z <= one.end), joint.column_steel)
            line = shapely.linestrings([run.start[:2], run.end[:2]])
            for plate in _plates_along(steel, run, axis(along.direction)) if steel else ():
                gaps.append((round(line.distance(plate) - run.diameter / 2, 2), run, line, plate))
    least = bar_clearance(aggregate=joint.below.options.aggregate)
    at_fault = tuple(dict.fromkeys(run.bar for gap, run, _, _ in gaps if exceeds(least, gap, "mm")))
    for end in () if at_fault else along.ends:
        known(end.bars)
    if not gaps:
        return None
    clear, run, line, plate = min(gaps, key=lambda gap: gap[0])

    def word(measure: Measure) -> Finding:
        working, z, more = Working(), float(run.start[2]), amount(shortfall(measure), "mm")
        working.given("clear", clear, "mm")
        working.given("clear_min", least, "mm", "SRC 4.4")
        return clearance_finding(
            measure,
            text("A beam bar in the joint"),
            line,
            plate,
            run.diameter / 2,
            z,
            working=working,
            clause="SRC 4.4",
            fix=text("Move it {more} away from the steel, widening the beam if the cover needs it.", more=more),
            bars=at_fault,
            view=views.joint_section(joint, z),
        )

    return worded(measure_at_least(clear, least, "mm", word))


def _plates_along(steel: Section, run: Run, n: int) -> Iterator[Any]:
    """A bar may touch the edge of a plate that is square to it (SRC figure C4.4.1)."""
    if steel.shape == "tube" or not steel.walls:
        yield steel.outline
    low, high = sorted((run.start[n], run.end[n]))
    for wall in steel.walls:
        if axis(wall.along) == n and low < wall.centre[n] + wall.length / 2 and high > wall.centre[n] - wall.length / 2:
            yield wall.outline
