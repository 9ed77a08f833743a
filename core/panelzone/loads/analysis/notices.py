"""What the user should know about how the forces were taken."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from panelzone.loads.analysis.cases import FACTORED, IGNORED, LOAD_TYPES, ONE_AT_A_TIME, Load
from panelzone.loads.analysis.combining import Assignment, exported_rows, is_picked
from panelzone.loads.analysis.matching import Match, Matcher
from panelzone.loads.analysis.table import ForceTable
from panelzone.loads.names import listing
from panelzone.loads.schemes import BRIDGE_NOTICE
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_LABELS_LISTED = 50


def about(message: str, segments: Iterable[Segment]) -> Iterator[Notice]:
    """A notice that lists the segments, if there are any."""
    segments = list(segments)
    if segments:
        names = listing(f"{segment.member.name or segment.member.id} ({segment.level})" for segment in segments)
        yield Notice(
            text("{message}: {names}.", message=message, names=names),
            tuple(dict.fromkeys(segment.member.id for segment in segments)),
        )


def on_cases(loads: Sequence[Load], scheme: str, live_load_exception: bool) -> Iterator[Notice]:
    types = {load.type for load in loads}
    if scheme.startswith("bridge"):
        yield Notice(BRIDGE_NOTICE)
    if not any(load.seismic for load in loads):
        yield Notice(
            text("The forces have no earthquake case (E), so there are no seismic combinations.").asks("cases")
        )
    if "D" in types and "L" not in types:
        yield Notice(text("The forces have no live load case (L), so the combinations hold none.").asks("cases"))
    if scheme == "steel" and "L" in types and not live_load_exception:
        yield Notice(
            text(
                "L takes 1.0 with wind and earthquake, as Steel 2.2 asks of garages, public places and floors "
                "above 500 kgf/m². For other buildings, set forces.live_load_exception = true for 0.5."
            )
        )
    for kind in LOAD_TYPES:
        names = dict.fromkeys(load.name for load in loads if load.type == kind)
        if len(names) > 1 and kind not in ONE_AT_A_TIME:
            yield Notice(text("These cases are added to make {kind}: {cases}.", kind=kind, cases=listing(names)))
    factored, ignored = (listing(load.name for load in loads if load.type == kind) for kind in (FACTORED, IGNORED))
    if factored:
        yield Notice(
            text("These cases are taken as already factored for strength design: {factored}.", factored=factored)
        )
    unsure = listing(load.name for load in loads if load.earthquake is None)
    if unsure and not any(load.earthquake for load in loads):
        yield Notice(text("Nothing says whether these hold earthquake load: {cases}.", cases=unsure).asks("cases"))
    if seismic := listing(load.name for load in loads if load.type == FACTORED and load.earthquake):
        yield Notice(
            text(
                'These are taken to hold earthquake load: {cases}. Give one that does not the type "factored without '
                'earthquake" under [forces.cases].',
                cases=seismic,
            ).asks("cases")
        )
    if ignored:
        yield Notice(text("These cases are left out: {ignored}.", ignored=ignored))


def on_stations(table: ForceTable, loads: Sequence[Load]) -> Iterator[Notice]:
    if any(is_picked(table, exported_rows(table, loads, role)) for role in ("column", "beam")):
        yield Notice(text("The ETABS table gives some cases at fewer stations than others. Only its rows are checked."))


def on_rows(
    table: ForceTable, loads: Sequence[Load], assignment: Assignment, owners: Sequence[Segment]
) -> Iterator[Notice]:
    rows, owner = assignment.rows, assignment.owner[assignment.piece]
    case = table.case[rows]
    dead = np.array([load.type == "D" for load in loads], dtype=bool)[case]
    weights = np.bincount(owner[dead], table.forces[rows[dead], 0], len(owners))
    yield from about(
        text(
            "Dead load puts these columns in tension. Check the sign of P, which is positive in compression "
            "except in ETABS tables"
        ),
        (segment for segment, weight in zip(owners, weights.tolist()) if weight < 0 and segment.role == "column"),
    )
    unfactored = np.array([load.type not in (FACTORED, IGNORED) for load in loads], dtype=bool)[case]
    loose = unfactored & np.isnan(table.station[rows])
    keys, counts = np.unique(assignment.piece[loose] * len(loads) + case[loose], return_counts=True)
    repeated = np.unique(assignment.owner[keys[counts > 1] // max(len(loads), 1)])
    yield from about(
        text("These members have several rows for one case and no station. The rows are enveloped, not added"),
        (owners[number] for number in repeated),
    )


def on_matches(table: ForceTable, matches: Sequence[Match], matcher: Matcher, by_place: bool) -> Iterator[Notice]:
    pairs = list(zip(table.labels, matches))
    lost = np.array([not match.segments for match in matches], dtype=bool)
    if lost.any():
        labels = [label for label, match in pairs if not match.segments]
        storeys = [label.storey for label in labels if label.storey and not matcher.knows_storey(label)]
        remedy = text("Map them under [forces.labels] in the settings.").asks("settings")
        if storeys and not by_place:
            remedy = text(
                "The model has no storey named {storeys}: map storeys under [forces.storeys].", storeys=listing(storeys)
            ).asks("settings")
        count = int(lost[table.label].sum())
        rows = (
            text("1 unmatched force row fits") if count == 1 else text("{count} unmatched force rows fit", count=count)
        )
        yield Notice(
            text(
                "{rows} no member of the model: {labels}. {remedy}",
                rows=rows,
                labels=listing(labels, _LABELS_LISTED),
                remedy=remedy,
            )
        )
    for label, match in pairs:
        if label.etabs and label.role == "column" and match.segments and not match.along:
            yield Notice(
                text(
                    'ETABS names a column by the storey at its top: "{label}" was matched to the column that stands '
                    'on "{level}". If that is the wrong storey, set [forces.storeys].',
                    label=str(label),
                    level=match.segments[0].level,
                ).asks("settings")
            )
            return


def on_members(
    segments: Sequence[Segment], demands: Mapping[Segment, Demands | Unknown], barred: set[Segment]
) -> Iterator[Notice]:
    for role, message in (
        ("column", text("No force rows match these columns")),
        ("beam", text("No force rows match these beams")),
    ):
        bare = (segment for segment in segments if segment.role == role and segment not in demands)
        yield from about(message, bare)
    yield from about(
        text("The forces of these members are incomplete and were not used"),
        (segment for segment, found in demands.items() if isinstance(found, Unknown)),
    )
    yield from about(
        text(
            "The live-load exception was not applied to members that carry a garage, a public floor or over 500 kgf/m²"
        ),
        (segment for segment in demands if segment in barred),
    )
