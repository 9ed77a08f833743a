"""Progress on standard error, for work that lasts long enough to need it."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Iterator

import click

from panelzone.model.text import text
from panelzone_bim.language import Voice
from panelzone_bim.progress import Progress

_QUIET_SECONDS = 2.0


@contextlib.contextmanager
def showing_progress(voice: Voice) -> Iterator[Progress]:
    """A bar in a terminal; in a log, a line for each stage once the run has taken a while."""
    if not sys.stderr.isatty():
        yield _log_lines(voice)
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (rich.TextColumn("{task.description}", markup=False), rich.BarColumn(), rich.TimeElapsedColumn())
    with rich.Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task(voice.say(text("Starting")), total=None)
        # A finished task stops its clock, so a stage is never shown as quite done.
        yield lambda stage, done, total: bar.update(
            task, description=voice.say(stage), completed=done, total=total + 1e-6
        )


def _log_lines(voice: Voice) -> Progress:
    start, shown = time.monotonic(), set()

    def show(stage: str, done: int, total: int) -> None:
        if stage not in shown and time.monotonic() - start > _QUIET_SECONDS:
            shown.add(stage)
            click.echo(f"{voice.say(stage)}...", err=True)

    return show
