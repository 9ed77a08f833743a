"""The voice that a command was asked for, which `main` needs for its errors."""

from __future__ import annotations

from dataclasses import dataclass

import click

from panelzone_bim.language import ENGLISH, LANGUAGES, Voice

language_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    default=LANGUAGES[0],
    show_default=True,
    metavar=f"[{'|'.join(LANGUAGES)}]",
    help="English or Traditional Chinese.",
)


@dataclass
class VoiceChoice:
    voice: Voice = ENGLISH


def speak_in(voice: Voice) -> Voice:
    click.get_current_context().ensure_object(VoiceChoice).voice = voice
    return voice
