"""Every rule, found by looking through this package, so that declaring one is all it takes."""

from __future__ import annotations

import difflib
import importlib
import pkgutil
from collections.abc import Iterable
from functools import cache

import panelzone.rules
from panelzone.errors import InputError
from panelzone.model.text import sentences, text
from panelzone.rules.declaration import GROUPS, Rule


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


def find_rules(name: str) -> tuple[Rule, ...]:
    """The rule with this id, or the rules of this group."""
    wanted = name.strip().lower()
    rules = tuple(rule for rule in all_rules() if wanted in (rule.id, rule.group))
    if not rules:
        close = difflib.get_close_matches(wanted, [*GROUPS, *(rule.id for rule in all_rules())], n=1)
        hint = text('Did you mean "{name}"?', name=close[0]) if close else text("`panelzone rule` lists them.")
        raise InputError(sentences(text('There is no rule or group "{name}".', name=name), hint))
    return rules


def choose_rules(select: str | Iterable[str] = (), ignore: str | Iterable[str] = ()) -> tuple[Rule, ...]:
    """Each takes ids and groups, in a list or separated by commas. With no `select`, every rule is selected."""
    selected, ignored = _named(select) or set(all_rules()), _named(ignore)
    if selected <= ignored:
        raise InputError(text("Every selected rule is also ignored, so there is nothing to check."))
    return tuple(rule for rule in all_rules() if rule in selected - ignored)


def _named(names: str | Iterable[str]) -> set[Rule]:
    listed = names if isinstance(names, str) else ",".join(names)
    return {rule for name in listed.replace(",", " ").split() for rule in find_rules(name)}
