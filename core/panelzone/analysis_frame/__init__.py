"""Building a scene from an analysis model: its lines become solids, joined and cut as the frame would be built."""

from panelzone.analysis_frame.scene import PROJECT, AnalysisSource, analysis_of, build_scene

__all__ = ["PROJECT", "AnalysisSource", "analysis_of", "build_scene"]
