"""From the skeleton and its specs to hosts and designs, which `detailing` lays out."""

from __future__ import annotations

from functools import cache, lru_cache

from panelzone.detailing import builder, hosts
from panelzone.detailing.columns.places import rectangle_bars, ring_bars
from panelzone.detailing.columns.steps import layer_ties, plan_column
from panelzone.detailing.columns.ties import Core
from panelzone.detailing.designs import BeamDesign, ColumnDesign, Hooks, PlanBar, Splices, Tying, skin_bars
from panelzone.errors import InputError
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.given.schedule import BarGroup, BeamZone, Hoops
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.scene import Element
from panelzone.parametric.parts.beams import at_column_steel
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import Bay, Crossing, Lift, Run, Skeleton
from panelzone.parametric.specs.beams import BeamCage
from panelzone.parametric.specs.columns import Column, ColumnCage
from panelzone.reuse import reusing

_BARE_COVER = 50.0  # to a hook in a column that has no cage

_Place = tuple[float, float, bool]


@reusing()
def add_cages(parts: SceneParts, skeleton: Skeleton) -> None:
    lifts: dict[Lift, hosts.Lift] = {}
    for stack in skeleton.stacks:
        for lift in reversed(stack):
            if lift.spec.encased and lift.spec.cage:
                lifts[lift] = _lift(lift, lifts.get(lift.above) if lift.above else None)
    columns: dict[hosts.Lift, ColumnDesign] = {}
    beams: dict[hosts.Span, BeamDesign] = {}
    names: dict[hosts.Host, tuple[str, str]] = {}
    for lift in (lift for stack in skeleton.stacks for lift in stack if lift in lifts):
        host = lifts[lift]
        assert lift.spec.cage
        columns[host], names[host] = _column_design(lift, lift.spec.cage), (lift.name, lift.storey)
        _check_ties(parts, lift, host, columns[host])
    for run in skeleton.runs:
        frame = CoordinateSystem(run.at(0), run.axes)
        for bay in run.bays if run.spec.kind != "steel" and run.spec.cage else ():
            span = _span(run, frame, bay, lifts)
            assert run.spec.cage
            beams[span], names[span] = _beam_design(run, bay, run.spec.cage), (bay.name, run.level)

    @cache
    def element(host: hosts.Host, what: str, grade: str) -> Element:
        return parts.element(f"{names[host][0]} {what}", names[host][1], "bar", grade)

    builder.add_cages(parts, columns, beams, element)


def _lift(lift: Lift, above: hosts.Lift | None) -> hosts.Lift:
    spec, floor, is_roof = lift.spec, lift.clear_bottom, bool(lift.crossings) and not lift.above
    return hosts.Lift(
        lift.frame.raised(floor),
        (spec.width, spec.depth),
        spec.is_round,
        clear=lift.joint_bottom - floor,
        start=(lift.below.joint_bottom if lift.below else lift.bottom - spec.base_anchorage) - floor,
        joint_top=lift.joint_top - floor,
        top=(lift.concrete_top if is_roof else lift.joint_top) - floor,
        is_top=is_roof,
        above=above,
        steel=None if spec.steel is None else spec.steel_outline,
        flange_levels=tuple(
            (low - floor, high - floor) for crossing in lift.crossings for low, high in crossing.run.flanges
        ),
    )


def _column_design(lift: Lift, cage: ColumnCage) -> ColumnDesign:
    def closer(joint: Lift | None) -> tuple[int, float]:
        return (joint.details.end_hoops, joint.details.end_hoop_pitch) if joint and joint.crossings else (0, 0.0)

    hoop, hooks = BAR_DIAMETERS[cage.hoop], Hooks(cage.hook_angle)
    return ColumnDesign(
        (),
        cage.cover,
        Hoops(hoop, cage.end_pitch),
        Hoops(hoop, cage.end_pitch if cage.spiral else cage.middle_pitch),
        Hoops(hoop, cage.joint_pitch) if lift.crossings and lift.details.hoops else None,
        positions=_positions(lift.spec, cage),
        hooks=Hooks(cage.hook_angle, cage.hook_tail, 0.0) if cage.hook_tail else hooks,
        tying=Tying(
            (cage.crossties_x, cage.crossties_y),
            far_angle=cage.crosstie_far_angle,
            alternate=cage.alternate_crossties,
            corners=cage.corner_crossties,
            corner_angle=cage.corner_hook_angle,
            corner_interval=cage.corner_crosstie_interval,
        ),
        first_hoop=cage.first_hoop,
        end_zone=cage.end_zone,
        closer=(closer(lift.below), closer(lift)),
        spiral_turns=cage.spare_turns if cage.spiral else None,
        splices=_splices(lift, cage) if cage.couplers or cage.lap else None,
        # They hook in the cap, over the steel.
        roof_hooks=lift.concrete_top - cage.cover - 2 * BAR_DIAMETERS[cage.bar] >= lift.joint_top,
        bar_grade=cage.bar_grade,
        hoop_grade=cage.hoop_grade,
    )


def _splices(lift: Lift, cage: ColumnCage) -> Splices:
    lap = cage.lap or 0.0
    room = lift.joint_bottom - lift.clear_bottom - lap - cage.splice_stagger
    height = room / 2 if cage.splice_height is None else cage.splice_height
    if not 0 <= height <= room:
        raise InputError(f"The bar splices of column {lift.name} do not fit in its clear height at {lift.storey}.")
    return Splices(lap, (height + lap / 2, height + lap / 2 + cage.splice_stagger))


def _check_ties(parts: SceneParts, lift: Lift, host: hosts.Lift, design: ColumnDesign) -> None:
    ties = layer_ties(plan_column(host, design), design.hoop)
    for along, count, found in zip("xy", design.tying.crossties, ties.through):
        if count is not None and count > found and not host.is_round:
            raise InputError(
                f"{count} crossties along {along} were asked for, but only {found} pairs of bars "
                "face each other clear of the steel."
            )
    if ties.untied_corners:
        parts.notice(
            f"Column {lift.name} was built without corner crossties at {', '.join(ties.untied_corners)}: "
            "there are no bars to hook, or the steel is in the way."
        )


def _span(run: Run, frame: CoordinateSystem, bay: Bay, lifts: dict[Lift, hosts.Lift]) -> hosts.Span:
    x, y = (size / 2 for size in run.spec.outer_size)

    def support(crossing: Crossing | None, sense: int) -> hosts.Support | None:
        if crossing is None:
            return None
        is_coupled = run.spec.cage and run.spec.cage.anchorage == "coupler"
        coupled_at = at_column_steel(crossing, sense, 2 * x) if is_coupled else None
        column = lifts.get(crossing.lift)
        return hosts.Support(crossing.enters, crossing.leaves, None, column, _BARE_COVER, coupled_at=coupled_at)

    supports = support(bay.first, 1), support(bay.last, -1)
    return hosts.Span(frame, bay.start, bay.end, supports, (-x, -y, x, y), line=run)


def _beam_design(run: Run, bay: Bay, cage: BeamCage) -> BeamDesign:
    size, end_zone = BAR_DIAMETERS[cage.bar], 2 * run.spec.outer_size[1] if cage.end_pitch else 0.0
    top, bottom = (((BarGroup(count, size),),) for count in (cage.top_bars, cage.bottom_bars))
    end, middle = (
        BeamZone(top, bottom, Hoops(BAR_DIAMETERS[cage.stirrup], pitch or cage.pitch))
        for pitch in (cage.end_pitch, None)
    )
    return BeamDesign(
        (end, middle, end),
        cage.cover,
        None if run.spec.steel else skin_bars(run.spec.outer_size[1], cage.cover + BAR_DIAMETERS[cage.stirrup]),
        is_free=False,
        bar_spacing=cage.bar_spacing or (2.5 * size if run.spec.steel else None),
        crossties="all" if cage.crossties else "none",
        end_zones=(end_zone if bay.first else 0.0, end_zone if bay.last else 0.0),
        anchorage=cage.anchorage,
        tip_hooks=False,
        bar_grade=cage.bar_grade,
        hoop_grade=cage.stirrup_grade,
    )


@lru_cache(maxsize=256)
def _positions(column: Column, cage: ColumnCage) -> tuple[PlanBar, ...]:
    if cage.positions is not None:
        return tuple(PlanBar(one.x, one.y, BAR_DIAMETERS[one.size], one.main) for one in cage.positions)
    core, bar = (
        Core((column.width, column.depth), column.is_round, cage.cover, BAR_DIAMETERS[cage.hoop]),
        BAR_DIAMETERS[cage.bar],
    )
    if core.is_round:
        return ring_bars(core, _round_places(cage))
    return rectangle_bars(core, bar, [_face_places(core.reach(1 - normal, bar), cage) for normal in (0, 1)])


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
