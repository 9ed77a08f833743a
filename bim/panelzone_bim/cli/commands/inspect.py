"""`panelzone inspect`."""

from __future__ import annotations

import json
from pathlib import Path

import click

from panelzone_bim.cli.voice_options import language_option, speak_in
from panelzone_bim.language import Voice


@click.command("inspect")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE...")
@click.option("--config", type=click.Path(path_type=Path), help="Settings. [default: panelzone.toml beside the model]")
@click.option("--json", "as_json", is_flag=True, help="Print every member, joint and part as JSON.")
@language_option
def command(files: tuple[Path, ...], config: Path | None, as_json: bool, lang: str) -> int:
    """Show what was read from IFC files or an ETABS model, and what was not. Several files are one model."""
    from panelzone_bim.cli.inspection_text import inspection_text
    from panelzone_bim.inspection import inspect_files

    voice = speak_in(Voice(lang))
    found = inspect_files(files, config=config)
    # Escaped, so that names survive a console or a pipe in any code page.
    click.echo(json.dumps(found, indent=1) if as_json else inspection_text(found, voice))
    return 0
