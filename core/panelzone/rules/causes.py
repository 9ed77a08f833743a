"""Which cells of a schedule, and which typical details, lie behind a failure on laid-out bars."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from panelzone.model.results import Result
from panelzone.model.text import joined, sentences, text
from panelzone.rules.declaration import Rule
from panelzone.rules.open_details import segments_of
from panelzone.rules.runner import SegmentKey, segment_key
from panelzone.settings.details import DETAILS

_BARS, _HOOPS, _TIES = text("main bars"), text("hoops"), text("crossties")
_STIRRUPS, _SIDE_BARS = text("stirrups"), text("side bars")


class _Cause(NamedTuple):
    column: Sequence[str] = ()  # cells of a column's row
    beam: Sequence[str] = ()
    details: str = ""  # their keys


_COVER = "column_cover beam_cover"
_PLACES = "corner_bars corner_spacing face_bars extra_bars auxiliary_spacing beam_bar_spacing"
_CUT_OFFS = "end_bars_reach middle_bars_stop"
_SPLICE_PLACES = "column_splice_at top_splice_at bottom_splice_at splice_stagger"
_PITCH = _Cause([_HOOPS], [_STIRRUPS], "first_hoop confined_length first_stirrup beam_end_zone")
_AREA = _Cause([_HOOPS, _TIES], details="crossties confined_length column_cover")
_AMOUNT = _Cause([_BARS], [_BARS], _CUT_OFFS)
_ANCHORAGE = _Cause(beam=[_BARS], details="beam_anchorage column_cover")
# A rule that is not here names every cell of the kinds that it looks at.
_CAUSES = {
    "bar-cover": _Cause(details=_COVER),
    "bar-spacing-clear": _Cause([_BARS], [_BARS], f"layer_gap {_PLACES} column_splice beam_splice"),
    "bar-support": _Cause([_BARS, _TIES], [_BARS, _STIRRUPS], "crossties beam_crossties middle_bars_stop"),
    "corner-crossties": _Cause([_BARS], details="corner_ties corner_bars corner_spacing"),
    "crosstie-hooks": _Cause(details="alternate_crossties crosstie_hook_angle"),
    "hoop-hooks": _Cause(beam=[_BARS, _STIRRUPS], details="hook_angle hook_tail crosstie_hook_angle spiral_turns"),
    "bar-ratio": _AMOUNT,
    "hoop-size": _Cause([_HOOPS], [_STIRRUPS]),
    "joint-hoops": _Cause([_HOOPS, _TIES], details="joint_hoops joint_crossties first_hoop"),
    "roof-hooks": _Cause([_BARS], details="roof_hooks column_cover"),
    "lap-length": _Cause(details="lap_length splice_stagger"),
    "lap-hoops": _Cause([_HOOPS], [_STIRRUPS], f"column_splice beam_splice {_SPLICE_PLACES}"),
    "splice-place": _Cause(details=f"column_splice beam_splice {_SPLICE_PLACES}"),
    "splice-stagger": _Cause(details="splice_stagger"),
    "beam-shear": _Cause(beam=[_STIRRUPS, _BARS], details="beam_end_zone beam_crossties"),
    "column-shear": _Cause([_HOOPS, _TIES], details="crossties confined_length"),
    "joint-shear": _Cause(beam=[_BARS]),
    "strong-column": _Cause([_BARS], [_BARS]),
    "crack-control": _Cause(beam=[_BARS, _SIDE_BARS], details="beam_cover beam_bar_spacing side_bars"),
    **dict.fromkeys(("bar-spacing-max", "bar-spacing-high-axial", "corner-bars"), _Cause([_BARS], [_BARS], _PLACES)),
    **dict.fromkeys(("hoop-pitch", "hoop-pitch-seismic", "beam-hinge-hoops"), _PITCH),
    **dict.fromkeys(("hoop-confinement", "whole-height-hoops", "hoop-ratio"), _AREA),
    **dict.fromkeys(("beam-bar-ratio", "beam-bar-balance", "beam-bending", "bar-cut-offs"), _AMOUNT),
    **dict.fromkeys(("beam-bar-continuity", "beam-bar-embedment", "integrity-bars", "joint-depth"), _ANCHORAGE),
}


def with_cause(result: Result, rule: Rule, sources: Mapping[SegmentKey, tuple[str, Collection[str]]]) -> Result:
    """`sources` has where each laid-out segment's row is, and the details that its cage took."""
    cause, cells, keys = _CAUSES.get(rule.id) or _by_aspects(rule), {}, set[str]()
    segments = segments_of(result) if result.joint else [result.segment]
    for segment in segments:
        is_above = result.joint and segment is result.joint.above
        if (found := sources.get(segment_key(segment))) and (not is_above or _BARS in cause.column):
            keys.update(found[1])
            if own := cause.column if segment.role == "column" else cause.beam:
                cells[found[0]] = joined(", ", own)
    said = [
        text("In the schedule, see the {cells} of {where}.", cells=own, where=where) for where, own in cells.items()
    ]
    if names := [f"`{key}`" for key in cause.details.split() if key in keys and DETAILS[key].read]:
        said.append(text("Under [details], see {names}.", names=joined(", ", names)))
    if not said:
        return result
    return replace(result, finding=replace(result.finding, message=sentences(result.message, *said)))


def _by_aspects(rule: Rule) -> _Cause:
    aspects: Collection[str] = rule.aspects or [rule.group]
    bars, hoops = ([cell] * (aspect in aspects) for cell, aspect in ((_BARS, "bars"), (_HOOPS, "hoops")))
    beam = [_BARS] * bool(bars or "beams" in aspects) + [_STIRRUPS] * len(hoops)
    return _Cause([*bars, *hoops], beam) if rule.rests_on != () else _Cause()
