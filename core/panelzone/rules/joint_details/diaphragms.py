"""`diaphragm-strength`: whether continuity plates, net of their holes, pass on what the beams bring."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.codes.steel_2010.panel_zone import web_yield_strength
from panelzone.model.joints import BeamEnd, JointDirection, Plate
from panelzone.model.parts.sections import Section, across, axis
from panelzone.model.parts.stretches import grade_of
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.bar_paths import main_bars
from panelzone.rules.joint_details.connection import (
    column_steel,
    flange_force,
    flange_levels,
    has_steel_moment_beams,
    is_stiffened,
    plates_at,
    point,
)
from panelzone.rules.materials.shared import attempt
from panelzone.rules.steel.connections import if_moment_connected
from panelzone.rules.strength.joints.judging import kilonewtons
from panelzone.rules.strength.joints.web import thinnest_plate
from panelzone.rules.verdicts import Measure, measure_at_most, worst

_CLIP = 30.0  # a plate's corners are cut back this far from the walls that it is welded to


class _Pull(NamedTuple):
    z: float
    thickness: float
    end: BeamEnd
    is_flange: bool  # else a bar in a welded coupler


@rule(
    "diaphragm-strength",
    name="Strength of continuity plates",
    title="Continuity plate too thin, or its hole too large",
    group="joints",
    subject="joint-direction",
    applies=has_steel_moment_beams,
    applies_to="the continuity plates and diaphragms of composite columns, and of bare steel columns in seismic frames",
    measures="The yield force of a beam's flange, against that of the plates behind it at their narrowest section.",
    clause="SRC 8.4.1(2)(1), 8.5.3; Steel 11.2.8",
    limit="bf tf Fyf ≤ bn t Fyp, with bn net of holes. Beyond it is a warning, since the SRC code gives no formula",
    covers=("8.4.1(2)(1)", "8.5.3"),
    needs=("the plates with their holes, and the grades of plates and beams",),
    readings=(
        "The flange's force takes in its side and cover plates, and bars in welded couplers on the same plate.",
        "An H's web along the beam adds its local yield strength (Steel eq. 11.2-2), with k as the flange's thickness. "
        "The walls of a box or a tube add nothing.",
        "A pour hole that is not modelled is not allowed for. Missing plates are left to `continuity-plates`.",
    ),
    rests_on=("anchorage", "cover"),
    aspects=("plates", "beams", "connections"),
    is_strength=True,
)
def diaphragm_strength(along: JointDirection, context: Context) -> Finding | None:
    return if_moment_connected(along.without_cages, _weakest)


@reused
def _weakest(along: JointDirection) -> Finding | None:
    joint = along.joint
    loads: dict[tuple[BeamEnd, tuple[Plate, ...]], list[_Pull]] = defaultdict(list)
    for pull in _pulls(along):
        if is_stiffened(joint, pull.z, pull.thickness):
            loads[pull.end, tuple(plates_at(joint, pull.z, pull.thickness))].append(pull)
    findings = [attempt(partial(_judge, along, pulls, plates)) for (_, plates), pulls in loads.items()]
    return worst(*findings) if findings else None


def _pulls(along: JointDirection) -> Iterator[_Pull]:
    for end in along.moment_ends:
        if end.steel_section:
            yield from (_Pull(z, thickness, end, True) for z, thickness in flange_levels(end))
        yield from (_Pull(bar.z, bar.diameter, end, False) for bar in main_bars(end) if bar.ending == "at-steel")


def _judge(along: JointDirection, pulls: Sequence[_Pull], plates: Sequence[Plate]) -> Measure:
    steel, working, (z, t_f, end, is_flange) = column_steel(along.joint), Working(), pulls[0]
    coupled = [bar for bar in main_bars(end) if bar.ending == "at-steel" and (bar.z, bar.diameter, end, False) in pulls]
    force = sum(flange_force(end, pull.z, pull.thickness) for pull in pulls if pull.is_flange)
    force += sum(bar.area * known(bar.grade).fy for bar in coupled)
    working.given("Pbf", force, "kN", text("the flange and coupled bars at yield") if coupled else "bf tf Fyf")
    station, cuts = _cuts(steel, plates, axis(along.direction))
    width = working.given("bn", sum(cut.length for _, cut in cuts), "mm", text("model, net of holes"))
    plate = min((plate for plate, _ in cuts), key=lambda plate: plate.thickness)
    grade = known(plate.steel)
    working.given("t", plate.thickness, "mm")
    working.given("Fyp", grade.fy(plate.thickness), "MPa", grade.source)
    carried = sum(cut.length * one.thickness * known(one.steel).fy(one.thickness) for one, cut in cuts)
    web = _web_share(along, steel, z, t_f)
    if web:
        working.given("Rw", web, "kN", text("Steel {clause}", clause="11.2.3"))
    strength = working.step("Rn", "bn × t × Fyp" + " + Rw" * bool(web), carried + web, "kN")

    def word(measure: Measure) -> Finding:
        thicker = thinnest_plate(grade, lambda fy: (force - web) / (max(width, 1.0) * fy))
        wider = math.ceil((force - strength) / (plate.thickness * grade.fy(plate.thickness)))
        lines = [line for _, cut in cuts for line in shapely.get_parts(cut) if line.length]
        return measure.finding(
            sentences(
                text(
                    "The {t} plate {z} up the joint is {width} wide net, and passes {strength} of the beam's {force}.",
                    t=amount(plate.thickness, "mm"),
                    z=amount(z, "mm", decimals=0),
                    width=amount(width, "mm", decimals=0),
                    strength=kilonewtons(strength),
                    force=kilonewtons(force),
                )
                if strength < force
                else text(
                    "The continuity plates can pass {strength}, against the beam's {force}.",
                    strength=kilonewtons(strength),
                    force=kilonewtons(force),
                ),
                text("The plate is thinner than the {tf} flange.", tf=amount(t_f, "mm"))
                if is_flange and plate.thickness < t_f - 0.5
                else "",
            ),
            working=working,
            clause=text("Steel {clause}", clause="11.2.8") if along.kind == "steel" else "SRC 8.4.1(2)(1), 8.5.3",
            fix=text(
                "Make the plate {t} thick, or its net width {more} greater.",
                t=amount(thicker, "mm"),
                more=amount(wider, "mm"),
            )
            if thicker
            else text(
                "Make the hole smaller and the plate thicker, so that bn × t is at least {area}.",
                area=amount((force - web) / grade.fy(plate.thickness), "mm²", decimals=0),
            ),
            fix_values={"thickness": thicker} if thicker else {},
            view=views.joint_section(along.joint, (plate.low[2] + plate.high[2]) / 2, stub=200.0),
            marks=tuple(
                Mark(
                    "dimension",
                    tuple(point(along, station, side, z) for side in line.bounds[1 - axis(along.direction) :: 2]),
                    amount(line.length, "mm", bare=True, decimals=0),
                )
                for line in lines
            ),
        )

    return measure_at_most(force, strength, "kN", word, "warn")


def _cuts(steel: Section, plates: Sequence[Plate], n: int) -> tuple[float, list[tuple[Plate, Any]]]:
    """The cut across the beam's line that meets the least plate, and what it meets of each thickness and grade."""
    alike: dict[Any, list[Plate]] = defaultdict(list)
    # Plates on the crossing beams lie beside the column, and carry nothing through it.
    for plate in [plate for plate in plates if _is_inside(plate.plan, steel)] or plates:
        alike[plate.low[2], plate.thickness, plate.steel].append(plate)
    plans = [(found[0].thickness, _union([plate.plan for plate in found])) for found in alike.values()]
    station, lines = _narrowest(steel, plans, n)
    return station, [(found[0], line) for found, line in zip(alike.values(), lines)]


@reused
def _is_inside(plan: Any, steel: Section) -> bool:
    return bool(plan.intersects(_inside(steel)))


@reused
def _inside(steel: Section) -> Any:
    return steel.outline.convex_hull.buffer(-_CLIP)


@reused
def _union(plans: Sequence[Any]) -> Any:
    return shapely.union_all(plans)


@reused
def _narrowest(steel: Section, plans: Sequence[tuple[float, Any]], n: int) -> tuple[float, list[Any]]:
    """`plans` are thicknesses and outlines, which are mostly the same at the top flanges as at the bottom ones."""
    corners = shapely.get_coordinates([plan for _, plan in plans])[:, n]
    reach = steel.size[n] / (4 if steel.shape == "tube" else 2)
    low, high = max(steel.centre[n] - reach, corners.min() + _CLIP), min(steel.centre[n] + reach, corners.max() - _CLIP)
    stations = np.unique(np.clip(corners.round(1), low, max(low, high)))
    for wall in steel.walls:
        if axis(wall.along) != n:  # the force crosses it through its thickness
            margin = wall.thickness / 2 + _CLIP
            side = np.where(stations < wall.centre[n], -1, 1)
            if abs(wall.centre[n] - steel.centre[n]) > reach / 2:
                side = -np.sign(wall.centre[n] - steel.centre[n])
            stations = np.where(abs(stations - wall.centre[n]) < margin, wall.centre[n] + side * margin, stations)
    stations = np.unique(stations)
    ends = np.zeros((len(stations), 2, 2))
    ends[:, :, n], ends[:, :, 1 - n] = stations[:, None], (-1e4, 1e4)
    cuts = [(thickness, shapely.intersection(shapely.linestrings(ends), plan)) for thickness, plan in plans]
    least = int(np.argmin(sum(shapely.length(lines) * thickness for thickness, lines in cuts)))
    return float(stations[least]), [lines[least] for _, lines in cuts]


def _web_share(along: JointDirection, steel: Section, z: float, t_f: float) -> float:
    webs, flanges = steel.walls_of("web", along.direction), steel.walls_of("flange", across(along.direction))
    stretch = next((one for one in along.joint.panel if one.start <= z <= one.end), along.joint.below.stretch)
    if not webs or not flanges:
        return 0.0
    f_yw = grade_of(webs[0], known(stretch.steel), stretch.steel_parts).fy(webs[0].thickness)
    k = min(flange.thickness for flange in flanges)
    return web_yield_strength(k=k, n=t_f, t_w=webs[0].thickness, f_yw=f_yw, at_end=along.joint.above is None)
