"""A column as its shear formulas see it, in each direction."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from panelzone.codes.rc_2023.section import RcSection
from panelzone.model.framed import Framed
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.sections import DIRECTIONS, Direction, across, axis
from panelzone.model.parts.stretches import FreeHeight, Span
from panelzone.model.unknown import Unknown
from panelzone.reuse import reused
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.strength.columns.column_section import ColumnSection
from panelzone.rules.strength.shear.column_ends import EndMoment, end_moment, section_at, section_in
from panelzone.rules.strength.shear.hoop_runs import Hoops, hoops_across, lengths_of, runs_of
from panelzone.rules.strength.shear.webs import RcWeb, SteelWeb, Web, normal_concrete, steel_web
from panelzone.rules.strength.strong_column.joint_moments import probable, rc_moments


class Sway(NamedTuple):
    direction: Direction
    webs: tuple[tuple[Web, float], ...]  # each with the RC part's moment
    height: float  # hn
    ends: tuple[EndMoment, ...]  # foot and head; none if the column is not seismic
    in_frame: bool  # moment beams load it this way
    free: FreeHeight | None = None  # where walls shorten it
    without_walls: Sway | None = None  # as it is if the walls that may not be concrete hold nothing

    @property
    def at_least(self) -> Sway:
        return self.without_walls or self

    @property
    def open_end(self) -> Unknown | None:
        return next((end.why for end in self.ends if end.why), None)


class _Cut(NamedTuple):
    """A section under shear one way, all but its hoops."""

    steel: SteelWeb | None
    concrete: Concrete
    b: float
    h: float
    d: float
    a_g: float
    a_s: float
    m_ns: float
    m_rc: tuple[float, ...]  # in each sense, if they differ


@reused
def sways_of(subject: Framed, context: Context) -> tuple[Sway, ...]:
    column, sways = subject.segment, []
    for along in DIRECTIONS:
        webs = tuple((_sharing(web, column, context), m_rc) for web, m_rc in _webs(column, along))
        sides = enumerate(subject.ends if column.options.seismic else ())
        ends = tuple(end_moment(column, side, end, along, context) for side, end in sides)
        height = max(column.unbraced_along(axis(along)).clear, column.clear + sum(column.beyond))
        in_frame = any(end.has_beams for end in ends) and subject.ends[1].meets != "free"
        sway = Sway(along, webs, height, ends, in_frame)
        for free in (one for one in column.free_heights if one.axis == axis(along)):
            sway = _shortened(sway, column, free)
        sways.append(sway)
    return tuple(sways)


def _shortened(sway: Sway, column: Segment, free: FreeHeight) -> Sway:
    """Where a wall holds more than the column's depth, the column hinges at its edge, whatever the beams can bring."""
    held = free.bottom + column.beyond[0], column.clear + column.beyond[1] - free.top
    depth = column.outer_section.extent(sway.direction)
    ends = tuple(
        end._replace(least=(math.inf, math.inf), most=(math.inf, math.inf), why=None) if length > depth else end
        for end, length in zip(sway.ends, held)
    )
    without_walls = None if free.is_sure else sway
    return sway._replace(height=free.top - free.bottom, ends=ends, free=free, without_walls=without_walls)


def _sharing(web: Web, column: Segment, context: Context) -> Web:
    """The RC part's share of the axial force is all that depends on the edition."""
    if not (web.steel and web.rc):
        return web
    section = section_in(column, (web.start + web.end) / 2, context)
    return web._replace(rc_axial_share=1 - section.steel_share(tension=False))


@reused
def _webs(column: Segment, along: Direction) -> list[tuple[Web, float]]:
    bare: dict[SteelWeb | None, Span] = {}
    for piece in column.pieces:
        if piece.kind in ("filled-tube", "steel"):
            bare.setdefault(steel_web(piece.without_cage, along), piece.span)
    webs = [(Web("column", *span, steel, None), 0.0) for steel, span in bare.items()]
    return [*webs, *_caged_webs(column, along)] if any(map(scope.is_caged, column.pieces)) else webs


def _caged_webs(column: Segment, along: Direction) -> Iterator[tuple[Web, float]]:
    """The shear is the same all the way up, so of lengths that differ only in their hoops, the weakest."""
    gaps, is_seismic = hoop_geometry.column_gaps(column), column.options.seismic
    # Hoops that stop under a beam which is not in the model leave no gap.
    span = (0.0, gaps[-1].bottom if hoop_geometry.may_be_a_joint(gaps[-1]) and len(gaps) > 2 else column.clear)
    runs = runs_of(scope.hoop_layers(column), span, along)
    zones = hoop_geometry.end_zones(column)[1] if is_seismic else []
    zones = [(max(low, 0.0), min(high, span[1])) for low, high in zones if min(high, span[1]) - max(low, 0.0) > 150]
    cuts = [*(piece.span[0] for piece in column.pieces), *(found.bottom for found in scope.bar_sets(column)[1:])]
    weakest: dict[tuple[_Cut, bool], tuple[Span, Hoops]] = {}
    for length, zone in lengths_of(runs, span, zones, cuts):
        piece = column.at(z := sum(length) / 2)
        if scope.is_caged(piece):
            cut = _cut(piece.without_cage, section_at(column, z), along)
            hoops, rival = hoops_across(runs, length, zone or span, cut.d), weakest.get((cut, zone is not None))
            if rival is None or hoops.force < 0.999 * rival[1].force:
                weakest[cut, zone is not None] = length, hoops
    for (cut, at_hinge), (length, hoops) in weakest.items():
        rc = RcWeb(cut.concrete, cut.b, cut.h, cut.d, cut.a_g, cut.a_s, hoops)
        web = Web("column", *length, cut.steel, rc, cut.m_ns, is_seismic, at_hinge)
        yield from ((web, m_rc) for m_rc in cut.m_rc)


@reused
def _cut(piece: Segment, section: ColumnSection, along: Direction) -> _Cut:
    assert section.rc
    gross, n = scope.regular_section(piece), axis(along)
    d, a_s = _tension_bars(section.rc, n)
    concrete, m_ns = normal_concrete(piece), section.steel.moment(n) if section.steel else 0.0
    m_rc: tuple[float, ...] = (
        rc_moments(probable(section.rc) if piece.options.seismic else section.rc, n) if m_ns else (0.0,)
    )
    m_rc = m_rc[:1] if round(m_rc[0], -4) == round(m_rc[-1], -4) else m_rc
    b, h = gross.extent(across(along)), gross.extent(along)
    return _Cut(steel_web(piece, along), concrete, b, h, d, gross.area, a_s, m_ns, m_rc)


def _tension_bars(section: RcSection, along: int) -> tuple[float, float]:
    """d and As, on whichever side d is less: of the bars in the outer quarter of the depth."""
    h, sides = section.outline.size[along], []
    for side in (1, -1):
        edge = min(h / 4, max(side * bar[along] for bar in section.bars) - 1)
        bars = [bar for bar in section.bars if side * bar[along] >= edge]
        area = sum(bar.area for bar in bars)
        sides.append((h / 2 + sum(bar.area * side * bar[along] for bar in bars) / area, area))
    d, a_s = min(sides)
    return 0.8 * h if section.outline.is_round else d, a_s  # RC 22.5.2.2
