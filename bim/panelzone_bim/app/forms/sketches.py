"""A small drawing for each detail that a form asks for, with the part in question in red.

Each is SVG paths on a sheet of 120 by 80, with the pen that draws them.
"""

from __future__ import annotations

from collections.abc import Iterable

Sketch = tuple[tuple[str, str], ...]


def _dots(xs: Iterable[float], ys: Iterable[float]) -> str:
    return "".join(f"M{x} {y}h.01" for y in ys for x in xs)


def _across(x0: float, x1: float, y: float) -> str:
    """A dimension."""
    return f"M{x0} {y}H{x1}M{x0} {y - 3}v6M{x1} {y - 3}v6"


def _up(x: float, y0: float, y1: float) -> str:
    return f"M{x} {y0}V{y1}M{x - 3} {y0}h6M{x - 3} {y1}h6"


def _hoops(*ys: float) -> str:
    return "".join(f"M49 {y}H71" for y in ys)


def _stirrups(*xs: float) -> str:
    return "".join(f"M{x} 30V50" for x in xs)


def _on(base: Sketch, asked: str = "", dots: str = "") -> Sketch:
    return (*base, ("asked", asked), ("asked-dots", dots))


_COLUMN = (("concrete", "M22 2h76v76H22z"), ("bars", "M31 11h58v58H31z"))
_RC = (*_COLUMN, ("dots", _dots((34, 47, 60, 73, 86), (14, 66)) + _dots((34, 86), (27, 40, 53))))
_CORNERS = _dots((34, 44, 76, 86), (14, 66)) + _dots((34, 86), (24, 56))
_ENCASED = (*_COLUMN, ("steel", "M50 28H70M50 52H70M60 28V52"), ("dots", _CORNERS))
_HOOP_CORNER = (("concrete", "M14 4h100v74H14z"), ("bars", "M114 14H36a12 12 0 0 0-12 12V78"), ("dots", "M36 26h.01"))
_CROSSTIE = (
    ("concrete", "M4 10h112v60H4z"),
    ("bars", "M12 10V70M108 10V70M20 32H100M20 32a7 7 0 0 0-4 12l12 10"),
    ("dots", _dots((20, 100), (39,))),
)
_STOREY = (("concrete", "M46 0h28v80H46zM16 4h88v11H16zM16 66h88v11H16z"), ("bars", "M50 0V80M70 0V80"))
_HOOPED = (*_STOREY, ("bars", _hoops(19, 23, 27, 35, 46, 53, 57, 61)))
_BEAM = (("concrete", "M34 2h52v76H34z"), ("bars", "M42 10h36v60H42z"))
_BEAM_BARS = (*_BEAM, ("dots", _dots((45, 60, 75), (13, 67)) + _dots((45, 75), (25,))))
_BAY = (("concrete", "M2 6h16v68H2zM102 6h16v68h-16zM18 27h84v26H18z"),)
_SPAN = (*_BAY, ("bars", "M6 30H114M6 50H114"))
_STIRRUPED = (*_SPAN, ("bars", _stirrups(24, 29, 34, 39, 49, 60, 71, 81, 86, 91, 96)))
_JOINT = (("concrete", "M44 0h32v80H44zM0 24h120v32H0z"),)
_SLAB = (("concrete", "M2 18h116v18H2zM46 36h28v34H46z"),)
_BASE = (("concrete", "M14 52h92v26H14z"),)
_FRAME = (("steel", "M24 76V12H96V76"), ("bars", "M10 76H110"))

SKETCHES: dict[str, Sketch] = {
    "cover": _on(_RC, _across(22, 31, 33)),
    "column_cover": _on(_RC, _across(22, 31, 33)),
    "beam_cover": _on(_BEAM_BARS, _across(34, 42, 45) + _up(52, 70, 78)),
    "hook_angle": _on(_HOOP_CORNER, "M52 14H36a12 12 0 0 0-8.5 20.5L52 59"),
    "hook_tail": _on((*_HOOP_CORNER, ("bars", "M24 26q0 5 4 9L56 63")), "M35 33L60 58M33 35l4-4M58 60l4-4"),
    "crosstie_hook_angle": _on(_CROSSTIE, "M90 32h10a6 6 0 0 1 6 6V60"),
    "alternate_crossties": _on((), "M36 29L24 19q-3-5 3-5H100V30M84 65L96 55q3-5-3-5H20V66"),
    "crossties": _on(_RC, "M63 18v-7h-6v58h6M38 43h-7v-6h58v6"),
    "corner_ties": _on(_ENCASED, "M31 28L48 11M72 11L89 28M31 52L48 69M72 69L89 52"),
    "corner_bars": _on(_ENCASED, dots="M34 14h.01M44 14h.01M34 24h.01"),
    "corner_spacing": _on(_ENCASED, _across(34, 44, 6), _dots((34, 44), (14,))),
    "face_bars": _on(_RC, dots=_dots((47, 60, 73), (14, 66))),
    "flange_clearance": _on((*_ENCASED, ("bars", "M53 0V28M67 0V28")), _across(46, 53, 20), "M44 14h.01"),
    "extra_bars": _on(_RC, dots=_dots((38, 82), (18, 62))),
    "auxiliary_bar": _on(_ENCASED, dots=_dots((60,), (14, 66)) + _dots((34, 86), (40,))),
    "auxiliary_spacing": _on(_ENCASED, _across(44, 76, 20)),
    "first_hoop": _on(_HOOPED, _hoops(61) + _up(82, 61, 66)),
    "confined_length": _on(_HOOPED, _up(82, 15, 27) + _up(82, 53, 66)),
    "joint_hoops": _on(_HOOPED, _hoops(6, 10, 14, 68, 72, 76)),
    "joint_crossties": _on(
        (*_JOINT, ("bars", "M48 0V80M72 0V80M48 8H72M48 17H72M48 63H72M48 72H72")),
        "M51 34l-3-3H72v3M51 43l-3-3H72v3M51 52l-3-3H72v3",
    ),
    "spiral_turns": _on(
        (*_STOREY, ("bars", "M50 22L70 26 50 30 70 34 50 38 70 42 50 46 70 50 50 54 70 58")),
        "M70 17H50L70 19 50 22M70 58L50 61H70L50 64",
    ),
    "column_splice": _on(_STOREY, "M52 32V50M68 32V50"),
    "column_splice_at": _on((*_STOREY, ("bars", "M52 30V46M68 30V46")), _up(82, 46, 66)),
    "splice_stagger": _on((*_STOREY, ("dots", "M50 48v4M70 28v4")), _up(82, 30, 50)),
    "lap_length": _on((("bars", "M4 38H84M36 44H116"),), _across(36, 84, 56)),
    "roof_hooks": _on(
        (("concrete", "M42 8h36v72H42zM6 8h108v24H6z"), ("bars", "M47 80V22M73 80V22")),
        "M47 24V16q0-3 3-3h8M73 24V19q0-3-3-3h-8",
    ),
    "layer_gap": _on(_BEAM_BARS, _up(53, 15, 23)),
    "outer_bars": _on((*_JOINT, ("dots", _dots((50, 60, 70), (34, 46)))), "M0 29H120M0 51H120"),
    "beam_bar_spacing": _on(
        (*_BEAM, ("steel", "M51 24H69M51 56H69M60 24V56"), ("dots", _dots((45, 54, 66, 75), (13, 67)))),
        _across(45, 54, 5),
        _dots((45, 54), (13,)),
    ),
    "side_bars": _on(_BEAM_BARS, dots=_dots((45, 75), (39, 53))),
    "beam_crossties": _on(_BEAM_BARS, "M63 17v-7h-6v60h6"),
    "first_stirrup": _on(_STIRRUPED, _stirrups(24) + _across(18, 24, 60)),
    "beam_end_zone": _on(_STIRRUPED, _across(18, 39, 60) + _across(81, 102, 60)),
    "end_bars_reach": _on(_SPAN, "M6 34H46M74 34H114" + _across(18, 46, 19)),
    "middle_bars_stop": _on(_SPAN, "M32 46H88" + _across(18, 32, 60)),
    "beam_anchorage": _on(
        (("concrete", "M14 0h40v80H14zM54 18h66v44H54z"), ("bars", "M54 23H120M54 57H120")),
        "M54 23H23q-3 0-3 3V48M54 57H28q-3 0-3-3V32",
    ),
    "beam_splice": _on(_SPAN, "M50 33H70M32 47H52"),
    "top_splice_at": _on((*_SPAN, ("bars", "M50 33H70")), _across(18, 50, 19)),
    "bottom_splice_at": _on((*_SPAN, ("bars", "M36 47H56")), _across(18, 36, 60)),
    "left_end": _on(_SPAN, "M22 62H60M27 58l-5 4 5 4", "M18 40h.01"),
    "column_storey": _on(_STOREY, "M10 4H110M10 66H110"),
    "x_axis": _on(_RC, "M8 40H112M107 36l5 4-5 4"),
    "brace_spacing": _on((("steel", "M4 40H116"), ("bars", "M24 40V6M60 40V6M96 40V6")), _across(24, 60, 52)),
    "steel_splice": _on((*_STOREY[:1], ("steel", "M60 0V80")), "M53 44H67" + _up(82, 44, 66)),
    "coupler_type": _on((("steel", "M4 40H116"),), "M44 34h32v12H44z"),
    "welded_hoops": _on(
        (_COLUMN[0], ("bars", "M70 11H31V69H70M50 13H89V67H50")),
        "M52 9l2 6M59 9l2 6M66 9l2 6M52 65l2 6M59 65l2 6M66 65l2 6",
    ),
    "ties_fixed_to_steel": _on((*_COLUMN, ("steel", "M47 27h26v26H47z")), "M31 40H45M75 40H89M60 11V25M60 55V69"),
    "anchor_bolts": _on((*_BASE, ("steel", "M60 2V50M38 50H82")), "M43 44V70h5M77 44V70h-5"),
    "starter_bars": _on(
        (*_BASE, ("concrete", "M44 0h32v52H44z"), ("bars", "M48 0V50M72 0V50")), "M51 26V73H34M69 26V73H86"
    ),
    "slab_bars": _on(_SLAB, dots=_dots((10, 24, 38, 82, 96, 110), (23, 31))),
    "slab_thickness": _on(_SLAB, _up(20, 18, 36)),
    "puddled": _on(_JOINT, "M44 0V24H24V56H44V80M76 0V24H96V56H76V80"),
    "studs": _on(
        (("concrete", "M40 0h40v80H40z"), ("steel", "M60 20V80")), "".join(_across(50, 70, y) for y in (28, 40, 52))
    ),
    "braced": _on(_FRAME, "M24 76L96 12M24 12L96 76"),
    "pinned": _on(
        (("steel", "M14 4V76M106 4V76M24 40H96"),),
        "M16 40a4 4 0 1 0 8 0a4 4 0 1 0-8 0M96 40a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    ),
}
