"""Columns that stand on one another, and beams that carry on from one another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, close_pairs, connected_groups

_LONGEST_GAP = 1600.0  # concrete may stop under a beam and start again above it
_BEAM_SPLICE = 100.0


@dataclass(eq=False)
class Stack:
    columns: list[Body]  # from the bottom up

    @cached_property
    def ranges(self) -> list[tuple[float, float]]:
        return [heights(column) for column in self.columns]

    @property
    def foot(self) -> float:
        return self.ranges[0][0]


def heights(column: Body) -> tuple[float, float]:
    """The world Z of a column's foot and head."""
    return column.prism.ends[0][2], column.prism.ends[1][2]


def stack_columns(columns: Sequence[Body]) -> list[Stack]:
    index = BoxIndex([column.prism.bounds for column in columns])
    links = []
    for number, column in enumerate(columns):
        foot, head = heights(column)
        for other in index.touching(column.prism.bounds + np.array([[0, 0, 0], [0, 0, _LONGEST_GAP]])).tolist():
            upper = columns[other].prism
            upper_foot, upper_head = heights(columns[other])
            rises = upper_foot > foot + 100 and upper_head > head + 100 and abs(upper_foot - head) <= _LONGEST_GAP
            if rises and (column.prism.holds(upper.ends[0]) or upper.holds(column.prism.ends[1])):
                links.append((round(abs(upper_foot - head)), -round(upper.section.area), number, other))
    above: dict[int, int] = {}
    taken: set[int] = set()
    for _, _, lower, higher in sorted(links):
        if lower not in above and higher not in taken:
            above[lower] = higher
            taken.add(higher)
    groups = connected_groups(len(columns), above.items())
    return [Stack(sorted((columns[number] for number in group), key=heights)) for group in groups]


def beam_lines(beams: Sequence[Prism]) -> dict[Prism, tuple[Prism, ...]]:
    """For each beam, those spliced end to end with it, as a bracket is to its span."""
    if not beams:
        return {}
    pairs = (
        (a // 2, b // 2) for a, b in close_pairs(np.array([end for beam in beams for end in beam.ends]), _BEAM_SPLICE)
    )
    links = [
        (a, b)
        for a, b in pairs
        if beams[a].substance == beams[b].substance and beams[a].cosine_to(beams[b].frame) > 0.995
    ]
    lines = [tuple(beams[number] for number in group) for group in connected_groups(len(beams), links)]
    return {beam: line for line in lines for beam in line}
