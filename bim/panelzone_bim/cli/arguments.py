"""Expanding wildcards on Windows, whose shells leave that to the program."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable, Iterator


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """A path that exists is literal. Only * and ? are wildcards, since brackets are common in file names."""
    for argument in arguments:
        if os.path.lexists(argument):
            yield argument
        else:
            path = os.path.expandvars(os.path.expanduser(argument))
            yield from sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]
