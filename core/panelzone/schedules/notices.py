"""What matching tells the user."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from panelzone.loads.names import listing
from panelzone.model.given.schedule import Grades, Row
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete
from panelzone.model.scene import Notice
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.schedules.finding import By

MEND = text("Mend that row.")
_LISTED = 50
_MOST_REASONS = 10  # each member's own results give its reason too
_BY = {
    By.PLACE: text("place in the analysis model"),
    By.ID: "GlobalId",
    By.GRID: text("grid position"),
    By.MARK: text("mark property"),
    By.NAME: text("name"),
    By.TAG: text("tag"),
    By.TYPE: text("type name"),
    By.PART_OF_NAME: text("a mark within the name"),
}


def about(what: str, segments: Sequence[Segment], remedy: str = "") -> list[Notice]:
    if not segments:
        return []
    names = listing(f"{each.member.name or each.member.id} ({each.level})" for each in segments)
    said = text("{what} ({count}): {names}.", what=what, count=len(segments), names=names)
    return [Notice(sentences(said, remedy), tuple(dict.fromkeys(segment.member.id for segment in segments)))]


def grids_disagree(lines: Sequence[str]) -> Unknown:
    return Unknown(
        text(
            "Its row is placed by grid, but the model's grids disagree on where these lines are: {lines}.",
            lines=listing(lines),
        ),
        text("Export the model with one grid, or give the rows marks or GlobalIds."),
    )


def matched(ways: Sequence[By]) -> list[Notice]:
    counts = (text("{count} by {way}", count=count, way=_BY[by]) for by, count in sorted(Counter(ways).items()))
    said = text("Members matched to the schedule, counting each storey of a column: {ways}.", ways=joined(", ", counts))
    return [Notice(said)] if ways else []


def undecided(rows: Iterable[tuple[Segment, Row | Unknown]]) -> list[Notice]:
    by_reason = defaultdict(list)
    for segment, row in rows:
        if isinstance(row, Unknown) and row.remedy != MEND:  # reading has reported the bad rows
            by_reason[row].append(segment)
    commonest = sorted(by_reason.items(), key=lambda pair: -len(pair[1]))[:_MOST_REASONS]
    return [
        Notice(sentences(unknown.reason, notice.message), notice.elements)
        for unknown, segments in commonest
        for notice in about(text("Members that this leaves in doubt"), segments, unknown.remedy)
    ]


def unmatched_rows(
    rows: Sequence[Row], found: Collection[int], floors: Mapping[str, frozenset[str] | None], has_grid: bool
) -> list[Notice]:
    """`found` holds the `id` of each row whose mark or position is somewhere in the model."""
    by_cause = defaultdict(list)
    for row in rows:
        address = row.address
        if floors[address.storey] == frozenset():
            cause = text("The model has no such storey. Give its name in the model under [schedule.storeys].").asks(
                "settings"
            )
        elif id(row) in found:
            cause = text("No such member is in that storey, or a more exact row is for it.")
        elif address.grid and not has_grid:
            cause = text("The model has no grid. Export it with its grids, or give marks.")
        else:
            cause = text("No member has that mark or position. `panelzone schedule` lists the model's own.")
        label = " ".join(filter(None, (address.storey, address.mark or address.id, address.grid)))
        by_cause[cause].append(text("{label} ({where})", label=label, where=address.where))
    what = text("Rows of the schedule that match no member").asks("schedule")
    return [
        Notice(
            sentences(text("{what} ({count}): {names}.", what=what, count=len(each), names=listing(each, _LISTED)), why)
        )
        for why, each in by_cause.items()
    ]


def unmatched_members(segments: Sequence[Segment]) -> list[Notice]:
    return [
        *about(
            text("Columns with no row in the schedule").asks("schedule"),
            [each for each in segments if each.role == "column"],
        ),
        *about(
            text("Beams with no row in the schedule").asks("schedule"),
            [each for each in segments if each.role == "beam"],
        ),
    ]


def other_concrete(grades: Mapping[Segment, Grades]) -> list[Notice]:
    differing = [
        segment
        for segment, given in grades.items()
        if given.concrete
        and isinstance(segment.concrete, Concrete)
        and abs(given.concrete.fc - segment.concrete.fc) > 0.6
    ]
    return about(text("Members whose concrete in the model or the settings is not the schedule's"), differing)
