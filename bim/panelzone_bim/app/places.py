"""Where some results are, in few words: "All 30 columns", or "2F: C3 at B/3, C4 at B/4"."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Union

from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.results import Result
from panelzone.model.site.locations import along
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import joined, text
from panelzone_bim.outputs.report.words import counted

Subject = Union[Segment, Joint]
_FEW = 3  # so few are named, even if they are all that there are
_EXCEPTIONS = 3


class Places:
    def __init__(self, structure: AssembledStructure) -> None:
        subjects: tuple[Subject, ...] = (*structure.segments, *structure.joints)
        self._where = {subject: structure.locations.of(subject) for subject in subjects}
        self._order = {storey.name: number for number, storey in enumerate(structure.locations.storeys)}

    def of(self, results: Sequence[Result], most: int) -> str:
        """At most so many members are named, from the first of the results on."""
        if len(results) == 1:
            return results[0].place
        # An acceptance in one direction must not read as one in both.
        by_subject = defaultdict(set)
        for result in results:
            by_subject[result.joint or result.segment].add(result.direction)
        by_direction: dict[str | None, list[Subject]] = defaultdict(list)
        for subject, directions in by_subject.items():
            by_direction[directions.pop() if len(directions) == 1 else None].append(subject)
        said = (along(self._listed(subjects, most), direction) for direction, subjects in by_direction.items())
        return joined("; ", said)

    def _listed(self, subjects: list[Subject], most: int) -> str:
        if whole := self._all(subjects, None):
            return whole
        by_storey = defaultdict(list)
        for subject in subjects:
            by_storey[self._where[subject].storey].append(subject)
        said = {storey: self._all(found, storey) for storey, found in by_storey.items()}
        single = [subject for subject in subjects if not said[self._where[subject].storey]]
        named = defaultdict(list)
        for subject in single[:most]:
            named[self._where[subject].storey].append(self._name(subject, in_storey=True))
        said.update((storey, joined(", ", sorted(names))) for storey, names in named.items())
        storeys = sorted(filter(said.get, said), key=lambda name: self._order.get(name, 0))
        listed, more = joined("; ", (joined(": ", (name, said[name])) for name in storeys)), len(single) - most
        return text("{places}; and {count:,} more", places=listed, count=more) if more > 0 else listed

    def _all(self, subjects: list[Subject], storey: str | None) -> str:
        """Empty unless they are all, or nearly all, of their kinds in the storey or the building."""
        given, roles = set(subjects), sorted({self._where[subject].role for subject in subjects}, reverse=True)
        every = [one for one, where in self._where.items() if where.role in roles and storey in (None, where.storey)]
        others = [one for one in every if one not in given]
        if len(given) <= _FEW or len(others) > min(_EXCEPTIONS, len(given) // _FEW - 1):
            return ""
        things = joined(" and ", (counted(sum(self._where[one].role == role for one in every), role) for role in roles))
        if not others:
            return text("all {things}", things=things)
        names = joined("; ", (self._name(one, in_storey=storey is not None) for one in others))
        return text("all {things} except {names}", things=things, names=names)

    def _name(self, subject: Subject, *, in_storey: bool) -> str:
        where = self._where[subject]
        return (where._replace(storey="") if in_storey else where).name
