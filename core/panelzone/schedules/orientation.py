"""Turning a row from the sheet's axes into its member's."""

from __future__ import annotations

from dataclasses import replace

from panelzone.geometry.meshes import Floats
from panelzone.model.given.schedule import BeamRow, Row
from panelzone.model.members import Segment

# What the sheet's X may be: the building's X or Y, or each column's own x or y.
X_AXES = ("x", "y", "local-x", "local-y")
_SAME_SIZE = 10.0  # mm
_DIAGONAL = 0.02


def is_turned(segment: Segment, x_axis: str, plan: Floats) -> bool | None:
    """Whether the sheet's X is the column's y. None for a column at 45° to the building."""
    if x_axis.startswith("local"):
        return x_axis == "local-y"
    along_x, along_y = abs(segment.frame.axes[:2, :2] @ plan[X_AXES.index(x_axis)])
    return None if abs(along_x - along_y) < _DIAGONAL else bool(along_y > along_x)


def starts_west(segment: Segment, plan: Floats) -> bool:
    """Whether a beam's z = 0 is its west end, or its south end if it runs nearer to north."""
    east, north = plan @ segment.frame.axes[2, :2]
    return bool((east if abs(east) >= abs(north) - _DIAGONAL else north) > 0)


def size_fits(row: Row, segment: Segment, turned: bool) -> bool:
    size = segment.member.size if segment.kind in ("steel", "filled-tube") else segment.outer_section.size
    return row.size is None or all(abs(a - b) <= _SAME_SIZE for a, b in zip(row.size, size[:: -1 if turned else 1]))


def along_beam(row: BeamRow, segment: Segment, left_end: str | None, plan: Floats) -> BeamRow:
    if left_end is None:
        return replace(row, ends_known=row.zones[0] == row.zones[2])
    return row if starts_west(segment, plan) == (left_end == "west") else row.turned()
