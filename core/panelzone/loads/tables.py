"""The codes' load tables, in the units in which they are printed, each with its article."""

from __future__ import annotations

from typing import Any, NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import fold, suggestion
from panelzone.loads.occupancy import OCCUPANCIES, ROOF
from panelzone.loads.schemes import BRIDGE_COLUMNS, SERVICE_GROUPS, STRENGTH_GROUPS, BridgeGroup
from panelzone.model.text import text

REGULATIONS = "Building Technical Regulations, structures, article"
BRIDGE_CODE = "Highway bridge code"


class LoadTable(NamedTuple):
    name: str
    title: str
    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Any, ...], ...]

    def row(self, key: object) -> tuple[Any, ...]:
        """The row with this first cell, or this Chinese name."""
        wanted = fold(str(key))
        for row in self.rows:
            if wanted == fold(str(row[0])) or (self.columns[1] == "chinese" and wanted == fold(row[1])):
                return row
        hint = suggestion(str(key), (str(row[0]) for row in self.rows))
        raise InputError(text('The table "{table}" has no "{key}". {hint}', table=self.name, key=key, hint=hint))

    def value(self, key: object) -> float:
        """The first number in that row, after its key."""
        return float(next(cell for cell in self.row(key)[1:] if not isinstance(cell, str)))


def _weights(name: str, title: str, article: str, unit: str, *rows: tuple[str, str, float]) -> LoadTable:
    return LoadTable(name, title, f"{REGULATIONS} {article}", ("item", "chinese", f"weight [{unit}]"), rows)


def _groups(name: str, title: str, groups: tuple[BridgeGroup, ...]) -> LoadTable:
    rows = tuple(
        (
            each.name,
            each.gamma,
            *(f"β{key}" if beta is None else beta for key, beta in each.betas.items()),
            each.percent,
        )
        for each in groups
    )
    return LoadTable(name, title, f"{BRIDGE_CODE} table 3.3", ("group", "γ", *BRIDGE_COLUMNS, "stress [%]"), rows)


# fmt: off
UNIT_WEIGHTS = _weights(
    "unit-weights", "Least unit weights of materials", "11", "kgf/m³",
    ("clay", "普通黏土", 1600), ("saturated soil", "飽和濕土", 1800),
    ("dry sand", "乾沙", 1700), ("saturated sand", "飽和濕沙", 2000),
    ("dry gravel", "乾碎石", 1700), ("saturated gravel", "飽和濕碎石", 2100),
    ("wet sand and gravel", "濕沙及碎石", 2300), ("fly ash", "飛灰火山灰", 650),
    ("slag", "礦物溶滓", 1400), ("pumice", "浮石", 900), ("sandstone", "砂石", 2000),
    ("granite", "花崗石", 2500), ("marble", "大理石", 2700), ("brick", "磚", 1900),
    ("foamed concrete", "泡沫混凝土", 1000), ("reinforced concrete", "鋼筋混凝土", 2400),
    ("plain concrete", "水泥混凝土", 2300), ("cinder concrete", "煤屑混凝土", 1450),
    ("lime concrete", "石灰三合土", 1750), ("softwood", "針葉樹木材", 500),
    ("broadleaf timber", "闊葉樹木材", 650), ("hardwood", "硬木", 800),
    ("aluminium", "鋁", 2700), ("copper", "銅", 8900), ("brass", "黃銅紫銅", 8600),
    ("cast iron", "生鐵", 7200), ("wrought iron", "熟鐵", 7650), ("steel", "鋼", 7850),
    ("lead", "鉛", 11400), ("zinc", "鋅", 8900),
)
_ROOFING = _weights(
    "roofing", "Least weights of roofing", "12", "kgf/m²",
    ("pressed tiles", "文化瓦", 60), ("cement tiles", "水泥瓦", 45), ("clay tiles", "紅土瓦", 120),
    ("one ply of asphalt felt", "單層瀝青防水", 3.5), ("corrugated asbestos", "石棉浪版", 15),
    ("corrugated iron", "白鐵皮浪版", 7.5), ("corrugated aluminium", "鋁皮浪版", 2.5),
    ("6 mm glass", "六公厘玻璃", 16),
)
_CEILINGS = _weights(
    "ceilings", "Least weights of ceilings, with their framing", "13", "kgf/m²",
    ("acoustic fibreboard", "蔗版吸音版", 15), ("plywood", "三夾版", 15),
    ("fireproof board", "耐火版", 20), ("lath and plaster", "石灰版條", 40),
)
_FLOOR_FINISHES = _weights(
    "floor-finishes", "Least weights of solid floor finishes", "14", "kgf/m² per cm",
    ("cement mortar", "水泥沙漿粉光", 20), ("terrazzo", "磨石子", 24), ("stone", "鋪塊石", 30),
    ("mosaic", "鋪馬賽克", 20), ("asphalt tiles", "鋪瀝青地磚", 25), ("parquet", "鋪拼花地版", 15),
)
_RAISED_FLOORS = _weights(
    "raised-floors", "Least weights of raised floors, with their joists", "14", "kgf/m²",
    ("timber", "木地板", 15), ("tatami", "疊蓆", 35),
)
_WALLS = _weights(
    "walls", "Least weights of walls", "15", "kgf/m²",
    ("red brick, one brick thick", "紅磚牆一磚厚", 440),
    ("concrete block, 20 cm", "混凝土空心磚牆二十公分", 250),
    ("concrete block, 15 cm", "混凝土空心磚牆十五公分", 190),
    ("concrete block, 10 cm", "混凝土空心磚牆十公分", 130),
    ("cinder block, 20 cm", "煤屑空心磚牆二十公分", 165),
    ("cinder block, 15 cm", "煤屑空心磚牆十五公分", 135),
    ("cinder block, 10 cm", "煤屑空心磚牆十公分", 100),
    ("weatherboard", "魚鱗版牆", 25), ("lath and plaster", "灰版條牆", 50), ("fibreboard", "甘蔗版牆", 8),
    ("plywood", "夾版牆", 6), ("bamboo wattle", "竹笆牆", 48), ("hollow red brick", "空心紅磚牆", 192),
    ("white brick, one brick thick", "白石磚牆一磚厚", 440),
)
_WALL_FINISHES = _weights(
    "wall-finishes", "Least weights of wall finishes", "15", "kgf/m² per cm",
    ("cement render", "水泥沙漿粉刷", 20), ("tiles or mosaic", "貼面磚馬賽克", 20),
    ("terrazzo", "貼搗擺磨石子", 20), ("washed or chiselled aggregate", "洗石子或斬石子", 20),
    ("marble", "貼大理石片", 30), ("stone", "貼塊石片", 25),
)
_LIVE_LOADS = LoadTable(
    "live-loads", "Least live loads of floors", f"{REGULATIONS} 17",
    ("occupancy", "chinese", "load [kgf/m²]", "public or garage", "article"),
    tuple(tuple(each) for each in OCCUPANCIES if each.name != ROOF),
)
_OTHER_LIVE_LOADS = LoadTable(
    "other-live-loads", "Other live loads", f"{REGULATIONS}s 17 to 22", ("item", "load", "unit", "article"),
    (
        ("roof terrace, less than the rooms by", 50, "kgf/m²", "17(8)"),
        ("office floor, on 80 cm square, in place of the uniform load", 1000, "kgf", "20"),
        ("movable partitions", 100, "kgf/m²", "21"),
        ("railing, sideways at its top", 30, "kgf/m", "22"),
    ),
)
ROOF_LOADS = LoadTable(
    "roof-loads", "Least live loads of unused roofs, on plan", f"{REGULATIONS} 26",
    ("roof", "rise over span", "to 20 m² [kgf/m²]", "to 60 m² [kgf/m²]", "over 60 m² [kgf/m²]"),
    (
        ("flat", "pitched below 1/6, arched below 1/8", 100, 80, 60),
        ("sloped", "pitched 1/6 to 1/2, arched 1/8 to 3/8", 80, 70, 60),
        ("steep", "pitched above 1/2, arched above 3/8", 60, 60, 60),
    ),
)
IMPACT = LoadTable(
    "impact", "Impact added to live loads", f"{REGULATIONS} 23", ("support of", "share of", "increase [%]"),
    (
        ("lift", "its weight", 100),
        ("slow crane", "wheel loads, to 60 m/min (90 on jointless rails)", 10),
        ("fast crane", "wheel loads, at higher speeds", 20),
        ("light machine", "its weight", 20),
        ("reciprocating machine", "its weight", 50),
        ("hung floor", "the live load", 30),
    ),
)
STEEL_IMPACT = LoadTable(
    "steel-impact", "Impact added to live loads on steel", "Steel code 2.3", ("support of", "increase [%]"),
    (
        ("lift", 100), ("light machine", 20), ("reciprocating machine", 50), ("hung floor", 30),
        ("cab-operated crane", 25), ("pendant-operated crane", 10),
    ),
)
CRANE_FORCES = LoadTable(
    "crane-forces", "Horizontal forces of cranes, at the top of the rail", f"{REGULATIONS} 24; Steel code 2.4",
    ("force", "share of", "share [%]", "source"),
    (
        ("braking", "the loads on the braked wheels", 15, "article 24"),
        ("sway", "the wheel loads, on each runway beam", 10, "article 24"),
        ("steel lateral", "the trolley and the lifted load", 20, "Steel 2.4"),
        ("steel longitudinal", "the greatest wheel loads", 10, "Steel 2.4"),
    ),
)
IMPORTANCE = LoadTable(
    "importance", "Seismic importance factors", f"{REGULATIONS} 43-1", ("class", "buildings", "I"),
    (
        (1, "that must work after an earthquake", 1.5),
        (2, "that store much toxic or explosive material", 1.5),
        (3, "for public use, as the seismic code names them", 1.25),
        (4, "of any other kind", 1.0),
    ),
)
_BRIDGE_WEIGHTS = LoadTable(
    "bridge-weights", "Weights for bridges", f"{BRIDGE_CODE} 3.3", ("item", "weight", "unit"),
    (
        ("steel", 7850, "kgf/m³"), ("cast iron", 7210, "kgf/m³"), ("aluminium alloy", 2800, "kgf/m³"),
        ("timber", 800, "kgf/m³"), ("reinforced concrete", 2400, "kgf/m³"), ("plain concrete", 2320, "kgf/m³"),
        ("compacted sand, earth, gravel or ballast", 1900, "kgf/m³"), ("loose sand, earth or gravel", 1600, "kgf/m³"),
        ("rolled macadam or gravel", 2250, "kgf/m³"), ("pavement", 2400, "kgf/m³"), ("cinder fill", 960, "kgf/m³"),
        ("stone masonry", 2700, "kgf/m³"), ("rails and fastenings", 300, "kgf/m"),
        ("asphalt plank, 25 mm", 44, "kgf/m²"),
    ),
)
VEHICLES = LoadTable(
    "bridge-vehicles", "Trucks and lane loads; axles 4.25 m apart, the trailer's up to 9.15 m",
    f"{BRIDGE_CODE} 3.6, figures 3.1 to 3.3",
    ("loading", "front [kgf]", "rear [kgf]", "trailer [kgf]", "lane [kgf/m]", "for moment [kgf]", "for shear [kgf]"),
    (
        ("H15", 2750, 11000, 0, 720, 6150, 8850),
        ("H20", 3650, 14600, 0, 960, 8200, 11800),
        ("HS15", 2750, 11000, 11000, 720, 6150, 8850),
        ("HS20", 3650, 14600, 14600, 960, 8200, 11800),
    ),
)
LANE_REDUCTION = LoadTable(
    "bridge-lanes", "Share of the live load with several lanes loaded", f"{BRIDGE_CODE} 3.10",
    ("lanes, 4 for more", "share [%]"), ((1, 100), (2, 100), (3, 90), (4, 75)),
)
BRIDGE_WIND = LoadTable(
    "bridge-wind", "Wind from the superstructure at 200 km/h", f"{BRIDGE_CODE} table 3.1",
    ("skew [°]", "truss across [kgf/m²]", "truss along [kgf/m²]", "girder across [kgf/m²]", "girder along [kgf/m²]"),
    (
        (0, 580, 0, 390, 0), (15, 530, 100, 340, 50), (30, 500, 220, 310, 100),
        (45, 360, 310, 250, 130), (60, 190, 390, 130, 140),
    ),
)
TRAFFIC_WIND = LoadTable(
    "bridge-traffic-wind", "Wind on the live load, 1.8 m above the deck", f"{BRIDGE_CODE} table 3.2",
    ("skew [°]", "across [kgf/m]", "along [kgf/m]"),
    ((0, 240, 0), (15, 210, 30), (30, 190, 60), (45, 160, 80), (60, 80, 100)),
)
PIER_SHAPES = LoadTable(
    "bridge-piers", "Stream pressure constants", f"{BRIDGE_CODE} 3.18", ("nose", "K"),
    (("square", 1.4), ("round", 0.7), ("pointed", 0.5)),
)
BRIDGE_OTHER = LoadTable(
    "bridge-other", "Other bridge loads", f"{BRIDGE_CODE} chapter 3", ("item", "value", "unit", "clause"),
    (
        ("military axle, two 1.2 m apart", 11000, "kgf", "3.6"),
        ("sidewalk deck and footbridge", 400, "kgf/m²", "3.12"),
        ("kerb, sideways", 750, "kgf/m", "3.12"),
        ("least wind on a girder or windward chord", 700, "kgf/m", "3.15"),
        ("least wind on a leeward chord", 350, "kgf/m", "3.15"),
        ("wind on the substructure", 310, "kgf/m²", "3.15"),
        ("wind uplift, groups II and V", 100, "kgf/m²", "3.15"),
        ("wind uplift, groups III and VI", 50, "kgf/m²", "3.15"),
        ("temperature rise and fall, metal", 25, "°C", "3.16"),
        ("temperature rise and fall, concrete", 20, "°C", "3.16"),
        ("least earth pressure, as a fluid", 480, "kgf/m³", "3.20"),
    ),
)

TABLES = (
    UNIT_WEIGHTS, _ROOFING, _CEILINGS, _FLOOR_FINISHES, _RAISED_FLOORS, _WALLS, _WALL_FINISHES,
    _LIVE_LOADS, _OTHER_LIVE_LOADS, ROOF_LOADS, IMPACT, STEEL_IMPACT, CRANE_FORCES, IMPORTANCE,
    _BRIDGE_WEIGHTS, VEHICLES, LANE_REDUCTION, BRIDGE_WIND, TRAFFIC_WIND, PIER_SHAPES, BRIDGE_OTHER,
    _groups("bridge-groups", "Load groups for strength design", STRENGTH_GROUPS),
    _groups("bridge-service-groups", "Load groups for allowable stress design", SERVICE_GROUPS),
)
# fmt: on


def load_table(name: str) -> LoadTable:
    for table in TABLES:
        if table.name == fold(name):
            return table
    raise InputError(
        text('There is no table "{name}". {hint}', name=name, hint=suggestion(name, (table.name for table in TABLES)))
    )
