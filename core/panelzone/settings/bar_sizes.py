"""[bar_sizes]: the true size of bars that are drawn over their ribs."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping

from panelzone.errors import InputError
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.scene import Bars, Notice
from panelzone.model.text import amount, text
from panelzone.settings.table import Table
from panelzone.units import parse_quantity

_SHARES = (0.7, 1.03)  # of the drawn size; D16 is 15.9 mm and D25 is 25.4


def bar_sizes(table: Table) -> dict[float, float]:
    """From the drawn diameter to the nominal one."""
    sizes: dict[float, float] = {}
    for key, value in table.content.items():
        if isinstance(value, Mapping):  # TOML takes the point of an unquoted 28.6 to start a table
            raise table.wrong(key, text("a bar size"), text('Write each entry like "28.6 mm" = "D25".'))
        drawn = parse_quantity(key, "mm", table.place(key))
        name = unicodedata.normalize("NFKC", str(value)).strip().upper()
        size = BAR_DIAMETERS.get(name) or table.quantity(key, "mm", 3, 80)
        if not _SHARES[0] * drawn <= size <= _SHARES[1] * drawn:
            raise table.wrong(key, text("a bar size"), text("The true size is the drawn one or a little less."))
        if sizes.setdefault(drawn, size) != size:
            raise InputError(text("[bar_sizes] gives two sizes for {drawn}. Keep one.", drawn=key))
    return sizes


def unused_bar_sizes(sizes: Mapping[float, float], bars: Bars) -> list[Notice]:
    """`bars` have been given their sizes already."""
    return [
        Notice(
            text(
                "[bar_sizes] has an entry for {drawn}, but no bar without a size is drawn so.",
                drawn=amount(drawn, "mm"),
            ).asks("settings")
        )
        for drawn, size in sizes.items()
        if not (bars.diameter == size).any()
    ]
