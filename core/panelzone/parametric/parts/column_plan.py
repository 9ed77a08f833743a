"""Where a column's parameters put its bars, in plan."""

from __future__ import annotations

from functools import lru_cache

from panelzone.detailing.bending import seismic_tail
from panelzone.detailing.cage_plan import CagePlan, Core, PlanBar, Tying, plan_cage, rectangle_bars, ring_bars
from panelzone.errors import InputError
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric.specs.columns import Column, ColumnCage

_Place = tuple[float, float, bool]


@lru_cache(maxsize=256)
def plan_column(column: Column, cage: ColumnCage) -> CagePlan:
    hoop, bar = BAR_DIAMETERS[cage.hoop], BAR_DIAMETERS[cage.bar]
    steel = None if column.steel is None else column.steel_outline
    core = Core((column.width, column.depth), column.shape == "circle", cage.cover, hoop, steel)
    if cage.positions is not None:
        bars = tuple(PlanBar(one.x, one.y, BAR_DIAMETERS[one.size], one.main) for one in cage.positions)
    elif core.is_round:
        bars = ring_bars(core, _round_places(cage))
    else:
        bars = rectangle_bars(core, bar, [_face_places(core.reach(1 - normal, bar), cage) for normal in (0, 1)])
    wanted, tail = (cage.crossties_x, cage.crossties_y), cage.hook_tail or seismic_tail(hoop)
    tying = Tying(cage.hook_angle, tail, wanted, cage.corner_crossties, cage.corner_hook_angle, cage.crosstie_far_angle)
    plan = plan_cage(core, bars, tying)
    for along, count, found in zip("xy", wanted, plan.through):
        if count is not None and count > found and not core.is_round:
            raise InputError(
                f"{count} crossties along {along} were asked for, but only {found} pairs of bars "
                "face each other clear of the steel."
            )
    return plan


def _place(cage: ColumnCage, where: float, main: bool) -> _Place:
    return where, BAR_DIAMETERS[cage.bar if main else cage.auxiliary_bar], main


def _face_places(corner: float, cage: ColumnCage) -> list[_Place]:
    """Each bar of a face but the corner ones, by its distance from the middle."""
    edge = corner - cage.corner_spacing * (cage.bars_per_corner == 3)
    count = cage.intermediate_bars + cage.auxiliary_bars
    if 2 * edge / (count + 1) < BAR_DIAMETERS[cage.bar if cage.intermediate_bars or not count else cage.auxiliary_bar]:
        raise InputError("The column's bars do not fit along its faces. Use fewer bars or a smaller corner_spacing.")
    places = [edge * (2 * (i + 1) / (count + 1) - 1) for i in range(count)]
    # Main bars take the outer places, where a beam's flange is least in their way.
    outermost = sorted(places, key=lambda place: -round(abs(place), 6))
    main = outermost[: cage.intermediate_bars // 2 * 2] + outermost[-1:] * (cage.intermediate_bars % 2)
    group = [_place(cage, -edge, True), _place(cage, edge, True)] if cage.bars_per_corner == 3 else []
    return group + [_place(cage, place, place in main) for place in places]


def _round_places(cage: ColumnCage) -> list[_Place]:
    step = 360 / cage.round_bars
    places = [_place(cage, step * (i + 0.5), True) for i in range(cage.round_bars)]
    for gap in (step * i for i in range(cage.round_bars) if round(step * i, 6) % 90 == 0):
        shares = ((i + 1) / (cage.auxiliary_bars + 1) - 0.5 for i in range(cage.auxiliary_bars))
        places += [_place(cage, gap + step * share, False) for share in shares]
    return places
