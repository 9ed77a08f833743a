"""A code's formulas, written out for the cases at hand."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.analysis.cases import FACTORED, IGNORED, LOAD_TYPES, ONE_AT_A_TIME, REVERSIBLE, Load, understand
from panelzone.loads.analysis.table import Case
from panelzone.loads.names import fold, listing
from panelzone.loads.schemes import Choice, Formula, formulas, scheme_named
from panelzone.model.text import joined, text

MOST_COMBINATIONS = 20_000


class Combination(NamedTuple):
    name: str  # as "SRC 2.5-5: 1.2D - 1.0EX + 1.0L"
    factors: Mapping[str, float]  # by case name
    seismic: bool


class Envelope(NamedTuple):
    least: float
    least_combination: str
    greatest: float
    greatest_combination: str


class _Term(NamedTuple):
    text: str
    factor: float
    loads: tuple[Load, ...]


def load_combinations(
    cases: Iterable[str],
    *,
    scheme: str = "src",
    live_load_exception: bool = False,
    types: Mapping[str, str] | None = None,
) -> tuple[Combination, ...]:
    """Every combination of these cases. `types` gives the load type of names that do not tell it."""
    names = list(cases)
    if len({fold(name) for name in names}) < len(names):
        raise InputError(text("A case is given twice among {names}.", names=listing(names)))
    loads = [load._replace(unsigned=False) for load in understand([Case(name) for name in names], types or {})]
    factored = [Combination(load.name, {load.name: 1.0}, load.seismic) for load in loads if load.type == FACTORED]
    return (*written_out(loads, scheme_named(scheme), live_load_exception), *factored)


def combine(
    effects: Mapping[str, float],
    *,
    scheme: str = "src",
    live_load_exception: bool = False,
    types: Mapping[str, str] | None = None,
) -> dict[str, float]:
    """One load effect under each combination, from its value in each case, in any one unit."""
    for name, value in effects.items():
        if not math.isfinite(value):
            raise InputError(f'The case "{name}" needs a finite number, not {value}.')
    found = load_combinations(effects, scheme=scheme, live_load_exception=live_load_exception, types=types)
    return {each.name: sum(factor * effects[name] for name, factor in each.factors.items()) for each in found}


def envelope(combined: Mapping[str, float]) -> Envelope:
    """The extremes of what `combine` gave."""
    if not combined:
        raise InputError(text("There are no load cases to combine."))
    least, greatest = min(combined, key=combined.__getitem__), max(combined, key=combined.__getitem__)
    return Envelope(combined[least], least, combined[greatest], greatest)


def written_out(loads: Sequence[Load], scheme: str, live_load_exception: bool) -> list[Combination]:
    """The distinct combinations of the unfactored loads. An unsigned load is a range, so it comes in only once."""
    by_type = {kind: tuple(dict.fromkeys(load for load in loads if load.type == kind)) for kind in LOAD_TYPES}
    code = formulas(scheme, live_load_exception)
    _refuse_strangers(loads, code, scheme)
    found: dict[frozenset[tuple[str, float]], Combination] = {}
    for formula in code:
        if formula.needs and not by_type[formula.needs]:
            continue
        options = [list(_options(choice, by_type)) for choice in formula.terms]
        for terms in itertools.product(*filter(None, options)):
            factors = {load.name: term.factor for term in terms for load in term.loads}
            if factors:
                name = joined(": ", (formula.clause, " ".join(term.text for term in terms).removeprefix("+ ")))
                found.setdefault(frozenset(factors.items()), Combination(name, factors, formula.needs == "E"))
            if len(found) > MOST_COMBINATIONS:
                raise InputError(
                    text(
                        "The cases give over {most} combinations. Export envelopes, not steps.", most=MOST_COMBINATIONS
                    )
                )
    return list(found.values())


def _options(choice: Choice, by_type: Mapping[str, tuple[Load, ...]]) -> Iterator[_Term]:
    for factor, kind in choice:
        size = f"{factor:.1f}" if factor == round(factor) else f"{factor:g}"
        if kind in ONE_AT_A_TIME:
            for load in by_type[kind]:
                name = load.name if load.name.isalnum() and load.name[0].isalpha() else f"({load.name})"
                yield _Term(f"{'±' if load.unsigned else '+'} {size}{name}", factor, (load,))
                if kind in REVERSIBLE and not load.unsigned:
                    yield _Term(f"- {size}{name}", -factor, (load,))
        elif by_type[kind]:
            yield _Term(f"+ {size}{kind}", factor, by_type[kind])


def _refuse_strangers(loads: Sequence[Load], code: Sequence[Formula], scheme: str) -> None:
    """A load without a factor would be dropped without a word."""
    known = {kind for formula in code for choice in formula.terms for _, kind in choice}
    strangers = [
        text("{name} (type {type})", name=load.name, type=load.type)
        for load in loads
        if load.type not in (*known, FACTORED, IGNORED)
    ]
    if strangers:
        raise InputError(
            text(
                'The "{scheme}" combinations have no factor for {cases}. Give another type, or "ignore", under '
                "[forces.cases] in the settings.",
                scheme=scheme,
                cases=listing(strangers),
            ).asks("cases")
        )
    if scheme.startswith("bridge") and {"e", "eq"} <= {fold(load.name) for load in loads if load.type == "E"}:
        raise InputError(
            text(
                "The cases E and EQ would both be earthquakes. If E is earth pressure, as in table 3.3, set E = "
                '"H" under [forces.cases] in the settings.'
            ).asks("cases")
        )
