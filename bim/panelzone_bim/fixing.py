"""From files to a corrected model, and the check that proves it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from panelzone.checking import check
from panelzone.fixing.fixer import fix
from panelzone.garbage_collector import garbage_collector_paused
from panelzone.model.given.settings import Settings
from panelzone.model.text import text
from panelzone.workers import other_cores
from panelzone_bim.atomic import check_writable, write_atomically
from panelzone_bim.checking import read_inputs
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.write_back.fixed_copy import write_fixed_ifc
from panelzone_bim.inputs.files import File, as_paths
from panelzone_bim.inputs.schedules import read_schedule
from panelzone_bim.language import Voice
from panelzone_bim.open_models import Model
from panelzone_bim.outputs.fixes.document import fixes_json
from panelzone_bim.outputs.fixes.page import fixes_page
from panelzone_bim.outputs.fixes.proof import Proved
from panelzone_bim.outputs.fixes.workbook import revised_workbook, workbook_path
from panelzone_bim.progress import Progress


@garbage_collector_paused()
@other_cores()
def fix_files(
    files: Model | Iterable[Model],
    out: File,
    *,
    config: File | Settings | None = None,
    code: str | None = None,
    forces: File | Iterable[File] = (),
    rebar: File | Iterable[File] = (),
    select: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    progress: Progress | None = None,
    analysis: File | None = None,
    rules: Any = (),
    lang: str = "en",
    units: str = "si",
) -> Proved:
    """Propose the least change that clears each failure, for the engineer of record to review.

    It takes what `check_files` does, and writes NAME.fixed.ifc, rebar.xlsx, fixes.json and fixes.html into the folder
    `out`. The result's `proof` is the report on the written model, and its `fixes` is what `panelzone.fix` gave.
    """
    folder, voice, forces, rebar = Path(out), Voice(lang, units), as_paths(forces), as_paths(rebar)
    check_writable(folder)
    scene, settings, given = read_inputs(files, config, code, forces, rebar, select, ignore, progress, analysis, rules)
    fixes = fix(scene, settings, progress=progress, **given)

    def begin(stage: str) -> None:
        if progress:
            progress(stage, 0, 1)

    begin(text("Writing the corrected model"))
    # The workbook is the likeliest to be open in another program, and then nothing else is replaced.
    workbook = workbook_path(folder, [*forces, *rebar])
    write_atomically(workbook, revised_workbook(fixes, voice, has_analysis=given["analysis"] is not None))
    models = list(write_fixed_ifc(scene, fixes, folder))
    written = read_ifc(models, progress)
    begin(text("Checking the corrected model"))
    revised = workbook if fixes.schedule and fixes.schedule.rows else None
    proof = check(written, settings, **{**given, "rebar": revised and read_schedule(revised)})
    proved = Proved(fixes, proof, (*models, workbook, folder / "fixes.json", folder / "fixes.html"), revised)
    begin(text("Writing {name}", name="fixes.html"))
    write_atomically(folder / "fixes.json", fixes_json(proved))
    write_atomically(folder / "fixes.html", fixes_page(proved, voice))
    return proved
