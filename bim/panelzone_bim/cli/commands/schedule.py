"""`panelzone schedule`."""

from __future__ import annotations

from pathlib import Path

import click

from panelzone.model.text import text
from panelzone_bim.cli.voice_options import language_option, speak_in
from panelzone_bim.language import Voice

_PATH = click.Path(path_type=Path)


@click.command("schedule")
@click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")
@click.option("--out", type=_PATH, default="rebar.xlsx", show_default=True, metavar="FILE", help="Workbook to write.")
@click.option("--config", type=_PATH, metavar="FILE", help="Settings. [default: panelzone.toml beside the model]")
@language_option
def command(files: tuple[Path, ...], out: Path, config: Path | None, lang: str) -> int:
    """Write a model's reinforcement schedule: filled in where bars are modelled, and otherwise ready to fill in.

    An existing file is never replaced.
    """
    from panelzone_bim.outputs.schedule_workbook import write_rebar_schedule

    voice = speak_in(Voice(lang))
    path = write_rebar_schedule(files, out, config=config, lang=lang)
    click.echo(voice.say(text('Wrote {path}. Fill in what is missing, and check with --rebar "{path}".', path=path)))
    return 0
