"""Saving what was typed into a form."""

from __future__ import annotations

import contextlib
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.model.text import joined, text
from panelzone.settings.answers import as_text
from panelzone_bim.app.settings_edits import Document, edit_settings, set_value, sign_answers, value_at
from panelzone_bim.language.fields import Field

_STRENGTHS = ("fc", "fy")  # either would overrule a grade


def shown(settings: Document, field: Field) -> str:
    """The field's value in the file, as its form holds it."""
    value = value_at(settings, field.path)
    if field.path[-1] == "grade":
        value = next(filter(None, (value_at(settings, (*field.path[:-1], key)) for key in _STRENGTHS)), value)
    return "" if value is None else as_text(value)


def save_answers(path: Path, fields: Iterable[Field], answers: Mapping[str, tuple[str, str]], who: str = "") -> None:
    """All or none. Each answer, by its field's id, is what was typed and what the form held before."""
    known = {field.id: field for field in fields}
    if not set(answers) <= set(known):
        raise InputError(text("The model or the settings have changed. Load this page again."))

    def change(document: Document) -> None:
        plain = document.unwrap()
        for id, (typed, seen) in answers.items():
            now = shown(plain, known[id])
            if now not in (seen, typed):
                raise InputError(
                    text(
                        'Someone has set {label} to "{value}" in the meantime. Nothing was saved. '
                        "Load this page again.",
                        label=known[id].label,
                        value=now,
                    )
                )
            _answer(document, known[id], typed.strip())
        try:
            parse_settings(document.unwrap())
        except InputError as error:
            raise _refusal([known[id] for id in answers], answers, error) from None
        sign_answers(document, plain, who)

    edit_settings(path, change)


def _answer(document: Document, field: Field, typed: str) -> None:
    table = field.path[:-1]
    if field.path[-1] == "grade":
        for key in _STRENGTHS:
            set_value(document, (*table, key), None)
    set_value(document, field.path, _value(field, typed) if typed else None)
    for key, value in field.also:
        held = value_at(document, table)
        if typed and key not in held and not any(strength in held for strength in _STRENGTHS):
            set_value(document, (*table, key), value)
        elif not typed and isinstance(held, Mapping) and list(held) == [key]:
            set_value(document, (*table, key), None)


def _value(field: Field, typed: str) -> Any:
    for value, _ in field.choices:
        if as_text(value) == typed:
            return value
    plain = unicodedata.normalize("NFKC", typed)  # a Chinese keyboard may type full-width digits
    if field.examples and field.examples[0].replace(".", "").isdigit():
        with contextlib.suppress(ValueError):
            return int(plain) if plain.isdigit() else float(plain)
    return plain


def _refusal(fields: list[Field], answers: Mapping[str, tuple[str, str]], error: InputError) -> InputError:
    """The reader's own message names keys and tables, so the field is found by trying each alone."""
    for field in fields:
        typed = answers[field.id][0].strip()
        alone: Any = {field.path[-1]: _value(field, typed), **dict(field.also)}
        for name in reversed(field.path[:-1]):
            alone = {name: alone}
        if field.path[-1].startswith("auxiliary_"):
            alone["details"] = {"auxiliary_bar": "D13", "auxiliary_spacing": "300 mm", **alone["details"]}
        try:
            parse_settings(alone if typed else {})
        except InputError:
            return InputError(
                text(
                    '{label}: "{typed}" was not understood, or is out of range. Examples: {examples}.',
                    label=field.label,
                    typed=typed,
                    examples=joined(", ", field.examples[:4] or [label for _, label in field.choices[:4]]),
                )
            )
    if "auxiliary_" in error.args[0]:
        return InputError(text("Give both the size and the spacing of auxiliary bars, or neither."))
    return error
