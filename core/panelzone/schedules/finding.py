"""The segments that a row's GlobalId, grid position or mark stands for, in any storey."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cached_property

from panelzone.loads.names import fold, tidy
from panelzone.model.given.schedule import Address
from panelzone.model.members import Segment
from panelzone.model.site.grids import Grid
from panelzone.model.structure import AssembledStructure
from panelzone.schedules.storeys import rank

_STACKED = 600.0  # mm in plan
_LIST = re.compile(r"\s*[,、;]\s*")
_MARK_RANGE = re.compile(r"(\D+)(\d{1,3}) ?[~〜] ?\1?(\d{1,3})")
_IN_A_NAME = re.compile(
    r"(?<![A-Za-z0-9./])\d{0,2}[A-Za-z]{1,4}-?\d+[A-Za-z]?'?(?:-(?!\dF)\w{1,2}(?![\w×*]))?(?![\w./×*])", re.A
)
_LONGER_MARK = re.compile(r"\w{1,4}[-_][A-Za-z]{1,4}\d+[A-Za-z]?", re.A)  # as 2F-C1, which a sheet may list beside C1
_GRADE_OR_SIZE = re.compile(r"[A-Za-z]\d{3}|\d[xX]\d")
_GRID_MARKS = re.compile(r"[-–/\\~〜,×&()\s]+")


class By(IntEnum):
    """How a row found a member. Where several rows do, the least wins."""

    PLACE = 0
    ID = 1
    GRID = 2
    MARK = 3
    NAME = 4
    TAG = 5
    TYPE = 6
    PART_OF_NAME = 7


class Finder:
    def __init__(self, structure: AssembledStructure, addresses: Iterable[Address]) -> None:
        self._structure = structure
        # Filled by `find`: for a mark and a grid position, the lines that the model's grids draw in different places.
        self.in_dispute: dict[tuple[str, str], list[str]] = {}
        self._ids: dict[str, list[Segment]] = defaultdict(list)
        self._marks: dict[tuple[str, str], dict[Segment, By]] = defaultdict(dict)
        for segment in structure.segments:
            for guid in {segment.member.id, *(element.id for element in segment.elements)}:
                self._ids[guid].append(segment)
            for by, mark in marks_of(segment):
                self._marks[segment.role, mark].setdefault(segment, by)
        # B1 and b1 are a girder and a small beam, so case is passed over only where neither side tells them apart.
        written = {mark for address in addresses for mark in _listed(address.mark)}
        self._folded: dict[tuple[str, str], list[str]] = defaultdict(list)
        for role, mark in self._marks:
            if mark not in written:
                self._folded[role, fold(mark)].append(mark)

    def find(self, address: Address, role: str) -> dict[Segment, By]:
        if by_id := {segment: By.ID for segment in self._ids.get(address.id, ()) if segment.role == role}:
            if len({segment.member for segment in by_id}) > 1:  # real files repeat GlobalIds
                return {s: By.ID for s in by_id if self._grid.place(s).name == address.grid} or by_id
            return by_id
        marked = self._marked(tidy(address.mark), role)
        if not marked:
            marked = {s: by for mark in _listed(address.mark) for s, by in self._marked(mark, role).items()}
        if not self._structure.scene.grid or not (address.grid or ("/" in address.mark and not marked)):
            # A row for one element that is gone must not spread over all that share its mark.
            return {} if address.id and not _one_above_another(marked) else marked
        written = address.grid or address.mark
        if disputed := self._disputed(written):
            if marked and _one_above_another(marked):
                return marked
            self.in_dispute[address.mark, address.grid] = disputed
            return dict.fromkeys(marked or self._perhaps_at(written, role), By.GRID)
        placed = self._at(written, role) or [s for part in _LIST.split(written) for s in self._at(part, role)]
        return {segment: By.GRID for segment in placed if segment in marked or not marked}

    def _named_lines(self, written: str) -> set[str]:
        names, lines = {fold(line.name) for line in self._grid.lines}, _lines(written)
        run_together = [(w[:cut], w[cut:]) for w in lines if w not in names for cut in range(1, len(w))]
        return names.intersection(lines).union(*(pair for pair in run_together if names.issuperset(pair)))

    def _disputed(self, written: str) -> list[str]:
        return sorted(name for name in self._grid.disputed if fold(name) in self._named_lines(written))

    def _perhaps_at(self, written: str, role: str) -> list[Segment]:
        """Under any of the grids."""
        named = self._named_lines(written)
        least = min(len(named), 2 if role == "column" else 1)
        return [s for s, lines in self._lines_through.items() if s.role == role and len(named & lines) >= least]

    @cached_property
    def _lines_through(self) -> dict[Segment, set[str]]:
        return {segment: set(map(fold, self._grid.lines_through(segment))) for segment in self._structure.segments}

    def _marked(self, mark: str, role: str) -> dict[Segment, By]:
        if (role, mark) in self._marks:
            return self._marks[role, mark]
        alike = self._folded.get((role, fold(mark)), [])
        return self._marks[role, alike[0]] if len(alike) == 1 else {}

    def _at(self, written: str, role: str) -> list[Segment]:
        lines = _lines(written)
        places = self._places.get((role, frozenset(lines)), {})
        # Where both ways are numbered, 1/2 is not 2/1.
        if len(places) > 1 or all(line.isdigit() for line in lines):
            return places.get(lines, [])
        return next(iter(places.values()), [])

    @cached_property
    def _grid(self) -> Grid:
        return Grid(self._structure)

    @cached_property
    def _places(self) -> dict[tuple[str, frozenset[str]], dict[tuple[str, ...], list[Segment]]]:
        places: dict[tuple[str, frozenset[str]], dict[tuple[str, ...], list[Segment]]] = defaultdict(dict)
        for segment in self._structure.segments:
            name, exact = self._grid.place(segment)
            lines = _lines(name)
            run_together = [("".join(order),) for order in (lines, lines[::-1]) if len(lines) == 2]
            for spelling in (lines, *run_together) if exact else ():
                if spelling is lines or not spelling[0].isdigit():
                    places[segment.role, frozenset(spelling)].setdefault(lines, []).append(segment)
        return places


def marks_of(segment: Segment) -> Iterator[tuple[By, str]]:
    """Everything that the model calls a segment, the surest first."""
    elements = segment.elements
    names = [*(element.name for element in elements), *(element.type_name for element in elements)]
    for by, labels in (
        (By.MARK, [mark for element in elements for mark in element.marks]),
        (By.NAME, [segment.member.name, *names[: len(elements)]]),
        (By.TAG, [element.tag for element in elements]),
        (By.TYPE, names[len(elements) :]),
        (By.TYPE, [name.split(":")[1] for name in names if ":" in name]),  # Revit's family:type:number
        (By.PART_OF_NAME, [mark for name in names for mark in _marks_in(name, segment.level)]),
        (By.PART_OF_NAME, [word for name in names for word in tidy(name).split() if _LONGER_MARK.fullmatch(word)]),
    ):
        yield from ((by, tidy(label)) for label in labels if label.strip())


def has_several_marks(segment: Segment) -> bool:
    """Whether its name leaves open which word is its mark, as "B1 G5" does."""
    names = (element.name or element.type_name for element in segment.elements[:1])
    return (
        len({mark for name in names for mark in _marks_in(name, segment.level) if not _GRADE_OR_SIZE.search(mark)}) > 1
    )


def _one_above_another(segments: Iterable[Segment]) -> bool:
    places = [segment.frame.origin[:2] for segment in segments]
    return all(math.dist(place, places[0]) < _STACKED for place in places)


def _marks_in(name: str, level: str) -> list[str]:
    """As in "C1 80x90" or "2F-C1"."""
    found = _IN_A_NAME.findall(tidy(name).replace("_", " "))
    return [mark for mark in found if len(found) == 1 or rank(mark) is None or rank(mark) != rank(level)]


def _listed(written: str) -> Sequence[str]:
    marks: list[str] = []
    for part in _LIST.split(tidy(written)):
        match = _MARK_RANGE.fullmatch(part)
        marks += [f"{match[1]}{n}" for n in range(int(match[2]), int(match[3]) + 1)] if match else [part]
    return marks


def _lines(place: str) -> tuple[str, ...]:
    return tuple(filter(None, _GRID_MARKS.split(fold(place))))
