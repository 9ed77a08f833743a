"""Giving Rhino 8 the packages of the Windows zip, with no pip and no network."""

from __future__ import annotations

import os
import shutil
import sys
import uuid
from pathlib import Path

from panelzone.errors import InputError
from panelzone_bim.atomic import write_atomically

RHINO_PYTHON = (3, 9)


def zipped_packages() -> Path | None:
    """The folder of packages, if this is running from the Windows zip."""
    folder = Path(__file__).resolve().parents[2]
    return folder if folder.name == "packages" and (folder.parent / "panelzone.cmd").is_file() else None


def install_packages(packages: Path) -> Path:
    """Copy them, so that the zip's folder may go, and name the copy in a path file that Rhino reads as it starts."""
    scripting = Path.home() / ".rhinocode"
    if sys.version_info[:2] != RHINO_PYTHON:
        raise InputError("Rhino 8 has Python 3.9, and this zip was built with another. Use the usual zip.")
    if not scripting.is_dir():
        raise InputError(f"There is no {scripting}. Run the ScriptEditor command in Rhino 8 once, and close Rhino.")
    # Rhino may hold files of an earlier copy, so each install has a new folder, and the path file changes last.
    earlier, copy = list(scripting.glob("panelzone-*/panelzone_gh")), scripting / f"panelzone-{uuid.uuid4().hex[:6]}"
    try:
        shutil.copytree(packages, copy)
    except OSError as error:
        shutil.rmtree(copy, ignore_errors=True)
        raise InputError(f"Cannot copy the packages into {scripting}. Check that the disk has room.") from error
    write_atomically(scripting / "python-3_panelzone.pth", f"{copy}{os.linesep}".encode())
    for package in earlier:
        shutil.rmtree(package.parent, ignore_errors=True)
    return copy
