"""A change in words."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from panelzone.detailing.columns.steps import layer_ties, plan_column
from panelzone.detailing.designs import BeamDesign, ColumnDesign, Hooks, Splices
from panelzone.detailing.hosts import Host, Lift
from panelzone.detailing.spacing import confined_length
from panelzone.fixing.cages import Design
from panelzone.fixing.edits import Values
from panelzone.fixing.plates import Plating
from panelzone.fixing.result import Item
from panelzone.model.given.schedule import BarGroup, Hoops
from panelzone.model.joints import JointDirection
from panelzone.model.parts.materials import bar_name
from panelzone.model.text import amount, joined, text

_NONE = text("none")
_REDRAWN = {
    "main": text("Main bars"),
    "thin": text("Auxiliary and side bars"),
    "ties": text("Hoops and ties"),
    "joint": text("Joint hoops"),
}
_CROSSTIES = {"none": _NONE, "alternate": text("at alternate bars"), "all": text("at every bar")}
_ANCHORAGES = {
    "through": text("carried through, or hooked"),
    "hooked": text("hooked"),
    "coupler": text("coupled to the steel"),
    "straight": text("straight"),
}


def cage_items(host: Host, old: Design, new: Design, is_turned: bool) -> list[Item]:
    if isinstance(host, Lift):
        assert isinstance(old, ColumnDesign) and isinstance(new, ColumnDesign)
        before, after = _column(host, old), _column(host, new)
    else:
        assert isinstance(old, BeamDesign) and isinstance(new, BeamDesign)
        before, after = _beam(old, is_turned), _beam(new, is_turned)
    return [Item(what, was, now) for (what, was), (_, now) in zip(before, after) if was != now]


def redrawn_items(parts: Collection[str]) -> list[Item]:
    """Whatever was irregular in these is gone, so it is always said."""
    names = joined("; ", (name for part, name in _REDRAWN.items() if part in parts))
    return [Item(names, text("as modelled"), text("drawn again, to a regular pattern"))] if names else []


def plate_items(along: JointDirection, values: Values, plating: Plating) -> Iterator[Item]:
    def plates(thicknesses: Sequence[float]) -> str:
        counts = Counter(thicknesses)
        return joined(" + ", (joined(" × ", (str(counts[one]), _mm(one))) for one in sorted(counts))) or _NONE

    if "bearing_plate" in values:
        has = [slot.plate.thickness if slot.plate else 0.0 for slot in along.bearing_slots]
        what = text("Face bearing plates, direction {direction}", direction=along.direction)
        yield Item(
            what, plates([one for one in has if one]), plates([max(one, values["bearing_plate"]) for one in has])
        )
    if "doubler" in values:
        count, thickness = values["doubler"]
        what = text("Doubler plates, direction {direction}", direction=along.direction)
        yield Item(what, plates([one.thickness for one in along.doublers]), plates([thickness] * count))
    if "continuity_plate" in values:
        added = [one.meshes[0].length for one in plating.added if one.element.name.endswith("continuity plate")]  # type: ignore[attr-defined]
        yield Item(text("Continuity plates added"), _NONE, plates(added))


def _mm(length: float) -> str:
    return amount(length, "mm", decimals=0)


def _hoops(hoops: Hoops | None) -> str:
    if hoops is None:
        return _NONE
    return joined("", (f"{hoops.sets}-" * (hoops.sets > 1) + bar_name(hoops.diameter) + "@", _mm(hoops.pitch)))


def _bars(groups: Sequence[BarGroup | None]) -> str:
    return " + ".join(f"{group.count}-{bar_name(group.diameter)}" for group in groups if group) or _NONE


def _hooks(hooks: Hooks, diameter: float) -> str:
    is_usual = hooks[1:] == Hooks()[1:]
    return f"{hooks.angle:g}°" if is_usual else joined(", ", (f"{hooks.angle:g}°", _mm(hooks.tail(diameter))))


def _splices(splices: Splices | None) -> str:
    if splices is None:
        return _NONE
    places = joined(" and ", map(_mm, dict.fromkeys(splices.middles)))
    if splices.lap:
        return text("laps of {lap}, centred at {places}", lap=_mm(splices.lap), places=places)
    return text("couplers at {places}", places=places)


def _column(lift: Lift, design: ColumnDesign) -> list[tuple[str, str]]:
    plan, tying = plan_column(lift, design), design.tying
    ties, thin = layer_ties(plan, design.hoop), Counter(bar.diameter for bar in plan.bars if not bar.main)
    far = f"{tying.far_angle or design.hooks.angle:g}°"
    grouping = design.grouping
    in_corners = (
        text("{count} in each corner, {spacing} apart", count=grouping.corner_bars, spacing=_mm(grouping.spacing))
        if grouping.corner_bars > 1 and math.isfinite(grouping.spacing)
        else text("evenly spaced")
    )
    places = in_corners if design.positions is None else text("as modelled")
    corners = text("{count} in every {n} layers", count=len(ties.corner_ties), n=tying.corner_interval)
    closer = (
        text("{count} at {pitch}", count=count, pitch=_mm(pitch)) if count else _NONE for count, pitch in design.closer
    )
    return [
        (text("Main bars"), _bars(design.bars)),
        (text("Places of the main bars"), places),
        (text("Clearance to beam flanges"), _mm(grouping.clearance)),
        (text("Auxiliary bars"), _bars([BarGroup(count, size) for size, count in sorted(thin.items())])),
        (text("End hoops"), _hoops(design.end_hoops)),
        (text("Middle hoops"), _hoops(design.middle_hoops)),
        (text("Joint hoops"), _hoops(design.joint_hoops)),
        (text("Crossties along x, y"), "{}, {}".format(*ties.through)),
        (text("Short ties"), str(sum(len(tie.bars) == 1 for tie in ties.crossties))),
        (text("Crossties in the joint"), text("carried through") if tying.in_joint else _NONE),
        (text("Corner crossties"), corners if tying.corner_interval > 1 else str(len(ties.corner_ties))),
        (text("Hooks"), _hooks(design.hooks, design.hoop)),
        (
            text("Crossties' second hooks"),
            text("{angle}, alternated", angle=far)
            if tying.alternate and tying.far_angle
            else far
            if ties.crossties
            else _NONE,
        ),
        (text("First hoop from the joint"), _mm(design.first_hoop)),
        (text("End zones"), _mm(design.end_zone or confined_length(lift.size, lift.clear + sum(lift.beyond)))),
        (text("Closer hoops at the foot"), next(closer)),
        (text("Closer hoops at the head"), next(closer)),
        (text("Spare turns of the spiral"), f"{design.spiral_turns or 0:g}"),
        (text("Cover"), _mm(design.cover)),
        (text("Splices"), _splices(design.splices)),
        (text("Bars at the roof"), text("hooked") if design.roof_hooks else text("straight")),
    ]


def _beam(design: BeamDesign, is_turned: bool) -> list[tuple[str, str]]:
    zones = design.zones[:: -1 if is_turned else 1]
    top, bottom = (
        joined(" | ", (" / ".join(map(_bars, zone[side] or ())) for zone in zones))  # type: ignore[arg-type]
        for side in (0, 1)
    )
    return [
        (text("Top bars: left, middle, right"), top),
        (text("Bottom bars: left, middle, right"), bottom),
        (text("Stirrups: left, middle, right"), joined(" | ", (_hoops(zone.stirrups) for zone in zones))),
        (text("Side bars on each face"), _bars([design.side_bars])),
        (text("Crossties"), _CROSSTIES[design.crossties]),
        (text("Hooks"), _hooks(design.hooks, design.stirrup)),
        (text("First stirrup from the face"), _mm(max(design.first_stirrups))),
        (text("End zones"), _mm(min(design.end_zones))),
        (text("Cover"), _mm(design.cover)),
        (text("Ties between the side bars"), _CROSSTIES["all" if design.side_ties else "none"]),
        (text("Cover at the sides"), _mm(design.cover + design.side_inset)),
        (text("Gap between layers"), _mm(design.layer_gap)),
        (text("Reach of the end bars"), _mm(design.end_bars_reach)),
        (text("Middle bars stop from the face"), _mm(design.middle_bars_stop)),
        (text("Anchorage"), _ANCHORAGES[design.anchorage]),
        (text("Top splices"), _splices(design.top_splices)),
        (text("Bottom splices"), _splices(design.bottom_splices)),
    ]
