"""`panelzone fix`."""

from __future__ import annotations

import os
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from panelzone.garbage_collector import never_free
from panelzone.model.text import joined, sentences, text
from panelzone_bim.cli.check_options import exit_code, input_options, rule_options, verdict_options
from panelzone_bim.cli.voice_options import Invocation, speak_in
from panelzone_bim.language import Voice
from panelzone_bim.language.terminal import wrapped

if TYPE_CHECKING:
    from panelzone_bim.outputs.fixes.proof import Proved

_MOST_CHANGES, _MOST_LEFT = 6, 4
_WIDTH = 110


@click.command("fix")
@input_options
@rule_options
@verdict_options
def command(files: tuple[Path, ...], out: Path, config: Path | None, strict: bool, **given: Any) -> int:
    """Propose the least change that clears each failure, for the engineer of record to review.

    It writes NAME.fixed.ifc, rebar.xlsx, fixes.html and fixes.json, and checks the corrected model as the proof.
    The exit code is that check's: 0 nothing fails, 1 something still fails, 2 could not run, 3 nothing was checked.
    """
    from panelzone_bim.cli.progress import showing_progress
    from panelzone_bim.fixing import fix_files
    from panelzone_bim.inputs.files import settings_for
    from panelzone_bim.inputs.models import is_etabs

    voice = speak_in(Voice(given["lang"], given["units"]))
    settings, settings_path = settings_for(files, config)
    with showing_progress(voice) as progress:
        proved = fix_files(files, out, config=settings, progress=progress, **given)
    if click.get_current_context().ensure_object(Invocation).ends_the_process:
        never_free(proved)
    analysis = next(filter(is_etabs, files), given["analysis"])
    again = _check_command(proved, {**given, "config": settings_path, "analysis": analysis, "rebar": proved.rebar})
    for line in _lines(proved, settings_path, again, voice):
        # Names come from the model, and must not carry terminal escapes.
        click.echo("".join(letter if letter.isprintable() else " " for letter in voice.say(line)))
    return exit_code(proved.proof, strict)


def _check_command(proved: Proved, given: dict[str, Any]) -> str:
    words = ["panelzone", "check", *(str(path) for path in proved.files if path.suffix == ".ifc")]
    for name in ("config", "code", "forces", "rebar", "analysis", "select", "ignore", "rules"):
        for value in given[name] if isinstance(given[name], tuple) else filter(None, [given[name]]):
            words += f"--{name}", str(value)
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _lines(proved: Proved, settings_path: Path | None, again: str, voice: Voice) -> Iterator[str]:
    from panelzone.fixing.result import PROPOSAL
    from panelzone_bim.cli.summary import summary_lines
    from panelzone_bim.outputs.fixes.words import in_a_line
    from panelzone_bim.outputs.writing import Outputs

    fixes = proved.fixes
    yield from (text("The proof is this check of the corrected model:"), f"  {again}", "")
    yield from summary_lines(proved.proof, Outputs((), None), settings_path, voice=voice)
    for heading, items, most in (
        (text("Proposed changes"), list(map(in_a_line, fixes.changes)), _MOST_CHANGES),
        (text("Left for the engineer"), list(_left(proved)), _MOST_LEFT),
    ):
        yield from ("", heading) if items else ()
        yield from (line for item in items[:most] for line in wrapped(voice.say(item), _WIDTH, "  - "))
        if len(items) > most:
            yield text("  - and {count} more, in fixes.html", count=len(items) - most)
    yield from ("", proved.totals, PROPOSAL)
    yield from (text("Wrote {path}", path=path) for path in proved.files)


def _left(proved: Proved) -> Iterator[str]:
    if proved.unproved:
        yield text("Results that could not be checked in the corrected model: {count:,}.", count=len(proved.unproved))
    for (result, blocker, proposal), *others in proved.left_by_cause:
        where = joined("; ", (result.place, text("and {count:,} more", count=len(others)) if others else ""))
        yield sentences(text("{title}: {where}.", title=result.title, where=where), blocker, proposal)
