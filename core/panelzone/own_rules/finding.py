"""Gathering the own rules that a caller gave and those that installed packages declare."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Iterable
from functools import cache
from types import ModuleType
from typing import Any

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone.rules.book import is_own
from panelzone.rules.declaration import Rule

ENTRY_POINTS = "panelzone.rules"


def gather_rules(given: Any = ()) -> tuple[Rule, ...]:
    """The installed ones, and those in a rule, a module or a list of either. They come in the order of their ids."""
    found: dict[str, Rule] = {}
    for rule in (*installed_rules(), *rules_in(given)):
        if found.setdefault(rule.id, rule) is not rule:
            raise InputError(text('Two of the office\'s rules have the id "{id}".', id=rule.id))
    return tuple(found[id] for id in sorted(found))


def rules_in(given: Any) -> list[Rule]:
    if isinstance(given, Rule) and is_own(given.id):
        return [given]
    if isinstance(given, ModuleType):
        if rules := [one for one in vars(given).values() if isinstance(one, Rule) and is_own(one.id)]:
            return rules
        raise InputError(text("{name} declares no rule with @panelzone.rule.", name=given.__name__))
    if isinstance(given, Iterable) and not isinstance(given, (str, bytes)):
        return [rule for one in given for rule in rules_in(one)]
    raise InputError(text("{name} declares no rule with @panelzone.rule.", name=repr(given)))


@cache
def installed_rules() -> tuple[Rule, ...]:
    from importlib.metadata import entry_points

    if sys.version_info >= (3, 10):
        points = entry_points(group=ENTRY_POINTS)
    else:
        points = entry_points().get(ENTRY_POINTS, ())
    rules: list[Rule] = []
    for point in points:
        try:
            rules += rules_in(point.load())
        except (Exception, SystemExit) as error:
            raise not_loaded(point.value, error) from error
    return tuple(rules)


def not_loaded(name: str, error: BaseException) -> InputError:
    """A check without them could pass what they would fail, so it does not start."""
    return InputError(text("The rules in {name} could not be loaded ({error}).", name=name, error=described(error)))


def described(error: BaseException) -> str:
    """With the line of the office's code that led to it."""
    words = error.args[0] if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    ours = ("panelzone.", "panelzone_bim.", "importlib")
    frames = traceback.walk_tb(error.__traceback__)
    line = next((line for frame, line in frames if not frame.f_globals.get("__name__", "").startswith(ours)), None)
    return text("line {line}: {error}", line=line, error=words) if line else words
