"""Expanding wildcards on Windows, whose shells leave that to the program."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

rules_option = click.option(
    "--rules",
    type=click.Path(path_type=Path),
    multiple=True,
    metavar="FILE.py",
    help="Your office's own rules. The file is run, so name only one that you trust. Repeatable.",
)


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """A path that exists is literal. Only * and ? are wildcards, since brackets are common in file names."""
    for argument in arguments:
        if os.path.lexists(argument):
            yield argument
        else:
            path = os.path.expandvars(os.path.expanduser(argument))
            yield from sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]
