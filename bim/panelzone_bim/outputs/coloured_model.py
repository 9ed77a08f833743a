"""Each solid and bar with the status that it is shown in, and markers for the faults, in world millimetres."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.results import SEVERITY, Mark, Report, Result
from panelzone.model.scene import Solid

NO_VERDICT = "no verdict"
COLOURS = {
    "fail": (214, 39, 40),
    "warn": (240, 160, 20),
    "unchecked": (130, 110, 200),
    "accepted": (40, 140, 180),
    "pass": (44, 160, 80),
    NO_VERDICT: (150, 155, 162),
}
STATUSES = (*SEVERITY, NO_VERDICT)  # a bar's status is an index into these
_SPOT = 35.0  # half the side of the box round a marked point
_BOX_EDGES = [(a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit]


class ColouredSolid(NamedTuple):
    solid: Solid
    kind: str  # concrete, steel or plates
    status: str
    rules: tuple[str, ...]  # those that did not pass


class Marker(NamedTuple):
    result: Result
    point: Floats
    lines: tuple[Floats, ...]

    @property
    def label(self) -> str:
        return f"{self.result.rule}: {self.result.place}"


def coloured_solids(report: Report) -> list[ColouredSolid]:
    """A solid takes the worst outcome of the results that involve it."""
    involving = _by_element(report)
    found = []
    for part in report.structure.parts:
        if part.substance != "other":
            results = involving.get(part.solid.element.id, [])
            rules = tuple(dict.fromkeys(result.rule for result in results if result.outcome != "pass"))
            kind = "plates" if part.role == "plate" else part.substance
            found.append(ColouredSolid(part.solid, kind, _worst(results), rules))
    return found


def bar_statuses(report: Report) -> Ints:
    """A bar at fault takes that outcome. Another passes only if it is in a column that passes everything."""
    structure = report.structure
    statuses = np.full(len(structure.scene.bars), -1)
    involving = _by_element(report)
    for segment in structure.segments:
        if segment.role == "column" and _worst(involving.get(segment.member.id, [])) == "pass":
            statuses[np.asarray(segment.bars, dtype=np.intp)] = SEVERITY["pass"]
    for result in report.results:
        if result.outcome != "pass" and result.finding.bars:
            at_fault = (result.joint or result.segment).bars[list(result.finding.bars)]
            statuses[at_fault] = np.maximum(statuses[at_fault], SEVERITY[result.outcome])
    return np.where(statuses < 0, STATUSES.index(NO_VERDICT), statuses)


def markers(report: Report) -> Iterator[Marker]:
    """One for each failure and warning: its marks, or else a box round what to look at."""
    for result in report.results:
        if result.outcome in ("fail", "warn"):
            marks = [mark for mark in result.finding.marks if mark.points]
            marks = marks or [Mark("box", (result.view.low, result.view.high))]
            lines = tuple(result.frame.to_world(line) for mark in marks for line in _lines(mark))
            yield Marker(result, result.frame.to_world(np.mean(marks[0].points, axis=0)), lines)


def without_repeats(points: Floats) -> Floats:
    """A polyline with no segment of zero length, which Rhino takes for invalid."""
    return points[np.concatenate([[True], np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-3])]


def _lines(mark: Mark) -> Iterator[Floats]:
    points = np.array(mark.points, dtype=float)
    lines = [points]
    if mark.kind in ("box", "spot"):
        boxes = [points[[0, -1]]] if mark.kind == "box" else [np.array([at - _SPOT, at + _SPOT]) for at in points]
        lines = [np.array(list(product(*box.T)))[list(edge)] for box in boxes for edge in _BOX_EDGES]
    return (line for line in map(without_repeats, lines) if len(line) > 1)


def _by_element(report: Report) -> dict[str, list[Result]]:
    found: dict[str, list[Result]] = {}
    for result in report.results:
        for element in {*result.elements, *(part.id for beam in result.beams for part in beam.elements)}:
            found.setdefault(element, []).append(result)
    return found


def _worst(results: list[Result]) -> str:
    return max((result.outcome for result in results), key=SEVERITY.__getitem__, default=NO_VERDICT)
