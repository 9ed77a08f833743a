"""Combining a whole table at once.

Forces are combined station by station. Where a case gives a range (max and min steps, a response spectrum), the
result is up to four rows: the greatest P and the least P, each with all shears and moments at their largest, and
again with all at the other end of their ranges. No pairing of P, M2 and M3 is more adverse than these.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats, Ints
from panelzone.loads.analysis.cases import ENVELOPE_STEPS, FACTORED, IGNORED, Load
from panelzone.loads.analysis.combinations import Combination
from panelzone.loads.analysis.table import ForceTable
from panelzone.loads.names import listing
from panelzone.model.given.forces import Demands, Stations, Unfactored
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

MOST_ROWS = 30_000_000
_FIRST_ROWS = 500
_REMEDY = text(
    'Give every case for it, with zeros where it carries nothing, or set the case to "ignore" in [forces.cases].'
).asks("cases")


class Assignment(NamedTuple):
    """Whose each row is. A piece is one member of the analysis; several may make up one owner."""

    rows: Ints  # into the table; a row may repeat
    piece: Ints  # for each of those
    owner: Ints  # for each piece
    along: Floats | None = None  # (pieces, 2): the owner's z at station 0, and its change with the station


class _Ranges(NamedTuple):
    row: Ints  # one of the assignment's rows at the same station of the same piece
    name: Ints
    middle: Floats  # a column for each of P to M3, and one for T if the table has it
    reach: Floats  # either side of the middle


def combine_table(
    table: ForceTable, loads: Sequence[Load], combinations: Sequence[Combination], assignment: Assignment
) -> dict[int, Demands | Unknown]:
    """The demands of each owner. `loads` has an entry for each of the table's cases."""
    combiner = _Combiner(table, loads, assignment)
    for role in ("column", "beam"):
        combiner.check_export(role)
    given = list(dict.fromkeys(load for load in loads if load.type == FACTORED))
    parts = [combiner.unfactored(combinations), combiner.factored(given, first_name=len(combinations))]
    named = [(each.name, each.seismic) for each in combinations] + [(load.name, load.earthquake) for load in given]
    filled = [part for part in parts if part is not None]
    demands = _demands(filled, combiner, named) if filled else {}
    return {**demands, **{int(assignment.owner[piece]): gap for piece, gap in combiner.gaps.items()}}


class _Combiner:
    def __init__(self, table: ForceTable, loads: Sequence[Load], assignment: Assignment) -> None:
        self.table, self.loads, self.rows, self.piece = table, loads, assignment.rows, assignment.piece
        self.case = table.case[self.rows]
        stations, station = np.unique(np.nan_to_num(table.station[self.rows].round(), nan=-1e18), return_inverse=True)
        self.point = self.piece.astype(np.int64) * len(stations) + station  # one station of one piece
        self.gaps: dict[int, Unknown] = {}
        self.owner, given = assignment.owner, table.station[self.rows]
        along = np.full((len(self.owner), 2), np.nan) if assignment.along is None else assignment.along
        self.stations = Stations(self.piece, given, along[self.piece, 0] + along[self.piece, 1] * given)
        self.cases: dict[int, Unfactored] = {}  # by owner

    def unfactored(self, combinations: Sequence[Combination]) -> _Ranges | None:
        distinct = dict.fromkeys(load.name for load in self.loads if load.type not in (FACTORED, IGNORED))
        numbers = {name: number for number, name in enumerate(distinct)}
        load = self._by_row([numbers.get(each.name, -1) for each in self.loads])
        chosen = np.flatnonzero(load >= 0)
        if not any(each.type == "D" for each in self.loads):
            gap = Unknown(
                text("The forces have no dead load case."),
                text('Add one, or name it as "D" in [forces.cases].').asks("cases"),
            )
            self.gaps.update(dict.fromkeys(np.unique(self.piece[chosen]).tolist(), gap))
            return None
        chosen = self._complete(
            chosen, (case for case, each in enumerate(self.loads) if each.name in numbers), self.point
        )
        if not len(chosen):
            return None
        first, middle, reach = self._ranges(chosen, self.point[chosen] * len(numbers) + load[chosen])
        row = first[:: len(numbers)]
        if len(row) * len(combinations) > MOST_ROWS:
            raise InputError(
                text("The forces combine to over {most:,} rows. Export fewer stations or cases.", most=MOST_ROWS)
            )
        terms = [[(numbers[name], factor) for name, factor in each.factors.items()] for each in combinations]
        sizes = [[(number, abs(factor)) for number, factor in each] for each in terms]
        middle, reach = (each.reshape(len(row), len(numbers), -1) for each in (middle, reach))
        self._keep_cases(tuple(numbers), row, middle, reach)
        return _Ranges(
            np.repeat(row, len(terms)),
            np.tile(np.arange(len(terms)), len(row)),
            _sums(middle, terms),
            _sums(reach, sizes),
        )

    def _keep_cases(self, names: tuple[str, ...], row: Ints, middle: Floats, reach: Floats) -> None:
        type_of = {load.name: load.type for load in self.loads}
        types = tuple(type_of[name] for name in names)
        order = np.argsort(self.owner[self.piece[row]], kind="stable")
        stations, middle, reach = self.stations.at(row[order]), middle[order], reach[order]
        partial = self.owners_without(stations.line)
        for owner, own in _runs(self.owner[stations.line]):
            if owner not in partial:
                self.cases[owner] = Unfactored(names, types, stations.at(own), middle[own], reach[own])

    def owners_without(self, pieces: Ints) -> set[int]:
        """Those with a piece that is not among these."""
        return set(self.owner[np.bincount(pieces, minlength=len(self.owner)) == 0].tolist())

    def factored(self, given: Sequence[Load], first_name: int) -> _Ranges | None:
        numbers = {load: number for number, load in enumerate(given)}
        load = self._by_row([numbers.get(each, -1) for each in self.loads])
        chosen = np.flatnonzero(load >= 0)
        enveloped = self._by_row([case.step in ENVELOPE_STEPS for case in self.table.cases]).astype(bool)
        self._paired(chosen[enveloped[chosen]], self.point * len(given) + load)
        if not len(chosen):
            return None
        key = np.where(enveloped[chosen], self.point[chosen] * len(given) + load[chosen], chosen - len(load))
        first, middle, reach = self._ranges(chosen, key)
        return _Ranges(first, first_name + load[first], middle, reach)

    def check_export(self, role: str) -> None:
        """A hand-made table may list other combinations for each member. An export lists all, unless cut short."""
        rows = exported_rows(self.table, self.loads, role)
        # If no member has every combination at every station, the rows were picked and not lost.
        points = self.piece if is_picked(self.table, rows) else self.point
        self._complete(np.flatnonzero(rows[self.rows]), np.unique(self.table.case[rows]).tolist(), points)

    def _by_row(self, of_case: Sequence[int]) -> Ints:
        return np.array(of_case, dtype=np.intp)[self.case]

    def _complete(self, chosen: Ints, cases: Iterable[int], points: Ints) -> Ints:
        """Those of the chosen rows whose piece has all these cases at every point. The rest become gaps."""
        if not len(chosen):
            return chosen
        keys = [
            f"{load.name} {case.step}" if case.step in ENVELOPE_STEPS and not load.unsigned else load.name
            for load, case in zip(self.loads, self.table.cases)
        ]
        wanted = dict.fromkeys(keys[case] for case in cases)
        numbers = {key: number for number, key in enumerate(wanted)}
        slot = self._by_row([numbers.get(key, -1) for key in keys])[chosen]
        pairs, first = np.unique(points[chosen] * len(numbers) + slot, return_index=True)
        _, starts, counts = np.unique(pairs // len(numbers), return_index=True, return_counts=True)
        short = np.isin(self.piece[chosen], self.piece[chosen[first[starts[counts < len(numbers)]]]])
        held: dict[int, set[int]] = {}
        for piece, number in zip(self.piece[chosen[short]].tolist(), slot[short].tolist()):
            held.setdefault(piece, set()).add(number)
        gaps = {slots: _gap(list(wanted), slots) for slots in set(map(frozenset, held.values()))}
        self.gaps.update({piece: gaps[frozenset(slots)] for piece, slots in held.items()})
        return chosen[~short]

    def _paired(self, chosen: Ints, key: Ints) -> None:
        signed = chosen[self._by_row([not load.unsigned for load in self.loads])[chosen] > 0]
        upper = self._by_row([case.step == "max" for case in self.table.cases])[signed] > 0
        alone = np.isin(key[signed], np.setxor1d(key[signed[upper]], key[signed[~upper]]))
        gap = Unknown(
            text("A combination has only one of its max and min steps for this member."), text("Give both steps.")
        )
        for piece in np.unique(self.piece[signed[alone]]).tolist():
            self.gaps.setdefault(piece, gap)

    def _ranges(self, chosen: Ints, key: Ints) -> tuple[Ints, Floats, Floats]:
        """For each key in order: one of its rows, and the middle and reach of its rows' forces."""
        order = np.argsort(key, kind="stable")
        starts = np.flatnonzero(np.r_[True, np.diff(key[order]) != 0])
        chosen = chosen[order]
        forces = self.table.forces[self.rows[chosen]]
        if self.table.torsion is not None:
            forces = np.column_stack([forces, self.table.torsion[self.rows[chosen]]])
        unsigned = self._by_row([load.unsigned for load in self.loads])[chosen, None] > 0
        low = np.minimum.reduceat(np.where(unsigned, -np.abs(forces), forces), starts)
        high = np.maximum.reduceat(np.where(unsigned, np.abs(forces), forces), starts)
        return chosen[starts], (high + low) / 2, (high - low) / 2


def exported_rows(table: ForceTable, loads: Sequence[Load], role: str) -> NDArray[np.bool_]:
    exported = np.array([label.etabs and label.role == role for label in table.labels], dtype=bool)
    used = np.array([load.type != IGNORED for load in loads], dtype=bool)
    return exported[table.label] & used[table.case]


def is_picked(table: ForceTable, rows: NDArray[np.bool_]) -> bool:
    """Whether even the first members lack some case at some station, which a table that was cut short does not."""
    label, case, station = table.label[rows], table.case[rows], np.nan_to_num(table.station[rows]).round()
    for number in dict.fromkeys(label[:_FIRST_ROWS].tolist()):
        cases, stations = case[label == number].tolist(), station[label == number].tolist()
        if len(set(zip(cases, stations))) == len(set(cases)) * len(set(stations)):
            return False
    return bool(len(label))


def _gap(wanted: Sequence[str], held: frozenset[int]) -> Unknown:
    missing = [name for number, name in enumerate(wanted) if number not in held]
    if missing:
        return Unknown(
            text("The forces of this member lack {cases}, which other members have.", cases=listing(missing)), _REMEDY
        )
    return Unknown(
        text("The cases of this member are given at different stations."), text("Give every case at every station.")
    )


def _sums(values: Floats, terms: Sequence[Sequence[tuple[int, float]]]) -> Floats:
    """Not a matrix product, in which a NaN would reach combinations that its case has no part in."""
    sums = np.zeros((len(values), len(terms), values.shape[2]))
    if values.any():
        for number, each in enumerate(terms):
            sums[:, number] = sum(factor * values[:, load] for load, factor in each)
    return sums.reshape(-1, values.shape[2])


def _runs(owner: Ints) -> Iterator[tuple[int, slice]]:
    cuts = np.flatnonzero(np.r_[True, owner[1:] != owner[:-1], True]).tolist()
    return ((int(owner[a]), slice(a, b)) for a, b in zip(cuts, cuts[1:]))


def _demands(
    parts: Sequence[_Ranges], combiner: _Combiner, named: Sequence[tuple[str, bool | None]]
) -> dict[int, Demands]:
    """`named` gives each combination's name, and whether it holds earthquake load."""
    row, name, middle, reach = parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts))
    owners, piece = combiner.owner, combiner.piece[row]
    unstated = combiner.owners_without(piece[np.array([bool(flag) for _, flag in named])[name]])
    order = np.argsort(owners[piece], kind="stable")
    p_varies, rest_varies = reach[order, 0] > 0, np.count_nonzero(reach[:, 1:5] > 0, axis=1)[order] > 0
    wanted = np.column_stack([np.ones_like(p_varies), p_varies, rest_varies, p_varies & rest_varies])
    place, corner = np.nonzero(wanted)
    order = order[place]
    p = middle[order, 0] + np.where(corner % 2, -1.0, 1.0) * reach[order, 0]
    outwards = np.where(corner < 2, 1.0, -1.0)
    v2, v3, m2, m3 = (middle[order, k] + outwards * np.copysign(reach[:, k], middle[:, k])[order] for k in range(1, 5))
    t = (abs(middle[:, 5]) + reach[:, 5])[order] if middle.shape[1] > 5 else None
    stations, name = combiner.stations.at(row[order]), name[order]
    del order, place, corner, outwards, piece  # each has millions of rows
    names = np.array([label for label, _ in named], dtype=object)[name].tolist()
    seismic = np.array([flag is not False for _, flag in named], dtype=bool)[name]
    return {
        owner: Demands(
            tuple(names[own]),
            seismic[own],
            p=p[own],
            v2=v2[own],
            v3=v3[own],
            m2=m2[own],
            m3=m3[own],
            t=None if t is None or np.isnan(t[own]).all() else t[own],
            stations=stations.at(own),
            unfactored=combiner.cases.get(owner),
            earthquake_stated=owner not in unstated,
        )
        for owner, own in _runs(owners[stations.line])
    }
