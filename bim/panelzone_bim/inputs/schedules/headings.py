"""Telling a schedule's layout and columns from its header rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from panelzone.loads.names import fold

ZONES = ("left", "middle", "right")
_ZONES_IN_CHINESE = dict(zip(ZONES, ("左端", "中央", "右端")))

# Our own layout: each field's heading in English and in Chinese, then other spellings that are read.
_ADDRESS = {
    "storey": ("Storey", "樓層", "story", "storeys", "level", "floor", "層別", "楼层"),
    "mark": ("Mark", "編號", "编号", "label", "name", "member", "名稱", "構件", "id"),
    "grid": ("Grid", "軸線", "position", "格線", "柱位", "位置"),
    "id": ("GlobalId", "GlobalId", "guid"),
}
_MATERIALS = {
    "cover": ("Cover", "保護層"),
    "concrete": ("Concrete", "混凝土", "fc"),
    "rebar": ("Bar grade", "主筋材質", "fy"),
    "hoop grade": ("Hoop grade", "箍筋材質", "fyt", "fyh", "stirrup grade"),
}
COLUMN_HEADINGS = {
    **_ADDRESS,
    "x": ("Size X", "X向尺寸"),
    "y": ("Size Y", "Y向尺寸"),
    "diameter": ("Diameter", "直徑"),
    "steel": ("Steel", "鋼骨"),
    "bars": ("Main bars", "主筋", "bars"),
    "bars x": ("Bars X", "X向支數"),
    "bars y": ("Bars Y", "Y向支數"),
    "corner group": ("Corner group", "角隅支數"),
    "end hoops": ("End hoops", "圍束區箍筋", "圍束區", "confined hoops"),
    "middle hoops": ("Middle hoops", "中央區箍筋", "中央區", "非圍束區", "非圍束區箍筋"),
    "joint hoops": ("Joint hoops", "接頭箍筋", "接頭區", "接頭區箍筋"),
    "ties x": ("Ties X", "X向繫筋"),
    "ties y": ("Ties Y", "Y向繫筋"),
    "short ties x": ("Short ties X", "X面短繫筋"),
    "short ties y": ("Short ties Y", "Y面短繫筋"),
    "confined length": ("Confined length", "圍束區長度"),
    **_MATERIALS,
}
_BY_ZONE = {"top": ("Top", "上層筋"), "bottom": ("Bottom", "下層筋"), "stirrups": ("Stirrups", "箍筋")}
BEAM_HEADINGS = {
    **_ADDRESS,
    "x": ("Width", "梁寬", "b"),
    "y": ("Depth", "梁深", "h"),
    "steel": ("Steel", "鋼骨"),
    **{
        f"{field} {zone}": (f"{english} {zone}", _ZONES_IN_CHINESE[zone] + chinese, chinese + _ZONES_IN_CHINESE[zone])
        for field, (english, chinese) in _BY_ZONE.items()
        for zone in ZONES
    },
    "side bars": ("Side bars", "腰筋"),
    **_MATERIALS,
}
_LAYOUTS: dict[str, dict[str, Sequence[str]]] = {
    "src": {
        **_ADDRESS,
        "mark": ("ID", "Mark", "編號"),
        "x": ["Bx"],
        "y": ["Hy"],
        "steel": ["iSection0"],
        "type": ["TYPE"],
        "bar size": ["No"],
        "total": ["NB"],
        "bars x": ["Nb_x"],
        "bars y": ["Nb_y"],
        "hoop size": ["Not"],
        "short ties x": ["Nbt_x"],
        "short ties y": ["Nbt_y"],
        "joint hoops": ["shear.BC", "s接頭"],
        "end hoops": ["shear.Confined", "s圍束"],
        "middle hoops": ["shear.Middle", "s中央區"],
    },
    "column": {
        **COLUMN_HEADINGS,
        "mark": ("柱編號", *_ADDRESS["mark"], "column"),
        "x": ("X向柱寬", *COLUMN_HEADINGS["x"]),
        "y": ("Y向柱寬", *COLUMN_HEADINGS["y"]),
        "bars": (*COLUMN_HEADINGS["bars"], "柱主筋"),
        "hoops": ("Hoops", "箍筋"),
    },
    "beam": {
        **BEAM_HEADINGS,
        **_BY_ZONE,
        "mark": ("梁編號", *_ADDRESS["mark"], "beam"),
        "x": ("RC梁寬", *BEAM_HEADINGS["x"]),
        "y": ("RC梁深", *BEAM_HEADINGS["y"]),
        **{f"layer {zone}": ["主筋" + chinese, "bars" + zone] for zone, chinese in _ZONES_IN_CHINESE.items()},
    },
    "grades": {
        **{field: {**_ADDRESS, **_MATERIALS}[field] for field in ("storey", "concrete", "rebar", "hoop grade")},
        "beam concrete": ("Beam concrete", "梁混凝土", "梁版fc", "梁板fc", "梁fc", "beam fc"),
        "column concrete": ("Column concrete", "柱混凝土", "柱牆fc", "柱fc", "column fc"),
    },
}
# A table is of a layout if it has one heading from each of these groups.
_NAMED = {"mark", "grid", "id"}
_NEEDED = {
    "src": (_NAMED, {"total"}, {"bar size"}),
    "column": (_NAMED, {"bars", "x", "diameter"}, {"bars x", "end hoops", "hoops", "y", "steel"}),
    "beam": (_NAMED, {"top", "top left", "top middle", "layer left", "layer middle"}),
    "grades": ({"storey"}, {"rebar", "concrete", "beam concrete", "column concrete"}),
}
_OFFICE_HEADINGS = {"x向柱寬", "rc梁寬"}
_UNIT = r"mm|cm|m|公分|公釐|mpa|n/mm\^?2|kgf?/cm\^?2|psi|ksi|in"
_WITH_UNIT = re.compile(rf"(.*?)(?:^|\s*[\[(]\s*|[\s_,]+)({_UNIT})\s*[\])]?")
_LONGEST_HEADING = 80


_SHORT_ZONES = {"左": "左端", "中": "中央", "右": "右端", "中間": "中央", "跨中": "中央"}


def _key(heading: str) -> str:
    key = (
        re.sub(r"[\s_.'’′`*:-]", "", heading)
        .replace("樑", "梁")
        .replace("center", "middle")
        .replace("centre", "middle")
    )
    return _SHORT_ZONES.get(key, key)


_FIELDS = {
    layout: {_key(fold(spelling)): field for field, spellings in fields.items() for spelling in spellings}
    for layout, fields in _LAYOUTS.items()
}
_NAMING = {key: field for fields in _FIELDS.values() for key, field in fields.items() if field in _ADDRESS}
_KNOWN = {key for fields in _FIELDS.values() for key in fields} | {*ZONES, *_ZONES_IN_CHINESE.values()}


class Header(NamedTuple):
    layout: str  # column, beam, src or grades
    columns: dict[str, int]
    units: dict[str, str]
    own: bool  # our own layout, whose conventions are documented
    repeated: str  # a heading that is there twice
    unread: tuple[int, ...]  # the columns whose headings are not known


def starts_header(row: Sequence[str]) -> bool:
    """Whether it has headings alone, with one that names members or storeys."""
    keys = _headings(row)
    return len(keys) > 1 and not keys.isdisjoint(_NAMING)


def heading_places(row: Sequence[str]) -> dict[int, tuple[str, str]]:
    """The columns with a known heading: its key, and its field if it names members or storeys."""
    keys = ((place, _split(cell)[0]) for place, cell in enumerate(row) if cell)
    return {place: (key, _NAMING.get(key, "")) for place, key in keys if key in _KNOWN}


def continues_header(row: Sequence[str]) -> bool:
    """A further row of headings or units. A row of a schedule always has a number in it."""
    filled = [cell for cell in row if cell.strip()]
    if len(_headings(filled)) > 3:
        return True
    is_unit = any(unit and not key for key, unit in map(_split, filled))
    return (is_unit or len(filled) > 1) and not any(re.search(r"\d", _split(cell)[0]) for cell in filled)


def read_header(rows: Sequence[Sequence[str]]) -> Header | None:
    width = max(map(len, rows))
    cells = [[_split(row[place] if place < len(row) else "") for row in rows] for place in range(width)]
    found = [_as_layout(layout, cells) for layout in ("src", "beam", "column", "grades")]
    # A sheet of quantities also has storeys and concrete.
    of_strengths = any(re.search("fc|fy|grade|材質", key) for cell in cells for key, _ in cell)
    if not of_strengths or any(not header.columns.keys().isdisjoint(_NAMED) for header in found):
        found.pop()
    return next((h for h in found if all(not group.isdisjoint(h.columns) for group in _NEEDED[h.layout])), None)


def _as_layout(layout: str, cells: list[list[tuple[str, str]]]) -> Header:
    fields, group, group_unit = _FIELDS[layout], "", ""
    found: dict[str, tuple[int, str]] = {}
    repeated, again = "", []
    for place, ((top, top_unit), *below) in enumerate(cells):
        if top:  # a merged heading is written only in its first column
            group, group_unit = top, top_unit
        spellings = [*(group + key for key, _ in below if key), *(key for key, _ in below), top]
        if key := next((key for key in spellings if key in fields), ""):
            repeated = repeated or (key if key in found else "")
            again += [place] * (key in found and not key.endswith("主筋") and bool(top or key != group))
            found.setdefault(key, (place, next((unit for _, unit in below if unit), group_unit)))
    # Of two headings for one field, such as Mark and Name, the one that is listed first counts.
    chosen = {fields[key]: found[key] for key in reversed(fields) if key in found}
    columns = {field: place for field, (place, _) in chosen.items()}
    units = {field: unit for field, (_, unit) in chosen.items()}
    unread = [place for place, cell in enumerate(cells) if cell[0][0] and place not in columns.values()]
    office = layout == "src" or "layer left" in columns or any(cell[0][0] in _OFFICE_HEADINGS for cell in cells)
    return Header(layout, columns, units, not office, "" if office else repeated, tuple(again if office else unread))


def _headings(row: Sequence[str]) -> set[str]:
    return {_split(cell)[0] for cell in row if cell} & _KNOWN


@lru_cache(maxsize=4096)
def _split(cell: str) -> tuple[str, str]:
    """A heading's key, and its unit."""
    words = fold(cell[:_LONGEST_HEADING])
    match = _WITH_UNIT.fullmatch(words)
    return (_key(match[1]), match[2]) if match else (_key(words), "")
