"""`panelzone init`."""

from __future__ import annotations

from pathlib import Path

import click

from panelzone.model.text import text
from panelzone_bim.cli.voice_options import language_option, speak_in
from panelzone_bim.language import Voice


@click.command("init")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE...")
@click.option(
    "--out", type=click.Path(path_type=Path), help="File to write. [default: panelzone.toml beside the model]"
)
@click.option(
    "--forces",
    type=click.Path(path_type=Path),
    metavar="FILE.xlsx",
    help="Write a table of forces to fill in, and settings only if --out is given too.",
)
@language_option
def command(files: tuple[Path, ...], out: Path | None, lang: str, forces: Path | None = None) -> int:
    """Write a settings file with a model's gaps ready to fill in. An existing file is never replaced."""
    from panelzone_bim.inputs.settings_file import SETTINGS_NAME
    from panelzone_bim.starter_settings import TO_FILL_IN, write_starter_settings

    say = speak_in(Voice(lang)).say
    if forces:
        from panelzone_bim.outputs.forces_workbook import forces_workbook_of
        from panelzone_bim.outputs.schedule_workbook import write_to_fill_in

        write_to_fill_in(lambda frame, voice, _: forces_workbook_of(frame, voice), files, forces, None, Voice(lang))
        click.echo(say(text('Wrote {path}. Fill it in, and check with --forces "{path}".', path=forces)))
        if not out:
            return 0
    path = write_starter_settings(files, out=out, lang=lang)
    click.echo(say(text("Wrote {path}.", path=path)))
    written = path.read_text(encoding="utf-8")
    if f"\n# {say(TO_FILL_IN)}" in written:
        click.echo(say(text("Some grades are unknown: give those marked {mark}.", mark=TO_FILL_IN)))
    if "\n# [details]" in written:
        click.echo(
            say(text('For a schedule with usual details, remove the # before [details] and `preset = "usual"`.'))
        )
    found_by_itself = any((file.parent / SETTINGS_NAME).resolve() == path.resolve() for file in files)
    elsewhere = text('Use it with --config "{path}".', path=path)
    click.echo(say(text("`panelzone check` will use it.") if found_by_itself else elsewhere))
    return 0
