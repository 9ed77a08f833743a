"""The pair of units in which an analysis program works."""

from __future__ import annotations

import re
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import fold
from panelzone.model.text import text
from panelzone.units import unit_factor

# The ton of ETABS is the metric one, where pint's is the short ton.
_SPELLINGS = {"ton": "tf", "tonf": "tf", "t": "tf", "公噸": "tf", "lb": "lbf", "kn": "kN", "n": "N", "mn": "MN"}


class Units(NamedTuple):
    name: str
    force: float  # N
    length: float  # mm


def parse_units(written: str, what: str) -> Units:
    """From a force and a length, as in "tf, m" or "KN-M"."""
    words = [_SPELLINGS.get(word, word) for word in re.findall(r"\w+", fold(written))]
    if len(words) != 2:
        raise InputError(
            text('{what}: "{shown}" is not a force and a length, as in "tf, m".', what=what, shown=written[:40])
        )
    return Units(", ".join(words), unit_factor(words[0], "N", what), unit_factor(words[1], "mm", what))
