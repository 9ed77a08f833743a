"""`panelzone review`."""

from __future__ import annotations

import logging
import os
import socket
import tempfile
import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING

import click

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.cli.arguments import rules_option
from panelzone_bim.cli.voice_options import speak_in
from panelzone_bim.language import LANGUAGES, UNIT_SYSTEMS, Voice

if TYPE_CHECKING:
    from panelzone_bim.app.project import Project


@click.command("review")
@click.argument("files", nargs=-1, type=click.Path(path_type=Path), metavar="[FILE]...")
@click.option(
    "--project",
    "folder",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The project folder. [default: the first file's, else this one]",
)
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Settings in that folder. [default: panelzone.toml]",
)
@rules_option
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: any that is free]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--lang", type=click.Choice(LANGUAGES, case_sensitive=False), help="[default: the last used, else en]")
@click.option(
    "--units", type=click.Choice(UNIT_SYSTEMS, case_sensitive=False), help="[default: the last used, else si]"
)
def command(
    files: tuple[Path, ...],
    folder: Path | None,
    config: Path | None,
    rules: tuple[Path, ...],
    port: int,
    no_browser: bool,
    lang: str | None,
    units: str | None,
) -> int:
    """Run a review meeting in the browser, on a project folder.

    Each FILE is a model, a schedule, forces or returned BCF; or name the folder itself. With none, the project
    opens as it was left. Stop it with Ctrl+C.
    """
    import waitress

    from panelzone_bim.app.actions import take_in
    from panelzone_bim.app.project import Project
    from panelzone_bim.app.server import HOST, MOST_UPLOAD_BYTES, create_app
    from panelzone_bim.app.session import Session
    from panelzone_bim.inputs.rule_files import load_rules

    speak_in(Voice(lang or "en"))
    if folder is None and files and files[0].is_dir():
        folder, files = files[0], files[1:]
    for path in filter(None, (*files, config)):
        if not path.is_file():
            raise InputError(text("There is no file {name}.", name=path))
    project = Project(folder or (files[0].parent if files else Path()))
    project.note(**{key: value for key, value in (("language", lang), ("units", units)) if value})
    if config:
        if config.resolve().parent != project.folder:
            raise InputError(text("Put {name} in the project folder, {folder}.", name=config, folder=project.folder))
        project.note(settings=config.name)
    others = _use(project, files)
    tempfile.tempdir = str(project.out)  # the server keeps an upload in a temporary file while it arrives
    logging.basicConfig(level=logging.DEBUG if os.environ.get("PANELZONE_DEBUG") else logging.ERROR)
    session = Session(project, load_rules(rules))
    try:
        voice, app = speak_in(session.voice), create_app(session)
        try:
            # Waitress would bind with SO_REUSEADDR, which on Windows lets a second app take the same port.
            listener = socket.create_server((HOST, port))
        except OSError as error:
            cause = str(error.strerror).partition(" (while")[0]
            problem = text("Cannot listen on port {port}: {cause}. Choose another with --port.", port=port, cause=cause)
            raise InputError(problem) from error
        server = waitress.create_server(app, sockets=[listener], threads=8, max_request_body_size=MOST_UPLOAD_BYTES)
        for path, kind in others:
            take_in(session, path, kind)
        address = f"http://{HOST}:{server.effective_port}/{app.config['TOKEN']}/"
        click.echo(
            voice.say(text("Reviewing {folder}. Open this address, and stop with Ctrl+C:", folder=project.folder))
        )
        click.echo(address)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
        session.record()
    finally:
        session.close()
    return 0


def _use(project: Project, files: tuple[Path, ...]) -> list[tuple[Path, str]]:
    """Those given take the place of others of their kind. Returns the issues and settings among them."""
    from panelzone_bim.app.project import INPUT_KINDS, kind_of

    kinds = {}
    for path in files:
        if path.resolve().parent == project.folder:
            kinds[path.resolve()] = kind_of(path)
        else:
            with open(path, "rb") as stream:
                copy, kind = project.receive(path.name, stream)
            kinds[copy] = kind
    if not files and "files" not in project.notes():
        models = [file.name for file in project.files() if file.kind == "model"]
        models = models or [file.name for file in project.files() if file.kind == "analysis"]
        kinds = {project.folder / name: "model" for name in models if len(models) == 1}
    if inputs := [path.name for path, kind in kinds.items() if kind in INPUT_KINDS]:
        replaced = [name for name in project.in_use() if project.kind(name) in ("", *kinds.values())]
        project.use(add=inputs, remove=replaced)
    return [(path, kind) for path, kind in kinds.items() if kind not in INPUT_KINDS]
