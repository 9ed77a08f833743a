"""Reading many real numbers at once."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np
import orjson

from panelzone.geometry.meshes import Floats, Ints

_BARE_POINT = 0
# Brackets become spaces. All else that is no part of a list of numbers becomes what JSON refuses.
_AS_JSON = bytes(code if code in b"0123456789+-.Ee,;" else ord(" " if code in b"()" else "?") for code in range(256))


def reals(lists: Sequence[bytearray]) -> tuple[Floats, Ints]:
    """The numbers in lists such as (1.,2.5),(3.,4.) as one array, and how many each list has.

    A JSON parser reads seventeen figures five times faster than `float` does, and to the same value.
    """
    source = bytearray(b";").join([*lists, b""]).translate(_AS_JSON)
    codes = np.frombuffer(source, np.uint8)
    codes[:-1][(codes[:-1] == ord(".")) & (codes[1:] - np.uint8(ord("0")) > 9)] = _BARE_POINT
    try:
        values = orjson.loads(b"[[" + source.replace(bytes([_BARE_POINT]), b".0").replace(b";", b"],[") + b"]]")[:-1]
    except ValueError:  # STEP allows more, such as +1. and 01.
        values = [[float(number.strip(b"()")) for number in each.split(b",")] for each in lists]
    lengths = np.array(list(map(len, values)))
    return np.fromiter(itertools.chain.from_iterable(values), float, lengths.sum()), lengths
