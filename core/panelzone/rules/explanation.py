"""A rule's declaration as labelled text, for the command line, the report, the docs and Grasshopper alike."""

from __future__ import annotations

from panelzone.model.editions import EDITIONS
from panelzone.model.text import joined, text
from panelzone.rules.declaration import Rule


def explanation(rule: Rule) -> list[tuple[str, str]]:
    rows: list[tuple[str, str]] = [
        (text("Group"), rule.group),
        (text("Applies to"), rule.applies_to),
        (text("Measures"), rule.measures),
    ]
    for label, by_edition in ((text("Clause"), rule.clauses), (text("Limit"), rule.limits)):
        words = [by_edition.get(code, text("not in this edition")) for code in EDITIONS]
        if len(set(words)) == 1:
            rows.append((text("{label}, both editions", label=label) if len(words) == 2 else label, words[0]))
        else:
            rows += [(joined(", ", (label, code)), one) for code, one in zip(EDITIONS, words)]
    rows.append((text("Needs"), joined("; ", rule.needs)))
    rows += [(text("Not covered"), left) for left in rule.partly.values()]
    rows += [(text("Restored formula"), formula) for formula in rule.restored]
    return rows + [(text("Our reading"), reading) for reading in rule.readings]


def declared_words(rule: Rule) -> list[str]:
    """Everything in the declaration that a catalogue must translate."""
    by_edition = (*rule.clauses.values(), *rule.limits.values())
    return [
        rule.name,
        rule.title,
        rule.applies_to,
        rule.measures,
        *by_edition,
        *rule.needs,
        *rule.restored,
        *rule.readings,
        *rule.partly.values(),
    ]
