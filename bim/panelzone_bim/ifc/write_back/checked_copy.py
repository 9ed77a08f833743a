"""A copy of a model with the results on its members. Every line of the original is kept byte for byte."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from panelzone.analysis_frame import PROJECT, AnalysisSource
from panelzone.errors import InputError
from panelzone.model.results import Report
from panelzone.model.scene import Scene, Source
from panelzone.model.text import text
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step import container
from panelzone_bim.ifc.step.records import StepFile
from panelzone_bim.ifc.write_back.check_sets import SET_NAME, check_statements
from panelzone_bim.ifc.write_back.copies import copy_names, is_an_input, text_as_read, write_with
from panelzone_bim.ifc.write_back.old_sets import without_old_sets


def write_checked_ifc(report: Report, source_index: int, target_path: str | os.PathLike[str]) -> None:
    """Write one of the report's IFC files to `target_path`, with a Panelzone_Check set on each checked member.

    An analysis model is written as the frame that was built from it.
    """
    sources, target = report.structure.scene.sources, Path(target_path)
    source, numbers = sources[source_index], None
    if isinstance(source, AnalysisSource):
        source, numbers = _as_ifc(report.structure.scene, source)
    if not isinstance(source, IfcSource):
        raise InputError(
            text("{name} was not read from an IFC file, so there is none to write results into.", name=source.name)
        )
    if is_an_input(target, sources):
        raise InputError(text("{path} is one of the files that were checked, and is never overwritten.", path=target))
    data = text_as_read(source)
    end, highest = source.data_end, source.highest_number
    if SET_NAME.encode() in data:
        data = without_old_sets(data, source.name)
        cleared = StepFile(bytearray(data), source.name)
        end, highest = cleared.data_end, cleared.index.highest_number()
    statements = check_statements(report, source, source_index, highest, numbers)
    write_with(target, data, end, statements)


def _as_ifc(scene: Scene, source: AnalysisSource) -> tuple[IfcSource, dict[str, int]]:
    from panelzone_bim.ifc.export.exporter import frame_file

    data, numbers = frame_file(scene, PROJECT)
    step = StepFile(bytearray(data), source.name)
    written = IfcSource(
        source.name,
        schema="IFC4",
        project_id=source.project_id,
        fingerprint=container.fingerprint(data),
        data_end=step.data_end,
        highest_number=step.index.highest_number(),
        data=data,
    )
    return written, numbers


def checked_names(sources: Sequence[Source], *, folder: str | os.PathLike[str] | None = None) -> list[str]:
    return copy_names(sources, "checked", folder)
