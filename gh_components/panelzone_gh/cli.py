"""`panelzone grasshopper`."""

from __future__ import annotations

from pathlib import Path

import click

_FOLDER = click.Path(path_type=Path, file_okay=False)


@click.group("grasshopper")
def command() -> None:
    """Build and install the Grasshopper components for Rhino 8."""


@command.command("build")
@click.argument("folder", type=_FOLDER, metavar="DIR")
def build(folder: Path) -> int:
    """Write the components, two example definitions and a yak package into DIR. Rhino is not needed."""
    from panelzone_gh.delivery import package

    written = package.build(folder)
    components = [path for path in written if path.suffix == ".ghuser"]
    click.echo(f"Wrote {len(components)} components into {components[0].parent}")
    click.echo("\n".join(f"Wrote {path}" for path in written if path not in components))
    return 0


@command.command("install")
@click.option("--folder", type=_FOLDER, metavar="DIR", help="Grasshopper's UserObjects folder. [default: the user's]")
def install(folder: Path | None) -> int:
    """Put the components in Grasshopper's Panelzone tab, on Windows or macOS."""
    from panelzone_gh.delivery import package, rhino_python

    written = package.install(folder)
    click.echo(f"Installed {len(written)} components in {written[0].parent}")
    if packages := rhino_python.zipped_packages():
        click.echo(f"Copied their packages to {rhino_python.install_packages(packages)}. Restart Rhino to load both.")
    else:
        click.echo("They need the panelzone wheel in Rhino's own Python. Restart Rhino to load both.")
    return 0
