"""The `slab_bars` setting."""

from __future__ import annotations

import re
import unicodedata

from panelzone.model.parts.materials import BAR_SIZES
from panelzone.model.text import text
from panelzone.settings.table import Table

_AREAS = {
    name: area
    for number, (size, _, area) in zip((*range(3, 12), 14, 18), BAR_SIZES)
    for name in (size.lower(), f"#{number}")
}
_LAYER = re.compile(r"([d#]\d+)@(\d+(?:\.\d+)?)(mm|cm)?")
_PITCHES = (50.0, 450.0)  # mm. One of 5 to 45 with no unit is in cm, as on drawings


def slab_bars(table: Table, key: str) -> tuple[float, ...]:
    """The area in each mm of width, of the top and then the bottom layer. One text is for both."""
    wanted = text('bars like "D10@200" for both layers, ["D13@150", "D10@200"] for top and bottom, or "none"')
    layers = [_area("".join(unicodedata.normalize("NFKC", one).lower().split())) for one in table.strings(key)]
    areas = [area for area in layers if area is not None]
    if len(areas) != len(layers) or len(areas) > 2:
        raise table.wrong(key, wanted)
    return areas[0], areas[-1]


def _area(words: str) -> float | None:
    if words == "none":
        return 0.0
    match = _LAYER.fullmatch(words)
    if not match or match[1] not in _AREAS:
        return None
    pitch = float(match[2])
    pitch *= 10 if match[3] == "cm" or (not match[3] and pitch < _PITCHES[0]) else 1
    return _AREAS[match[1]] / pitch if _PITCHES[0] <= pitch <= _PITCHES[1] else None
