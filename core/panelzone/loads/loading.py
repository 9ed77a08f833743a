"""From a table of forces and the settings to the demands on each segment."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from panelzone.errors import InputError
from panelzone.loads.analysis import notices as load_notices
from panelzone.loads.analysis import placed, stated
from panelzone.loads.analysis.cases import Load, case_types, understand
from panelzone.loads.analysis.combinations import written_out
from panelzone.loads.analysis.combining import Assignment, combine_table
from panelzone.loads.analysis.matching import Match, Matcher, without_height
from panelzone.loads.analysis.table import ForceTable, Label
from panelzone.loads.analysis.units import parse_units
from panelzone.loads.names import fold
from panelzone.loads.occupancy import floor_uses, spans_at_full_live_load
from panelzone.loads.schemes import STRENGTH_SCHEMES, scheme_named
from panelzone.model.given.analysis import AnalysisModel, Placement
from panelzone.model.given.forces import Demands, Loading
from panelzone.model.given.settings import ForceSettings, Settings
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import sentences, text
from panelzone.model.unknown import Unknown


def build_loading(
    structure: AssembledStructure, settings: Settings, forces: ForceTable | None, placement: Placement | None = None
) -> Loading:
    """Match and combine the forces, and estimate gravity loads where storeys have an occupancy."""
    scheme = scheme_named(settings.forces.combinations, STRENGTH_SCHEMES)
    case_types(settings.forces.cases)
    uses, notices = floor_uses(settings.storeys, structure.scene.storeys)
    demands: dict[Segment, Demands | Unknown] = {}
    if forces is not None:
        barred = spans_at_full_live_load(structure, uses) if settings.forces.live_load_exception else set()
        demands = _demands(structure, settings.forces, forces, scheme, barred, notices, placement)
        if why := _wrong_unit(structure, settings.forces, forces, demands):
            demands = dict.fromkeys(demands, why)
            notices.append(Notice(sentences(why.reason, why.remedy)))
    if not uses:
        return Loading(demands, {}, tuple(notices))
    from panelzone.loads.estimate.gravity import estimate_gravity

    estimates, gaps = estimate_gravity(structure, uses, "steel" if scheme == "steel" else "src")
    return Loading(demands, estimates, (*notices, *gaps))


def combine_forces(forces: ForceTable, settings: ForceSettings | None = None) -> dict[Label, Demands | Unknown]:
    """Combine a table without a model, by the table's own labels."""
    settings = settings or ForceSettings()
    loads = _loads(forces, settings, forces.analysis)
    combinations = written_out(loads, scheme_named(settings.combinations), settings.live_load_exception)
    everything = Assignment(np.arange(len(forces)), forces.label, np.arange(len(forces.labels)))
    combined = combine_table(forces, loads, combinations, everything)
    return {forces.labels[number]: combined[number] for number in sorted(combined)}


def _wrong_unit(
    structure: AssembledStructure, settings: ForceSettings, table: ForceTable, demands: dict[Segment, Demands | Unknown]
) -> Unknown | None:
    """Of a table that took its units from the analysis model."""
    model = table.analysis
    if settings.units or not (model and model.units and table.assumed_units):
        return None
    from panelzone.loads.analysis.plausibility import wrong_unit

    units = parse_units(model.units, model.name).name
    return wrong_unit(structure, demands, units) if units in table.assumed_units else None


def _loads(table: ForceTable, settings: ForceSettings, model: AnalysisModel | None) -> list[Load]:
    if settings.units and (others := table.assumed_units - {settings.units}):
        raise InputError(
            text(
                "The forces were read in {read}, but the settings say {units}. Read them again with those units.",
                read=min(others),
                units=settings.units,
            )
        )
    if model is None:
        return understand(table.cases, settings.cases)
    return understand(placed.with_types(table.cases, model), settings.cases, model)


def _demands(
    structure: AssembledStructure,
    settings: ForceSettings,
    table: ForceTable,
    scheme: str,
    barred: set[Segment],
    notices: list[Notice],
    placement: Placement | None,
) -> dict[Segment, Demands | Unknown]:
    """`barred` are the segments that may not take the live-load exception. Adds to `notices`."""
    loads = _loads(table, settings, placement.model if placement else None)
    segments = structure.segments
    matcher = Matcher(segments, structure.scene.storeys, {**table.mapping, **settings.labels}, settings.storeys)
    matches = matcher.match(table.labels, placed.by_place(table, placement) if placement else {})
    notices += [*table.notices, *load_notices.on_cases(loads, scheme, settings.live_load_exception)]
    notices += load_notices.on_stations(table, loads)
    demands: dict[Segment, Demands | Unknown] = {}
    usual = [segment for segment in segments if segment not in barred]
    for owners, exception in ((usual, settings.live_load_exception), ([s for s in segments if s in barred], False)):
        combinations = written_out(loads, scheme, exception)
        if owners:
            assignment = _assign(table, matches, owners)
            combined = combine_table(table, loads, combinations, assignment)
            demands.update((owners[number], found) for number, found in combined.items())
            notices += load_notices.on_rows(table, loads, assignment, owners)
    if placement:
        demands.update(placed.gaps(table.labels, matches, placement))
        notices += stated.conflicts(table.cases, settings.cases, placement.model)
        left_out = stated.left_out(table, loads, settings.cases, placement.model)
        notices += (Notice(sentences(gap.reason, gap.remedy)) for gap in left_out if gap)
        if any(left_out):
            demands.update({s: replace(d, left_out=left_out) for s, d in demands.items() if isinstance(d, Demands)})
    notices += load_notices.on_matches(table, matches, matcher, placement is not None)
    notices += load_notices.on_members(segments, demands, barred)
    return demands


def _assign(table: ForceTable, matches: Sequence[Match], owners: Sequence[Segment]) -> Assignment:
    numbers = {segment: number for number, segment in enumerate(owners)}
    pieces: dict[tuple[int, Hashable], int] = {}
    targets, counts = [], []
    along: dict[int, tuple[float, float]] = {}
    for label, match in zip(table.labels, matches):
        # Rows that name one member in two ways belong together; two members of the analysis do not.
        is_own = label.etabs or match.mapped or without_height(label.storey) != label.storey
        identity = (fold(label.name), fold(label.storey), label.unique) if is_own else None
        own = [pieces.setdefault((numbers[s], identity), len(pieces)) for s in match.segments if s in numbers]
        along.update(zip(own, (at for s, at in zip(match.segments, match.along) if s in numbers)))
        targets += own
        counts.append(len(own))
    count = np.array(counts, dtype=np.intp)
    repeats = count[table.label]
    rows = np.repeat(np.arange(len(table)), repeats)
    within = np.arange(len(rows)) - (np.cumsum(repeats) - repeats)[rows]
    piece = np.array(targets, dtype=np.intp)[(np.cumsum(count) - count)[table.label[rows]] + within]
    places = np.array([along.get(number, (np.nan, np.nan)) for number in range(len(pieces))]).reshape(-1, 2)
    return Assignment(rows, piece, np.array([owner for owner, _ in pieces], dtype=np.intp), places)
