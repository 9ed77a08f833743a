"""The rows of ETABS tables, found on the structure through the analysis model."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from panelzone.errors import InputError
from panelzone.loads.analysis.cases import SPECTRUM
from panelzone.loads.analysis.matching import Match
from panelzone.loads.analysis.table import Case, ForceTable, Label
from panelzone.loads.names import fold, listing
from panelzone.model.given.analysis import AnalysisModel, Line, Placement
from panelzone.model.members import Segment
from panelzone.model.text import amount, text
from panelzone.model.unknown import Unknown

_PLAUSIBLE = (0.3, 1.2)  # a line's last station over its length


def with_types(cases: Sequence[Case], model: AnalysisModel) -> list[Case]:
    """ETABS 9's tables do not say which cases are combinations or spectra."""
    kinds = {**dict.fromkeys(model.combinations, "combination"), **dict.fromkeys(model.spectra, SPECTRUM)}
    return [case._replace(analysis=kinds.get(fold(case.name), case.analysis)) for case in cases]


def by_place(table: ForceTable, placement: Placement) -> dict[Label, Match]:
    """A match for every ETABS label. Its name in the model is not tried, since a C1 there may be any other column."""
    found = defaultdict(list)
    for segment, lines in placement.lines.items():
        for line, start, end in lines:
            found[_key(line)].append((segment, (start, (end - start) / math.dist(line.start, line.end))))
    _refuse_other_units(table, {_key(line): line for line in placement.model.lines}, placement.model.name)
    return {
        label: Match(tuple(one for one, _ in found[_key(label)]), along=tuple(at for _, at in found[_key(label)]))
        for label in table.labels
        if label.etabs
    }


def gaps(labels: Sequence[Label], matches: Sequence[Match], placement: Placement) -> Iterator[tuple[Segment, Unknown]]:
    """The segments that rows found by place, but whose forces those rows do not give in full."""
    given = {_key(label) for label in labels if label.etabs}
    for segment in dict.fromkeys(one for match in matches if match.along for one in match.segments):
        missing = [str(along.line) for along in placement.lines[segment] if _key(along.line) not in given]
        if segment in placement.unusable:
            yield segment, placement.unusable[segment]
        elif missing:
            reason = text("The forces lack {labels}, which is a part of this member.", labels=listing(missing))
            yield segment, Unknown(reason, text("Export the forces of all its parts."))


def _key(one: Label | Line) -> tuple[str, str, str]:
    return fold(one.name if isinstance(one, Label) else one.label), fold(one.storey), one.role


def _refuse_other_units(table: ForceTable, lines: Mapping[tuple[str, str, str], Line], name: str) -> None:
    """A table is exported in the units on the screen, which need not be those of the model's file."""
    last = np.zeros(len(table.labels))
    np.fmax.at(last, table.label, table.station)
    pairs = [
        (station / math.dist(line.start, line.end), station, line)
        for label, station in zip(table.labels, last.tolist())
        if label.etabs and station > 0 and (line := lines.get(_key(label)))
    ]
    if pairs:
        ratio, station, line = sorted(pairs, key=lambda pair: pair[0])[len(pairs) // 2]
        if not _PLAUSIBLE[0] <= ratio <= _PLAUSIBLE[1]:
            raise InputError(
                text(
                    "The forces do not fit {name}: the stations of {label} run to {station}, but it is {length} long. "
                    "Set the table's `units` under [forces] in the settings, or export both from the same model.",
                    name=name,
                    label=str(line),
                    station=amount(station, "mm"),
                    length=amount(math.dist(line.start, line.end), "mm"),
                ).asks("units")
            )
