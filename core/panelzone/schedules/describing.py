"""A segment as modelled, described as a schedule row."""

from __future__ import annotations

import re
import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from panelzone.geometry.meshes import Floats
from panelzone.model.given.schedule import Address, BarGroup, BeamRow, BeamZone, ColumnRow, Hoops, Row, SteelShape
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import BarSet, Cage, Layer, LayerPattern, LongBar
from panelzone.model.parts.sections import Section
from panelzone.model.site.grids import Grid, natural, plan_axes
from panelzone.model.structure import AssembledStructure
from panelzone.model.unknown import known
from panelzone.schedules.finding import By, marks_of
from panelzone.schedules.orientation import is_turned, starts_west

_ONE_LAYER = 0.8  # of a diameter: bars nearer in level than this are side by side
_STRAIGHT = 0.2  # the slope within which a leg runs along an axis


def schedule_of(structure: AssembledStructure) -> list[Row]:
    """A row for each segment, from the bottom up, with the conventions of Panelzone's own layout."""
    return list(rows_by_segment(structure).values())


def rows_by_segment(structure: AssembledStructure) -> dict[Segment, Row]:
    grid, plan = Grid(structure), plan_axes(structure)
    heights = {storey.name: storey.elevation for storey in structure.scene.storeys}
    rows: list[tuple[Segment, Row]] = []
    for segment in structure.segments:
        row, place = row_of(segment), grid.place(segment)
        if is_turned_in_sheet(segment, plan):
            row = row.turned()
        mark = mark_of(segment)
        address = Address("", mark, segment.level, place.name if place.exact else "", segment.member.id, stated=True)
        rows.append((segment, replace(row, address=address)))

    def order(pair: tuple[Segment, Row]) -> tuple[float, list[str], list[str]]:
        segment, address = pair[0], pair[1].address
        return (
            heights.get(segment.level, round(segment.frame.origin[2], -3)),
            natural(address.mark),
            natural(address.grid),
        )

    return dict(sorted(rows, key=order))


def is_turned_in_sheet(segment: Segment, plan: Floats) -> bool:
    """Whether its row, in Panelzone's own layout, has its x and y or its ends exchanged."""
    return bool(is_turned(segment, "x", plan)) if segment.role == "column" else not starts_west(segment, plan)


def mark_of(segment: Segment) -> str:
    """Revit names each element family:type:number, of which only the type is shared."""
    by, mark = next(marks_of(segment), (None, ""))
    revit = re.fullmatch(r"[^:]+:([^:]+):\d+", mark) if by == By.NAME else None
    return revit[1].strip() if revit else mark


def row_of(segment: Segment) -> Row:
    """In the segment's own axes. Whatever is not modelled is left unknown."""
    concrete = segment.concrete_section if segment.kind in CAGED else None
    size = (_rounded(concrete.size[0]), _rounded(concrete.size[1])) if concrete else None
    cage = segment.cage if isinstance(segment.cage, Cage) else Cage((), ())
    steel = _steel(segment.steel_section)
    if segment.role == "beam":
        return _beam(BeamRow(Address(""), size, steel and steel._replace(web_along=None)), cage, segment.clear)
    row = ColumnRow(Address(""), size, bool(concrete and concrete.shape == "circle"), steel, even=steel is None)
    return _column(row, cage, segment.clear)


def row_between(segment: Segment, start: float, end: float) -> BeamRow:
    """Of one span of a beam whose cage was read."""
    cage = known(segment.cage)
    within = Cage(
        tuple(BarSet(found.bottom - start, found.top - start, found.bars) for found in cage.bar_sets),
        tuple(replace(layer, z=layer.z - start) for layer in cage.layers if start <= layer.z <= end),
    )
    row = row_of(replace(segment, cage=within, clear=end - start))
    assert isinstance(row, BeamRow)
    return row


def _rounded(length: float) -> float:
    return round(length, 1)


def _steel(section: Section | None) -> SteelShape | None:
    if section is None:
        return None
    size = (_rounded(section.size[0]), _rounded(section.size[1]))
    if section.is_hollow:
        return SteelShape(section.shape, size, _rounded(section.thickness))
    webs, flanges = section.walls_of("web"), section.walls_of("flange")
    web, flange = (_rounded(max(wall.thickness for wall in walls)) if walls else None for walls in (webs, flanges))
    return SteelShape(section.shape, size, web, flange, webs[0].along if len(webs) == 1 else None)


def _groups(bars: Iterable[LongBar]) -> tuple[BarGroup, ...]:
    counts = Counter(round(size, 2) for bar in bars for size in bar.sizes or (bar.diameter,))
    return tuple(BarGroup(counts[size], size) for size in sorted(counts, reverse=True))


def _column(row: ColumnRow, cage: Cage, clear: float) -> ColumnRow:
    bars = [bar for bar in cage.bars_at(clear / 2) if bar.main]
    layers = [layer for layer in cage.layers if 0 <= layer.z <= clear]
    ends = [hoops for hoops in (_hoops(layers[:4]), _hoops(layers[-4:])) if hoops]
    pattern = layers[min(1, len(layers) - 1)].pattern if layers else None
    spiral = bool(pattern and pattern.of_role("spiral"))
    row = replace(
        row,
        bars=_groups(bars),
        faces=None if row.round or len(bars) < 4 else (_on_face(bars, 1), _on_face(bars, 0)),
        end_hoops=max(ends, key=lambda hoops: hoops.pitch, default=None),
        middle_hoops=_hoops(_nearest(layers, clear / 2)),
        joint_hoops=_hoops(cage.joint_layers),
        spiral=spiral,
    )
    if pattern is None or row.size is None or row.round:
        return row
    return replace(row, crossties=_legs(pattern, row.size, across=True), short_ties=_short_ties(pattern, row))


def _on_face(bars: Sequence[LongBar], normal: int) -> int:
    """The positions on the face that has fewer, of the two that are normal to this axis."""
    offsets = [(bar.x, bar.y)[normal] for bar in bars]
    reach = 1.5 * max(bar.diameter for bar in bars)
    return min(sum(abs(offset - edge) <= reach for offset in offsets) for edge in (min(offsets), max(offsets)))


def _legs(pattern: LayerPattern, size: tuple[float, float], across: bool) -> tuple[int, int]:
    """Ties along x and along y that reach the far half of the section, or else those that do not."""
    counts = [0, 0]
    for tie in pattern.of_role("crosstie", "inner-hoop") if across else pattern.of_role("crosstie", "other"):
        legs = sorted(tie.legs, key=lambda leg: -abs(leg[2] - leg[0]) - abs(leg[3] - leg[1]))
        for x0, y0, x1, y1 in legs if tie.role == "inner-hoop" else legs[:1]:
            spans = abs(x1 - x0), abs(y1 - y0)
            along = int(spans[1] > spans[0])
            outer = abs((y0, x0)[along]) > size[1 - along] / 2 - 90 and tie.role == "inner-hoop"
            is_long = spans[along] > max(size[along] / 2, size[along] - 300) or spans[along] > size[along] - 150
            is_long |= (x0 * x1, y0 * y1)[along] < 0 and spans[along] > size[along] / 2  # under a thick cover
            if spans[1 - along] <= _STRAIGHT * spans[along] and not outer and is_long == across:
                counts[along] += 1
    return counts[0], counts[1]


def _short_ties(pattern: LayerPattern, row: ColumnRow) -> tuple[int, int] | None:
    if row.steel is None or row.size is None:
        return None
    along_x, along_y = _legs(pattern, row.size, across=False)
    return along_y // 2, along_x // 2  # a face that runs along x has ties that run along y


def _nearest(layers: Sequence[Layer], z: float) -> list[Layer]:
    return sorted(sorted(layers, key=lambda layer: abs(layer.z - z))[:4], key=lambda layer: layer.z)


def _hoops(layers: Sequence[Layer], in_sets: bool = False) -> Hoops | None:
    hoops = [layer.pattern.of_role("hoop", "spiral") for layer in layers]
    if len(layers) < 2 or not all(hoops):
        return None
    pitch = statistics.median_high(upper.z - lower.z for lower, upper in zip(layers, layers[1:]))
    sets = min(len(layer.pattern.of_role("hoop", "inner-hoop")) for layer in layers) if in_sets else 1
    return Hoops(round(min(tie.diameter for ties in hoops for tie in ties), 2), float(round(pitch)), max(sets, 1))


def _beam(row: BeamRow, cage: Cage, length: float) -> BeamRow:
    if row.size is None:
        return row
    layers = [layer for layer in cage.layers if 0 <= layer.z <= length]
    # An end is read where its stirrups start, which is the column's face even if the beam is drawn to its centre.
    start, end = (layers[0].z, layers[-1].z) if len(layers) > 3 else (0.0, length)
    inset = min(row.size[1] / 2, (end - start) / 10)
    places = ((start + inset, layers[:4]), (length / 2, _nearest(layers, length / 2)), (end - inset, layers[-4:]))
    left, middle, right = (_zone(cage.bars_at(z), row.size, _hoops(near, in_sets=True)) for z, near in places)
    bars = cage.bars_at(length / 2)
    placed = {bar for side in (1, -1) for layer in _face_layers(bars, row.size, side) for bar in layer}
    one, other = (_groups(bar for bar in bars if bar not in placed and side * bar.x > 0) for side in (1, -1))
    return replace(row, zones=(left, middle, right), side_bars=one[0] if len(one) == 1 and one == other else None)


def _zone(bars: Sequence[LongBar], size: tuple[float, float], stirrups: Hoops | None) -> BeamZone:
    if not bars:
        return BeamZone(stirrups=stirrups)
    top, bottom = (tuple(map(_groups, _face_layers(bars, size, side))) for side in (1, -1))
    return BeamZone(top, bottom, stirrups)


def _face_layers(bars: Sequence[LongBar], size: tuple[float, float], side: int) -> list[list[LongBar]]:
    """From the top or the bottom inwards, until the wider gap that marks the side bars."""
    layers: list[list[LongBar]] = []
    for bar in sorted((bar for bar in bars if side * bar.y > size[1] / 10), key=lambda bar: -side * bar.y):
        lead = layers[-1][0] if layers else bar
        gap = side * (lead.y - bar.y)
        if layers and gap <= _ONE_LAYER * max(lead.diameter, bar.diameter):
            layers[-1].append(bar)
        elif gap <= max(2 * lead.diameter + 40, 90 if bar.diameter >= lead.diameter else 0):
            layers.append([bar])
        else:
            break
    return layers
