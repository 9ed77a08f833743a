"""What the writer of an own rule uses: `rule`, and the findings that its function returns."""

from __future__ import annotations

import inspect
import math
from dataclasses import replace
from numbers import Real
from typing import Any, Callable

from panelzone.errors import InputError
from panelzone.model.editions import EDITIONS
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.rules import verdicts
from panelzone.rules.book import OWN_GROUP, is_own
from panelzone.rules.declaration import Rule
from panelzone.rules.declaration import rule as declared

_SUBJECTS = {
    "column": text("every column"),
    "beam": text("every beam"),
    "member": text("every column and beam"),
    "joint": text("every joint"),
}


def rule(id: str, *, title: str, clause: str, subject: str, name: str = "") -> Callable[[Callable[[Any], Any]], Rule]:
    """Declare a function as a rule. It is given each "column", "beam", "member" or "joint" of `panelzone.reader`.

    It returns `at_least` or `at_most`, True or False, or None where the rule does not apply. It raises `CannotCheck`
    for what it was not told. `title` names the fault, and `name` a result with no fault.
    """
    if not is_own(id):
        raise InputError(
            text('The rule id "{id}" must be your office\'s name and the rule\'s, as in "acme/column-bars".', id=id)
        )
    if subject not in _SUBJECTS:
        raise InputError(text('"{value}" is not one of {choices}.', value=subject, choices=", ".join(_SUBJECTS)))

    def declare(function: Callable[[Any], Any]) -> Rule:
        made = declared(
            id,
            name="",
            title="",
            group=OWN_GROUP,
            subject="joint" if subject == "joint" else "segment",
            applies=lambda one: subject in ("joint", "member") or one.role == subject,
            applies_to="",
            measures="",
            clause="",
            limit="",
            needs=(),
            each_piece=False,
        )(lambda one, _: function(one))
        # The office's words are never looked up for translation.
        return replace(
            made,
            name=str(name or id),
            title=str(title),
            applies_to=_SUBJECTS[subject],
            measures=inspect.getdoc(function) or str(title),
            clauses=dict.fromkeys(EDITIONS, text("Office rule: {clause}", clause=str(clause))),
            limits=dict.fromkeys(EDITIONS, text("as the office's rule sets it")),
        )

    return declare


def at_most(value: float, limit: float, unit: str = "", *, message: str = "", fix: str = "") -> Finding:
    """Passes if the value is no more than the limit. Both are in `unit`, such as "mm", "kN" or "%"."""
    words = text("{value} against at most {limit}.", **_amounts(value, limit, unit))
    found = verdicts.at_most(value, limit, unit, sentences(message, words), fix=fix)
    return replace(found, value=float(value), limit=float(limit))


def at_least(value: float, limit: float, unit: str = "", *, message: str = "", fix: str = "") -> Finding:
    """Passes if the value is no less than the limit."""
    words = text("{value} against at least {limit}.", **_amounts(value, limit, unit))
    found = verdicts.at_least(value, limit, unit, sentences(message, words), fix=fix)
    return replace(found, value=float(value), limit=float(limit))


def _amounts(value: float, limit: float, unit: str) -> dict[str, str]:
    for number in (value, limit):
        if not (isinstance(number, Real) and math.isfinite(number)):
            raise ValueError(f"{number!r} is not a number that can be compared")
    return {"value": amount(value, unit), "limit": amount(limit, unit)}
