"""The voice that a command was asked for, which `main` needs for its errors."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import click

from panelzone_bim.language import ENGLISH, LANGUAGES, Voice

_language = partial(
    click.option,
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    metavar=f"[{'|'.join(LANGUAGES)}]",
    help="English or Traditional Chinese.",
)
language_option = _language(default=LANGUAGES[0], show_default=True)
# For a group and its commands alike, which then ask `chosen_voice`.
passive_language_option = _language(
    expose_value=False, is_eager=True, callback=lambda _context, _option, lang: lang and speak_in(Voice(lang))
)


@dataclass
class Invocation:
    """What `main` and a command tell each other."""

    ends_the_process: bool = False
    voice: Voice = ENGLISH


def chosen_voice() -> Voice:
    return click.get_current_context().ensure_object(Invocation).voice


def speak_in(voice: Voice) -> Voice:
    click.get_current_context().ensure_object(Invocation).voice = voice
    return voice
