"""What kind of load each case of a table is."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.analysis.table import Case
from panelzone.loads.names import fold, listing, suggestion
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.text import joined, text

FACTORED, IGNORED, SPECTRUM = "factored", "ignore", "spectrum"
LOAD_TYPES = ("D", "L", "Lr", "S", "R", "W", "E", "F", "T", "H", "I", "LP", "CF", "B", "SF", "WL", "LF")
WITH_EARTHQUAKE, WITHOUT_EARTHQUAKE = "factored with earthquake", "factored without earthquake"
CASE_TYPES = (*LOAD_TYPES, SPECTRUM, FACTORED, WITH_EARTHQUAKE, WITHOUT_EARTHQUAKE, IGNORED)
REVERSIBLE = ("W", "E", "WL", "LF")
ONE_AT_A_TIME = (*REVERSIBLE, "T", "LP")  # cases of any other type add
ENVELOPE_STEPS = ("max", "min")

# A vertical earthquake (EZ, EV) is left out on purpose: it acts with the others, not in turn. EP and WP are as
# likely to be earth and water pressure.
_DIRECTION = r"[ _-]?[+-]?[xy]?[ _]?(?:[+-]|[pn])?[ _]?\d{0,2}"
_USUAL_NAMES = {
    "D": r"dl|dead(?: load)?|sdl?|sidl|super ?dead|sw|self[ -]?weight|靜載重?|自重",
    "L": r"ll|live(?: load)?|l\+i|活載重?",
    "Lr": r"roof ?live|屋頂活載重?",
    "S": r"snow",
    "R": r"rain",
    "W": rf"(?!wp$)(?:w|wind|風力){_DIRECTION}",
    "E": rf"(?!ep[ _]?\d*$)(?:e|eq|quake|earthquake|seismic|地震力?){_DIRECTION}",
    SPECTRUM: rf"(?:rs|spec){_DIRECTION}",
    "T": r"temp|temperature",
}
_TERM = re.compile(r"[+±−-]? ?(\d*\.?\d+)? ?[*×]? ?([a-z]+) ?")
_FORMULA = re.compile(r"(?=.*\d\.\d)[\d. ]*[*×(]? ?[a-z][a-z\d.+±−*×() -]*")


class Load(NamedTuple):
    """A case, understood. The steps of an envelope share one."""

    name: str
    type: str  # a load type, factored or ignore
    unsigned: bool = False  # only the sizes are known, as from a response spectrum
    earthquake: bool | None = False  # None for a factored combination of which nothing says

    @property
    def seismic(self) -> bool:
        """It holds earthquake load, or may."""
        return self.earthquake is not False


def case_types(given: Mapping[str, str]) -> dict[str, str]:
    """The `forces.cases` setting, checked, by folded name."""
    types = {}
    for name, told in given.items():
        found = next((kind for kind in CASE_TYPES if fold(kind) == fold(told)), None) or usual_type(fold(told))
        if found is None:
            raise InputError(
                text(
                    'forces.cases: "{told}" for "{name}" is no load type. {hint}',
                    told=told,
                    name=name,
                    hint=suggestion(told, CASE_TYPES),
                )
            )
        types[fold(name)] = found
    return types


def understand(cases: Sequence[Case], given: Mapping[str, str], model: AnalysisModel | None = None) -> list[Load]:
    """The load of each case, by `given`, which is the `forces.cases` setting, else by the model, else by its name."""
    told = case_types(given)
    kinds = [told.get(fold(case.name)) or _stated_type(case, model) for case in cases]
    for number, case in enumerate(cases):
        if model and kinds[number] == FACTORED and (held := model.combinations.get(fold(case.name))) is not None:
            kinds[number] = WITH_EARTHQUAKE if held else WITHOUT_EARTHQUAKE
    unknown = [case.name for case, kind in zip(cases, kinds) if kind is None]
    if unknown:
        raise InputError(
            text(
                "The load type of these cases is not known: {cases}. Give each under [forces.cases] in the "
                'settings, as in "{first}" = "D" if it is dead load, or "E" if earthquake. The types are {types}.',
                cases=listing(unknown, 30),
                first=unknown[0],
                types=joined(", ", CASE_TYPES),
            ).asks("cases")
        )
    spellings: dict[str, str] = {}
    steps: dict[str, set[str]] = {}
    for case in cases:
        spellings.setdefault(fold(case.name), case.name)
        steps.setdefault(fold(case.name), set()).add(case.step)
    return [
        _load(
            case._replace(name=spellings[fold(case.name)]), str(kind), steps[fold(case.name)], fold(case.name) in told
        )
        for case, kind in zip(cases, kinds)
    ]


def _load(case: Case, kind: str, steps: set[str], told: bool) -> Load:
    if kind == IGNORED:
        return Load(case.name, kind)
    unsigned = kind == SPECTRUM or case.analysis == SPECTRUM
    earthquake = _holds_earthquake(case, kind, told)
    kind = {SPECTRUM: "E", WITH_EARTHQUAKE: FACTORED, WITHOUT_EARTHQUAKE: FACTORED}.get(kind, kind)
    if case.step in ENVELOPE_STEPS and not unsigned and not steps.issuperset(ENVELOPE_STEPS):
        if kind not in REVERSIBLE or case.step != "max" or case.analysis == "static":
            raise InputError(
                text(
                    'The case "{name}" has only its {step} step. Export both Max and Min.',
                    name=case.name,
                    step=case.step,
                )
            )
        unsigned = True
    numbered = case.step not in ("", *ENVELOPE_STEPS) and kind in (*ONE_AT_A_TIME, FACTORED)
    name = text("{name} step {step}", name=case.name, step=case.step) if numbered else case.name
    return Load(name, kind, unsigned, earthquake)


def _holds_earthquake(case: Case, kind: str, told: bool) -> bool | None:
    if kind != FACTORED:
        return kind in ("E", SPECTRUM, WITH_EARTHQUAKE)
    name = fold(case.name).replace("(", "").replace(")", "")
    if _is_formula(name):
        terms = {usual_type(symbol) for _, symbol in _TERM.findall(name)}
        if terms & {"E", SPECTRUM} or None not in terms:
            return bool(terms & {"E", SPECTRUM})
    # Whoever calls a case "factored" offers it as the design load, earthquake and all.
    return True if told or name == FACTORED else None


def _stated_type(case: Case, model: AnalysisModel | None) -> str | None:
    evident, stated = _evident_type(case), model.cases.get(fold(case.name)) if model else None
    if stated is None or evident == IGNORED or case.analysis in (SPECTRUM, "combination"):
        return evident
    # A name makes no earthquake of a load that the model does not type as one.
    return stated.type or (None if evident in ("E", SPECTRUM) else evident)


def _evident_type(case: Case) -> str | None:
    name = fold(case.name)
    if case.analysis == "modal" or name.startswith("~"):  # ETABS marks its internal cases with a tilde
        return IGNORED
    if case.analysis == SPECTRUM:
        return SPECTRUM
    usual = usual_type(name)
    if case.analysis == "combination":
        # One named DL or EX is probably a plain sum of cases, which must not pass for a factored load.
        return None if usual else FACTORED
    if usual == SPECTRUM and case.analysis == "static":
        return "E"
    return usual or (FACTORED if name == FACTORED or _is_formula(name) else None)


def usual_type(name: str) -> str | None:
    symbol = next((kind for kind in LOAD_TYPES if kind.lower() == name), None)
    return symbol or next((kind for kind, names in _USUAL_NAMES.items() if re.fullmatch(names, name)), None)


def _is_formula(name: str) -> bool:
    """As 1.2D+1.6L. It must hold dead load, since 0.3EY or EX+0.3EY is no whole combination."""
    terms = _TERM.findall(name) if len(name) < 200 and _FORMULA.fullmatch(name) else []
    return any(usual_type(symbol) == "D" for _, symbol in terms)
