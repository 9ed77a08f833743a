"""Packages that other scripts installed, and that Rhino loads in place of ours.

Rhino 8 runs every script in one interpreter, and searches `site-envs` before the `site-packages` that pip fills.
This module must work when numpy does not, so it uses only the standard library.
"""

from __future__ import annotations

import sys
from functools import cache
from importlib import metadata
from importlib.machinery import PathFinder
from pathlib import Path
from typing import NamedTuple

_WATCHED = ("numpy", "scipy", "shapely", "compas", "ifcopenshell")
_ENVIRONMENTS = "site-envs"


class Shadow(NamedTuple):
    name: str
    version: str
    folder: str
    ours: str  # the version that was installed with Panelzone

    @property
    def is_serious(self) -> bool:
        return self.version.split(".")[0] != self.ours.split(".")[0]

    @property
    def message(self) -> str:
        return (
            f"Rhino is using {self.name} {self.version} from {self.folder}, which another script installed, in place "
            f"of Panelzone's {self.ours}. Close Rhino and move that folder away; see Install in the manual."
        )


def shadows() -> list[Shadow]:
    """Those of another version than ours."""
    path, found = tuple(map(str, sys.path)), []
    for name in _WATCHED:
        # What is loaded stays loaded, even after its folder has left the path.
        origin = getattr(sys.modules.get(name), "__file__", None) or _origin(name, path)
        if _ENVIRONMENTS in origin and (shadow := _shadow(name, Path(origin).parents[1], path)):
            found.append(shadow)
    return found


def _origin(name: str, path: tuple[str, ...]) -> str:
    spec = PathFinder.find_spec(name, [folder for folder in path if _ENVIRONMENTS in folder])
    return spec.origin or "" if spec else ""


@cache
def _shadow(name: str, folder: Path, path: tuple[str, ...]) -> Shadow | None:
    if folder == Path(__file__).parents[1]:
        return None
    version = _version(name, [str(folder)]) or "of an unknown version"
    ours = _version(name, [str(Path(__file__).parents[1]), *(each for each in path if _ENVIRONMENTS not in each)])
    return Shadow(name, version, str(folder), ours) if ours and ours != version else None


def _version(name: str, folders: list[str]) -> str | None:
    return next((found.version for found in metadata.distributions(name=name, path=folders)), None)
