"""`panelzone init`."""

from __future__ import annotations

from pathlib import Path

import click


@click.command("init")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE...")
@click.option(
    "--out", type=click.Path(path_type=Path), help="File to write. [default: panelzone.toml beside the model]"
)
def command(files: tuple[Path, ...], out: Path | None) -> int:
    """Write a settings file with a model's gaps ready to fill in. An existing file is never replaced."""
    from panelzone_bim.inputs.settings_file import SETTINGS_NAME
    from panelzone_bim.starter_settings import TO_FILL_IN, write_starter_settings

    path = write_starter_settings(files, out=out)
    click.echo(f"Wrote {path}.")
    if f"\n# {TO_FILL_IN}" in path.read_text(encoding="utf-8"):
        click.echo(f"Some grades are unknown: give those marked {TO_FILL_IN}.")
    found_by_itself = any((file.parent / SETTINGS_NAME).resolve() == path.resolve() for file in files)
    click.echo("`panelzone check` will use it." if found_by_itself else f'Use it with --config "{path}".')
    return 0
