"""The office's typical details: what a schedule leaves unsaid, and how far each may range if it is not set."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Any, Callable, NamedTuple

from panelzone.errors import InputError
from panelzone.grades.names import folded, quoted
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.text import joined, text
from panelzone.settings.table import Table

BAR_NAMES = {**BAR_DIAMETERS, **{f"#{n}": size for n, size in zip(range(3, 12), BAR_DIAMETERS.values())}}


class Length(NamedTuple):
    """So many millimetres, bar diameters, and times some other length, such as the span."""

    mm: float = 0.0
    diameters: float = 0.0
    share: float = 0.0

    def of(self, diameter: float = 0.0, whole: float = 0.0) -> float:
        return self.mm + self.diameters * diameter + self.share * whole


class Detail(NamedTuple):
    topic: str  # what rules name in `rests_on`
    role: str  # column, beam, or empty for both
    read: Callable[[Table, str], Any] | None  # None if it is set somewhere else
    usual: Any  # drawn while it is not set
    # Details of one factor go to their bounds together. Without a factor, `usual` is what leaving it out means.
    factor: str = ""
    bounds: tuple[Any, Any] = (None, None)


def _length(
    table: Table, key: str, low: float, high: float, words: Sequence[str] = (), db: bool = False, span: bool = False
) -> Any:
    written = folded(str(table.content[key])).replace(" ", "")
    if written in words:
        return written
    if db and (found := re.fullmatch(r"(\d{1,3}(?:\.\d+)?)db", written)) and 0 < float(found[1]) <= 150:
        return Length(diameters=float(found[1]))
    if span and (found := re.fullmatch(r"l/(\d{1,2}(?:\.\d+)?)", written)) and float(found[1]) >= 2:
        return Length(share=1 / float(found[1]))
    try:
        return Length(table.quantity(key, "mm", low, high))
    except InputError:
        others = [*words, *["40 db" if high > 1000 else "6 db"] * db, *["L/4"] * span]
        if not others:
            raise
        wanted = text('a length from "{low} mm" to "{high} mm"', low=f"{low:g}", high=f"{high:g}")
        raise table.wrong(key, joined(" or ", (wanted, *map(quoted, others)))) from None


def _one_of(table: Table, key: str, numbers: Sequence[int]) -> int:
    if isinstance(table.content[key], bool) or table.content[key] not in numbers:
        raise table.wrong(key, joined(" or ", map(str, numbers)))
    return int(table.content[key])


def _interval(table: Table, key: str) -> int:
    """True is every layer, and false none."""
    return int(table.content[key]) if isinstance(table.content[key], bool) else table.count(key, 0, 20)


def _bar_size(table: Table, key: str) -> float | None:
    return BAR_NAMES.get(table.choice(key, (*BAR_NAMES, "none")))


def _words(*choices: str) -> Callable[[Table, str], Any]:
    return partial(Table.choice, choices=choices)


def _mm(low: float, high: float, *words: str, **forms: Any) -> Callable[[Table, str], Any]:
    return partial(_length, low=low, high=high, words=words, **forms)


_ANGLE = partial(_one_of, numbers=(90, 135, 180))
_SPLICE, _SPLICE_AT = _words("none", "lap", "coupler"), _mm(0, 10_000, "middle", span=True)
# Covers are shares of the cover that is required: 40 mm, between 20 and 75, unless `cover` is set.
_COVER, _THIN, _THICK = Length(share=1), Length(share=0.5), Length(35, share=1)
_FIRST = (Length(share=1), Length(25))  # up to a whole pitch
_EVEN, _TIGHT = Length(1e5), Length(diameters=1.5)

# quality: poor to good. depth: the columns' bars far out and the beams' far in, to the reverse, since the rules that
# look at both set one against the other. spread: bars close to the corners, to evenly spaced. ends: either way round.
DETAILS = {
    "column_cover": Detail("cover", "column", _mm(10, 200), _COVER, "depth", (_THIN, _THICK)),
    "beam_cover": Detail("cover", "beam", _mm(10, 200), _COVER, "depth", (_THICK, _THIN)),
    "layer_gap": Detail("cover", "beam", _mm(10, 200, db=True), Length(35), "depth", (Length(75), Length(15))),
    "outer_bars": Detail("cover", "beam", _words("x", "y"), "x", "depth", ("neither", "both")),
    "hook_angle": Detail("hooks", "", _ANGLE, 135, "quality", (90, 135)),
    "hook_tail": Detail("hooks", "", _mm(20, 300, "code", db=True), "code", "quality", (Length(0, 3), "long")),
    "crosstie_hook_angle": Detail("hooks", "column", _ANGLE, 135, "quality", (90, 180)),
    "alternate_crossties": Detail("hooks", "column", Table.flag, True, "quality", (False, True)),
    "corner_bars": Detail("positions", "column", partial(_one_of, numbers=(1, 3, 5)), 3, "spread", (5, 1)),
    "corner_spacing": Detail("positions", "column", _mm(30, 500, db=True), Length(20, 3), "spread", (_TIGHT, _EVEN)),
    "face_bars": Detail("positions", "column", _words("spread", "grouped"), "spread", "spread", ("grouped", "spread")),
    "flange_clearance": Detail("positions", "column", _mm(1, 100), Length(25), "spread", (Length(50), Length(2))),
    "extra_bars": Detail(
        "positions", "column", _words("bundled", "second-layer"), "bundled", "spread", ("bundled", "second-layer")
    ),
    "auxiliary_bar": Detail("positions", "column", _bar_size, None),
    "auxiliary_spacing": Detail("positions", "column", _mm(100, 600), None),
    "beam_bar_spacing": Detail("positions", "beam", _mm(30, 1000, db=True), Length(5, 2.5), "spread", (_TIGHT, _EVEN)),
    "side_bars": Detail("side-bars", "beam", _words("none", "code"), "none", "quality", ("none", "code")),
    "crossties": Detail("ties", "column", _words("none", "alternate", "all"), "alternate", "quality", ("none", "all")),
    "beam_crossties": Detail("ties", "beam", _words("none", "alternate", "all"), "none", "quality", ("none", "all")),
    "corner_ties": Detail("ties", "column", _interval, 1, "quality", (0, 1)),
    "first_hoop": Detail("zones", "column", _mm(10, 300), Length(50), "quality", _FIRST),
    "confined_length": Detail("zones", "column", _mm(100, 10_000, "code"), "code", "quality", (Length(200), "code")),
    "first_stirrup": Detail("zones", "beam", _mm(10, 300), Length(50), "quality", _FIRST),
    "beam_end_zone": Detail(
        "zones", "beam", _mm(100, 10_000, "code", span=True), "code", "quality", (Length(200), "long")
    ),
    "spiral_turns": Detail("hooks", "column", partial(Table.number, low=0, high=10), 1.5, "quality", (0.5, 1.5)),
    "joint_hoops": Detail(
        "joint-hoops", "column", _mm(50, 600, "none", "confined"), "confined", "quality", ("none", "close")
    ),
    "joint_crossties": Detail("joint-hoops", "column", Table.flag, True, "quality", (False, True)),
    "column_splice": Detail("splices", "column", _SPLICE, "none", "quality", ("lap", "none")),
    "column_splice_at": Detail("splices", "column", _SPLICE_AT, "middle", "quality", (Length(), "middle")),
    "beam_splice": Detail("splices", "beam", _SPLICE, "none", "quality", ("lap", "none")),
    "top_splice_at": Detail("splices", "beam", _SPLICE_AT, "middle", "quality", (Length(), "middle")),
    "bottom_splice_at": Detail("splices", "beam", _SPLICE_AT, "middle", "quality", (Length(), "middle")),
    "splice_stagger": Detail("splices", "", _mm(0, 3000), Length(600), "quality", (Length(), Length(600))),
    "lap_length": Detail(
        "splices", "", _mm(200, 4000, db=True), Length(0, 52), "quality", (Length(0, 15), Length(0, 70))
    ),
    "roof_hooks": Detail("anchorage", "column", Table.flag, True, "quality", (False, True)),
    "beam_anchorage": Detail(
        "anchorage",
        "beam",
        _words("through", "hooked", "coupler", "straight"),
        "through",
        "quality",
        ("straight", "through"),
    ),
    "end_bars_reach": Detail(
        "cut-offs",
        "beam",
        _mm(200, 10_000, span=True),
        Length(share=1 / 3),
        "quality",
        (Length(share=0.1), Length(share=0.45)),
    ),
    "middle_bars_stop": Detail(
        "cut-offs", "beam", _mm(0, 10_000, span=True), Length(share=1 / 8), "quality", (Length(share=0.35), Length())
    ),
    "left_end": Detail("cut-offs", "beam", None, False, "ends", (False, True)),  # in [schedule]
}
# Any three factors meet in every combination. The first two layouts are opposite, and the first four cross quality
# with depth, which is all that most members need.
BOUNDING_LAYOUTS: tuple[Mapping[str, int], ...] = tuple(
    {"quality": quality, "depth": depth, "spread": spread, "ends": quality ^ depth ^ spread}
    for quality, depth, spread in (
        (0, 0, 0),
        (1, 1, 1),
        (0, 1, 0),
        (1, 0, 1),
        (0, 1, 1),
        (1, 0, 0),
        (0, 0, 1),
        (1, 1, 0),
    )
)
# A rule may rest on these too. It then gives no pass while one of their details is open, since it could fail between
# the layouts: a splice may be anywhere, and only a tie with unlike hooks needs turning.
UNBOUNDED = {
    "anywhere": tuple(key for key, detail in DETAILS.items() if detail.topic == "splices"),
    "unlike-hooks": ("hook_angle",),
}
# As they would be written in the settings. `crossties` is left open: how many a column has is design, not a detail.
PRESETS: dict[str, dict[str, Any]] = {
    "usual": {
        "column_cover": "40 mm",
        "beam_cover": "40 mm",
        "hook_angle": 135,
        "hook_tail": "code",
        "splice_stagger": "600 mm",
        "lap_length": "52 db",
        "crosstie_hook_angle": 90,
        "alternate_crossties": True,
        "corner_bars": 3,
        "corner_spacing": "90 mm",
        "face_bars": "spread",
        "flange_clearance": "25 mm",
        "extra_bars": "bundled",
        "auxiliary_bar": "D16",
        "auxiliary_spacing": "300 mm",
        "corner_ties": True,
        "first_hoop": "50 mm",
        "confined_length": "code",
        "joint_hoops": "confined",
        "joint_crossties": True,
        "spiral_turns": 1.5,
        "column_splice": "coupler",
        "column_splice_at": "middle",
        "roof_hooks": True,
        "layer_gap": "25 mm",
        "outer_bars": "x",
        "beam_bar_spacing": "65 mm",
        "side_bars": "none",
        "beam_crossties": "none",
        "first_stirrup": "50 mm",
        "beam_end_zone": "code",
        "end_bars_reach": "L/3",
        "middle_bars_stop": "L/8",
        "beam_anchorage": "through",
        "beam_splice": "none",
        "top_splice_at": "middle",
        "bottom_splice_at": "L/4",
    }
}
KEYS = ("preset", *(key for key, detail in DETAILS.items() if detail.read))
TOPICS = tuple(dict.fromkeys(detail.topic for detail in DETAILS.values()))


def read_details(table: Table, office: Mapping[str, Any]) -> dict[str, Any]:
    """What is written, over the `office`'s details. A preset stays a name, so that results can say that they use it."""
    found = {key: detail.read(table, key) for key, detail in DETAILS.items() if detail.read and key in table}
    if "preset" in table:
        found["preset"] = table.choice("preset", tuple(PRESETS))
    known = {**office, **found}
    is_needed = known.get("auxiliary_bar", "auxiliary_spacing" in known)
    if is_needed and not {"auxiliary_bar", "auxiliary_spacing"} <= {*known, *PRESETS.get(known.get("preset", ""), ())}:
        raise InputError(text("{where} needs both `auxiliary_bar` and `auxiliary_spacing`.", where=table.where))
    return found


@cache
def preset_details(name: str) -> Mapping[str, Any]:
    return read_details(Table(PRESETS[name], name), {}) if name else {}
