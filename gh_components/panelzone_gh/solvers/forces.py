"""Member forces and load combinations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from panelzone import loads
from panelzone.errors import InputError
from panelzone.loads import ForceTable
from panelzone.loads.schemes import SCHEMES
from panelzone.model.given.forces import Demands
from panelzone.model.given.settings import Settings
from panelzone.model.unknown import Unknown
from panelzone_gh.declaration import Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import FLAG, NUMBER, PATH, TEXT, Kind, choice, quantity, refusal
from panelzone_gh.solvers.reading import read_once, remark_on
from panelzone_gh.wires import FORCES, OPTIONS, Forces, Options

PANEL = "3 Loads"
_FORCES = {
    "p": ("Axial force, compression positive", "kN"),
    "v2": ("Shear along axis 2", "kN"),
    "v3": ("Shear along axis 3", "kN"),
    "m2": ("Moment about axis 2", "kN·m"),
    "m3": ("Moment about axis 3", "kN·m"),
}
_IN_NEWTONS = {"kN": 1e3, "kN·m": 1e6}


def _pair(value: Any, name: str, call: Call) -> tuple[str, str]:
    key, sign, text = TEXT.convert(value, name, call).rpartition("=")
    if not sign:
        raise refusal(name, "lines of the form name = value", value)
    return key.strip(), text.strip()


PAIR = Kind("str", _pair)
CASE_TYPES = Port(
    "case_types", PAIR, 'The load type of cases whose names do not tell it, as "Cladding = D".', many=True
)
EXCEPTION = "Take 0.5 L in the combinations that allow it."


def joined(forces: Sequence[Forces]) -> ForceTable | None:
    return ForceTable.joined([each.table for each in forces]) if forces else None


def _one_each(values: Sequence[Any], cases: Sequence[str], name: str) -> None:
    if values and len(values) != len(cases):
        raise InputError(f"{name} has {len(values)} values for {len(cases)} cases. Give one for each case.")


@component(
    "Read Forces",
    PANEL,
    [
        Port("paths", PATH, "CSV or XLSX files: Panelzone's table, or ETABS element forces.", many=True, required=True),
        Port("analysis", PATH, "The ETABS model, .e2k or .$et, by which Check finds each row's member by place."),
        Port("table_units", TEXT, 'Of ETABS tables that state none, as "tf, m". Default: the analysis model\'s.'),
    ],
    {"forces": "For Check and Sweep.", "members": "As the table names them.", "cases": "The names of its cases."},
    about="Reads member forces from an analysis. An unchanged file is not read again.",
)
def read_forces(call: Call, given: Inputs) -> Outputs:
    from panelzone_bim.inputs import analysis, forces

    def read(_: Sequence[Path]) -> ForceTable:
        model = analysis.read_analysis(given.analysis) if given.analysis else None
        return forces.read_forces(given.paths, units=given.table_units, analysis=model)

    table = read_once(call, [*given.paths, *filter(None, [given.analysis])], read, given.table_units)
    remark_on(call, table.notices)
    cases = list(dict.fromkeys(case.name for case in table.cases))
    return {"forces": Forces(table), "members": [str(label) for label in table.labels], "cases": cases}


@component(
    "Member Forces",
    PANEL,
    [
        Port("member", TEXT, "Its name or GlobalId. Joint's columns are C1, in 1F and 2F.", required=True),
        Port("storey", TEXT, "That a column stands in or a beam carries. Needed where a name repeats."),
        Port("cases", TEXT, "Such as D, L and EX, or factored combinations.", many=True, required=True),
        *(
            Port(
                name, quantity(unit), f"{meaning}, for each case. Never taken as zero.", many=True, required=name == "p"
            )
            for name, (meaning, unit) in _FORCES.items()
        ),
    ],
    {"forces": "For Check and Sweep, which take a list of them."},
    about="One member's forces in each load case, typed in or from an analysis in Grasshopper.",
)
def member_forces(call: Call, given: Inputs) -> Outputs:
    rows = [{"member": given.member, "storey": given.storey, "case": case} for case in given.cases]
    for name, (_, unit) in _FORCES.items():
        _one_each(getattr(given, name), given.cases, name)
        for row, value in zip(rows, getattr(given, name)):
            row[name] = value * _IN_NEWTONS[unit]
    return {"forces": Forces(ForceTable.from_rows(rows))}


@component(
    "Load Combinations",
    PANEL,
    [
        Port("cases", TEXT, "The names of the load cases.", ("D", "L", "E"), many=True),
        Port("effects", NUMBER, "One load effect's value in each case, in any one unit.", many=True),
        Port("combinations", choice(*SCHEMES), "SRC 2.5, Steel 2.2 or the bridge groups.", "src"),
        Port("live_load_exception", FLAG, EXCEPTION, False),
        CASE_TYPES,
    ],
    {
        "names": "Of the combinations, each with its clause.",
        "factors": "A branch for each combination, with a factor for each case.",
        "combined": "The effect under each combination.",
        "envelope": "The least and the greatest of them.",
        "governing": "The combinations that give those two.",
    },
    about="The code's load combinations for some cases, and the envelope of one load effect.",
)
def load_combinations(call: Call, given: Inputs) -> Outputs:
    _one_each(given.effects, given.cases, "effects")
    options: dict[str, Any] = {"scheme": given.combinations, "live_load_exception": given.live_load_exception}
    found = loads.load_combinations(given.cases, types=dict(given.case_types), **options)
    outputs = {
        "names": [each.name for each in found],
        "factors": call.host.tree([[each.factors.get(case, 0.0) for case in given.cases] for each in found]),
    }
    if given.effects:
        combined = loads.combine(dict(zip(given.cases, given.effects)), types=dict(given.case_types), **options)
        extremes = loads.envelope(combined)
        outputs.update(combined=list(combined.values()), envelope=list(extremes[::2]), governing=list(extremes[1::2]))
    return outputs


def _column(demands: Demands | Unknown, name: str) -> list[Any]:
    if isinstance(demands, Unknown):
        return []
    if name not in _FORCES:
        return list(demands.combinations)
    values = getattr(demands, name) / _IN_NEWTONS[_FORCES[name][1]]
    return [None if math.isnan(value) else value for value in values.tolist()]


@component(
    "Combine Forces",
    PANEL,
    [
        Port("forces", FORCES, "To combine.", many=True, required=True),
        Port("settings", OPTIONS, "For the combinations and the types of cases. Default: SRC 2.5."),
    ],
    {
        "members": "As the table names them.",
        "combinations": "A branch for each member, with an item for each combination and station.",
        **{name: f"{meaning}, in {unit}; null where not given." for name, (meaning, unit) in _FORCES.items()},
    },
    about="Each member's factored forces, to look at. Check combines forces by itself.",
)
def combine_forces(call: Call, given: Inputs) -> Outputs:
    table = joined(given.forces)
    assert table is not None
    found = loads.combine_forces(table, (given.settings or Options()).over(Settings()).forces)
    for label, demands in found.items():
        if isinstance(demands, Unknown):
            call.warn(f"{label}: {demands.reason} {demands.remedy}")
    trees = {name: [_column(each, name) for each in found.values()] for name in ("combinations", *_FORCES)}
    return {"members": [str(label) for label in found], **{name: call.host.tree(tree) for name, tree in trees.items()}}
