"""Words that say a member or a building has steel in its concrete."""

from __future__ import annotations

import re
from functools import lru_cache

from panelzone.grades.names import plain

_COMPOSITE = re.compile(
    r"(?<![A-Za-z])(?<!non-)(?<!non )(?<!not )(?<!非)(?:SRC|S\.R\.C|CFS?T)(?![a-z]{2}|\s?(?:code|規範|规范|\s?=|/\w+/))"
    r"|steel[ _-]reinforced[ _-]concrete|concrete[ _-](?:encased|filled)|encased[ _-](?:steel|column|beam|composite)"
    r"|composite[ _-](?:column|frame)|steel[ _-]concrete[ _-]composite"
    r"|[鋼钢鉄鐵]骨.?(?:[鋼钢鉄鐵]筋|混凝土|砼|コンクリ)|(?:型[鋼钢]|[鋼钢]管|[勁劲]性)(?:[鋼钢]筋)?(?:混凝土|砼)|[勁劲]性柱"
    r"|包覆型|充填鋼管|철골.?철근",
    re.I,
)
# What a record of a file must hold for its text to be worth decoding.
MAY_SAY_COMPOSITE = re.compile(
    r"SRC|[Ss]rc|S\.R|CFS?T|[Ee]ncased|ENCASED|omposite|OMPOSITE|[Cc]oncrete|CONCRETE|\\[XS]|[^\0-\x7f]"
)


@lru_cache(maxsize=8192)
def says_composite(words: str) -> bool:
    return bool(_COMPOSITE.search(plain(words)))
