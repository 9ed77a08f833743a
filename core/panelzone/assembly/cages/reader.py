"""Reading a column's cage from the bars round it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelzone.assembly.bars.nearby import BarFinder, Nearby, PlacedBar
from panelzone.assembly.cages.bar_sets import Anchorage, bar_sets, main_lines
from panelzone.assembly.cages.holding import BarsAlong, held_layers
from panelzone.assembly.cages.hooks import bar_line, hooked_within
from panelzone.assembly.cages.layers import Layers, read_layers
from panelzone.assembly.cages.longitudinal import are_laid_out, find_uprights, longest_over, spliced_lines
from panelzone.assembly.cages.wall_bars import Band, without_wall_bars
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Ints
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.cage import Cage, Layer
from panelzone.model.parts.materials import Rebar
from panelzone.model.parts.steelwork import AT_FLOOR
from panelzone.reuse import HashedTuple, reused

NO_CAGE = Cage((), ())
NO_BARS = np.zeros(0, dtype=np.intp)
HOOP_INSET = 2.0  # a hoop on a member's very end is half outside it, and is not counted as its own
_OVERHANG = 25.0
_SEARCH = 400.0


class CageReading(NamedTuple):
    """Positions are in the `Nearby` that it was read from."""

    cage: Cage
    layer_heights: tuple[float, ...]  # of the hoops over the whole stretch that was read
    hosted: Ints
    repeats: Ints
    assumed_main: bool = False


class _Longitudinal(NamedTuple):
    cage: Cage  # with no hoops
    hosted: list[int]
    repeats: list[int]
    is_assumed: bool
    along: BarsAlong


def bars_round_column(
    finder: BarFinder, frame: CoordinateSystem, size: tuple[float, float], stretch: tuple[float, float]
) -> Nearby:
    x, y = size[0] / 2 + _OVERHANG, size[1] / 2 + _OVERHANG
    return finder.near(frame, (-x, -y, stretch[0] - _SEARCH), (x, y, stretch[1] + _SEARCH), crossing=False)


@reused
def column_cage(
    nearby: Nearby,
    size: tuple[float, float],
    clear: float,
    stretch: tuple[float, float],
    ends: tuple[Anchorage, Anchorage],
    options: MemberOptions,
    walls: tuple[Band, ...],
) -> CageReading:
    """The cage over the clear height. `stretch` takes in the joints at its ends."""
    kinds = nearby.kinds()
    along = HashedTuple(nearby.at(bar for bar in enumerate(kinds) if bar[1].shape.runs))
    main = _longitudinal(along, size, clear, stretch, ends, options.rebar, walls)
    layers = held_layers(read_layers(nearby, kinds, size, options), size, [(0.0, clear)], main.cage, main.along.own)
    heights = [layer.z for layer in layers.hoops]
    cage = replace(
        main.cage,
        layers=layers_within(layers.hoops, 0.0, clear),
        loose_ties=layers_within(layers.loose, 0.0, clear),
        joint_layers=layers_within(layers.hoops, clear + 1.0, ends[1].far) if ends[1].kind == "joint" else (),
        next_layers=(
            max((z for z in heights if z < -0.5), default=None),
            min((z for z in heights if z > clear + 0.5), default=None),
        ),
    )
    return cage_reading(cage, layers, stretch, main.hosted, main.repeats, main.is_assumed)


@reused
def _longitudinal(
    bars: Sequence[PlacedBar],
    size: tuple[float, float],
    clear: float,
    stretch: tuple[float, float],
    ends: tuple[Anchorage, Anchorage],
    grade: Rebar | None,
    walls: tuple[Band, ...],
) -> _Longitudinal:
    """Apart from the hoops, which differ from column to column more often."""
    uprights, repeats = find_uprights(bars, size[0] / 2 + _OVERHANG, size[1] / 2 + _OVERHANG)
    joined = spliced_lines(uprights, spans=[(AT_FLOOR, clear - AT_FLOOR)], is_column=True)
    lines = [line for line in joined if line[0].bottom < clear and line[-1].top > 0]
    lines, of_walls = without_wall_bars(lines, walls, size, clear / 2)
    own_main, assumed = main_lines([line for line, of_wall in zip(lines, of_walls) if not of_wall], *ends)
    verdicts = iter(own_main)
    main = [not of_wall and next(verdicts) for of_wall in of_walls]
    wall_bars = {upright.bar.position for line, of_wall in zip(lines, of_walls) if of_wall for upright in line}
    mains = [line for line, is_main in zip(lines, main) if is_main]
    runs = [next((one for one in line if one.top > clear / 2), line[-1]) for line in mains]
    followed = [bar_line(line, "column", *run.at(clear / 2), run.bar.diameter, grade) for line, run in zip(mains, runs)]
    under = {"joint": ends[0].far - AT_FLOOR, "splice": -1.0}.get(ends[0].kind, min(ends[0].far, 0.0) - AT_FLOOR)
    lowest = stretch[0] - AT_FLOOR if ends[0].kind == "base" else under
    cage = Cage(
        bar_sets=tuple(bar_sets(lines, main, clear, grade, wall_bars) if lines else ()),
        layers=(),
        lines=tuple(followed),
        splices=tuple(one for line in followed for one in line.splices if lowest <= one.end and one.start < clear),
        lowest=lowest,
        starting=sum(line[0].bottom >= under and not line[0].hooked[0] for line in mains),
        longest_bar=longest_over(mains, clear),
        is_laid_out=are_laid_out(mains),
        hooked=hooked_within(lines, [(0.0, clear)]),
    )
    hosted = [upright.bar.position for upright in uprights if upright.bottom < stretch[1] and upright.top > 0]
    return _Longitudinal(cage, hosted, repeats, assumed, BarsAlong(lines, main, cage))


def layers_within(layers: Sequence[Layer], bottom: float, top: float) -> tuple[Layer, ...]:
    return tuple(layer for layer in layers if bottom - 0.5 <= layer.z <= top + 0.5)


def cage_reading(
    cage: Cage, layers: Layers, stretch: tuple[float, float], uprights: list[int], repeats: list[int], assumed: bool
) -> CageReading:
    hoops = layers_within(layers.hoops, *stretch)
    ties = [position for layer in (*hoops, *layers_within(layers.loose, *stretch)) for position in layer.bars]
    repeated = np.array(repeats + layers.repeats, dtype=np.intp)
    hosted = np.concatenate([np.array(uprights + ties, dtype=np.intp), repeated])
    return CageReading(cage, tuple(layer.z for layer in hoops), hosted, repeated, assumed)
