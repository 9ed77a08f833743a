"""Printing what `panelzone loads` found, as a table in the user's language or as JSON in English."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

import click

from panelzone_bim.cli.voice_options import chosen_voice
from panelzone_bim.language import Voice
from panelzone_bim.language.catalogue import catalogue
from panelzone_bim.language.terminal import cells, padded

_NAMES = ("member", "combination", "least under", "greatest under", "name")  # columns that are never translated
_WITH_TAIL = re.compile(r"(.*?)( \[.*\]| \(?(?:Steel )?\d[-\d., ]*\)?|)")  # a unit, or an article's number


def show(
    title: str,
    columns: Sequence[str],
    rows: Sequence[Sequence[Any]],
    as_json: bool,
    notes: Sequence[str] = (),
    source: str = "",
) -> None:
    if as_json:
        records = [dict(zip(columns, row)) for row in rows]
        click.echo(json.dumps({"title": _titled(title, source), "rows": records, "notes": list(notes)}, indent=1))
        return
    voice = chosen_voice()
    # A table that has its own Chinese names keeps the English ones, which settings use.
    kept = (*_NAMES, *(columns[:2] if "chinese" in columns else ()))
    table = [
        _column(
            _said(name, voice), values, [_shown(value) if name in kept else _said(value, voice) for value in values]
        )
        for name, values in zip(columns, zip(*rows))
        if any(value is not None for value in values)
    ]
    heading = _titled(_said(title, voice), _said(source, voice))
    click.echo("\n".join([heading, "", *("  ".join(line).rstrip() for line in zip(*table))]))
    if notes:
        click.echo("\n" + "\n".join(map(_shown, voice.say_all(notes))))


def _titled(title: str, source: str) -> str:
    return f"{title} ({source})" if source else title


def _said(value: Any, voice: Voice) -> str:
    """The tables' words are data, so they have a glossary apart from the messages."""
    glossary, words = catalogue(f"{voice.language}/loads"), _shown(voice.say(value))
    match = _WITH_TAIL.fullmatch(words)
    assert match
    return glossary.get(words) or glossary.get(match[1], match[1]) + glossary.get(match[2], match[2])


def _column(heading: str, values: Sequence[Any], shown: Sequence[str]) -> list[str]:
    width = max(map(cells, (heading, *shown)))
    numeric = not any(isinstance(value, (str, bool)) for value in values)
    return [padded(words, width, right=numeric) for words in (heading, *shown)]


def _shown(cell: Any) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{round(cell, 3) + 0.0:.3f}".rstrip("0").rstrip(".")
    return "" if cell is None else "".join(each if each.isprintable() else " " for each in str(cell))
