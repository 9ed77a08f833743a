"""Every rule, found by looking through this package, so that declaring one is all it takes."""

from __future__ import annotations

import copyreg
import difflib
import importlib
import pkgutil
import re
from collections.abc import Iterable, Sequence
from functools import cache

import panelzone.rules
from panelzone.errors import InputError
from panelzone.model.results import Report
from panelzone.model.text import sentences, text
from panelzone.rules.declaration import GROUPS, Rule

OWN_GROUP = "office"
_OWN_ID = re.compile(r"[a-z0-9-]{1,30}/[a-z0-9-]{1,60}")


@cache
def all_rules() -> tuple[Rule, ...]:
    found: dict[str, Rule] = {}
    for module in pkgutil.walk_packages(panelzone.rules.__path__, "panelzone.rules."):
        if module.name.startswith("panelzone.rules.coverage"):
            continue  # it is made from the rules
        declared = vars(importlib.import_module(module.name)).values()
        found.update((rule.id, rule) for rule in declared if isinstance(rule, Rule))
    return tuple(sorted(found.values(), key=lambda rule: (GROUPS.index(rule.group), rule.id)))


@cache
def rule_name(rule: str) -> str:
    """What people call the rule with this id."""
    return next((declared.name for declared in all_rules() if declared.id == rule), rule)


def is_own(id: str) -> bool:
    """An office's rule has the office's name in its id, which so can never clash with one of a later release."""
    return isinstance(id, str) and bool(_OWN_ID.fullmatch(id))


def rules_of(report: Report) -> dict[str, Rule]:
    """Those that were run, by id."""
    return {rule.id: rule for rule in (*all_rules(), *report.own_rules) if rule.id in report.rules}


def find_rules(name: str, own: Sequence[Rule] = ()) -> tuple[Rule, ...]:
    """The rule with this id, or the rules of this group."""
    wanted, book = name.strip().lower(), (*all_rules(), *own)
    rules = tuple(rule for rule in book if wanted in (rule.id, rule.group))
    if not rules:
        close = difflib.get_close_matches(wanted, [*GROUPS, *(rule.id for rule in book)], n=1)
        hint = text('Did you mean "{name}"?', name=close[0]) if close else text("`panelzone rule` lists them.")
        raise InputError(sentences(text('There is no rule or group "{name}".', name=name), hint))
    return rules


def _declared(id: str) -> Rule:
    return find_rules(id)[0]


# A rule holds functions that cannot be pickled, so it goes to a worker as its id.
copyreg.pickle(Rule, lambda rule: (_declared, (rule.id,)))


def choose_rules(
    select: str | Iterable[str] = (), ignore: str | Iterable[str] = (), own: Sequence[Rule] = ()
) -> tuple[Rule, ...]:
    """Each takes ids and groups, in a list or separated by commas. With no `select`, every rule is selected."""
    book = (*all_rules(), *own)
    chosen = (_named(select, own) or set(book)) - _named(ignore, own)
    if not chosen:
        raise InputError(text("Every selected rule is also ignored, so there is nothing to check."))
    return tuple(rule for rule in book if rule in chosen)


def _named(names: str | Iterable[str], own: Sequence[Rule]) -> set[Rule]:
    listed = names if isinstance(names, str) else ",".join(names)
    return {rule for name in listed.replace(",", " ").split() for rule in find_rules(name, own)}
