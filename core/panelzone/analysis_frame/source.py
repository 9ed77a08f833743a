"""What a scene remembers of the analysis model that it was built from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from panelzone.model.given.analysis import AnalysisModel, Line
from panelzone.model.scene import Notice, Scene, Source

# An office renames its file at each revision, so the project is not named after it.
PROJECT = "Analysis model"


@dataclass(frozen=True, eq=False)
class AnalysisSource(Source):
    model: AnalysisModel = field(default=AnalysisModel("", "", (), ()), repr=False)
    lines: Mapping[str, Sequence[Line]] = field(default_factory=dict, repr=False)  # by the GlobalId of their solids
    notices: tuple[Notice, ...] = ()  # those of the scene's that are about it


def analysis_of(scene: Scene) -> AnalysisSource | None:
    """The source of a scene that was built from an analysis model."""
    return next((source for source in scene.sources if isinstance(source, AnalysisSource)), None)
