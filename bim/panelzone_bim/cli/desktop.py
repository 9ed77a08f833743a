"""What `panelzone.cmd` runs on Windows: the app for a double click or for dropped files, and else the command line."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import click
from platformdirs import user_documents_path

from panelzone_bim import cli


def review_arguments(dropped: Sequence[Path], projects: Path) -> list[str]:
    """A folder is a project. A model has a project of its name, and other files join the one that was used last."""
    from panelzone_bim.app.project import NOTES, OUT, SUFFIXES

    if dropped and (dropped[0].is_dir() or (dropped[0].parent / OUT / NOTES).is_file()):
        return ["review", *map(str, dropped)]
    models = [path for path in dropped if SUFFIXES.get(path.suffix.lower()) in ("model", "analysis")]
    used = [path for path in projects.glob(f"*/{OUT}/*") if path.is_file()]
    last = max(used, key=lambda path: path.stat().st_mtime).parents[1] if used else None
    folder = projects / models[0].stem.rstrip(". ") if models else last or projects / "Project"
    return ["review", "--project", str(folder), *map(str, dropped)]


def main() -> int:
    given = sys.argv[1:]
    # Explorer gives a dropped file's whole path, and no command is one.
    if given and not (Path(given[0]).is_absolute() or Path(given[0]).is_file()):
        return cli.main()
    code = cli.main(review_arguments(list(map(Path, given)), user_documents_path() / "Panelzone"))
    if code == cli.COULD_NOT_RUN:
        click.pause()  # or the window would close on the message
    return code


if __name__ == "__main__":
    sys.exit(main())
