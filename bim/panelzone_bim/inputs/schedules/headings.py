"""Telling a schedule's layout and columns from its header rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from panelzone.loads.names import fold

ZONES = ("left", "middle", "right")
_ZONES_IN_CHINESE = dict(zip(ZONES, ("左端", "中央", "右端")))

# Our own layout: each field's heading in English and in Chinese, then other spellings that are read.
_ADDRESS = {
    "storey": ("Storey", "樓層", "story", "storeys", "level", "floor", "層別", "楼层"),
    "mark": ("Mark", "編號", "name", "label", "id", "member", "名稱", "構件", "编号"),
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
        "mark": (*_ADDRESS["mark"], "柱編號", "column"),
        "x": (*COLUMN_HEADINGS["x"], "X向柱寬"),
        "y": (*COLUMN_HEADINGS["y"], "Y向柱寬"),
        "bars": (*COLUMN_HEADINGS["bars"], "柱主筋"),
        "hoops": ("Hoops", "箍筋"),
    },
    "beam": {
        **BEAM_HEADINGS,
        **_BY_ZONE,
        "mark": (*_ADDRESS["mark"], "梁編號", "beam"),
        "x": (*BEAM_HEADINGS["x"], "RC梁寬"),
        "y": (*BEAM_HEADINGS["y"], "RC梁深"),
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


def _key(heading: str) -> str:
    return (
        re.sub(r"[\s_.'’′`*:-]", "", heading)
        .replace("樑", "梁")
        .replace("center", "middle")
        .replace("centre", "middle")
    )


_FIELDS = {
    layout: {_key(fold(spelling)): field for field, spellings in fields.items() for spelling in spellings}
    for layout, fields in _LAYOUTS.items()
}
_NAMING = {key for fields in _FIELDS.values() for key, field in fields.items() if field in _ADDRESS}
_KNOWN = {key for fields in _FIELDS.values() for key in fields} | {*ZONES, *_ZONES_IN_CHINESE.values()}


class Header(NamedTuple):
    layout: str  # column, beam, src or grades
    columns: dict[str, int]
    units: dict[str, str]
    own: bool  # our own layout, whose conventions are documented
    repeated: str  # a heading that is there twice


def starts_header(row: Sequence[str]) -> bool:
    """Whether it has headings alone, with one that names members or storeys."""
    keys = _headings(row)
    return len(keys) > 1 and not keys.isdisjoint(_NAMING)


def continues_header(row: Sequence[str]) -> bool:
    """A second row of headings, or a row of units."""
    units = any(unit and not key for key, unit in map(_split, row))
    return (units or len(_headings(row)) > 1) and not any(re.match(r"\s*#?\d", cell) for cell in row[:16])


def read_header(rows: Sequence[Sequence[str]]) -> Header | None:
    width = max(map(len, rows))
    cells = [[_split(row[place] if place < len(row) else "") for row in rows] for place in range(width)]
    found = [_as_layout(layout, cells) for layout in ("src", "beam", "column", "grades")]
    if any(not header.columns.keys().isdisjoint(_NAMED) for header in found):
        found.pop()
    return next((h for h in found if all(not group.isdisjoint(h.columns) for group in _NEEDED[h.layout])), None)


def _as_layout(layout: str, cells: list[list[tuple[str, str]]]) -> Header:
    columns: dict[str, int] = {}
    units, group, group_unit, repeated = {}, "", "", ""
    for place, ((top, top_unit), *below) in enumerate(cells):
        if top:  # a merged heading is written only in its first column
            group, group_unit = top, top_unit
        spellings = [*(group + key for key, _ in below if key), *(key for key, _ in below), top]
        field = next(filter(None, map(_FIELDS[layout].get, spellings)), None)
        if field in columns:
            repeated = repeated or top
        elif field:
            columns[field] = place
            units[field] = next((unit for _, unit in below if unit), group_unit)
    office = layout == "src" or "layer left" in columns or any(cell[0][0] in _OFFICE_HEADINGS for cell in cells)
    return Header(layout, columns, units, not office, "" if office else repeated)


def _headings(row: Sequence[str]) -> set[str]:
    return {_split(cell)[0] for cell in row if cell} & _KNOWN


def _split(cell: str) -> tuple[str, str]:
    """A heading's key, and its unit."""
    words = fold(cell[:_LONGEST_HEADING])
    match = _WITH_UNIT.fullmatch(words)
    return (_key(match[1]), match[2]) if match else (_key(words), "")
