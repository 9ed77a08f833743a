"""Checking every combination of some parameters."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from panelzone.checking import Checker
from panelzone.errors import InputError
from panelzone.rules.book import choose_rules
from panelzone.sweeping import MOST_VARIANTS, Route, Variant, count_variants, lightest_of, route_of, score
from panelzone_gh.criteria import Criteria
from panelzone_gh.declaration import UNITS, Inputs, Outputs, Part, Port, Wire, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import ANYTHING, FLAG, NUMBER, TEXT, wire
from panelzone_gh.solvers.checking import CHECK_PORTS, criteria_of, narrowed, scope_lines
from panelzone_gh.solvers.members import assumption
from panelzone_gh.solvers.models import Plan, model_of
from panelzone_gh.variants import port_at, varied
from panelzone_gh.wires import Model

PANEL = "5 Study"


@dataclass(frozen=True, eq=False, repr=False)
class Range(Wire):
    parameter: str
    values: tuple[Any, ...]  # as given, since only Sweep knows what the parameter takes
    unit: float | None

    @property
    def label(self) -> str:
        return f"Panelzone range: {self.parameter}, {len(self.values)} values"


@component(
    "Sweep Range",
    PANEL,
    [
        Port("parameter", TEXT, "The inputs that lead to it from Joint or Frame, as column.cage.hoop.", required=True),
        Port("values", ANYTHING, "Whatever that input takes. In place of start, stop and step.", many=True),
        Port("start", NUMBER, "The first value. A length is in the document's units."),
        Port("stop", NUMBER, "No value is greater."),
        Port("step", NUMBER, "Between values."),
        UNITS,
    ],
    {"sweep_range": "For Sweep."},
    about="The values that one parameter takes in a sweep.",
)
def sweep_range(call: Call, given: Inputs) -> Outputs:
    values, steps = given.values, (given.start, given.stop, given.step)
    if (steps != (None, None, None)) if values else (None in steps):
        raise InputError("Give either values, or all of start, stop and step.")
    if not values:
        if given.step <= 0 or not 0 <= (given.stop - given.start) / given.step < MOST_VARIANTS:
            raise InputError(f"step must be above zero and lead from start up to stop in under {MOST_VARIANTS} steps.")
        count = math.floor((given.stop - given.start) / given.step + 1e-9) + 1
        values = tuple(round(given.start + number * given.step, 9) for number in range(count))
    return {"sweep_range": Range(given.parameter, values, call.unit)}


def _axes(call: Call, recipe: Part, ranges: Sequence[Range]) -> dict[Route, list[Any]]:
    """Each parameter's values, converted as its port would."""
    axes: dict[Route, list[Any]] = {}
    for each in ranges:
        route = route_of(each.parameter, axes)
        convert = port_at(recipe, route).kind.convert
        axes[route] = [convert(value, each.parameter, replace(call, unit=each.unit)) for value in each.values]
    return axes


def _score(plan: Plan, criteria: Criteria, checker: Checker, given: Inputs) -> Variant:
    try:
        scene = plan.build()
    except InputError as error:
        return Variant("not-built", trouble=str(error))
    return score(scene, narrowed(criteria.check(scene, checker), given.model), given.strict)


def _scores(call: Call, given: Inputs, changes: Sequence[Mapping[Route, Any]]) -> list[Variant]:
    """Variants that come to the same plan are checked once, in this sweep and from the one before."""
    recipe, criteria = given.model.recipe, criteria_of(call, given)
    known: dict[Plan, Variant] = call.memory.cache("scores", dict, (criteria, given.strict, given.model.picks))
    scores: list[Variant] = []
    checker, used = Checker(), set()
    try:
        for change in changes:
            if call.host.is_cancelled():
                raise InputError(f"Stopped by Escape after {len(scores)} of {len(changes)} variants.")
            try:
                plan = varied(recipe.component, recipe, change, Call(call.host)).value
            except InputError as error:
                scores.append(Variant("not-built", trouble=str(error)))
                continue
            used.add(plan)
            if plan not in known:
                known[plan] = _score(plan, criteria, checker, given)
            scores.append(known[plan])
    finally:
        for plan in known.keys() - used:
            del known[plan]
    return scores


def _conclusion(call: Call, scores: Sequence[Variant], index: int | None, described: str) -> list[str]:
    partly = [one for one in scores if one.verdict == "incomplete"]
    if index is None:
        warnings = ["No variant passes."]
        lines = [f"Without a failure, but not wholly checked: {len(partly)}."] if partly else []
    else:
        best = scores[index]
        lighter = sum((one.weight or 0.0) < (best.weight or 0.0) for one in partly)
        what = "without a failure" if best.unchecked else "that passes"
        lines = [f"The lightest {what} is variant {index}, at {best.weight:,.0f} kg: {described}."]
        lines += [] if best.unchecked else ["Nothing in it was left unchecked."]
        lines += [f"Lighter, without a failure, but not wholly checked: {lighter}."] if lighter else []
        warnings = [f"Left unchecked in the lightest: {', '.join(best.unchecked)}."] if best.unchecked else []
        warnings += [f"Warnings in the lightest: {', '.join(best.warned)}."] if best.warned else []
    if troubles := [one.trouble for one in scores if one.trouble]:
        warnings.append(f"Variants that could not be built: {len(troubles)}. The first: {troubles[0]}")
    for warning in warnings:
        call.warn(warning)
    return lines + warnings


def _shown(value: Any) -> Any:
    return value if isinstance(value, (str, int, float)) else str(value)


@component(
    "Sweep",
    PANEL,
    [
        Port("model", wire(Model, "Joint or Frame"), "To vary.", required=True),
        Port("ranges", wire(Range, "Sweep Range"), "Every combination is checked.", many=True, required=True),
        *CHECK_PORTS,
        Port("run", FLAG, "Sweeps while True. Escape stops it.", False),
    ],
    {
        "lightest": "The model of least steel that has no failure. A wholly checked one goes before any other.",
        "summary": "Which that is, and what was left unchecked in it.",
        "index": "Its place among the variants.",
        "values": "A branch for each variant, with each range's value.",
        "ratios": "A branch for each variant, with each rule's worst ratio; null where it neither passed nor failed.",
        "rules": "The rules, in the order of those branches.",
        "worst": "Each variant's worst ratio, as Check gives it; 999 if it could not be built.",
        "weights": "Each variant's steel and bars, in kg.",
        "verdicts": "Each variant's verdict, or not-built.",
    },
    about="Checks every combination of some parameters, and finds the lightest that passes.",
)
def sweep(call: Call, given: Inputs) -> Outputs:
    recipe = given.model.recipe
    if recipe is None:
        raise InputError("Only a model from Joint or Frame can be swept.")
    axes = _axes(call, recipe, given.ranges)
    count = count_variants(axes)
    call.host.caption(f"{count:,} variants")
    if not given.run:
        return {"summary": f"Set run to True to check {count:,} variants."}
    changes = [dict(zip(axes, values)) for values in itertools.product(*axes.values())]
    values = [[_shown(value) for value in row] for row in itertools.product(*(each.values for each in given.ranges))]
    scores = _scores(call, given, changes)
    index, lightest, described, notes = lightest_of(scores, given.strict), None, "", scope_lines(given)
    if index is not None:
        part = varied(recipe.component, recipe, changes[index], Call(call.host))
        lightest = replace(model_of(part), picks=given.model.picks)
        described = ", ".join(f"{each.parameter} = {value}" for each, value in zip(given.ranges, values[index]))
        notes += [assumption(part.value.assumed)] if part.value.assumed else []
    rules = [rule.id for rule in choose_rules() if any(rule.id in one.ratios for one in scores)]
    return {
        "lightest": lightest,
        "summary": "\n".join([*_conclusion(call, scores, index, described), *notes]),
        "index": index,
        "values": call.host.tree(values),
        "ratios": call.host.tree([[one.ratios.get(rule) for rule in rules] for one in scores]),
        "rules": rules,
        "worst": [one.ratio for one in scores],
        "weights": [one.weight for one in scores],
        "verdicts": [one.verdict for one in scores],
    }
