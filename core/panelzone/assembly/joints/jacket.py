"""The round steel shell that the 2021 report proposes in place of a joint's ties (its figure 7.1)."""

from __future__ import annotations

import math
from collections.abc import Sequence

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.joints.beam_steel import Column
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import covered_length
from panelzone.grades import steel_of
from panelzone.model.joints import Jacket

_BEYOND = 500.0  # a tube that runs further past the joint is a column


def find_jacket(context: AssemblyContext, column: Column, depth: float, near: Sequence[Prism]) -> Jacket | None:
    shells, heights = [], []
    for prism in near:
        if (
            prism.role == "column"
            and prism.section.shape == "tube"
            and prism.section.size[0] >= 0.85 * min(column.size)
        ):
            (x, y, bottom), (_, _, top) = sorted((column.frame.locate(end) for end in prism.ends), key=lambda at: at[2])
            if math.hypot(x, y) <= 100 and bottom >= -_BEYOND and top <= depth + _BEYOND:
                shells.append(prism)
                heights.append((bottom, top))
    if covered_length(heights, (0.0, depth)) < 0.75 * depth:
        return None
    shell = min(shells, key=lambda prism: prism.section.thickness)
    return Jacket(shell.section.size[0], shell.section.thickness, steel_of(shell.elements[0], context.settings))
