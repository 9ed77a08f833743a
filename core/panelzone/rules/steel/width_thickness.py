"""`width-thickness`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from panelzone.codes.draft_2021.width_thickness import Ductility
from panelzone.codes.src_2011 import width_thickness as src
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.parts.materials import STEEL_MODULUS, Steel
from panelzone.model.parts.sections import Section, Wall
from panelzone.model.parts.stretches import grade_of
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, number, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import attempt
from panelzone.rules.steel import plates as steel_code
from panelzone.rules.steel.connections import unless_pinned
from panelzone.rules.verdicts import Candidate, Measure, exceeds, measure_at_most, worded, worst

_BY_HAND = text("Check its plates by hand.")
_SYMBOLS = {"flange": ("b", "tf"), "web": ("hc", "tw"), "box wall": ("b", "t"), "tube wall": ("D", "t")}
_NOT_SEISMIC = (
    "Members that are not seismic: λp of the table, by strength class. Bare steel: flanges 14/√Fy, webs 138/√Fy or "
    "less under axial load, box walls 45/√Fy or 30/√Fy if formed, round tubes 90/Fy."
)
_NAMES = {"flange": text("flange"), "web": text("web"), "wall": text("wall"), "plate": text("welded plate")}
_KINDS: dict[str, str] = {
    kind: kind
    for kind in (
        text("beam flange"),
        text("beam web"),
        text("column flange"),
        text("column web"),
        text("box wall"),
        text("tube wall"),
    )
}


class _Plate(NamedTuple):
    kind: src.Plate
    width: float
    thickness: float
    mark: Mark
    steel: Steel
    outside: float = 0.0  # of a box, along this wall
    welded: steel_code.Welded | None = None

    @property
    def name(self) -> str:
        return "plate" if self.welded else self.kind.split()[1]


def _applies(segment: Segment) -> bool:
    return steel_code.is_in_moment_frame(segment) if segment.kind == "steel" else segment.kind in COMPOSITE


def _is_unfilled_tube(segment: Segment) -> bool:
    return segment.kind == "src" and segment.steel_section is not None and segment.steel_section.is_hollow


def _is_as_bare(segment: Segment) -> bool:
    return segment.kind == "steel" or _is_unfilled_tube(segment)


@rule(
    "width-thickness",
    name="Width-thickness ratio",
    title="Steel plate too slender",
    group="materials",
    subject="segment",
    applies=_applies,
    applies_to="The steel of encased columns and beams, filled tubes, and bare steel in moment frames.",
    measures="Half a flange's width, a web's or a box wall's clear width, or a round tube's diameter, over thickness.",
    clause={IN_FORCE: "SRC 3.4, 9.5.3, 9.6.3; Steel 4.5, 13.6.3", DRAFT: "Draft 3.4, 9.5.3, 9.6.3; Steel 4.5, 13.6.3"},
    limit={
        IN_FORCE: "λpd, with Fys in tf/cm²: flanges 21/√Fys, beam webs 138/√Fys, column webs 123/√Fys, "
        f"box walls √(3 Es/Fys), round tubes √(8 Es/Fys). {_NOT_SEISMIC}",
        DRAFT: "Columns, λhd (or λmd) with r = Es/(Ry Fys): flanges 0.45 (0.74) √r, webs 1.95 (3.14) √r or in the 570 "
        "class 1.7 (2.75) √r, box walls 1.48 (2.37) √r, round tubes 0.085 (0.17) r. "
        f"Beams, with Fys in tf/cm²: flanges 21/√Fys, webs 138/√Fys. {_NOT_SEISMIC}",
    },
    covers=("3.4(1)", "3.4(2) columns", "3.4(2) beams"),
    needs=(
        "the steel section as a solid, and its grade",
        "`ry` and `class` in the settings, for a grade that the code's tables do not name",
        "`ductility` in the settings, for a column of a moderately ductile frame",
    ),
    readings=(
        "Each plate takes the yield strength for its own thickness.",
        "Every piece of the member is judged, brackets and both ends of a taper included.",
        *steel_code.READINGS,
        "An encased tube with no fill can buckle inwards. It takes the seismic limits of bare steel, as the commentary "
        "to 3.4 advises, and beyond them it warns.",
        "A web is measured between the flanges, with nothing taken off for fillets or for a web that crosses it.",
        "A box wall is measured clear between the walls beside it, which is laxer than its outside width.",
        "The Draft drops SS400 from its tables for columns; it is still judged in the 400 class.",
    ),
    restored=("The roots in λpd, λhd and λmd, checked against tables 5.11 and 5.12 of the Draft's report.",),
    uses_forces=True,
    rests_on=(),
    aspects=("steel",),
)
def width_thickness(segment: Segment, context: Context) -> Finding:
    is_bare_column = segment.kind == "steel" and segment.role == "column"
    finding = _of_plates(segment.without_cage, context if is_bare_column else context.without_forces)
    return unless_pinned(finding) if segment.connection == "unstated" and finding.status != "pass" else finding


@reused
def _of_plates(segment: Segment, context: Context) -> Finding:
    section = segment.steel_section
    assert section is not None
    if section.shape != "tube" and not section.walls:
        raise CannotCheck(
            text("The steel is not an H, cross-H, T, box or round tube, which the tables cover."), _BY_HAND
        )
    unlike: dict[tuple[str, float, float, float, Steel], _Plate] = {}
    for plate in _plates(segment, section):
        unlike.setdefault((plate.kind, plate.width, plate.thickness, plate.outside, plate.steel), plate)
    parts: list[Candidate] = [
        attempt(partial(_judge, plate, plate.steel, segment, context)) for plate in unlike.values()
    ]
    welded = steel_code.welded_plates(segment, section) if segment.is_seismic else ()
    parts += [attempt(partial(_judge_welded, one, segment, context)) for one in welded]
    if _is_plain_tee(section):
        parts.append(Finding("unchecked", text("The tables have no row for the free stem of a tee."), fix=_BY_HAND))
    faults = [worded(part) for part in parts if part.status in ("fail", "warn")]
    governing = worst(*faults or parts)
    if not faults:
        return governing
    needed: dict[str, float] = {}
    for key, thickness in (item for part in faults for item in part.fix_values.items()):
        needed[key] = max(thickness, needed.get(key, 0.0))
    changes = joined(
        " and ",
        (
            text(
                "the {plate}s at least {thickness} thick",
                plate=_NAMES[key.split("_")[0]],
                thickness=amount(thickness, "mm"),
            )
            for key, thickness in needed.items()
        ),
    )
    return replace(governing, fix=text("Make {changes}.", changes=changes), fix_values=needed)


def _is_plain_tee(section: Section) -> bool:
    return len(section.walls_of("flange")) == 1


def _plates(segment: Segment, section: Section) -> Iterator[_Plate]:
    weakest = known(segment.steel)
    if section.shape == "tube":
        (x, y), diameter, z = section.centre, section.size[0], segment.middle
        across = Mark("dimension", ((x - diameter / 2, y, z), (x + diameter / 2, y, z)))
        yield _Plate("tube wall", diameter, section.thickness, across, weakest)
    column = segment.role == "column"
    for wall in section.walls:
        mark, steel = _mark(wall, segment.middle), grade_of(wall, weakest, segment.steel_parts)
        if wall.role == "wall" and _is_as_bare(segment) and not column and wall.along == "y":
            yield _Plate("beam web", wall.length, wall.thickness, mark, steel)
        elif wall.role == "wall":
            yield _Plate("box wall", wall.length, wall.thickness, mark, steel, section.extent(wall.along))
        elif wall.role == "flange":
            yield _Plate("column flange" if column else "beam flange", wall.length / 2, wall.thickness, mark, steel)
        elif not _is_plain_tee(section):
            yield _Plate("column web" if column else "beam web", wall.length, wall.thickness, mark, steel)


def _mark(wall: Wall, z: float) -> Mark:
    (x, y), half = wall.centre, wall.length / 2
    start = 0.0 if wall.role == "flange" else -half
    return Mark("dimension", tuple((x + t, y, z) if wall.along == "x" else (x, y + t, z) for t in (start, half)))


def _judge_welded(welded: steel_code.Welded, segment: Segment, context: Context) -> Finding:
    wall, fitting = welded.wall, welded.fitting
    z = min(max((fitting.start + fitting.end) / 2, segment.span[0]), segment.span[1])
    mark, steel = _mark(replace(wall, role="web"), z), known(fitting.steel)
    plate = _Plate("beam flange", wall.length, wall.thickness, mark, steel, 0.0, welded)
    finding = worded(_judge(plate, steel, segment, context))
    if finding.fix_values and wall.thickness != fitting.thickness and fitting.section and not fitting.section.walls:
        # The mean thickness of a widened flange is raised by the side plate alone.
        more = (finding.fix_values["plate_thickness"] - wall.thickness) * wall.length / fitting.section.size[0]
        finding = replace(finding, fix_values={"plate_thickness": math.ceil(fitting.thickness + more)})
    return replace(finding, view=views.segment_section(segment, z))


def _judge(plate: _Plate, steel: Steel, segment: Segment, context: Context) -> Measure:
    working = Working()
    width, thickness = ("b", "t") if plate.welded else _SYMBOLS.get(plate.kind) or _SYMBOLS[plate.name]
    working.given(width, plate.width, "mm")
    working.given(thickness, plate.thickness, "mm")
    slenderness = working.step("λ", f"{width} / {thickness}", plate.width / plate.thickness)
    limit = _limit(plate, steel, segment, context, working)
    beyond = exceeds(slenderness, limit)
    needed = {f"{plate.name}_thickness": _least_thickness(plate, steel, segment, context)} if beyond else {}

    def word(measure: Measure) -> Finding:
        label = f"{width}/{thickness} = {number(slenderness)}"
        table = "3.4-1" if segment.role == "beam" else "3.4-3" if plate.name == "wall" else "3.4-2"
        clause = context.edition.table(table)
        if _is_as_bare(segment) or (plate.welded and plate.welded.is_cover):
            clause = text("Steel table 4.5-1")
        return measure.finding(
            text(
                "The {plate} has {width}/{thickness} = {slenderness:.2f}; "
                "the limit {symbol} for {grade} is {limit:.2f}.",
                plate=_NAMES[plate.name],
                width=width,
                thickness=thickness,
                slenderness=slenderness,
                symbol=working.steps[-1].symbol,
                grade=steel.grade,
                limit=limit,
            ),
            fix_values=needed,
            working=working,
            clause=clause,
            marks=(replace(plate.mark, label=label),),
        )

    return measure_at_most(slenderness, limit, "", word, "warn" if _is_unfilled_tube(segment) else "fail")


def _least_thickness(plate: _Plate, steel: Steel, segment: Segment, context: Context) -> float:
    """In whole millimetres. A thicker plate may have a lower Fy, and thicker walls leave a box less clear width."""
    thickness, limit = math.floor(plate.thickness), _limit(plate, steel, segment, context, Working())
    while True:
        thickness += 1
        if thickness <= steel.yields[-1][0]:
            try:
                limit = _limit(plate._replace(thickness=thickness), steel, segment, context, Working())
            except CannotCheck:
                continue  # a bare column's web, which only the axial load could pass
        if not exceeds((plate.outside - 2 * thickness if plate.outside else plate.width) / thickness, limit):
            return thickness


def _limit(plate: _Plate, steel: Steel, segment: Segment, context: Context, working: Working) -> float:
    if not (segment.is_seismic or _is_unfilled_tube(segment)):
        return _compact_limit(plate, steel, context, working)
    fys = working.given("Fys", steel.fy(plate.thickness), "MPa", steel.source)
    if plate.welded:
        return steel_code.welded_limit(plate.welded.is_cover, fys, segment, working)
    if _is_as_bare(segment):
        return steel_code.bare_limit(plate.kind, plate.width / plate.thickness, fys, segment, context, working)
    if context.edition.column_plates_by_ductility and segment.role == "column":
        return _ductile_limit(plate, steel, segment.options.ductility, fys, context, working)
    if plate.kind in src.TIMES_ES_OVER_FYS:
        working.given("Es", STEEL_MODULUS, "MPa", "SRC 3.5")
        formula = f"√({src.TIMES_ES_OVER_FYS[plate.kind]} × Es / Fys)"
    else:
        formula = text(
            "{factor} / √(Fys / {unit})",
            factor=src.OVER_ROOT_FYS[plate.kind],
            unit=amount(src.TF_PER_CM2, "MPa", decimals=4),
        )
    return working.step("λpd", formula, src.seismic_limit(plate.kind, f_ys=fys, e_s=STEEL_MODULUS))


def _ductile_limit(
    plate: _Plate, steel: Steel, ductility: Ductility, fys: float, context: Context, working: Working
) -> float:
    if steel.ry is None or (plate.name == "web" and steel.strength_class is None):
        raise _not_in_the_tables(steel)
    working.given("Es", STEEL_MODULUS, "MPa", "SRC 3.5")
    working.given("Ry", steel.ry, "", steel.grade)
    tables = context.edition.plates
    coefficient = tables.ductile_coefficient(plate.kind, ductility=ductility, strength_class=steel.strength_class)
    limit = tables.ductile_limit(
        plate.kind, ductility=ductility, strength_class=steel.strength_class, f_ys=fys, r_y=steel.ry, e_s=STEEL_MODULUS
    )
    term = "Es / (Ry × Fys)" if plate.kind == "tube wall" else "√(Es / (Ry × Fys))"
    return working.step("λhd" if ductility == "high" else "λmd", f"{coefficient:g} × {term}", limit)


def _compact_limit(plate: _Plate, steel: Steel, context: Context, working: Working) -> float:
    if steel.strength_class is None:
        raise _not_in_the_tables(steel)
    limit = context.edition.plates.compact_limit(plate.kind, strength_class=steel.strength_class)
    if limit is None:
        raise CannotCheck(
            text(
                "The table gives no λp for a {plate} of the {strength_class} class.",
                plate=_KINDS[plate.kind],
                strength_class=steel.strength_class,
            ),
            _BY_HAND,
        )
    return working.given("λp", limit, "", text("{strength_class} class", strength_class=steel.strength_class))


def _not_in_the_tables(steel: Steel) -> CannotCheck:
    return CannotCheck(
        text("The code's tables give no overstrength factor Ry or strength class for {grade}.", grade=steel.grade),
        text("In the settings, give `ry` and `class` (400, 490 or 570) for this material under [materials].").asks(
            "ry"
        ),
    )
