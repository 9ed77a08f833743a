"""A table's cases beside those that the analysis model defines."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from panelzone.loads.analysis.cases import (
    FACTORED,
    IGNORED,
    SPECTRUM,
    WITH_EARTHQUAKE,
    WITHOUT_EARTHQUAKE,
    Load,
    case_types,
)
from panelzone.loads.analysis.table import Case, ForceTable
from panelzone.loads.names import fold, listing
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.given.forces import LeftOut
from panelzone.model.scene import Notice
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_MOST_NAMED = 30


def conflicts(cases: Sequence[Case], given: Mapping[str, str], model: AnalysisModel) -> Iterator[Notice]:
    """Where `given`, the `forces.cases` setting, overrules the model."""
    told = case_types(given)
    for name, case in {fold(case.name): case for case in cases}.items():
        ours = told.get(name, IGNORED)
        theirs = model.cases[name].type if name in model.cases else ""
        if name in model.combinations:
            theirs = {True: WITH_EARTHQUAKE, False: WITHOUT_EARTHQUAKE, None: ""}[model.combinations[name]]
            ours = theirs if ours == FACTORED else ours
        if theirs and ours != IGNORED and _as_load(ours) != _as_load(theirs):
            yield Notice(
                text(
                    'The settings give the case {case} the type "{ours}", but in {model} it is "{theirs}". The '
                    "settings were followed.",
                    case=case.name,
                    ours=ours,
                    model=model.name,
                    theirs=theirs,
                )
            )


def left_out(table: ForceTable, loads: Sequence[Load], given: Mapping[str, str], model: AnalysisModel) -> LeftOut:
    """The model's cases that the table holds neither alone nor in a combination."""
    told, cases = case_types(given), table.cases
    used = [(model.cases.get(fold(case.name)), load) for case, load in zip(cases, loads) if load.type != IGNORED]
    held = {pattern for stated, _ in used if stated for pattern in stated.loads}
    # In a table made by hand, a case that is not the model's stands for all of its type.
    summed = {load.type for stated, load in used if not stated}
    if FACTORED in summed:
        return LeftOut()
    if all(label.etabs for label in table.labels):
        summed = set()
    listed = {fold(case.name) for case in cases}
    earthquakes: list[str] = []
    others: list[str] = []
    for name, stated in model.cases.items():
        kind = _as_load(told.get(name, stated.type))
        if stated.expected and name not in listed and kind not in (IGNORED, *summed) and not stated.loads <= held:
            (earthquakes if kind == "E" else others).append(stated.name)
    return LeftOut(_gap(others, model), _gap(earthquakes, model))


def _as_load(kind: str) -> str:
    return "E" if kind == SPECTRUM else kind


def _gap(names: Sequence[str], model: AnalysisModel) -> Unknown | None:
    if not names:
        return None
    return Unknown(
        text("The forces lack {cases}, which {model} defines.", cases=listing(names, _MOST_NAMED), model=model.name),
        text(
            'Export those cases too. Give any that plays no part in design the type "ignore" under [forces.cases].'
        ).asks("cases"),
    )
