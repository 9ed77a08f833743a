"""The model's load cases, and what each of its combinations holds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from panelzone.loads.analysis.cases import IGNORED, SPECTRUM, usual_type
from panelzone.loads.names import fold
from panelzone.model.given.analysis import LoadCase
from panelzone_bim.inputs.analysis.records import Record, Records

# The first word that is in a pattern's type decides. Loads for drift are lower than those for strength.
_TYPES = {
    "drift": IGNORED,
    "quake": "E",
    "seismic": "E",
    "dead": "D",
    "roof": "Lr",
    "live": "L",
    "wind": "W",
    "snow": "S",
    "temperature": "T",
}
_NEITHER = ("notional", "construction")  # dead load nor earthquake, and of no type of ours
_NOT_FOR_DESIGN = ("modal", "buckling", "hyperstatic", "nonlinear", "history")
_TERMS = ("LOAD", "CASE", "LOADCASE", "LOADPAT", "SPEC", "COMBO", "LOADCOMBO")
_APART = ("enve", "srss")  # combinations whose terms do not act together
_DEEPEST = 10

# The ways in which a combination can act: the kinds of load that act together (D, E, other, or ? where nothing says),
# and the cases that take part.
_Ways = dict[frozenset[str], frozenset[str]]
_UNKNOWN: _Ways = {frozenset("?"): frozenset()}


def spectra(records: Records) -> frozenset[str]:
    cases = records["LOADCASE"].items()
    return frozenset(
        [
            *records["RSCASE"],
            *(name for name, case in cases if "spectrum" in fold(case.get("TYPE"))),
            *(fold(name) for combo in records["COMBO"].values() for key, name in combo.pairs if key == "SPEC"),
        ]
    )


def combinations(records: Records) -> dict[str, bool | None]:
    """Earthquake counts only where it acts with dead load: neither EX + 0.3EY nor an envelope of D and EX does."""
    return {name: _holds_earthquake(ways) for name, ways in _combined(records).items()}


def load_cases(records: Records) -> dict[str, LoadCase]:
    """Cases and combinations. A case of ETABS 9 is its own load pattern."""
    patterns, found = records["LOADPATTERN"], {}
    for name, case in {**patterns, **records["LOADCASE"]}.items():
        terms = _terms(case)
        types = {_stated_type(patterns.get(term)) for term in terms} or {_stated_type(patterns.get(name, case))}
        analysis = fold(case.get("TYPE"))
        # A pattern that no case applies has no forces to export.
        analysed = name in records["LOADCASE"] and not any(word in analysis for word in _NOT_FOR_DESIGN)
        kind = types.pop() if len(types) == 1 else ""
        expected = analysed and kind != IGNORED and not name.startswith("~")
        found[name] = LoadCase(case.name, kind, frozenset(terms or [name]), expected)
    for name in spectra(records):
        record = records["RSCASE"].get(name) or records["LOADCASE"].get(name)
        found[name] = LoadCase(record.name if record else name.upper(), SPECTRUM, frozenset([name]), True)
    for name, ways in _combined(records).items():
        whole = [case for kinds, cases in ways.items() if kinds & {"D", "?"} for case in cases]
        loads = frozenset(load for case in whole for load in found[case].loads)
        found[name] = LoadCase(records["COMBO"][name].name, "", loads)
    return found


def _combined(records: Records) -> dict[str, _Ways]:
    patterns, held = records["LOADPATTERN"], {}
    for name, case in {**patterns, **records["LOADCASE"]}.items():
        kinds = {_kind(patterns.get(term)) for term in _terms(case)} or {_kind(patterns.get(name, case))}
        held[name] = {frozenset(kinds): frozenset([name])}
    held.update({name: {frozenset("E"): frozenset([name])} for name in spectra(records)})
    terms = {name: _terms(combo) for name, combo in records["COMBO"].items()}
    for _ in range(_DEEPEST):  # combinations of combinations
        for name, combo in records["COMBO"].items():
            parts = [held.get(term, _UNKNOWN) for term in terms[name]] or [_UNKNOWN]
            ways = parts[0]
            for part in parts[1:]:
                if fold(combo.get("TYPE")).startswith(_APART):
                    ways = _gathered([*ways.items(), *part.items()])
                else:
                    ways = _gathered((a | b, ways[a] | part[b]) for a in ways for b in part)
            held[name] = ways
    return {name: held[name] for name in terms}


def _gathered(ways: Iterable[tuple[frozenset[str], frozenset[str]]]) -> _Ways:
    found: _Ways = defaultdict(frozenset)
    for kinds, cases in ways:
        found[kinds] |= cases
    return dict(found)


def _holds_earthquake(ways: _Ways) -> bool | None:
    if any(kinds >= {"D", "E"} for kinds in ways):
        return True
    return None if any("?" in kinds for kinds in ways) else False


def _terms(record: Record) -> list[str]:
    following = (*record.pairs[1:], ("", ""))
    return [
        fold(name)
        for (key, name), (then, factor) in zip(record.pairs, following)
        if key in _TERMS and not (then == "SF" and record.parsed(factor) == 0)
    ]


def _stated_type(pattern: Record | None) -> str:
    written = fold(pattern.get("TYPE")) if pattern else ""
    return next((kind for word, kind in _TYPES.items() if word in written), "")


def _kind(pattern: Record | None) -> str:
    if pattern is None:
        return "?"
    if any(word in fold(pattern.get("TYPE")) for word in _NEITHER):
        return "other"
    if stated := _stated_type(pattern):
        return stated if stated in ("D", "E") else "other"
    # A name makes no earthquake of a load that the model does not type as one.
    return {None: "?", "D": "D", "E": "?", SPECTRUM: "?"}.get(usual_type(fold(pattern.name)), "other")
