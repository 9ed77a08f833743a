"""`panelzone check`."""

from __future__ import annotations

from pathlib import Path

import click

from panelzone.garbage_collector import garbage_collector_paused, never_free
from panelzone.workers import other_cores
from panelzone_bim.cli.check_options import exit_code, input_options, rule_options, verdict_options
from panelzone_bim.cli.voice_options import Invocation, speak_in
from panelzone_bim.language import Voice
from panelzone_bim.outputs.writing import DEFAULT_FORMATS, FORMATS, prepare_outputs, write_outputs

_PATH = click.Path(path_type=Path)


@click.command("check")
@input_options
@click.option("--previous", type=_PATH, metavar="FILE.bcf", help="The last round's issues, as they came back.")
@click.option(
    "--formats",
    multiple=True,
    default=[",".join(DEFAULT_FORMATS)],
    show_default=True,
    help=f"Any of {','.join(FORMATS)}.",
)
@click.option("--bcf-version", type=click.Choice(["2.1", "3.0"]), help="[default: the previous round's, else 2.1]")
@click.option(
    "--group-by",
    type=click.Choice(["finding", "member", "type", "storey", "problem"]),
    help="What one BCF topic holds. [default: as in the previous round, else finding]",
)
@click.option("--map-coordinates", is_flag=True, help="Put BCF cameras in map coordinates.")
@rule_options
@click.option("--draft-changes", is_flag=True, help="List each result that would change if the draft were adopted.")
@verdict_options
def command(
    files: tuple[Path, ...],
    out: Path,
    code: str | None,
    config: Path | None,
    forces: tuple[Path, ...],
    rebar: tuple[Path, ...],
    analysis: Path | None,
    previous: Path | None,
    formats: tuple[str, ...],
    bcf_version: str | None,
    group_by: str | None,
    map_coordinates: bool,
    select: tuple[str, ...],
    ignore: tuple[str, ...],
    rules: tuple[Path, ...],
    draft_changes: bool,
    strict: bool,
    lang: str,
    units: str,
) -> int:
    """Check IFC files as one model, or an ETABS model (.e2k), and write the results.

    Exit codes: 0 nothing failed, 1 something failed, 2 could not run, 3 nothing in the model could be checked.
    """
    from panelzone_bim.checking import check_files
    from panelzone_bim.cli.progress import showing_progress
    from panelzone_bim.cli.summary import draft_change_lines, summary_lines
    from panelzone_bim.inputs.files import settings_for

    voice = speak_in(Voice(lang, units))
    settings, settings_path = settings_for(files, config)
    wanted = prepare_outputs(out, ",".join(formats), previous, bcf_version)
    with garbage_collector_paused(), other_cores(), showing_progress(voice) as progress:
        report = check_files(
            files,
            config=settings,
            code=code,
            forces=forces,
            rebar=rebar,
            analysis=analysis,
            select=select,
            ignore=ignore,
            rules=rules,
            progress=progress,
        )
        outputs = write_outputs(
            report,
            out,
            formats=wanted,
            previous=previous,
            bcf_version=bcf_version,
            group_by=group_by,
            map_coordinates=map_coordinates,
            lang=lang,
            units=units,
            progress=progress,
        )
        if click.get_current_context().ensure_object(Invocation).ends_the_process:
            never_free(report)
    lines = summary_lines(report, outputs, settings_path, voice=voice)
    click.echo("\n".join([*draft_change_lines(report, voice=voice), "", *lines] if draft_changes else lines))
    return exit_code(report, strict)
