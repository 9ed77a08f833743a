"""Writing a report's files into one folder."""

from __future__ import annotations

import contextlib
import importlib.util
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Callable

from panelzone.errors import InputError
from panelzone.garbage_collector import garbage_collector_paused
from panelzone.model.text import joined, text
from panelzone.workers import other_cores
from panelzone_bim.atomic import check_writable
from panelzone_bim.language import Voice
from panelzone_bim.review_round import ReviewRound

if TYPE_CHECKING:
    from panelzone.model.results import Report
    from panelzone_bim.inputs.files import File
    from panelzone_bim.outputs.drawing import Drawings
    from panelzone_bim.progress import Progress

FORMATS = ("json", "bcf", "ifc", "html", "xlsx", "3dm")
DEFAULT_FORMATS = ("json", "bcf", "ifc", "html")
_BCF = "issues.bcf"
_LARGEST_TRIED = 20_000_000  # bytes; reading a larger archive twice would cost more than an early refusal saves
_LISTED = (".bcf", ".json", ".ifc", ".html", ".xlsx", ".3dm")  # the order in which the files are reported


@dataclass(frozen=True)
class Outputs:
    files: tuple[Path, ...]
    review_round: ReviewRound | None  # None where no BCF was read or written


def prepare_outputs(
    folder: File, formats: str | Iterable[str], previous: File | None = None, bcf_version: str | None = None
) -> tuple[str, ...]:
    """The formats, once it is sure that they, the folder and the previous round can be used."""
    wanted = _usable_formats(folder, formats)
    earlier = Path(folder, _BCF) if "bcf" in wanted and Path(folder, _BCF).exists() else None
    given = [Path(path) for path in (earlier, previous) if path]
    if given and sum(path.stat().st_size for path in given if path.is_file()) <= _LARGEST_TRIED:
        from panelzone_bim.bcf import check_previous

        check_previous(earlier, previous=previous, version=bcf_version)
    return wanted


def _usable_formats(folder: File, formats: str | Iterable[str]) -> tuple[str, ...]:
    names = formats.split(",") if isinstance(formats, str) else formats
    wanted = tuple(dict.fromkeys(name.strip().lower() for name in names if name.strip()))
    for name in wanted or ("",):
        if name not in FORMATS:
            raise InputError(
                text('There is no format "{name}". Choose from {formats}.', name=name, formats=", ".join(FORMATS))
            )
    if "3dm" in wanted and importlib.util.find_spec("rhino3dm") is None:
        raise InputError(text("The 3dm format needs the rhino3dm package: python -m pip install rhino3dm"))
    check_writable(Path(folder))
    return wanted


@garbage_collector_paused()
@other_cores()
def write_outputs(
    report: Report,
    folder: File,
    *,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    previous: File | None = None,
    bcf_version: str | None = None,
    group_by: str | None = None,
    map_coordinates: bool = False,
    lang: str = "en",
    units: str = "si",
    progress: Progress | None = None,
) -> Outputs:
    """Write results.json, issues.bcf, NAME.checked.ifc, report.html, schedule.xlsx or model.3dm.

    `lang` ("en" or "zh-TW") and `units` ("si" or "kgf") are for what people read; JSON and IFC stay English and SI.
    If one cannot be written, the others still are, and `InputError` then names it.
    """
    folder = Path(folder)
    wanted, voice = _usable_formats(folder, formats), Voice(lang, units)
    written: list[Path] = []
    errors: list[str] = []
    review_round = drawings = None

    def attempt(name: str, write: Callable[[Path], None]) -> None:
        if progress:
            progress(text("Writing {name}", name=name), 0, 1)
        try:
            write(folder / name)
            written.append(folder / name)
        except InputError as error:
            errors.append(error.args[0])

    if "bcf" in wanted or "html" in wanted:
        from panelzone_bim.outputs.drawing import MOST_DRAWINGS, Drawings

        drawings = Drawings(report, voice=voice)
        if "bcf" in wanted and group_by in (None, "finding") and not (previous or (folder / _BCF).exists()):
            drawings.prepare(report.failures)  # each will open a topic, so the other cores can start at once
        elif "html" in wanted:
            drawings.prepare_svgs(report.failures[:MOST_DRAWINGS])
    # First, so that a whole model's text and a whole archive never need memory at once.
    if "ifc" in wanted:
        from panelzone_bim.ifc import checked_names, write_checked_ifc

        for number, name in enumerate(checked_names(report.structure.scene.sources, folder=folder)):
            attempt(name, partial(write_checked_ifc, report, number))
    if drawings and "bcf" in wanted:
        from panelzone_bim.bcf import write_bcf

        if progress:
            progress(text("Writing {name}", name=_BCF), 0, 1)
        try:
            review_round = write_bcf(
                report,
                folder / _BCF,
                drawings.png,
                version=bcf_version,
                previous=previous,
                group_by=group_by,
                map_coordinates=map_coordinates,
                voice=voice,
                prepare=drawings.prepare,
            )
            written.append(folder / _BCF)
        except InputError as error:
            errors.append(error.args[0])
    elif previous:
        from panelzone_bim.bcf import compare_round

        review_round = compare_round(report, previous=previous, group_by=group_by)
    if review_round and review_round.notices:
        from panelzone.model.scene import Notice

        report = replace(report, notices=(*map(Notice, review_round.notices), *report.notices))
    for name, write in _writers(report, folder, wanted, review_round, voice, drawings):
        attempt(name, write)
    written.sort(key=lambda path: _LISTED.index(path.suffix))
    if errors:
        others = (
            [text("Written all the same: {names}.", names=", ".join(path.name for path in written))] if written else []
        )
        raise InputError(joined("\n", [*errors, *others]))
    return Outputs(tuple(written), review_round)


def _writers(
    report: Report,
    folder: Path,
    wanted: tuple[str, ...],
    review_round: ReviewRound | None,
    voice: Voice,
    drawings: Drawings | None,
) -> Iterator[tuple[str, Callable[[Path], None]]]:
    if "json" in wanted:
        from panelzone_bim.outputs.results_json import write_results

        yield "results.json", partial(write_results, report, review_round=review_round)
    if review_round is None and {"html", "xlsx"} & set(wanted) and (folder / _BCF).is_file():
        from panelzone_bim.bcf import compare_round

        with contextlib.suppress(InputError):  # it was not asked for, and only lends its assignees and comments
            review_round = ReviewRound(compare_round(report, previous=folder / _BCF).entries)
    if "html" in wanted:
        from panelzone_bim.outputs.report import write_report

        yield "report.html", partial(write_report, report, review_round=review_round, drawings=drawings, voice=voice)
    if "xlsx" in wanted:
        from panelzone_bim.outputs.spreadsheet import write_schedule

        yield "schedule.xlsx", partial(write_schedule, report, review_round=review_round, voice=voice)
    if "3dm" in wanted:
        from panelzone_bim.outputs.rhino_model import write_3dm

        yield "model.3dm", partial(write_3dm, report)
