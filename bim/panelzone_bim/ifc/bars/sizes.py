"""Settling a bar's nominal diameter between what is drawn and what is stated."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from panelzone.model.parts.materials import BAR_DIAMETERS, OVER_RIBS, bar_name
from panelzone.model.text import amount, text
from panelzone_bim.ifc.products.properties import Facts

_NUMBERED = dict(zip((3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 18), BAR_DIAMETERS))
_DESIGNATION = re.compile(r"D(?<![A-Za-z]D)-?(\d\d)(?![\d.])|#(\d\d?)(?![\d.])")
_PLAIN_SIZE = re.compile(r"[A-Za-zØø∅φΦ⌀]{0,3}\s*(\d+(?:[.,]\d+)?)\s*(?:mm)?")
_FITS = (0.93, OVER_RIBS)  # a faceted bar is drawn a little under its size
_AGREES = 0.02
_ROUNDED = 0.06  # D10 is 9.53 mm
_PLAUSIBLE = (3.0, 80.0)  # mm


class Size(NamedTuple):
    diameter: float  # mm
    notice: str  # of any disagreement
    unsized: bool  # as in `Element`


def designation(words: str) -> str:
    """The CNS size that a name such as "D25" or "#8" states, or ""."""
    for metric, numbered in _DESIGNATION.findall(words if words.isascii() else unicodedata.normalize("NFKC", words)):
        name = f"D{metric}" if metric else _NUMBERED.get(int(numbered), "")
        if name in BAR_DIAMETERS:
            return name
    return ""


def bar_size(drawn: float, facts: Facts, named: str, millimetres: float, *, from_tekla: bool) -> Size:
    """`named` is the designation in the bar's name or type name."""
    diameter, notice = _nominal_diameter(drawn, facts, named, millimetres)
    if not from_tekla or abs(drawn / diameter - 1) > _AGREES or diameter == BAR_DIAMETERS.get(named):
        return Size(diameter, notice, False)
    # Tekla's NominalDiameter is oversize too, so only a Size or a designation settles it.
    sizes = tuple(fact for fact in facts if fact.meaning == "size")
    if _stated(drawn, sizes, millimetres)[0] or _stated(drawn, facts, millimetres)[1]:
        return Size(diameter, notice, False)
    oversize = text(
        "Tekla draws bars oversize, and these, drawn {drawn} thick, have no Size property", drawn=amount(diameter, "mm")
    )
    return Size(diameter, notice or oversize, True)


def _nominal_diameter(drawn: float, facts: Facts, named: str, millimetres: float) -> tuple[float, str]:
    stated, stated_name = _stated(drawn, facts, millimetres)
    if stated and not _fits(drawn, stated):
        # Nothing tells which is right. The smaller overstates no strength.
        diameter = min(drawn, stated) if drawn >= _PLAUSIBLE[0] else stated
        return diameter, text(
            "bars drawn {drawn} thick are stated as {stated}; {used} is used",
            drawn=amount(drawn, "mm"),
            stated=amount(stated, "mm"),
            used=amount(diameter, "mm"),
        )
    diameter = stated or drawn
    if named and not stated_name:
        if not _may_be(BAR_DIAMETERS[named], diameter, settled=abs(drawn / diameter - 1) > _AGREES):
            return diameter, text(
                "bars named {name} are modelled {size} thick; {size} is used", name=named, size=amount(diameter, "mm")
            )
        diameter, stated_name = BAR_DIAMETERS[named], named
    if not _PLAUSIBLE[0] <= diameter <= _PLAUSIBLE[1]:
        return diameter, text(
            "bars are drawn {drawn} thick, which is no bar size; check the export", drawn=amount(drawn, "mm")
        )
    if abs(drawn / diameter - 1) <= _AGREES or f"D{drawn:.0f}" == stated_name:
        return diameter, ""
    return diameter, text(
        "bars drawn {drawn} thick are read at their stated size of {stated}",
        drawn=amount(drawn, "mm"),
        stated=amount(diameter, "mm"),
    )


def _fits(drawn: float, nominal: float) -> bool:
    return _FITS[0] <= drawn / nominal <= _FITS[1]


def _may_be(catalogue: float, diameter: float, *, settled: bool) -> bool:
    """A diameter that corrects the drawing, or that is exactly a catalogue size, is not itself drawn oversize."""
    if settled or bar_name(diameter) in BAR_DIAMETERS:
        return abs(diameter / catalogue - 1) <= _ROUNDED
    return _fits(diameter, catalogue)


def _stated(drawn: float, facts: Facts, millimetres: float) -> tuple[float, str]:
    """The first plausible size and its designation. Size comes first, since NominalDiameter may be oversize too."""
    for _, value in sorted(facts, key=lambda fact: fact.meaning != "size"):
        if isinstance(value, str):
            if name := designation(value):
                return BAR_DIAMETERS[name], name
            plain = _PLAIN_SIZE.fullmatch(value)
            value = float(plain[1].replace(",", ".")) if plain else 0.0
        # It may be in the file's unit, or in millimetres or metres whatever that is.
        readings = [
            size for size in (value * millimetres, value, value * 1000) if _PLAUSIBLE[0] <= size <= _PLAUSIBLE[1]
        ]
        if readings:
            nearest = min(readings, key=lambda size: abs(size - drawn))
            return round(nearest, 3), ""
    return 0.0, ""
