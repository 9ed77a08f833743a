"""A member as modelled, against its row in the schedule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from panelzone.model.given.schedule import BarGroup, BeamRow, ColumnRow, Hoops, Row, SteelShape
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import Cage, Layer
from panelzone.model.parts.materials import bar_name
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import none_missing
from panelzone.schedules.describing import row_between, row_of

_SIZE, _STEEL_SIZE, _THICKNESS, _DIAMETER = 5.0, 3.0, 0.5, 0.65  # mm; 25 is D25, and 12 is not D13
_WIDER, _CLOSER = 2.0, 0.88  # modellers divide a zone evenly, which closes the pitch a little
_AT_END = 450.0


@dataclass(frozen=True, eq=False)
class Scheduled(Segment):
    """A segment that has a row."""

    row: Row | Unknown | None = None
    has_own_bars: bool = False

    @classmethod
    def of(cls, segment: Segment, row: Row | Unknown, has_own_bars: bool) -> Scheduled:
        """A row describes the member's longest stretch, and not its brackets or haunches."""
        own = {field.name: getattr(segment, field.name) for field in fields(Segment)}
        return cls(**{**own, "stretches": ()}, row=row, has_own_bars=has_own_bars)


class _Compared(NamedTuple):
    what: str
    modelled: str  # empty if it could not be read
    scheduled: str
    agrees: bool
    stretch: tuple[float, float] | None = None  # of hoops; anything else is seen in section
    z: float | None = None


@rule(
    "matches-schedule",
    name="Agreement with the schedule",
    title="Member differs from the schedule",
    group="bars",
    subject="segment",
    applies=lambda segment: isinstance(segment, Scheduled),
    applies_to="columns and beams that have a row in a schedule given with --rebar",
    measures="The number of things that differ from the row: size, steel, main bars, hoops, pitches and crossties.",
    clause="Schedule",
    limit="none. More steel than the row gives is a difference too",
    needs=("a schedule",),
    readings=(
        "Concrete may differ by 5 mm, a steel section by 3 mm and its plates by 0.5 mm.",
        "A zone's pitch is its widest gap. It may be 2 mm wider than the row's, or 12 % closer, as evenly divided "
        "zones are.",
        "A beam whose left end is not known may match either way round.",
        "Where the bars were laid out from the row, only the size and the steel are compared, and only a difference "
        "gives a result.",
    ),
    rests_on=(),
)
def matches_schedule(segment: Scheduled, context: Context) -> Finding | None:
    if not segment.has_own_bars and isinstance(segment.row, Unknown):
        return None
    row = known(segment.row)
    assert row is not None
    compared = list(_solids(segment, row))
    if segment.has_own_bars and segment.kind in CAGED and isinstance(segment.cage, Cage):
        compared += _column(segment, row) if isinstance(row, ColumnRow) else _beam(segment, row)
    differing = list({one[:3]: one for one in compared if one.modelled and not one.agrees}.values())
    if not differing:
        if not segment.has_own_bars or not compared:
            return None
        known(segment.cage)
        if unread := [one.what for one in compared if not one.modelled]:
            raise CannotCheck(
                text("The row gives what the model does not show: {items}.", items=joined(", ", dict.fromkeys(unread))),
                text("Model the member's whole cage, or none of it."),
            )
    return _finding(segment, compared, differing)


def _finding(segment: Segment, compared: Sequence[_Compared], differing: Sequence[_Compared]) -> Finding:
    working = Working()
    working.given("required", len(compared))
    working.given("at_fault", len(differing))
    if not differing:
        items = joined(", ", dict.fromkeys(one.what for one in compared))
        return none_missing(0, len(compared), text("It agrees with its row in: {items}.", items=items), working=working)
    first, (x, y) = differing[0], (side / 2 for side in segment.outer_section.size)
    z = segment.clear / 2 if first.z is None else first.z
    bottom, top = first.stretch or (z, z)
    label = text("schedule: {value}", value=first.scheduled)
    said = (
        text("{what}: {modelled} in the model, {scheduled} in the schedule.", what=what, modelled=has, scheduled=wants)
        for what, has, wants, *_ in differing
    )
    changes = joined("; ", (text("{what}: {value}", what=one.what, value=one.scheduled) for one in differing))
    return none_missing(
        len(differing),
        len(compared),
        sentences(text("It differs from its row."), *said),
        working=working,
        fix=text("Model it as scheduled ({changes}), or have the engineer revise the row.", changes=changes),
        fix_values={"differences": len(differing)},
        view=views.segment_elevation(segment, bottom, top) if first.stretch else views.segment_section(segment, z),
        marks=(Mark("box", ((-x, -y, bottom), (x, y, top)), label),),
        things=text("items"),
    )


def _near(one: Sequence[Any], other: Sequence[Any], tolerance: float) -> bool:
    return all(b is None or (a is not None and abs(a - b) <= tolerance) for a, b in zip(one, other))


def _lengths(*values: float | None) -> str:
    given = [value for value in values if value is not None]
    return joined(" × ", (amount(value, "mm", bare=n < len(given) - 1) for n, value in enumerate(given)))


def _solids(segment: Segment, row: Row) -> Iterator[_Compared]:
    own = row_of(segment.without_cage)
    if row.size and own.size:
        is_round = [isinstance(one, ColumnRow) and one.round for one in (own, row)]
        agrees = _near(own.size, row.size, _SIZE) or _rises_into_slab(segment, row.size)
        sizes = [
            joined("", ("Ø", _lengths(size[0]))) if is_circle else _lengths(*size)
            for size, is_circle in zip((own.size, row.size), is_round)
        ]
        yield _Compared(text("Size"), *sizes, agrees and is_round[0] == is_round[1])  # type: ignore[call-arg, arg-type]
    if row.steel:
        has, wants = own.steel, row.steel
        if has is None or has.shape == "other":
            yield _Compared(text("Steel"), "" if has else text("none"), _steel(wants), False)
            return
        either_way = row.role == "column" and wants.web_along is None and wants.shape in ("H", "T")
        sizes_agree = any(_near(size, wants.size, _STEEL_SIZE) for size in (has.size, has.size[::-1])[: 1 + either_way])
        plates_agree = _near((has.web, has.flange or has.web), (wants.web, wants.flange), _THICKNESS)
        same_kind = has.shape == wants.shape and wants.web_along in (None, has.web_along or wants.web_along)
        yield _Compared(text("Steel"), _steel(has), _steel(wants), sizes_agree and plates_agree and same_kind)


def _rises_into_slab(segment: Segment, size: tuple[float, float]) -> bool:
    """A beam that the model stops under its slab is as deep as its stirrups show."""
    cage, (width, depth) = segment.cage, segment.outer_section.size
    if segment.role != "beam" or not isinstance(cage, Cage) or not cage.layers or abs(width - size[0]) > _SIZE:
        return False
    heights = [y for tie in cage.layers[0].pattern.ties for y in tie.plan[:, 1].tolist()]
    return size[1] > depth and abs(max(heights) + min(heights) + 2 * depth / 2 - size[1]) <= 4 * _SIZE


def _steel(steel: SteelShape) -> str:
    return joined(" ", (steel.shape, _lengths(*steel.size, steel.web, steel.flange)))


def _bars(
    what: str, has: Sequence[Sequence[BarGroup]] | None, wants: Sequence[Sequence[BarGroup]], z: float
) -> _Compared:
    """Each is a list of layers."""

    def sizes(layers: Sequence[Sequence[BarGroup]]) -> list[list[float]]:
        return [found for layer in layers if (found := sorted(g.diameter for g in layer for _ in range(g.count)))]

    def written(layers: Sequence[Sequence[BarGroup]]) -> str:
        each = (" + ".join(f"{g.count}-{bar_name(g.diameter)}" for g in layer if g.count) for layer in layers)
        return " / ".join(filter(None, each)) or text("none")

    one, other = sizes(has or ()), sizes(wants)
    agrees = list(map(len, one)) == list(map(len, other)) and all(_near(a, b, _DIAMETER) for a, b in zip(one, other))
    return _Compared(what, "" if has is None else written(has), written(wants), agrees, z=z)


def _hoops(
    what: str, layers: Sequence[Layer], wants: Hoops | None, closest: float | None = None, sets: int | None = None
) -> Iterator[_Compared]:
    """`closest` is another pitch that these layers may rightly have."""
    if wants is None:
        return

    def written(hoops: Hoops) -> str:
        size = f"{hoops.sets}-" * (hoops.sets > 1) + bar_name(hoops.diameter) + "@"
        return joined("", (size, amount(hoops.pitch, "mm", decimals=0)))

    if len(layers) < 2:
        yield _Compared(what, "", written(wants), False)
        return
    low, high = max(zip(layers, layers[1:]), key=lambda pair: round(pair[1].z - pair[0].z))
    diameter = min(tie.diameter for layer in layers for tie in layer.pattern.of_role("hoop", "spiral"))
    has = Hoops(diameter, high.z - low.z, sets or wants.sets)
    in_range = _CLOSER * min(closest or wants.pitch, wants.pitch) <= has.pitch <= wants.pitch + _WIDER
    agrees = in_range and abs(diameter - wants.diameter) <= _DIAMETER and has.sets == wants.sets
    yield _Compared(what, written(has), written(wants), agrees, (low.z, high.z))


def _zones(layers: Sequence[Layer], length: float) -> tuple[list[Layer], list[Layer], list[Layer]]:
    """The layers at each end, and all of them but those. The widest gap of a shorter end zone is the middle's."""
    if not layers:
        return [], [], []
    first = [layer for n, layer in enumerate(layers) if n < 2 or layer.z <= layers[0].z + length]
    last = [layer for n, layer in enumerate(layers[::-1]) if n < 2 or layer.z >= layers[-1].z - length][::-1]
    return first, list(layers[len(first) - 1 : len(layers) - len(last) + 1]), last


def _column(segment: Segment, row: ColumnRow) -> Iterator[_Compared]:
    cage, own = known(segment.cage), row_of(segment)
    assert isinstance(own, ColumnRow)
    middle = segment.clear / 2
    if row.bars:
        yield _bars(text("Main bars"), [own.bars] if own.bars else None, [row.bars], middle)
    if row.faces and own.faces and row.counts_agree and own.total == row.total:
        yield _counts(text("Bars on a face along x, y"), own.faces, row.faces)
    foot, between, head = _zones(cage.layers, (row.confined_length or _AT_END) - 100)
    for layers, beyond in zip((foot, head), segment.beyond):
        yield from () if beyond else _hoops(text("End hoops"), layers, row.end_hoops)
    # In a short column the end zones meet.
    is_short = segment.clear < 2 * max(*segment.outer_section.size, row.confined_length or _AT_END) + 900
    if len(between) > 1 or not foot:
        closest = row.end_hoops.pitch if row.end_hoops and is_short else None
        yield from _hoops(text("Middle hoops"), between, row.middle_hoops, closest)
    if segment.head == "joint" and row.joint_hoops:
        if cage.layers and len(cage.joint_layers) < 2:
            wants = next(_hoops("", (), row.joint_hoops)).scheduled
            yield _Compared(text("Joint hoops"), str(len(cage.joint_layers)), wants, False, (segment.clear,) * 2)
        else:
            yield from _hoops(text("Joint hoops"), cage.joint_layers, row.joint_hoops, 0.7 * row.joint_hoops.pitch)
    if row.crossties and own.crossties:
        yield _counts(text("Crossties along x, y"), own.crossties, row.crossties)
    if row.short_ties and own.short_ties:
        yield _counts(text("Short ties on a face along x, y"), own.short_ties, row.short_ties)


def _counts(what: str, has: tuple[int, int], wants: tuple[int, int]) -> _Compared:
    return _Compared(what, "{}, {}".format(*has), "{}, {}".format(*wants), has == wants)


def _beam(segment: Scheduled, row: BeamRow) -> Iterator[_Compared]:
    for span in segment.bays:
        ways = [list(_span(segment, one, span)) for one in (row, row.turned())[: 2 - row.ends_known]]
        yield from min(ways, key=lambda compared: sum(not one.agrees for one in compared))


def _span(segment: Segment, row: BeamRow, span: Bay) -> Iterator[_Compared]:
    cage, start, end = known(segment.cage), span.start, span.end
    layers = [layer for layer in cage.layers if start <= layer.z <= end]
    own = row_between(segment, start, end)
    names = (
        (text("Top bars at the start"), text("Bottom bars at the start"), text("Stirrups at the start")),
        (text("Top bars at mid-span"), text("Bottom bars at mid-span"), text("Stirrups at mid-span")),
        (text("Top bars at the end"), text("Bottom bars at the end"), text("Stirrups at the end")),
    )
    places, zones = (start + 200, (start + end) / 2, end - 200), _zones(layers, _AT_END)
    closest = min((zone.stirrups.pitch for zone in row.zones if zone.stirrups), default=None)
    is_short = end - start < 4 * segment.outer_section.size[1] + 900
    for number, (has, wants) in enumerate(zip(own.zones, row.zones)):
        if not 0 <= places[number] <= segment.clear:
            continue  # it lies in another piece of the beam
        for what, one, other in zip(names[number], has[:2], wants[:2]):
            if other is not None:
                yield _bars(what, one, other, places[number])
        if number != 1 or len(zones[1]) > 1 or not layers:
            sets = has.stirrups and has.stirrups.sets
            yield from _hoops(names[number][2], zones[number], wants.stirrups, closest if is_short else None, sets)
