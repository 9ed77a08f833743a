"""Checking every combination of some parameters. Grasshopper's Sweep scores and chooses with the same functions."""

from __future__ import annotations

import dataclasses
import inspect
import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Callable, NamedTuple

from panelzone import scoring
from panelzone.checking import Checker
from panelzone.errors import InputError
from panelzone.model.given.settings import Settings
from panelzone.model.results import Report
from panelzone.model.scene import Scene
from panelzone.parametric import build_frame, build_grid, build_joint, steel_weight
from panelzone.rules.verdicts import RATIO_CAP

MOST_VARIANTS = 20_000

Route = tuple[str, ...]  # the names that lead to a parameter


class Variant(NamedTuple):
    """What is kept of a variant, in place of its geometry and its report."""

    verdict: str  # the report's, or "not-built"
    ratio: float = RATIO_CAP  # the worst
    weight: float | None = None  # of steel and bars, in kg
    ratios: Mapping[str, float | None] = {}  # the worst of each rule
    unchecked: tuple[str, ...] = ()
    warned: tuple[str, ...] = ()
    trouble: str = ""  # why it could not be built
    values: Mapping[str, Any] = {}  # of the swept parameters
    parameters: Mapping[str, Any] = {}  # all that it is built from


class Sweep(NamedTuple):
    variants: tuple[Variant, ...]
    lightest: Variant | None


def sweep(
    parameters: Mapping[str, Any],
    ranges: Mapping[str, Iterable[Any]],
    settings: Settings | None = None,
    *,
    build: Callable[..., Scene] = build_joint,
    strict: bool = False,
    **options: Any,
) -> Sweep:
    """Check `build(**parameters)` with every combination of the `ranges`, whose keys read like "column.cage.hoop".

    `lightest` has the least steel of those that pass, or else, unless `strict`, of those without a failure.
    `options` are those of `check`.
    """
    axes: dict[Route, list[Any]] = {}
    for name, values in ranges.items():
        is_list = isinstance(values, Iterable) and not isinstance(values, str)
        listed = list(itertools.islice(values, MOST_VARIANTS + 1)) if is_list else []
        if not listed:
            raise InputError(f'The range of "{name}" must list at least one value.')
        axes[route_of(name, axes)] = listed
    count_variants(axes)
    start = {**_defaults(build), **parameters}
    for route in axes:
        _verify(start, route)
    checker, variants = Checker(), []
    for combination in itertools.product(*axes.values()):
        try:
            own = _changed(start, dict(zip(axes, combination)))
            scene = build(**own)
        except InputError as error:
            variant = Variant("not-built", trouble=str(error))
        else:
            report = checker.check(scene, settings or Settings(), **options)
            variant = score(scene, report, strict)._replace(parameters=own)
        variants.append(variant._replace(values=dict(zip(ranges, combination))))
    index = lightest_of(variants, strict)
    return Sweep(tuple(variants), None if index is None else variants[index])


def route_of(parameter: str, taken: Iterable[Route]) -> Route:
    route = tuple(name.strip() for name in parameter.lower().split("."))
    if any(route[: len(other)] == other[: len(route)] for other in taken):
        raise InputError(f'"{parameter}" is swept by another range too.')
    return route


def count_variants(axes: Mapping[Route, Collection[Any]]) -> int:
    count = math.prod(map(len, axes.values()))
    if count > MOST_VARIANTS:
        raise InputError(f"The ranges give {count:,} variants, and the limit is {MOST_VARIANTS:,}.")
    return count


def score(scene: Scene, report: Report, strict: bool) -> Variant:
    by_rule = defaultdict(list)
    for result in report.results:
        by_rule[result.rule].append(result)
    return Variant(
        report.verdict,
        scoring.worst_ratio(report, strict=strict),
        float(steel_weight(scene).total),
        {rule: scoring.ratio_of(results) for rule, results in by_rule.items()},
        scoring.left_unchecked(report),
        scoring.rules_with(report, "warn"),
    )


def lightest_of(variants: Sequence[Variant], strict: bool) -> int | None:
    """A variant that was wholly checked goes before any that was not, however light."""
    for verdict in ("pass",) if strict else ("pass", "incomplete"):
        passing = [(one.weight, one.ratio, index) for index, one in enumerate(variants) if one.verdict == verdict]
        if passing:
            return min(passing)[2]
    return None


def _defaults(build: Callable[..., Scene]) -> dict[str, Any]:
    passed_on = build_frame.__kwdefaults__ if build is build_grid else None
    declared = inspect.signature(build).parameters.values()
    return {**(passed_on or {}), **{one.name: one.default for one in declared if one.default is not one.empty}}


def _fields(value: Any) -> Mapping[str, Any]:
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return value if isinstance(value, Mapping) else {}


def _verify(value: Any, route: Route) -> None:
    for depth, name in enumerate(route):
        fields = _fields(value)
        if name not in fields:
            owner = ".".join(route[:depth])
            hint = f"Choose from {', '.join(map(str, fields))}." if fields else f"{owner} is {value!r}."
            raise InputError(f'There is no parameter "{".".join(route)}". {hint}')
        value = fields[name]


def _changed(value: Any, changes: Mapping[Route, Any]) -> Any:
    """A spec's fields change together, since one may be valid only with another."""
    if () in changes:
        return changes[()]
    inner: dict[str, dict[Route, Any]] = defaultdict(dict)
    for route, new in changes.items():
        inner[route[0]][route[1:]] = new
    fields = {name: _changed(_fields(value)[name], each) for name, each in inner.items()}
    return {**value, **fields} if isinstance(value, Mapping) else dataclasses.replace(value, **fields)
