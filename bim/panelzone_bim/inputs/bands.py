"""Storeys that are written once, over the rows that they are for: in a band, a title or a sheet's name."""

from __future__ import annotations

import re

from panelzone.loads.names import tidy
from panelzone.schedules.storeys import rank

_LONGEST = 60
_TITLE_WORDS = re.compile(
    r"(?:樓層|層別|stor(?:e?y)|floor|level) ?:|^樓層|S?RC|[大小]?[柱梁樑]|配筋|內力|[圖表]|[\[\]【】<>《》■●◆▼*=]"
    r"|columns?|beams?|schedule|reinforcement|rebar|forces",
    re.I,
)
_BETWEEN = re.compile(r"[~〜至到,、&–—-]|\bto\b|\band\b", re.I)
_SAYS_STOREY = re.compile(r"(?:\dfl?|[樓楼層层階]|\bp?rfl?|roof|屋頂)$|^(?:level|stor|floor)", re.I)


def storey_in(words: str) -> str:
    """The "3F" of "3F" or "3F 柱配筋表", or a range or a list. Empty for B1 or 2, which could be a mark or a count."""
    if len(words) > _LONGEST:
        return ""
    storey = _TITLE_WORDS.sub("", tidy(words)).strip(" -–—_:()")
    parts = [part.strip() for part in _BETWEEN.split(storey)]
    return storey if all(rank(part) is not None for part in parts) and any(map(_SAYS_STOREY.search, parts)) else ""
