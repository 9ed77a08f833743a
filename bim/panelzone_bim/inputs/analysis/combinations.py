"""Which of the model's combinations hold earthquake load."""

from __future__ import annotations

from panelzone.loads.analysis.cases import SPECTRUM, usual_type
from panelzone.loads.names import fold
from panelzone_bim.inputs.analysis.records import Record, Records

_TYPES = {"quake": "E", "seismic": "E", "dead": "D", "super dead": "D"}
_NEITHER = ("live", "wind", "snow", "notional", "temperature", "construction")
_TERMS = ("LOAD", "CASE", "LOADCASE", "LOADPAT", "SPEC", "COMBO", "LOADCOMBO")
_DEEPEST = 10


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
    """Earthquake counts only beside dead load, since EX + 0.3EY alone is no design combination."""
    held = {name: {_type(record)} for name, record in (*records["LOADPATTERN"].items(), *records["LOADCASE"].items())}
    for name, case in records["LOADCASE"].items():
        if terms := _terms(case):
            patterns = (records["LOADPATTERN"].get(term) for term in terms)
            held[name] = {_type(pattern) if pattern else "?" for pattern in patterns}
    held.update({name: {"E"} for name in spectra(records)})
    terms_of = {name: _terms(combo) for name, combo in records["COMBO"].items()}
    for _ in range(_DEEPEST):  # combinations of combinations
        for name, terms in terms_of.items():
            held[name] = {kind for term in terms for kind in held.get(term, "?")} or {"?"}
    return {name: True if held[name] >= {"D", "E"} else None if "?" in held[name] else False for name in terms_of}


def _terms(record: Record) -> list[str]:
    following = (*record.pairs[1:], ("", ""))
    return [
        fold(name)
        for (key, name), (then, factor) in zip(record.pairs, following)
        if key in _TERMS and not (then == "SF" and record.parsed(factor) == 0)
    ]


def _type(record: Record) -> str:
    """D, E, "other", or "?" where nothing says."""
    written = fold(record.get("TYPE"))
    if written in _TYPES:
        return _TYPES[written]
    if any(word in written for word in _NEITHER):
        return "other"
    usual = usual_type(fold(record.name))
    return {None: "?", "D": "D", "E": "E", SPECTRUM: "E"}.get(usual, "other")
