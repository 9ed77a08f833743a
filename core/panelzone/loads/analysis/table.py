"""Member forces as they come from an analysis, in N and N·mm, compression positive."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats, Ints
from panelzone.loads.names import fold, suggestion
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.scene import Notice
from panelzone.model.text import text

COMPONENTS = ("P", "V2", "V3", "M2", "M3")
_ROW_KEYS = ("member", "storey", "case", "step", "station", *(name.lower() for name in COMPONENTS), "t")


class Label(NamedTuple):
    """How a row names its member."""

    name: str
    storey: str = ""
    unique: str = ""  # the unique name of ETABS
    role: str = ""  # column or beam, where the table says
    etabs: bool = False  # then a column's storey is the one at its top

    def __str__(self) -> str:
        return f"{self.storey}/{self.name}" if self.storey else self.name


class Case(NamedTuple):
    name: str
    step: str = ""  # max, min, or the number of one step of several
    analysis: str = ""  # static, spectrum, combination or modal, where the table says


@dataclass(frozen=True, eq=False)
class ForceTable:
    """Columns of equal length, a row for each member, case and station. What was not given is NaN."""

    labels: tuple[Label, ...]
    cases: tuple[Case, ...]
    label: Ints  # index into `labels`
    case: Ints  # index into `cases`
    station: Floats  # mm along the member
    forces: Floats  # (n, 5): P, V2, V3, M2, M3
    mapping: Mapping[str, str] = field(default_factory=dict)  # from mapping tables, as `forces.labels`
    notices: tuple[Notice, ...] = ()
    analysis: AnalysisModel | None = None  # that it was read with
    assumed_units: frozenset[str] = frozenset()  # in which rows that state none were read
    torsion: Floats | None = None  # T of each row, if any gives it

    def __len__(self) -> int:
        return len(self.label)

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]]) -> ForceTable:
        """From mappings with `member`, `case` and `P`, and any of `storey`, `station`, `step`, `V2` to `M3`, `T`."""
        labels: dict[Label, int] = {}
        cases: dict[Case, int] = {}
        indexes, numbers = [], []
        for place, given in enumerate(rows, 1):
            row = _checked(given, place)
            label = Label(str(row["member"]).strip(), str(row.get("storey", "")).strip())
            case = Case(str(row["case"]).strip(), fold(str(row.get("step", ""))))
            indexes.append((labels.setdefault(label, len(labels)), cases.setdefault(case, len(cases))))
            numbers.append([_number(row, key, place) for key in ("station", *COMPONENTS, "T")])
        index, values = np.array(indexes, dtype=np.intp).reshape(-1, 2), np.array(numbers).reshape(-1, 7)
        return cls.of_values(tuple(labels), tuple(cases), index[:, 0], index[:, 1], values)

    @classmethod
    def of_values(
        cls, labels: tuple[Label, ...], cases: tuple[Case, ...], label: Ints, case: Ints, values: Floats
    ) -> ForceTable:
        """`values` has columns for the station, P to M3, and T."""
        torsion = None if np.isnan(values[:, 6]).all() else values[:, 6]
        return cls(labels, cases, label, case, values[:, 0], values[:, 1:6], torsion=torsion)

    @classmethod
    def joined(cls, tables: Sequence[ForceTable]) -> ForceTable:
        """The rows of one or more tables."""
        models = [table.analysis for table in tables if table.analysis]
        if any(model.lines != models[0].lines for model in models):
            raise InputError(text("The forces were read with different analysis models. Use one."))
        labels: dict[Label, int] = {}
        cases: dict[Case, int] = {}
        label = np.concatenate([_renumbered(table.labels, labels)[table.label] for table in tables])
        case = np.concatenate([_renumbered(table.cases, cases)[table.case] for table in tables])
        torsions = [np.full(len(table), np.nan) if table.torsion is None else table.torsion for table in tables]
        return cls(
            labels=tuple(labels),
            cases=tuple(cases),
            label=label,
            case=case,
            station=np.concatenate([table.station for table in tables]),
            forces=np.concatenate([table.forces for table in tables]),
            mapping={key: member for table in tables for key, member in table.mapping.items()},
            notices=tuple(notice for table in tables for notice in table.notices),
            analysis=models[0] if models else None,
            assumed_units=frozenset(units for table in tables for units in table.assumed_units),
            torsion=np.concatenate(torsions) if any(table.torsion is not None for table in tables) else None,
        )


def _renumbered(keys: Sequence[Any], numbers: dict[Any, int]) -> Ints:
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp)


def _checked(given: Mapping[str, Any], place: int) -> dict[str, Any]:
    row = {fold(str(key)): value for key, value in given.items() if value is not None and value != ""}
    for key in row:
        if key not in _ROW_KEYS:
            raise InputError(f'Force row {place} has an unknown key "{key}". {suggestion(key, _ROW_KEYS)}')
    for key in ("member", "case", "P"):
        if key.lower() not in row:
            raise InputError(f"Force row {place} has no {key}. Every row needs member, case and P.")
    return row


def _number(row: Mapping[str, Any], key: str, place: int) -> float:
    value = row.get(key.lower(), math.nan)
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.inf
    if math.isinf(number) or (key == "P" and math.isnan(number)):
        raise InputError(f'Force row {place} has "{value}" for {key}. Give a number, in N and mm.')
    return number
