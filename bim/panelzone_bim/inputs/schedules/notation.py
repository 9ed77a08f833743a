"""Bars, hoops and steel shapes as schedules write them, both ways."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Callable

from panelzone.loads.names import tidy
from panelzone.model.given.schedule import BarGroup, Hoops, SteelShape
from panelzone.model.parts.materials import BAR_DIAMETERS, bar_name
from panelzone.model.parts.sections import Shape
from panelzone.model.text import text

NUMBER = r"\d+(?:[.,]\d+)?"
NOTHING = ("0", "-", "--", "none", "無")
_MOST_BARS = 400

# CNS 560 numbers its sizes in eighths of an inch.
_DIAMETERS = {**BAR_DIAMETERS, "D39": 39.4, "D50": 50.2}
_NUMBERED = dict(zip((*range(3, 13), 14, 16, 18), sorted(_DIAMETERS.values())))
_SIZE = rf"(#\d+|[døφϕ⌀]{NUMBER})"
_GROUP = re.compile(rf"(\d+)[-x*支]?{_SIZE}")
_HOOPS = re.compile(rf"(?:([1-6])[-x*]?)?{_SIZE}-?@(.+)")
_ANY_BAR = re.compile(r"[#♯] ?\d|(?<![a-z])[døφϕ⌀] ?\d\d|@ ?\d", re.I)
_EACH_FACE = re.compile(r"\(?(e\.?f\.?|每側)\)?$")
_SPIRAL = re.compile(r"spiral|螺箍筋?")
_LOOKALIKES = str.maketrans({**dict.fromkeys("‐‑‒–—−─", "-"), "×": "x", "♯": "#", "\u200b": ""})
_STEEL = re.compile(rf"([^\d]+?)-?({NUMBER}(?:[x*]{NUMBER}){{1,3}})(?:mm)?(?:\(?(?:web|腹板)([xy])向?\)?)?")
_SHAPES: dict[str, Shape] = {
    **dict.fromkeys(("h", "rh", "bh", "i", "hshape", "ishape"), "H"),
    **dict.fromkeys(("box", "□", "口", "rhs", "shs", "boxtube"), "box"),
    **dict.fromkeys(("pipe", "○", "ø", "φ", "chs", "tube"), "tube"),
    **dict.fromkeys(("xh", "hh", "十"), "cross-H"),
    "t": "T",
}
_PREFIXES = {"H": "H", "box": "BOX", "tube": "PIPE", "cross-H": "XH", "T": "T"}


class BadCell(Exception):
    """Its argument ends a sentence about the cell."""


def plain(cell: str) -> str:
    """Without differences of width, case, spacing or dashes, or the apostrophe that keeps a cell text."""
    return tidy(cell).translate(_LOOKALIKES).lower().replace(" ", "").lstrip("'")


def count(words: str) -> int:
    if words in NOTHING:
        return 0
    match = re.fullmatch(r"(\d{1,3})(?:[.,]0+)?支?", words)
    if not match or int(match[1]) > _MOST_BARS:
        raise BadCell(text("is not a count from 0 to {most}", most=_MOST_BARS))
    return int(match[1])


def bar_size(words: str) -> float:
    """A bare number is a # size. D25 is CNS's 25.4 mm, and Ø25 is 25 mm."""
    if match := re.fullmatch(r"#?(\d+)(?:[.,]0+)?", words):
        diameter = _NUMBERED.get(int(match[1]), 0.0)
    elif re.fullmatch(_SIZE, words):
        diameter = _DIAMETERS.get(words.upper()) or float(words[1:].replace(",", "."))
    else:
        diameter = 0.0
    if not 4 <= diameter <= 60:
        raise BadCell(text("has no bar size such as #8 or D25"))
    return diameter


def bars(words: str) -> tuple[BarGroup, ...]:
    """As in 18-#8, 8#8 or 4-D32+12-D25."""
    if words in NOTHING:
        return ()
    totals: dict[float, int] = {}
    for part in words.split("+"):
        match = _GROUP.fullmatch(part)
        if not match:
            raise BadCell(text("is not a count and a size, such as 8-#8 or 8-D25"))
        size = bar_size(match[2])
        totals[size] = totals.get(size, 0) + count(match[1])
    return tuple(BarGroup(totals[size], size) for size in sorted(totals, reverse=True) if totals[size])


def names_bars(cell: str) -> bool:
    return bool(_ANY_BAR.search(tidy(cell)))


def is_size(words: str) -> bool:
    return bool(re.fullmatch(_SIZE, words))


def layers(words: str) -> tuple[tuple[BarGroup, ...], ...]:
    return tuple(filter(None, map(bars, words.split("/"))))


def side_bars(words: str, each_face: bool) -> BarGroup | None:
    """None unless it gives the count on each face. `each_face` says that it does so without EF."""
    if "@" in words:
        return None
    groups = bars(_EACH_FACE.sub("", words))
    return groups[0] if len(groups) == 1 and (each_face or _EACH_FACE.search(words)) else None


def is_spiral(words: str) -> bool:
    return bool(_SPIRAL.search(words))


def hoops(words: str, pitch: Callable[[str], float]) -> Hoops | None:
    if words in NOTHING:
        return None
    match = _HOOPS.fullmatch(_SPIRAL.sub("", words))
    if not match:
        raise BadCell(text("is not a size and a pitch, such as #4@10 or D13@100"))
    return Hoops(bar_size(match[2]), pitch(match[3]), int(match[1] or 1))


def steel(words: str, length: Callable[[str], float]) -> SteelShape | None:
    """A designation in mm, or the SRC sheet's keys and values, which `length` converts."""
    if words in NOTHING:
        return None
    shape = _keyed_steel(words, length) if "=" in words else _designated_steel(words)
    if shape is None:
        raise BadCell(text("is not a steel section such as H500x300x16x28, BOX600x600x25 or PIPE600x16"))
    return shape


def _keyed_steel(words: str, length: Callable[[str], float]) -> SteelShape | None:
    given = {key: value for key, _, value in (part.partition("=") for part in words.split(";"))}
    shape = _SHAPES.get(given.get("shape", ""))
    if shape is None or not {"b", "h"} <= given.keys():
        return None
    web, flange = (length(value) if (value := given.get(key) or given.get("t")) else None for key in ("tw", "tf"))
    return SteelShape(shape, (length(given["b"]), length(given["h"])), web, None if shape == "box" else flange)


def _designated_steel(words: str) -> SteelShape | None:
    match = _STEEL.fullmatch(re.sub("^2h", "hh", words))
    shape = _SHAPES.get(match[1]) if match else None
    if not match or not shape:
        return None
    sizes = [float(size.replace(",", ".")) for size in re.split("[x*]", match[2])]
    if sizes[0] < 75:  # in cm, or not a section at all
        return None
    if shape == "tube":
        return SteelShape(shape, (sizes[0], sizes[0]), sizes[1]) if len(sizes) == 2 else None
    web, flange = [*sizes[2:], None, None][:2]
    if shape == "box":
        return SteelShape(shape, (sizes[0], sizes[1]), web, flange)
    if shape == "cross-H":  # XH gives the depth each way, and 2H the size of two like sections
        return SteelShape(shape, (sizes[0], sizes[1 if match[1] == "xh" else 0]), web, flange)
    if match[3] == "x":
        return SteelShape(shape, (sizes[0], sizes[1]), web, flange, "x")
    return SteelShape(shape, (sizes[1], sizes[0]), web, flange, "y" if match[3] else None)


def write_bars(groups: Sequence[BarGroup]) -> str:
    return "+".join(f"{group.count}-{bar_name(group.diameter)}" for group in groups)


def write_hoops(given: Hoops | None, spiral: bool = False) -> str:
    if given is None:
        return ""
    sets = f"{given.sets}-" if given.sets > 1 else ""
    return f"{'spiral ' * spiral}{sets}{bar_name(given.diameter)}@{given.pitch:g}"


def write_steel(given: SteelShape | None) -> str:
    """Empty for a shape that has no designation."""
    if given is None or given.shape not in _PREFIXES:
        return ""
    x, y = given.size
    outer = {"tube": [x], "box": [x, y], "cross-H": [x, y]}.get(given.shape)
    sizes = [*(outer or ([x, y] if given.web_along == "x" else [y, x])), given.web, given.flange]
    web = f" web {given.web_along.upper()}" if given.web_along else ""
    return _PREFIXES[given.shape] + "x".join(f"{size:g}" for size in sizes if size) + web
