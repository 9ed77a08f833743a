"""Choosing among the ways in which an analysis model fits, or asking which is meant."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from panelzone.alignment.fitting import SAME_PLACE, Fit, Fitter
from panelzone.alignment.placing import place
from panelzone.alignment.rivals import rivals
from panelzone.alignment.sections import differing
from panelzone.errors import InputError
from panelzone.model.given.analysis import AnalysisModel, Line, Placement
from panelzone.model.given.settings import AnalysisSettings
from panelzone.model.members import Segment
from panelzone.model.site.grids import Grid
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import joined, sentences, text

_MOST_COMPARED = 8


def align(structure: AssembledStructure, model: AnalysisModel, settings: AnalysisSettings) -> Fit:
    """Raises `InputError` if it fits in no way, or in several that the settings do not choose between."""
    if not any(segment.role == "column" for segment in structure.segments):
        raise InputError(text("The model has no columns to align {name} with.", name=model.name))
    fitter = Fitter(structure, model)
    if settings.rotation is not None and settings.origin is not None:
        fits, least = [fitter.refined(Fit(settings.rotation, np.array(settings.origin)))], 1
    else:
        fits, least = fitter.fits(settings.rotation), fitter.most // 2 + 1
    fits = [fit for fit in fits if settings.origin is None or math.dist(fit.origin, settings.origin) <= SAME_PLACE]
    if not fits or fits[0].matched < least:
        raise InputError(
            text(
                "{name} does not fit the model: at best {matched} of {most} columns line up. Check that both are of "
                "the same building, and check `rotation` and `origin` under [analysis] in the settings, which place "
                "it.",
                name=model.name,
                matched=fits[0].matched if fits else 0,
                most=fitter.most,
            ).asks("settings")
        )
    best = [fits[number] for number in _contenders([fitter.most - fit.matched for fit in fits], lead=1)]
    lesser = fits[len(best) :]
    best = [fit for fit in best if fitter.is_level(fit)] or best
    if 1 < len(best) <= _MOST_COMPARED:
        chosen = _told_apart(structure, [place(structure, model, fit) for fit in best])
        best = best if chosen is None else [best[chosen]]
    for fit in best[:_MOST_COMPARED]:
        if others := rivals(structure, model, fitter, fit, lesser):
            # Sections that change from storey to storey, or from bay to bay, rule a slide out.
            misfits = [_differing(place(structure, model, one)) for one in (fit, *others)]
            best += [one for one, count in zip(others, misfits[1:]) if count < misfits[0] + 2]
            lesser = [one for one in lesser if all(one is not other for other in others)]
    if len(best) == 1:
        return best[0]
    best.sort(key=lambda fit: (round(fit.rotation) % 360, round(math.hypot(*fit.origin))))
    raise InputError(_question(structure, best, [place(structure, model, fit) for fit in best[:_MOST_COMPARED]]))


def _differing(placement: Placement) -> int:
    return len({segment for segment, _ in differing(placement)})


def _contenders(misfits: Sequence[int], lead: int) -> list[int]:
    """Those not clearly worse than the best. The more the models differ anyway, the less a small lead shows."""
    best = min(misfits)
    return [number for number, count in enumerate(misfits) if count - best < max(lead, best / 2)]


def _told_apart(structure: AssembledStructure, placements: Sequence[Placement]) -> int | None:
    """By the members left over, then by sections. One odd member may be a mere fault, and decides nothing."""
    most = min(len(structure.segments), len(placements[0].model.lines))
    left = _contenders([max(most - len(each.lines), 0) for each in placements], lead=2)
    if len(left) > 1:
        misfits = [_differing(placements[number]) for number in left]
        left = [left[number] for number in _contenders(misfits, lead=2)]
    return left[0] if len(left) == 1 else None


def _question(structure: AssembledStructure, fits: Sequence[Fit], placements: Sequence[Placement]) -> str:
    grid = Grid(structure)
    columns = [
        {along.line: segment for segment, lines in each.lines.items() for along in lines if segment.role == "column"}
        for each in placements
    ]
    ways = []
    for fit, own in zip(fits, columns):
        origin = ", ".join(f'"{round(value / 1000, 2) + 0.0:.2f} m"' for value in fit.origin.tolist())
        keys = f"\n\n  rotation = {round(fit.rotation, 2) % 360:g}\n  origin = [{origin}]"
        # A column that is in every way, and somewhere else in each, tells them apart best.
        lines = (line for line in placements[0].model.lines if line in own)
        line = max(lines, key=lambda line: len({each[line] for each in columns if line in each}), default=None)
        ways.append(joined("  # ", (keys, _where(line, own[line], grid) if line else "")))
    asked = text(
        "{name} fits the model in more than one way. Which is right? Put its two lines under [analysis] in the "
        "settings. They turn the analysis model anticlockwise, and say where its origin lies in the model.",
        name=placements[0].model.name,
    ).asks("settings")
    more = text("There are more ways than these.") if len(fits) > len(placements) else ""
    return joined("", (sentences(asked, more), *ways))


def _where(line: Line, segment: Segment, grid: Grid) -> str:
    x, y = (round(value / 1000, 1) + 0.0 for value in segment.frame.origin[:2].tolist())
    return text(
        "its {label} is {name} in {level}, at {place}",
        label=str(line),
        name=segment.member.name or segment.member.id,
        level=segment.level,
        place=f"x = {x} m, y = {y} m" if grid.derived else grid.place(segment).name,
    )
