"""A change, made to the specs of a parametric frame."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, TypeVar, cast

from panelzone.detailing.designs import CORNERS
from panelzone.fixing.edits import MAIN_BARS, ZONES, Values
from panelzone.fixing.result import Change
from panelzone.model.members import Segment
from panelzone.model.parts.materials import BAR_DIAMETERS, bar_name
from panelzone.model.unknown import known
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, JointDetails
from panelzone.parametric.specs.columns import PlacedBar

Spec = TypeVar("Spec", Column, Beam, JointDetails)


def corrected(spec: Spec, change: Change) -> Spec:
    """The spec of the change's members, or of the joints on them. One of another kind comes back as it is.

    A spec has one hoop size and one row of beam bars, so it may get more steel than the change has. Check it again.
    """
    values, fixed = change.values, change.fixed[0]
    if isinstance(spec, JointDetails):
        return cast(Spec, _joint(spec, values if fixed.role == "column" else {}))
    if spec.cage is None or isinstance(spec, Column) != (fixed.role == "column"):
        return spec
    if isinstance(spec, Column):
        return replace(spec, cage=_column_cage(spec.cage, values, fixed))
    return replace(spec, cage=_beam_cage(spec.cage, values))


def _larger(name: str, values: Values, *keys: str) -> str:
    return bar_name(max(BAR_DIAMETERS[name], *(values.get(key, 0.0) for key in keys)))


def _closer(pitch: float, values: Values, *keys: str) -> float:
    return max(min(pitch, *(values.get(key, pitch) for key in keys)), values.get("least_pitch", 0.0))


def _cover(cover: float, values: Values) -> float:
    return values.get("cover_most") or max(cover, values.get("cover", 0.0))


def _column_cage(cage: ColumnCage, values: Values, fixed: Segment) -> ColumnCage:
    named = ("first_hoop", "end_zone", "crossties_x", "crossties_y", "lap")
    fields: dict[str, Any] = {name: values[name] for name in named if name in values}
    fields.update(
        hoop=_larger(cage.hoop, values, "hoop", "joint_hoop"),
        cover=_cover(cage.cover, values),
        end_pitch=_closer(cage.end_pitch, values, "end_pitch", "middle_pitch", "closer_foot", "closer_head"),
        middle_pitch=_closer(cage.middle_pitch, values, "middle_pitch"),
        joint_pitch=_closer(cage.joint_pitch, values, "joint_pitch"),
        splice_stagger=max(cage.splice_stagger, values.get("stagger", 0.0)),
        spare_turns=max(cage.spare_turns, values.get("spiral_turns", 0.0)),
    )
    for key, own in (
        ("hooks", {"hook_angle": max(cage.hook_angle, 135.0), "hook_tail": None}),
        ("far_hooks", {"crosstie_far_angle": None}),
        ("splice_at", {"splice_height": None}),
        ("redraw_ties", {"alternate_crossties": True}),
        ("alternate", {"alternate_crossties": True}),
    ):
        fields.update(own if key in values else {})
    if values.keys() & {"corner_ties", "redraw_ties"} and fixed.steel_section:
        interval = min(cage.corner_crosstie_interval, fixed.options.crosstie_interval)
        fields.update(
            corner_crossties=CORNERS,
            corner_crosstie_interval=interval,
            corner_hook_angle=max(cage.corner_hook_angle, 90.0),
        )
    bars = max(known(fixed.cage).bar_sets, key=lambda one: len(one.bars)).bars
    thin, is_moved = [bar for bar in bars if not bar.main], values.keys() & set(MAIN_BARS) - {"bar", "smaller_bar"}
    if is_moved or (cage.positions and values.keys() & {"auxiliary_bar", "bar", "hoop", "joint_hoop", "cover"}):
        places = ((bar.places or bar.circles)[0] + (bar.main,) for bar in bars)
        fields["positions"] = tuple(
            PlacedBar(round(x, 1), round(y, 1), bar_name(size), main) for x, y, size, main in places
        )
    elif thin and "auxiliary_bar" in values:
        fields.update(auxiliary_bars=-(-len(thin) // 4), auxiliary_bar=bar_name(max(bar.diameter for bar in thin)))
    return replace(
        cage,
        bar=bar_name(values["smaller_bar"]) if "smaller_bar" in values else _larger(cage.bar, values, "bar"),
        **fields,
    )


def _beam_cage(cage: BeamCage, values: Values) -> BeamCage:
    top, bottom = (
        min(max(count, *(values.get(f"{side}_{zone}", 0) for zone in ZONES)), values.get(f"{side}_most", 1000))
        for side, count in (("top", cage.top_bars), ("bottom", cage.bottom_bars))
    )
    pitch, ends = (
        _closer(cage.pitch, values, "middle_pitch"),
        _closer(cage.end_pitch or cage.pitch, values, "end_pitch"),
    )
    return replace(
        cage,
        top_bars=top,
        bottom_bars=bottom,
        bar=_larger(cage.bar, values, "top_bar", "bottom_bar"),
        stirrup=_larger(cage.stirrup, values, "hoop"),
        pitch=pitch,
        end_pitch=ends if ends < pitch else None,
        cover=_cover(cage.cover, values),
        anchorage=values.get("anchorage", cage.anchorage),
        crossties=cage.crossties or "crossties" in values,
    )


def _joint(details: JointDetails, values: Values) -> JointDetails:
    fields: dict[str, Any] = {}
    if "bearing_plate" in values:
        fields.update(bearing_plate=max(details.bearing_plate, values["bearing_plate"]), omit_bearing_plates=())
    if "doubler" in values and math.prod(values["doubler"]) > details.doubler * details.doubler_sides:
        fields["doubler_sides"], fields["doubler"] = values["doubler"]
    if "continuity_plate" in values:
        fields["continuity_plates"] = True
    if "joint_pitch" in values:
        fields["hoops"] = True
    return replace(details, **fields)
