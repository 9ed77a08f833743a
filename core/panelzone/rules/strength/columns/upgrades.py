"""The smallest practical change to a column's section that makes a check pass."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Callable, NamedTuple

from panelzone.codes.rc_2023.section import Outline, RcSection
from panelzone.model.parts.materials import BAR_DIAMETERS, BAR_SIZES
from panelzone.model.parts.sections import Section, axis
from panelzone.model.text import amount, joined, text
from panelzone.rules.strength.columns.column_section import ColumnSection, bore

Change = Callable[[ColumnSection], ColumnSection]

_PLATES = (9, 12, 14, 16, 19, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100)
_GROWTHS = range(50, 1001, 50)


class Upgrade(NamedTuple):
    words: str  # completes "Give the column ..."
    values: Mapping[str, float]
    apply: Change


def smallest(families: Iterable[Sequence[Upgrade]], passes: Callable[[Change], bool]) -> Upgrade | None:
    """The least upgrade that passes, from the first family whose greatest one does."""
    for family in families:
        low, high = 0, len(family) - 1
        if not family or not passes(family[high].apply):
            continue
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if passes(family[middle].apply) else (middle + 1, high)
        return family[high]
    return None


def at_joint(change: str, columns: int) -> str:
    """The fix for the one or two columns of a joint."""
    if columns > 1:
        return text("Give the columns below and above {change}, or use lighter beams.", change=change)
    return text("Give the column {change}, or use lighter beams.", change=change)


def every_family(section: ColumnSection) -> list[list[Upgrade]]:
    """Bars first and the outline last, which is the order in which they disturb the rest of a design."""
    return [larger_bars(section), thicker_steel(section), *larger_concrete(section)]


def larger_bars(section: ColumnSection) -> list[Upgrade]:
    """Up to D36, and within the bar ratio that the codes allow."""
    rc = section.rc
    if not (rc and rc.bars):
        return []
    room = (0.03 if section.steel else 0.06) * rc.outline.area
    return [
        Upgrade(text("{size} main bars", size=name), {"bar_diameter": diameter}, partial(_with_bars, area))
        for name, diameter, area in BAR_SIZES
        if diameter <= BAR_DIAMETERS["D36"] and rc.bar_area + 1 < sum(max(bar.area, area) for bar in rc.bars) <= room
    ]


def thicker_steel(section: ColumnSection) -> list[Upgrade]:
    """Thicker flanges or walls within the same outside size, as far as the grade has a yield strength."""
    if not section.steel or section.steel.section.shape == "T":
        return []
    steel = section.steel.section
    greatest = min(section.steel.grade.yields[-1][0], min(steel.size) / 6)
    part = "wall" if steel.is_hollow else "flange"
    return [
        Upgrade(
            text("steel walls {thickness} thick", thickness=amount(plate, "mm"))
            if steel.is_hollow
            else text("steel flanges {thickness} thick", thickness=amount(plate, "mm")),
            {f"{part}_thickness": plate},
            partial(_with_plates, plate),
        )
        for plate in _PLATES
        if steel.thickness < plate <= greatest
    ]


def larger_concrete(section: ColumnSection) -> list[list[Upgrade]]:
    """Two families: with the same bars, and then with the largest."""
    sizes, bars = _larger_sizes(section), larger_bars(section)[-1:]
    return [sizes, [_both(largest, size) for largest in bars for size in sizes]]


def _both(first: Upgrade, second: Upgrade) -> Upgrade:
    values = {**first.values, **second.values}
    return Upgrade(
        joined(" and ", (first.words, second.words)), values, lambda section: second.apply(first.apply(section))
    )


def _larger_sizes(section: ColumnSection) -> list[Upgrade]:
    if not (section.rc and section.rc.bars):
        return []
    outline, upgrades = section.rc.outline, []
    for growth in _GROWTHS:
        x, y = (10.0 * math.ceil(round(extent) / 10) + growth for extent in outline.size)
        size = (
            text("a diameter of {x}", x=amount(x, "mm"))
            if outline.is_round
            else text("a section of {x} × {y}", x=amount(x, "mm", bare=True), y=amount(y, "mm"))
        )
        values = {"diameter": x} if outline.is_round else {"size_x": x, "size_y": y}
        upgrades.append(
            Upgrade(text("{size}, with the bars at the same cover", size=size), values, partial(_with_size, (x, y)))
        )
    return upgrades


def _with_bars(area: float, section: ColumnSection) -> ColumnSection:
    """At the same cover, so that a larger bar's centre lies further in."""
    rc = section.rc
    if not (rc and rc.bars):
        return section
    inwards = max(math.sqrt(area / math.pi) - math.sqrt(min(bar.area for bar in rc.bars) / math.pi), 0.0)
    moved = _moved_bars(section, (-inwards, -inwards))
    assert moved.rc
    larger = moved.rc._replace(bars=tuple(bar._replace(area=max(bar.area, area)) for bar in moved.rc.bars))
    return section._replace(rc=larger, a_c=section.a_c + rc.bar_area - larger.bar_area)


def _with_size(size: tuple[float, float], section: ColumnSection) -> ColumnSection:
    rc = section.rc
    if not (rc and rc.bars):
        return section
    (x, y), wanted = rc.outline.size, (max(size),) * 2 if rc.outline.is_round else size
    outline = rc.outline._replace(size=(max(x, wanted[0]), max(y, wanted[1])))
    grown = section._replace(rc=rc._replace(outline=outline), a_c=section.a_c + outline.area - rc.outline.area)
    return _moved_bars(grown, ((outline.size[0] - x) / 2, (outline.size[1] - y) / 2))


def _moved_bars(section: ColumnSection, outwards: tuple[float, float]) -> ColumnSection:
    rc = section.rc
    assert rc
    x, y = (1 + outwards[index] / max(1.0, *(abs(bar[index]) for bar in rc.bars)) for index in (0, 1))
    return section._replace(rc=rc._replace(bars=tuple(bar._replace(x=bar.x * x, y=bar.y * y) for bar in rc.bars)))


def _with_plates(thickness: float, section: ColumnSection) -> ColumnSection:
    if not section.steel or section.steel.section.shape == "T":
        return section
    steel, rc = section.steel.section, section.rc
    if not steel.thickness < thickness <= section.steel.grade.yields[-1][0]:
        return section
    area, i_x, i_y, z_x, z_y = (_wall_gain if steel.is_hollow else _flange_gain)(steel, thickness)
    thicker = replace(
        steel,
        area=steel.area + area,
        inertias=(steel.inertias[0] + i_x, steel.inertias[1] + i_y),
        plastic_moduli=(steel.plastic_moduli[0] + z_x, steel.plastic_moduli[1] + z_y),
        thickness=thickness,
    )
    if rc and section.kind == "filled-tube":
        rc = rc._replace(outline=bore(steel, thickness))
    elif rc and rc.fill:
        rc = rc._replace(fill=rc.fill._replace(size=bore(steel, thickness).size))
    elif rc and rc.steel:
        rc = _round_thicker_flanges(rc, steel, thickness)
    lost = 0.0 if rc and rc.void else area
    return section._replace(steel=section.steel._replace(section=thicker), rc=rc, a_c=section.a_c - lost)


def _round_thicker_flanges(rc: RcSection, steel: Section, thickness: float) -> RcSection:
    """Each flange grows inwards, and each web is shorter by as much."""
    plates, added = [], thickness - min(wall.thickness for wall in steel.walls_of("flange"))
    for wall, plate in zip(steel.walls, rc.steel):
        size, centre, along = list(plate.size), list(plate.centre), axis(wall.along)
        if wall.role == "web":
            size[along] -= 2 * added
        else:
            inwards = steel.centre[1 - along] - wall.centre[1 - along]
            centre[1 - along] += math.copysign((thickness - wall.thickness) / 2, inwards)
            size[1 - along] = thickness
        plates.append(Outline(False, (size[0], size[1]), (centre[0], centre[1])))
    return rc._replace(steel=tuple(plates))


def _wall_gain(tube: Section, thickness: float) -> list[float]:
    """Added area, inertias and plastic moduli."""

    def properties(hole: Outline) -> list[float]:
        lever = 2 / (3 * math.pi) if hole.is_round else 1 / 4
        return [hole.area, hole.inertia(0), hole.inertia(1), *(hole.area * extent * lever for extent in hole.size)]

    return [old - new for old, new in zip(properties(bore(tube, tube.thickness)), properties(bore(tube, thickness)))]


def _flange_gain(steel: Section, thickness: float) -> list[float]:
    """Added area, inertias and plastic moduli, from a strip inside each flange on both sides of the web."""
    gain = [0.0] * 5
    web = max(wall.thickness for wall in steel.walls_of("web"))
    for flange in steel.walls_of("flange"):
        added, along = thickness - flange.thickness, axis(flange.along)
        area, lever = (flange.length - web) * added, steel.size[1 - along] / 2 - thickness + added / 2
        gain[0] += area
        gain[1 + along] += added * (flange.length**3 - web**3) / 12
        gain[2 - along] += area * (lever**2 + added**2 / 12)
        gain[3 + along] += added * (flange.length**2 - web**2) / 4
        gain[4 - along] += area * lever
    return gain
