"""What floors are used for, and the live loads that follow (Building Technical Regulations, articles 17 and 26)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import fold, listing, suggestion
from panelzone.model.given.settings import StoreySetting
from panelzone.model.members import Segment
from panelzone.model.parts.materials import KGF_PER_CM2
from panelzone.model.scene import Notice, Storey
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text

KGF = KGF_PER_CM2 * 100  # N
KGF_PER_M2 = KGF / 1e6  # MPa
ROOF = "roof"


class Occupancy(NamedTuple):
    name: str
    chinese: str
    load: float  # kgf/m²
    public: bool  # or a garage: no reduction, and no live-load exception
    article: str


OCCUPANCIES = (
    Occupancy("residential", "住宅", 200, False, "17(1)"),
    Occupancy("hotel-room", "旅館客房", 200, False, "17(1)"),
    Occupancy("ward", "病房", 200, False, "17(1)"),
    Occupancy("classroom", "教室", 250, True, "17(2)"),
    Occupancy("office", "辦公室", 300, False, "17(3)"),
    Occupancy("office-with-partitions", "辦公室含活動隔牆", 400, False, "17(3), 21"),
    Occupancy("shop", "商店", 300, True, "17(3)"),
    Occupancy("restaurant", "餐廳", 300, True, "17(3)"),
    Occupancy("reading-room", "圖書閱覽室", 300, True, "17(3)"),
    Occupancy("operating-room", "醫院手術室", 300, False, "17(3)"),
    Occupancy("assembly-fixed-seats", "固定座位之集會堂", 300, True, "17(3)"),
    Occupancy("museum", "博物館", 400, True, "17(4)"),
    Occupancy("gym", "健身房", 400, True, "17(4)"),
    Occupancy("bowling-alley", "保齡球館", 400, True, "17(4)"),
    Occupancy("mortuary", "太平間", 400, False, "17(4)"),
    Occupancy("market", "市場", 400, True, "17(4)"),
    Occupancy("assembly", "無固定座位之集會堂", 400, True, "17(4)"),
    Occupancy("department-store", "百貨商場", 500, True, "17(5)"),
    Occupancy("auction-hall", "拍賣商場", 500, True, "17(5)"),
    Occupancy("dance-hall", "舞廳", 500, True, "17(5)"),
    Occupancy("night-club", "夜總會", 500, True, "17(5)"),
    Occupancy("stadium", "運動場及看臺", 500, True, "17(5)"),
    Occupancy("drill-hall", "操練場", 500, True, "17(5)"),
    Occupancy("workshop", "工作場", 500, False, "17(5)"),
    Occupancy("garage", "車庫", 500, True, "17(5)"),
    Occupancy("street-stand", "臨街看臺", 500, True, "17(5)"),
    Occupancy("escape-route", "太平樓梯與公共走廊", 500, True, "17(5)"),
    Occupancy("warehouse", "倉庫", 600, False, "17(6)"),
    Occupancy("book-stack", "書庫", 600, False, "17(6)"),
    Occupancy("crowded-corridor", "公眾使用之走廊、樓梯", 400, True, "17(7)"),
    Occupancy("public-terrace", "公眾使用之屋頂露臺", 300, True, "17(8)"),
    Occupancy(ROOF, "屋頂", 100, False, "26"),  # unused and flat; less over a large area
)
_SYNONYMS = {
    "dwelling": "residential",
    "residence": "residential",
    "apartment": "residential",
    "hotel": "hotel-room",
    "retail": "shop",
    "parking": "garage",
    "storage": "warehouse",
}


class FloorUse(NamedTuple):
    live: float | None  # MPa; None for an unused roof, whose load follows from its area
    finishes: float | None
    public: bool
    named: bool  # an occupancy was given; a bare live load says nothing of public use

    @property
    def heavy(self) -> bool:
        return self.live is not None and is_heavy(self.live)


def is_heavy(live: float) -> bool:
    return live > 500 * KGF_PER_M2 * (1 + 1e-6)


def occupancy(name: str, key: str = "occupancy") -> Occupancy:
    wanted = fold(name).replace("_", "-").replace(" ", "-")
    for each in OCCUPANCIES:
        if _SYNONYMS.get(wanted, wanted) in (each.name, each.chinese):
            return each
    raise InputError(
        text(
            '{key}: "{name}" is not known. {hint}',
            key=key,
            name=name,
            hint=suggestion(name, (each.name for each in OCCUPANCIES)),
        )
    )


def floor_uses(
    settings: Mapping[str, StoreySetting], storeys: Sequence[Storey]
) -> tuple[dict[str, FloorUse], list[Notice]]:
    """By the model's storey names. A key may be a pattern; a storey's own name wins over it."""
    uses: dict[str, FloorUse] = {}
    notices = []
    names = [storey.name for storey in storeys]
    exact = {fold(name) for name in names}
    for key in sorted(settings, key=lambda key: fold(key) in exact):
        setting = settings[key]
        found = [name for name in names if fold(name) == fold(key) or fnmatchcase(fold(name), fold(key))]
        if not found:
            notices.append(
                Notice(
                    text(
                        'The settings name a storey "{key}", but the model has {storeys}.',
                        key=key,
                        storeys=listing(names) or text("none"),
                    )
                )
            )
        use = occupancy(setting.occupancy, f"storeys.{key}.occupancy") if setting.occupancy else None
        if use is None and setting.live_load is None:
            continue
        live = setting.live_load
        if use is not None and use.name != ROOF:
            least = use.load * KGF_PER_M2
            if live is not None and live < least * 0.99:
                notices.append(
                    Notice(
                        text(
                            'The live load of "{key}" is raised to the {load:g} kgf/m² of article {article}.',
                            key=key,
                            load=use.load,
                            article=use.article,
                        )
                    )
                )
            live = max(live or 0.0, least)
        uses.update(dict.fromkeys(found, FloorUse(live, setting.finishes, bool(use and use.public), use is not None)))
    return uses, notices


def spans_at_full_live_load(structure: AssembledStructure, uses: Mapping[str, FloorUse]) -> set[Segment]:
    """The beams of floors that are barred from the live-load exception, and every column under such a floor."""
    barred = {name for name, use in uses.items() if use.public or use.heavy}
    elevations = {storey.name: storey.elevation for storey in structure.scene.storeys}
    highest = max((elevations[name] for name in barred), default=-float("inf"))
    return {
        segment
        for segment in structure.segments
        if (
            segment.level in barred if segment.role == "beam" else segment.frame.origin[2] + segment.clear / 2 < highest
        )
    }
