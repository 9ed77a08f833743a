"""Fits that match fewer columns than the best, and may be right all the same.

Where each model has a storey or a bay that the other lacks, at opposite ends, sliding one along matches more.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from panelzone.alignment.fitting import OFFSET, RISE, Fit, Fitter
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.structure import AssembledStructure
from panelzone.schedules.storeys import rank

_RIVAL_SHARE = 0.8  # of the best fit's columns
_BASE_TO_FLOOR = 400.0  # a base this near a floor of the other model stands on it
_COUNTED = re.compile(r"\s*store?y", re.I)  # ETABS's own names count from the base, whatever the floors are called


def rivals(
    structure: AssembledStructure, model: AnalysisModel, fitter: Fitter, best: Fit, fits: Sequence[Fit]
) -> list[Fit]:
    def is_rival(fit: Fit) -> bool:
        slide = fit.origin - best.origin
        is_raised, is_moved = abs(slide[2]) > RISE, math.hypot(*slide[:2]) > OFFSET
        if is_raised == is_moved or not fitter.is_level(fit):
            return False
        if is_moved:
            own, other = (math.hypot(*one.origin[:2]) <= OFFSET for one in (best, fit))
        else:
            named = _named_alike(structure, model, fit) - _named_alike(structure, model, best)
            if named or not _bases_agree(structure, model, fitter, fit):
                return named > 0
            own, other = (abs(one.origin[2]) <= RISE for one in (best, fit))
        # Models that share their coordinates need no more reason to lie as they do.
        return bool(other or (not own and fit.matched >= _RIVAL_SHARE * best.matched))

    alike = (fit for fit in fits if fit.is_turned_by(best.rotation))
    return [fit for fit in alike if best.matched / 2 <= fit.matched < best.matched and is_rival(fit)]


def _named_alike(structure: AssembledStructure, model: AnalysisModel, fit: Fit) -> int:
    """How many of its storeys lie at a storey of the same name."""
    ours = [(rank(one.name), one.elevation - fit.origin[2]) for one in structure.scene.storeys]
    theirs = [(rank(one.name), one.elevation) for one in model.storeys if not _COUNTED.match(one.name)]
    return sum(
        any(number == own and abs(z - height) <= RISE for own, height in ours)
        for number, z in theirs
        if number is not None
    )


def _bases_agree(structure: AssembledStructure, model: AnalysisModel, fitter: Fitter, fit: Fit) -> bool:
    """Whether the higher of the two bases is at a floor of the other model. A taller ground storey is not."""
    ours = min(one.frame.origin[2] for one in structure.segments if one.role == "column")
    theirs = min(min(one.start[2], one.end[2]) for one in model.lines if one.role == "column") + fit.origin[2]
    floors = np.append(fitter.ours[:, 2] if theirs > ours else fitter.theirs[:, 2] + fit.origin[2], min(ours, theirs))
    return bool(abs(floors - max(ours, theirs)).min() <= _BASE_TO_FLOOR)
