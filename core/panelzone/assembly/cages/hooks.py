"""The hooks at the ends of longitudinal bars."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from panelzone.assembly.cages.longitudinal import Line
from panelzone.geometry.meshes import Floats


def hooked_within(lines: Iterable[Line], spans: Sequence[tuple[float, float]]) -> tuple[tuple[int, float, Floats], ...]:
    """The hooks of the runs that end in one of the spans, each from the start of its bend."""
    hooks = []
    for run in (run for line in lines for run in line):
        for is_hooked, end in zip(run.hooked, run.points[[0, -1]]):
            if is_hooked and any(start < end[2] < stop for start, stop in spans):
                points = run.bar.points
                at, *ends = (int(abs(points - one).sum(axis=1).argmin()) for one in (end, *run.points[[0, -1]]))
                hooks.append((run.bar.position, run.bar.diameter, points[at:] if at == max(ends) else points[: at + 1]))
    return tuple(hooks)
