"""`web-holes`: the holes that bars and hoops need in the webs of a joint."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any

from panelzone.codes.src_2011.joint_details import HOLE_TO_WELD, yield_ratio_and_hardening
from panelzone.geometry.boxes import covered_length
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.sections import Section, axis
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.clearance import piercing
from panelzone.rules.clearance.legs import Hole, legs_of, with_ties
from panelzone.rules.clearance.piercing import Web
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.connection import flange_levels
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import Candidate, Measure, at_least, measure_at_least, worst

_PLAY = 12.0  # of a hole over its bar's nominal diameter


def _applies(subject: Segment | JointDirection) -> bool:
    if isinstance(subject, JointDirection):
        return piercing.has_encased_steel(subject)
    return scope.is_encased(subject) and bool(subject.steel_section and subject.steel_section.walls_of("web"))


@rule(
    "web-holes",
    name="Holes for bars in webs",
    title="Holes for bars weaken a web",
    group="joints",
    subject=("segment", "joint-direction"),
    applies=_applies,
    applies_to="encased columns and their joints, where bars or hoops pass through a web",
    measures="What is left of the column's plastic modulus and of each beam's web, and where the holes lie.",
    clause="SRC 4.2.3(3) to (5), 8.5.1(3), 8.5.2(3)",
    limit="column: Zn/Z ≥ νY. It warns of a beam's web with An/A under Y, of two bars in one hole, and of a hole "
    "within 15 mm of a flange",
    covers=("4.2.3(3)", "8.5.2(3)"),
    partly={"4.2.3(4)": "the distance from bar holes to welds and bolts"},
    needs=(scope.NEEDS_HOOPS, "in a joint: the beams and their bars", "the steel section as a solid, and its grade"),
    readings=(
        "A hole is taken as 12 mm wider than its bar, wherever a bar is drawn through a web.",
        "The code gives no figure for a beam's web. With An/A at the yield ratio Y, the web yields before it tears "
        "along the holes.",
        "Welds and bolts are not read. The 15 mm is taken from the bar itself to the flange's face.",
    ),
    rests_on=("joint-hoops", "positions", "cover", "ties", "anchorage", "clashes"),
    aspects=("steel", "bars", "hoops", "beams"),
)
def web_holes(subject: Segment | JointDirection, context: Context) -> Finding | None:
    return _in_column(subject) if isinstance(subject, Segment) else _in_joint(subject)


def _holes(hits: Iterable[piercing.Hits]) -> dict[Web, list[Hole]]:
    """With their play."""
    webs: dict[Web, dict[tuple[int, int, int], Hole]] = defaultdict(dict)
    for hit in hits:
        if hit.web:
            holes = webs[hit.web]
            for bar, diameter, (x, y, z) in hit.holes:
                holes[bar, round((x + y) / 50), round(z / 50)] = Hole(bar, diameter + _PLAY, (x, y, z))
    return {web: list(holes.values()) for web, holes in webs.items()}


def _in_column(segment: Segment) -> Finding | None:
    """Ties through the web in the clear height. Layers that look alike cut alike, so one of each is judged."""
    assert segment.steel_section is not None
    if isinstance(segment.cage, Unknown):
        return None  # the hoop rules say so
    layers = (*segment.cage.layers, *segment.cage.loose_ties)
    steel, distinct = segment.steel_section, {layer.pattern: layer for layer in reversed(layers)}
    legs = with_ties(legs_of([]), [layer for pattern, layer in distinct.items() if piercing.cuts(pattern, steel)])
    hits = piercing.through_section(legs, steel, *segment.span, grade=segment.steel)
    findings = [attempt(partial(_column_web, segment, web, holes)) for web, holes in _holes(hits).items()]
    return worst(*findings) if findings else None


def _in_joint(along: JointDirection) -> Finding | None:
    webs = _holes(piercing.through_members(along))
    findings = [one for web, holes in webs.items() for one in _findings(along, web, holes)]
    if all(finding.status == "pass" for finding in findings):
        piercing.require_bars(along)
    return worst(*findings) if findings else None


def _findings(along: JointDirection, web: Web, holes: Sequence[Hole]) -> Iterator[Candidate]:
    yield attempt(partial(_beam_web, along, web, holes) if web.beam else partial(_column_web, along, web, holes))
    others: list[Candidate] = [*_shared(along, web, holes), _by_weld(along, web, holes)]
    yield from (one for one in others if one.status != "pass")


def _shown(subject: Segment | JointDirection, web: Web, holes: Sequence[Hole]) -> dict[str, Any]:
    """In a joint, the web is seen face on."""
    facing, place = web.direction, holes[0].place
    return {
        "bars": tuple(dict.fromkeys(hole.bar for hole in holes)),
        "view": views.segment_section(subject, place[2])
        if isinstance(subject, Segment)
        else views.joint_elevation(subject.joint, facing, place[1 - axis(facing)]),
        "marks": (Mark("spot", tuple(hole.place for hole in holes), text("hole in the web")),),
    }


def _column_web(subject: Segment | JointDirection, web: Web, holes: Sequence[Hole]) -> Measure:
    n, section, working = axis(web.direction), web.section, Working()

    def cut_at(z: float) -> list[Hole]:
        return [hole for hole in holes if abs(hole.place[2] - z) < hole.diameter / 2]

    def lost(level: Sequence[Hole]) -> float:
        return sum(web.wall.thickness * hole.diameter * _lever(hole, section, n) for hole in level)

    level = max((cut_at(hole.place[2]) for hole in holes), key=lost)
    grade = known(web.steel)
    y, nu = yield_ratio_and_hardening(grade.grade)
    z = working.given("Z", section.plastic_moduli[n], "mm³")
    z_n = working.given("Zn", z - lost(level), "mm³", text("less {count} holes", count=len(level)))
    working.given("Y", y, "", text("SRC table {table}", table="4.2.1"))
    working.given("ν", nu, "", grade.grade)

    def word(measure: Measure) -> Finding:
        return measure.finding(
            text(
                "Holes leave the steel column Zn/Z = {left:.2f}, against a minimum of {least:.2f}.",
                left=z_n / z,
                least=nu * y,
            ),
            working=working,
            clause=text("SRC eq. 4.2-1"),
            fix=text("Pass fewer bars through the web at one level."),
            **_shown(subject, web, level),
        )

    return measure_at_least(z_n / z, working.step("νY", "ν × Y", nu * y), "", word)


def _lever(hole: Hole, section: Section, n: int) -> float:
    return max(abs(hole.place[n] - section.centre[n]), hole.diameter / 4)


def _beam_web(along: JointDirection, web: Web, holes: Sequence[Hole]) -> Measure:
    n = axis(web.direction)

    def lost(line: Sequence[Hole]) -> float:
        spans = [(z - diameter / 2, z + diameter / 2) for _, diameter, (_, _, z) in line]
        return covered_length(spans, (-math.inf, math.inf))

    places = dict.fromkeys([(hole.place[n], hole.diameter) for hole in holes])
    lines = ([one for one in holes if abs(one.place[n] - place) < diameter] for place, diameter in places)
    taken, line = max([(lost(line), line) for line in lines], key=lambda pair: round(pair[0], 6))
    depth, least = web.section.size[1], yield_ratio_and_hardening(known(web.steel).grade)[0]
    left = 1 - taken / depth

    def word(measure: Measure) -> Finding:
        working = Working()
        working.given("d", depth, "mm")
        working.given("Σφ", taken, "mm", text("{count} holes in one line", count=len(line)))
        working.step("An_over_A", "1 − Σφ / d", left)
        working.given("Y", least, "", text("SRC table {table}", table="4.2.1"))
        most = int((1 - least) * depth // max(hole.diameter for hole in line))
        return measure.finding(
            text("Holes leave {left:.0%} of a beam's web, against a minimum of {least:.0%}.", left=left, least=least),
            working=working,
            clause="SRC 8.5.2(3)",
            fix=text(
                "Pass at most {count} hoops through it, of a higher grade if need be, or add a doubler.", count=most
            ),
            fix_values={"holes": most},
            **_shown(along, web, line),
        )

    return measure_at_least(left, least, "", word, "warn")


def _shared(along: JointDirection, web: Web, holes: Sequence[Hole]) -> Iterator[Finding]:
    for one, other in combinations(holes, 2):
        apart, least = math.dist(one.place, other.place), (one.diameter + other.diameter) / 2
        if one.bar != other.bar and 1 < apart < least:  # bars that meet end to end need one hole
            working = Working()
            working.given("s", apart, "mm")
            working.given("s_min", least, "mm", text("the holes' diameter"))
            yield at_least(
                apart,
                least,
                "mm",
                text(
                    "Two bars pass through a web {apart} apart, and so would share a hole.", apart=amount(apart, "mm")
                ),
                working=working,
                otherwise="warn",
                clause="SRC 4.2.3(4)",
                fix=text("Set them at least {least} apart.", least=amount(math.ceil(least), "mm")),
                **_shown(along, web, (one, other)),
            )


def _by_weld(along: JointDirection, web: Web, holes: Sequence[Hole]) -> Measure:
    n, end = axis(web.direction), web.beam
    flanges = flange_levels(end) if end else []

    def clearance(hole: Hole) -> float:
        radius = (hole.diameter - _PLAY) / 2
        if end:
            z = hole.place[2] - end.slope * (hole.place[n] - end.sense * end.steel_root)
            return min([abs(z - middle) - thickness / 2 for middle, thickness in flanges]) - radius
        return web.wall.length / 2 - radius - abs(hole.place[n] - web.wall.centre[n])

    clear, hole = min([(clearance(hole), hole) for hole in holes], key=lambda pair: round(pair[0], 6))

    def word(measure: Measure) -> Finding:
        working = Working()
        working.given("clear", clear, "mm")
        working.given("clear_min", HOLE_TO_WELD, "mm", "SRC 4.2.3(5)")
        return measure.finding(
            text(
                "A bar passes through a web {clear} from the flange, and its hole should be {least} from the weld.",
                clear=amount(max(clear, 0.0), "mm"),
                least=amount(HOLE_TO_WELD, "mm"),
            ),
            working=working,
            clause="SRC 4.2.3(5)",
            fix=text(
                "Move the bar {more} further from the flange, and the weld's leg besides.",
                more=amount(math.ceil(HOLE_TO_WELD - clear), "mm"),
            ),
            **_shown(along, web, [hole]),
        )

    return measure_at_least(clear, HOLE_TO_WELD, "mm", word, "warn")
