"""Finding the segments that a table's labels stand for."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.analysis.table import Label
from panelzone.loads.names import fold, listing, suggestion
from panelzone.model.members import Segment
from panelzone.model.scene import Storey
from panelzone.model.text import text

_ABOVE = "above "
_STACKED = 150.0  # mm in plan between the parts of one spliced column


class Match(NamedTuple):
    segments: tuple[Segment, ...]
    mapped: bool = False  # the user said so
    along: tuple[tuple[float, float], ...] = ()  # if found by place: each one's z at station 0, and its slope


class _Floor(NamedTuple):
    """A storey of the analysis model, placed in ours."""

    level: str  # folded; empty above the model's highest storey
    below: float  # the elevation of the floor beneath
    elevation: float


class Matcher:
    def __init__(
        self,
        segments: Sequence[Segment],
        storeys: Sequence[Storey],
        labels: Mapping[str, str],
        renamed: Mapping[str, str],
    ) -> None:
        self.mapping = {fold(label): member.strip() for label, member in labels.items()}
        self.renamed = {fold(theirs): fold(ours) for theirs, ours in renamed.items()}
        self.levels = {level: fold(level) for level in {segment.level for segment in segments}}
        self.floors = _floors(storeys)
        for theirs, ours in renamed.items():
            if fold(ours) not in self.floors and fold(ours) not in self.levels.values():
                hint = suggestion(ours, [storey.name for storey in storeys] or self.levels)
                raise InputError(
                    text(
                        'forces.storeys: the model has no storey "{ours}" (given for "{theirs}"). {hint}',
                        ours=ours,
                        theirs=theirs,
                        hint=hint,
                    )
                )
        self.by_id = _index(
            (segment, [segment.member.id, *(each.id for each in segment.elements)]) for segment in segments
        )
        self.by_part = _index((segment, [each.id for each in segment.member.elements]) for segment in segments)
        self.by_name = _index((segment, [fold(segment.member.name)]) for segment in segments)
        self.by_alias = _index(
            (segment, [fold(text) for each in segment.elements for text in (each.name, each.tag)])
            for segment in segments
        )
        # A member that is welded from plates has its own name only on their assembly.
        self.by_assembly = _index((one, [fold(one.member.elements[0].assembly_name)]) for one in segments)

    def match(self, labels: Sequence[Label], placed: Mapping[Label, Match]) -> list[Match]:
        """A match for each label, with no segments where nothing fits. Raises `InputError` where several members do.

        Those in `placed` stand, unless the user has mapped the label.
        """
        uses = Counter(name for name, _ in {(label.name, fold(label.storey)) for label in labels})
        matches = [self._match(label, uses[label.name] == 1, placed.get(label)) for label in labels]
        if not placed:
            self._refuse_shifted(labels, matches)
            _refuse_shared(labels, matches)
        return matches

    def knows_storey(self, label: Label) -> bool:
        return self._storey(label) in self.floors or self._storey(label) in self.levels.values()

    def _match(self, label: Label, alone: bool, placed: Match | None) -> Match:
        for key, exact in ((str(label), bool(label.storey)), (label.name, alone), (label.unique, True)):
            member = self.mapping.get(fold(key)) if key and self.mapping else None
            if member is not None:
                return Match(self._find(member, label, exact=exact), mapped=True)
        if placed is not None:
            return placed
        by_label = self._find(label.name, label, exact=alone and label.name in self.by_id)
        by_unique = self._find(label.unique, label, exact=label.unique in self.by_id) if label.unique else ()
        if by_label and by_unique and not set(by_label) & set(by_unique):
            raise _ambiguous(label, [*by_label, *by_unique])
        return Match(by_label or by_unique)

    def _named(self, name: str, role: str) -> list[Segment]:
        found = self.by_id.get(name) or self.by_part.get(name)
        if found:
            return [segment for segment in found if role in ("", segment.role)]
        named = (index.get(fold(name), []) for index in (self.by_name, self.by_alias, self.by_assembly))
        return next(filter(None, ([segment for segment in each if role in ("", segment.role)] for each in named)), [])

    def _find(self, name: str, label: Label, exact: bool) -> tuple[Segment, ...]:
        """`exact` says that the name stands for this label alone, so that a single segment needs no storey."""
        segments = self._named(name, label.role)
        if label.storey and not (exact and len(segments) == 1):
            storey = self._storey(label)
            # A height at which the column is not divided stands for its whole storey.
            if not any(self.levels[segment.level] == storey for segment in segments):
                storey = without_height(storey)
            segments = [segment for segment in segments if self._in_storey(segment, storey, label.etabs)]
        if len(segments) > 1 and not _one_member(segments, name, same_storey=bool(label.storey)):
            raise _ambiguous(label, segments)
        return tuple(segments)

    def _storey(self, label: Label) -> str:
        return self.renamed.get(fold(label.storey), fold(label.storey))

    def _in_storey(self, segment: Segment, storey: str, etabs: bool) -> bool:
        floor = self.floors.get(storey)
        if segment.role == "column" and (etabs or (floor is not None and floor.level != storey)):
            return floor is not None and _stands_between(segment, floor.below, floor.elevation)
        level = floor.level if floor else storey
        return self.levels[segment.level] == level or (bool(segment.storey) and fold(segment.storey) == level)

    def _refuse_shifted(self, labels: Sequence[Label], matches: Sequence[Match]) -> None:
        """Rows under the foot of a stack whose top has none: the table names each storey by the floor at its foot."""
        served = {segment for match in matches for segment in match.segments}
        for label, match in zip(labels, matches):
            if match.segments or not label.etabs or label.role != "column" or fold(label.storey) in self.renamed:
                continue
            stack = self._named(self.mapping.get(fold(label.name), label.name), "column")
            stack = stack or self._named(label.unique, "column")
            standing = [segment for segment in stack if self.levels[segment.level] == fold(label.storey)]
            if standing and max(stack, key=lambda segment: segment.frame.origin[2]) not in served:
                level = standing[0].level
                raise InputError(
                    text(
                        "The forces seem to be one storey off. ETABS names a column by the storey at its top, but in "
                        'the model {name} starts at "{level}" and its highest storey gets no forces. Under '
                        "[forces.storeys] give the model's floor at the top of each ETABS storey, as in "
                        '"{storey}" = "above {level}", or "{storey}" = "{level}" if they are the same floor.',
                        name=label.name,
                        level=level,
                        storey=label.storey,
                    ).asks("settings")
                )


def without_height(storey: str) -> str:
    """ "1F" from "1F (+2.00 m)", as the part of a column above a landing is called."""
    return re.sub(r" \([-+]\d+\.\d\d m\)$", "", storey)


def _index(keyed: Iterable[tuple[Segment, list[str]]]) -> dict[str, list[Segment]]:
    index: dict[str, list[Segment]] = {}
    for segment, keys in keyed:
        for key in set(keys) - {""}:
            index.setdefault(key, []).append(segment)
    return index


def _floors(storeys: Sequence[Storey]) -> dict[str, _Floor]:
    floors: dict[str, _Floor] = {}
    for storey in storeys:
        lower = [other.elevation for other in storeys if other.elevation < storey.elevation - 1]
        upper = next((other for other in storeys if other.elevation > storey.elevation + 1), Storey("", math.inf))
        floors[fold(storey.name)] = _Floor(fold(storey.name), max(lower, default=-math.inf), storey.elevation)
        floors.setdefault(_ABOVE + fold(storey.name), _Floor(fold(upper.name), storey.elevation, upper.elevation))
    return floors


def _stands_between(segment: Segment, low: float, high: float) -> bool:
    foot, head = sorted(segment.frame.to_world([(0, 0, 0), (0, 0, segment.clear)])[:, 2])
    return bool(min(head, high) - max(foot, low) > min(head - foot, high - low) / 2)


def _one_member(segments: Sequence[Segment], name: str, same_storey: bool) -> bool:
    """Also true of the members that one element runs through, and of a column spliced within a storey."""
    if len({segment.member for segment in segments}) == 1:
        return True
    shared = set.intersection(*({each for each in segment.member.elements if each.id == name} for segment in segments))
    if shared and len({segment.member.id for segment in segments}) == len({segment.member for segment in segments}):
        return True
    return same_storey and all(
        segment.role == "column" and math.dist(segment.frame.origin[:2], segments[0].frame.origin[:2]) < _STACKED
        for segment in segments
    )


def _ambiguous(label: Label, segments: Sequence[Segment]) -> InputError:
    members = listing(f"{segment.member.id} ({segment.member.name}, {segment.level})" for segment in segments)
    remedy = text("Name it by GlobalId") if label.storey else text("Add a storey column, name it by GlobalId")
    return InputError(
        text(
            'The forces of "{label}" are ambiguous: they fit {members}. {remedy}, or map it under '
            '[forces.labels] in the settings: "{label}" = "{id}".',
            label=str(label),
            members=members,
            remedy=remedy,
            id=segments[0].member.id,
        ).asks("settings")
    )


def _refuse_shared(labels: Sequence[Label], matches: Sequence[Match]) -> None:
    """Two members of an export on one segment, which only the user can declare."""
    taken: dict[tuple[Segment, str], Label] = {}
    for label, match in zip(labels, matches):
        for segment in match.segments if label.etabs and not match.mapped else ():
            other = taken.setdefault((segment, fold(label.storey)), label)
            if fold(other.name) != fold(label.name):
                raise InputError(
                    text(
                        'The match is ambiguous: both "{other}" and "{label}" fit {id} ({name}). Map them under '
                        "[forces.labels] in the settings.",
                        other=str(other),
                        label=str(label),
                        id=segment.member.id,
                        name=segment.member.name,
                    ).asks("settings")
                )
