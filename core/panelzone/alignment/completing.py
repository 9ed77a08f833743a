"""Composite sections that the analysis model has only half of, completed from their rows in the schedule.

ETABS 9 has no encased section, so an office models an SRC member as its steel, as its concrete, or in Section Designer.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from panelzone.analysis_frame import AnalysisSource, build_scene
from panelzone.model.given.analysis import FrameSection, Outline, Placement
from panelzone.model.given.schedule import ColumnRow, Row, SteelShape
from panelzone.model.members import Segment
from panelzone.model.scene import Notice, Scene
from panelzone.model.text import text
from panelzone.model.unknown import Unknown


def completed(
    scene: Scene, source: AnalysisSource, placement: Placement, rows: Mapping[Segment, Row | Unknown]
) -> Scene | None:
    """None if no row adds anything. What the analysis model does give is kept, to be compared with the row."""
    sections: dict[int, FrameSection] = {}
    for segment, row in rows.items():
        if not isinstance(row, Unknown) and row.steel and segment in placement.axes:
            for line in source.lines[segment.member.id]:
                section = _with_row(line.section, row, row.steel, placement.axes[segment])
                if section != line.section:
                    sections[id(line)] = section
    if not sections:
        return None
    lines = tuple(line._replace(section=sections.get(id(line), line.section)) for line in placement.model.lines)
    built = build_scene(replace(placement.model, lines=lines), source.path)
    said = text(
        "Lines of the analysis model that take their steel or their encasement from the schedule: {count}.",
        count=len(sections),
    )
    number = scene.sources.index(source)
    return replace(
        scene,
        solids=tuple(replace(one, element=one.element._replace(source=number)) for one in built.solids),
        notices=(*built.notices, Notice(said), *(one for one in scene.notices if one not in source.notices)),
        sources=tuple(built.sources[0] if one is source else one for one in scene.sources),
    )


def _with_row(section: FrameSection, row: Row, shape: SteelShape, axis2: str) -> FrameSection:
    concrete, steel = section.concrete_outline, section.steel_outline
    if concrete and steel:
        return section
    along = int(axis2 == "y")
    if not concrete and row.size:
        is_round = isinstance(row, ColumnRow) and row.round
        concrete = Outline("circle" if is_round else "rectangle", row.size[along], row.size[1 - along])
    if not steel and shape.web and shape.shape in ("box", "tube"):
        steel = Outline(shape.shape, shape.size[along], shape.size[1 - along], shape.flange or shape.web, shape.web)
    # A column's H needs the row to say which way it is turned.
    is_upright = row.role == "beam" or shape.web_along == axis2
    if not steel and shape.web and shape.flange and shape.shape == "H" and is_upright:
        steel = Outline("H", shape.size[along], shape.size[1 - along], shape.flange, shape.web)
    if concrete and steel and steel.depth < concrete.depth and steel.width < concrete.width:
        return section._replace(concrete_outline=concrete, steel_outline=steel, is_partial=False, is_from_schedule=True)
    # Checked as plain RC, it would pass or fail by the wrong clauses.
    return section if section.steel_outline else section._replace(is_partial=True)
