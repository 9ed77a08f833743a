"""What an element is made of, as far as its names say."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Literal, Optional

from panelzone.grades import rebar, steel
from panelzone.grades.concrete import read_concrete
from panelzone.grades.names import UnclearGrade, is_bare, plain, setting_for
from panelzone.model.given.settings import MaterialSetting, Settings
from panelzone.model.parts.materials import Concrete, Rebar, Steel
from panelzone.model.scene import Element, MaterialData

Said = Optional[Literal["concrete", "steel", "rebar", "other"]]


def _words(anywhere: str, whole: str) -> re.Pattern[str]:
    """Parts that tell even inside a compound word, and words that only tell alone."""
    alone = rf"(?<![A-Za-z])(?:{'|'.join(whole.split())})(?![A-Za-z])"
    return re.compile("|".join([*anywhere.split(), alone]), re.I)


_CONCRETE = _words(
    r"concret b[eé]t[oóã][no] hormig[oó]n calcestruzzo 混凝土 砼 コンクリ 콘크리트 бетон", "conc s?rc precast"
)
_REBAR = _words(
    r"rebar reinforc(?:ing|ement) betonsta[ah]l betoni?ter[aä]s bewehrung wapening armadura armature armering "
    r"[鋼钢鉄鐵]筋(?!.?(?:混凝土|砼|コンクリ)) 竹節 箍筋 主筋 철근(?!.?콘크리트)",
    "ferraillage",
)
_STEEL = _words(
    r"steel staal stahl [鋼钢] 鉄骨 鐵骨 スチール 철골 강재 сталь", "acero acier acciaio aço stål teräs stal"
)
_METAL = _words("金[屬属] メタル", "metal metall metaal métal iron")
# Paint and primer are left out: exporters give them to whole members, whatever is under them.
_FINISH = _words(
    r"plaster gypsum stucco mortar drywall cladding ceramic insulat isolat isol_ dämm aisla putz gips pleister "
    r"enduit pl[aâ]tre intonaco reboco argamassa mortero mortier mörtel fliese "
    r"粉[刷光] 抹灰 灰泥 砂[漿浆] 石膏 [磁瓷面][磚砖] [飾饰]面 [裝装][修飾饰] [矽硅]酸[鈣钙] 隔[熱热] 断熱 保[溫温] "
    r"モルタル 漆喰 プラスター タイル 仕上 せっこう 석고 모르타르 몰탈 미장 마감 단열 타일 штукатур гипс",
    "finish(?:es|ing)? render(?:ing)? tiles? yeso gesso stuc laasti puts",
)
_FIREPROOFING = _words(
    r"fire.?(?:proof|protect|board|spray) vermiculit (?:rock|mineral|stone).?wool brandschutz brandwerend ignifug "
    r"[防耐]火(?:被覆|披覆|包覆|[塗涂]料|板|材|[層层]|棉) 岩[棉綿] ロックウール 내화.?(?:피복|뿜칠) огнезащит",
    "sfrm flocage",
)
_OTHER = _words(
    r"neopre+n rubber elastomer polystyr polyeth polyureth polyprop plastic kunstst alumin allumin copper kupfer "
    r"timber lumber glulam wood(?:en)?(?![a-z]) holz hout(?:en)?(?![a-z]) bamboo "
    r"granit marble marmor marbre m[aá]rmol stone(?![a-z]) travertin basalt masonry brick mauerwerk ziegel "
    r"(?:natur|sand|kalk)stein (?:bak|natuur|zand|hard)steen metselwerk ma[cç]onnerie ladrillo mamposter alvenaria "
    r"橡[膠胶] 塑[膠料] 木[材料質质造構构製制] [實实原杉松檜柚橡硬]木 ^木$ 集成材 合板 "
    r"[膠胶]合 玻璃 [鋁铝] [黃黄青紫][銅铜] "
    r"石材 花[崗岗] 大理石 御影石 [砂灰]岩 ^石$ [磚砖] 砌[體体塊块] 組積 "
    r"煉瓦 れんが レンガ ガラス ゴム アルミ 樹脂 塩ビ "
    r"목재 석재 화강 대리석 벽돌 조적 알루미늄 дерев древес кирпич камень гранит мрамор алюмин",
    "u?pvc hdpe epdm eps xps pu frp gfrp foam brass bronze glass glas clt lvl osb mdf oak pine spruce fir larch cedar "
    "teak birch beech maple walnut madera madeira bois legno trä puu eiche fichte pierre piedra pedra pietra brique "
    "tijolo mattoni muratura tegel tiili stein steen cmu",
)
_MASONRY_UNITS = re.compile(r"concrete.(?:masonry|block)|混凝土.{0,2}(?:[磚砖]|砌[塊块])|コンクリートブロック", re.I)
_FASTENER = _words(
    "bolt schraube 螺栓 剪力[釘钉] 栓[釘钉] [續续]接器 スタッド ボルト", "studs? nuts? washers? couplers?"
)
_SERVICE = _words(
    r"conduit drainpipe downpipe downspout [配排落給给]水?管 [電电][線线]管 "
    r"[穿預预]埋?[樑梁柱]?套管 ^套管 スリーブ 竪樋",
    "ducts? sleeves? drain",
)
_FILLED = re.compile(r"filled|[鋼钢]管", re.I)
_REINFORCED = re.compile(r"concrete.*\bwith\b|no rebar|without", re.I)


def substance_of(element: Element, settings: Settings) -> Said:
    """None where the names do not say. "other" is only for what is surely neither concrete nor steel."""
    return together(substances_of(element, settings))


def substances_of(element: Element, settings: Settings) -> frozenset[Said]:
    """All that its materials are said to be. An element may hold its concrete, its steel and its finish."""
    given = substances_set(element.material, settings)
    if not given:
        return _from_model(element.material, element.type_name)
    # Tekla names one material twice, as STEEL/S275 and S275.
    rest = (name for name in element.material.names if not any(name in key or key in name for key in given))
    return frozenset({*given.values(), *filter(None, map(substance_named, rest))})


def substances_set(material: MaterialData, settings: Settings) -> dict[str, Said]:
    """What the settings say of each of its names."""
    entries = ((name, setting_for(name, settings)) for name in material.names if settings.materials)
    return {name: substance for name, entry in entries if entry and (substance := substance_set(entry))}


def substance_hinted(element: Element) -> Said:
    """By the names of the element and its type, which say less than a material does."""
    return substance_named(element.type_name) or substance_named(_stem(element.name))


def is_finish(element: Element) -> bool:
    return _is_called(element, _FINISH) or _is_called(element, _FIREPROOFING)


def is_fastener(element: Element) -> bool:
    return element.category in ("accessory", "proxy") and _is_called(element, _FASTENER)


def is_service(element: Element) -> bool:
    """A pipe, duct or sleeve."""
    return element.category == "duct" or (element.category in ("accessory", "proxy") and _is_called(element, _SERVICE))


def _is_called(element: Element, words: re.Pattern[str]) -> bool:
    return any(_holds(name, words) for name in (*element.material.names, element.type_name, _stem(element.name)))


def _stem(name: str) -> str:
    """Without the serial number, which would defeat the caches."""
    return name.rstrip("0123456789")


@lru_cache(maxsize=16384)
def _holds(name: str, words: re.Pattern[str]) -> bool:
    return bool(words.search(plain(name)))


def substance_set(entry: MaterialSetting) -> Said:
    kinds: dict[type, Said] = {Concrete: "concrete", Steel: "steel", Rebar: "rebar"}
    return entry.substance or kinds.get(type(entry.material))


@lru_cache(maxsize=4096)
def substance_named(name: str) -> Said:
    text = plain(name)
    # Tekla writes TYPE/GRADE, and its users file neoprene under STEEL.
    _, slash, grade = text.partition("/")
    if slash and (_OTHER.match(grade) or _FINISH.match(grade)) and not _structural(grade):
        return "other"
    if (_FIREPROOFING.search(text) or _MASONRY_UNITS.search(text)) and not _has_grade(text):
        return "other"  # even where it names what it protects
    if _CONCRETE.search(text) and _FILLED.search(text) and not read_concrete(text):
        return None  # a filled tube's name, which may be on either part
    if structural := _structural(text):
        return structural
    if _METAL.search(text) and not _OTHER.search(text):
        return "steel"
    return "other" if _OTHER.search(text) or _FINISH.search(text) else None


def _has_grade(text: str) -> bool:
    return bool(read_concrete(text, True)) or _designated(steel.designations(text))


def _structural(text: str) -> Said:
    graded_concrete = any(isinstance(reading, Concrete) for reading in read_concrete(text))
    if _CONCRETE.search(text) and (graded_concrete or _REINFORCED.search(text)):
        return "concrete"
    if _REBAR.search(text) or _designated(rebar.designations(text)):
        return "rebar"
    if _designated(steel.designations(text)):
        return "steel"
    if _CONCRETE.search(text):
        return "concrete"
    return "steel" if _STEEL.search(text) else "concrete" if graded_concrete else None


def _designated(readings: Iterable[Steel | Rebar | UnclearGrade]) -> bool:
    return any(not isinstance(reading, UnclearGrade) and not is_bare(reading) for reading in readings)


@lru_cache(maxsize=4096)
def _from_model(material: MaterialData, type_name: str) -> frozenset[Said]:
    said = frozenset(substance_named(name) for name in material.names)
    if said == {"other"} and substance_named(type_name) == "concrete":
        return frozenset()  # a slip in one of the two, and a member must not go unchecked for it
    return said if said - {None} else frozenset(filter(None, [_without_names(material, type_name)]))


def _without_names(material: MaterialData, type_name: str) -> Said:
    by_category = substance_named(material.category)
    if by_category:
        return by_category
    if bool(material.fc) != bool(material.fy):
        return "concrete" if material.fc else "steel"
    text = plain(type_name)
    is_steel = bool(_designated(steel.designations(text, marks=True)))
    is_concrete = bool(read_concrete(text, True))
    return None if is_steel == is_concrete else "steel" if is_steel else "concrete"


@cache
def together(said: frozenset[Said]) -> Said:
    """The substance of something with several materials, such as a column with its finishes."""
    if {"concrete", "steel"} <= said:
        return None
    first: tuple[Said, ...] = ("concrete", "rebar", "steel")
    return next((substance for substance in first if substance in said), "other" if said == {"other"} else None)
