"""The hooks at the ends of longitudinal bars."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from panelzone.assembly.cages.longitudinal import Line
from panelzone.geometry.meshes import Floats


def hooked_within(lines: Iterable[Line], spans: Sequence[tuple[float, float]]) -> tuple[tuple[int, float, Floats], ...]:
    """The hooks of the runs that end in one of the spans, each from the start of its bend."""
    hooks = []
    for run in (run for line in lines for run in line if any(run.hooked)):
        for is_hooked, z, side in zip(run.hooked, (run.heights[0], run.heights[-1]), (0, -1)):
            if is_hooked and any(start < z < stop for start, stop in spans):
                points, along = run.bar.points, run.bar.shape.points.tolist()
                at, other = along.index(run.run.points[side]), along.index(run.run.points[-1 - side])
                hooks.append((run.bar.position, run.bar.diameter, points[at:] if at > other else points[: at + 1]))
    return tuple(hooks)
