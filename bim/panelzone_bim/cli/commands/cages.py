"""`panelzone cages`."""

from __future__ import annotations

from pathlib import Path

import click

from panelzone.model.text import text
from panelzone_bim.cli.voice_options import language_option, speak_in
from panelzone_bim.language import Voice

_PATH = click.Path(path_type=Path)


@click.command("cages")
@click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE...")
@click.option("--rebar", type=_PATH, multiple=True, required=True, metavar="FILE", help="A schedule. Repeatable.")
@click.option("--out", type=_PATH, default="cages.ifc", show_default=True, metavar="FILE", help="IFC file to write.")
@click.option("--config", type=_PATH, metavar="FILE", help="Settings. [default: panelzone.toml beside the model]")
@language_option
def command(files: tuple[Path, ...], rebar: tuple[Path, ...], out: Path, config: Path | None, lang: str) -> int:
    """Lay out the cages of the members that have a row and no bars, and write them as an IFC file.

    Only an earlier file of cages is ever replaced.
    """
    from panelzone_bim.outputs.cages import written_cages

    voice = speak_in(Voice(lang))
    path, preset = written_cages(files, out, rebar, config)
    click.echo(voice.say(text("Wrote {path}. Open it beside the model. It is not a shop drawing.", path=path)))
    if preset:
        said = text('The bars rest on the "{name}" preset of typical details, and their tags say so.', name=preset)
        click.echo(voice.say(said))
    return 0
