"""`load-path`."""

from __future__ import annotations

from panelzone.model.members import Segment
from panelzone.model.results import Finding, Mark, View
from panelzone.rules.declaration import Context, rule

_AROUND = 1000.0


@rule(
    "load-path",
    name="Support of each member",
    title="Member with no support",
    group="joints",
    subject="segment",
    applies=lambda segment: bool(segment.loose_ends),
    applies_to="beams and columns for which no support was found; the others have no result",
    measures="What carries each end: a column, a girder, a wall, a footing or a transfer beam.",
    clause="RC 4.4.4",
    limit="every member's load reaches the ground, and an end that touches something is carried by it",
    needs=("the members, walls and footings that carry one another",),
    readings=(
        "What is missing may only be missing from the model, so the result is unchecked and never fails.",
        "Where a frame has no footings in the model, its columns within 1.5 m of the lowest stand on the ground.",
    ),
    each_piece=False,
    rests_on=(),
    aspects=(),
)
def load_path(segment: Segment, context: Context) -> Finding:
    doubt = segment.loose_ends[0]
    marks = tuple(Mark("box", box) for one in segment.loose_ends for box in one.boxes)
    (x0, y0, start), (x1, y1, end) = doubt.boxes[0]
    width, depth = segment.outer_section.size
    x, y = max(-x0, x1, width / 2) + _AROUND, max(-y0, y1, depth / 2) + _AROUND
    low, high = (-x, -y, start - _AROUND), (x, y, end + _AROUND)
    if segment.role == "beam":
        view = View("elevation", 0.0, low, high, "y", True)
    else:
        view = View("section", (start + end) / 2, low, high) if start >= 0 else View("elevation", 0.0, low, high)
    return Finding("unchecked", doubt.reason, fix=doubt.remedy, view=view, marks=marks)
