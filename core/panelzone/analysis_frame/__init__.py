"""Building a scene from an analysis model: its lines become solids, joined and cut as the frame would be built."""

from typing import TYPE_CHECKING

from panelzone.analysis_frame.source import PROJECT, AnalysisSource, analysis_of
from panelzone.lazy import lazy_exports

if TYPE_CHECKING:
    from panelzone.analysis_frame.scene import build_scene

__all__ = ["PROJECT", "AnalysisSource", "analysis_of", "build_scene"]

# Every check asks for the source, and few need the builder.
__getattr__ = lazy_exports(__name__, {"build_scene": "scene"})
