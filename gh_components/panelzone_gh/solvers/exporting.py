"""Writing the checked IFC, the BCF issues and the report."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from panelzone.analysis_frame import analysis_of
from panelzone.checking import check
from panelzone.errors import InputError
from panelzone.model.results import Report
from panelzone_bim.language import LANGUAGES, UNIT_SYSTEMS
from panelzone_bim.outputs.writing import FORMATS, prepare_outputs, write_outputs
from panelzone_gh.declaration import Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import FLAG, PATH, TEXT, choice
from panelzone_gh.wires import REPORT, Checked, Model

PANEL = "6 Show"
_PROJECT = "Panelzone Grasshopper model"
_HEAD = 20_000  # bytes, within which an exported file names its project


def _as_ifc(model: Model, path: Path) -> list[Path]:
    """A model that was read and then fixed goes into copies of its own files, beside `path`."""
    from panelzone_bim import export_ifc
    from panelzone_bim.ifc.write_back.fixed_copy import write_fixed_ifc

    if model.fixed and model.scene.sources and not model.fixed[0].fixed:
        return list(write_fixed_ifc(model.fixed[0].scene, model.fixed[1], path.parent))
    if path.exists() and not _is_ours(path):
        raise InputError(f"{path} was not written by this component, and is not overwritten. Give another name.")
    return [export_ifc(model.scene, path, project=_PROJECT)]


def _read_back(checked: Checked, paths: list[Path]) -> Report:
    """So that the issues and the report are of the files that are handed over."""
    from panelzone_bim import read_ifc

    scene, whole, own = read_ifc(paths), checked.whole, analysis_of(checked.model.scene)
    scene = replace(scene, notices=tuple(dict.fromkeys((*checked.model.scene.notices, *scene.notices))))
    given: dict[str, Any] = {"forces": checked.forces, "rebar": checked.rebar, "analysis": own and own.model}
    return check(scene, whole.settings, select=whole.rules, rules=whole.own_rules, **given)


def _is_ours(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            head = stream.read(_HEAD)
    except OSError:
        return False
    # Another program that saved it again would have rewritten the header.
    return _PROJECT.encode() in head and b"Panelzone" in head.partition(b"ENDSEC")[0]


@component(
    "Export",
    PANEL,
    [
        Port("report", REPORT, "To write. The whole model is written, whatever was picked.", required=True),
        Port("folder", PATH, "For the files.", required=True),
        Port("run", FLAG, "Writes while True.", False),
        Port("formats", choice(*FORMATS), "A list.", ("ifc", "bcf", "html"), many=True),
        Port("name", TEXT, "Of the IFC file that a joint or a frame is written to first.", "model"),
        Port("previous", PATH, "The last round's BCF, as it came back."),
        Port("bcf_version", choice("2.1", "3.0"), "Default: the previous round's, else 2.1."),
        Port("language", choice(*LANGUAGES), "Of the issues and the report.", "en"),
        Port("unit_system", choice(*UNIT_SYSTEMS), "Of the issues and the report.", "si"),
    ],
    {"files": "The paths that were written."},
    about="Writes the checked IFC, the BCF issues and the HTML report, while run is True.",
)
def export(call: Call, given: Inputs) -> Outputs:
    checked, written = given.report, []
    earlier: list[Path] = call.memory.cache("folders", list)
    if call.host.run_number() == 0:
        earlier.clear()
    if not given.run:
        call.remark("Set run to True to write the files.")
        return {}
    if re.search(r'[\\/:*?"<>|\x00-\x1f]', given.name):
        raise InputError(f'name must be a plain file name, not "{given.name}".')
    prepare_outputs(given.folder, given.formats, given.previous, given.bcf_version)
    if given.folder in earlier:
        raise InputError(f"Several reports would be written into {given.folder}. Give each its own folder.")
    earlier.append(given.folder)
    report = checked.whole
    if checked.model.recipe or checked.model.fixed:
        written = _as_ifc(checked.model, given.folder / f"{given.name.removesuffix('.ifc')}.ifc")
        report = _read_back(checked, written)
    if checked.model.picks:
        call.remark("The whole model was written, since a part would close the other issues of a review round.")
    options = {"formats": given.formats, "previous": given.previous, "bcf_version": given.bcf_version}
    outputs = write_outputs(report, given.folder, lang=given.language, units=given.unit_system, **options)
    for notice in outputs.review_round.notices if outputs.review_round else ():
        call.warn(notice)
    return {"files": [str(path) for path in (*written, *outputs.files)]}
