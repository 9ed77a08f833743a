"""A schedule on a frame from an analysis model, whose members are named by their labels.

Offices number their member types C1, C2 and so on, just as ETABS numbers its lines, so equal names may mislead.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from panelzone.model.given.schedule import Row
from panelzone.model.idealised import traits_of
from panelzone.model.members import Segment
from panelzone.model.text import text
from panelzone.model.unknown import Unknown
from panelzone.schedules.conventions import Decision
from panelzone.schedules.orientation import size_fits

NOT_LABELS = Unknown(
    text(
        "The schedule's marks were not taken as the analysis model's labels: the sizes differ, they name only a few of "
        "the like members, or the settings say so."
    ),
    text(
        "If they are the labels, set schedule_labels = true under [analysis] in the settings. If not, give each row "
        "its grid position."
    ).asks("settings"),
)
_AS_ETABS = {
    "top": text(
        "A column's storey in the schedule was taken as the one at its top, as in ETABS. To change that, set "
        "column_storey under [schedule] in the settings."
    ),
    "x": text(
        "The schedule's X was taken as the analysis model's X. To change that, set x_axis under [schedule] in the "
        "settings."
    ),
}
_MOST_MISFITS = 0.2
_FEW = 3  # so few marks of the wrong size are faults to report


def as_etabs(decision: Decision, choice: str) -> Decision:
    """What the sizes leave open is read as ETABS has it."""
    return (
        Decision((choice,), _AS_ETABS[choice]) if len(decision.choices) > 1 and choice in decision.choices else decision
    )


def are_labels(rows: Mapping[Segment, Row], members: Sequence[Segment]) -> bool:
    """Whether the marks by which these rows were found can be labels. `members` are all those of their role."""
    sized = [(row, one) for one, row in rows.items() if row.size and one.concrete_section]
    sized = [(row, one) for row, one in sized if "unsized" not in traits_of(one.elements)]
    misfits = [row for row, one in sized if not size_fits(row, one, False) and not size_fits(row, one, True)]
    marks = {row.address.mark for row, _ in sized}
    if len(misfits) > _MOST_MISFITS * len(sized) and len({row.address.mark for row in misfits}) >= min(
        _FEW, max(len(marks), 2)
    ):
        return False
    # Types are few, and each stands for many members. A section with only one row cannot be given the wrong one.
    kinds = set(map(_kind, rows))
    like = sum(_kind(one) in kinds for one in members)
    return 2 * len(rows) > like or len({(_kind(one), row) for one, row in rows.items()}) == len(kinds)


def _kind(segment: Segment) -> tuple[str, str]:
    return segment.level, segment.elements[0].type_name
