"""Concrete grades in names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from panelzone.grades.names import (
    END,
    NOT_A_SIZE,
    NUMBER,
    PSI,
    START,
    UnclearGrade,
    has_size,
    parse_one,
    plain,
    stresses,
    to_number,
    without_stresses,
)
from panelzone.model.parts.materials import KGF_PER_CM2, Concrete
from panelzone.model.text import text

PLAUSIBLE_FC = (9.0, 150.0)  # MPa
TAIWAN_SERIES = (140, 175, 210, 245, 280, 315, 350, 420, 490, 560, 630, 700)  # kgf/cm²
_EN_206 = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75, 70: 85, 80: 95}

_FC = re.compile(rf"{START}(f\s?'?\s?c\s?'?[\s=:_-]*){NUMBER}{NOT_A_SIZE}", re.I)
_PAIR = re.compile(r"(?<![A-Za-z0-9])C ?(\d{1,3}) ?[/_-] ?(\d{2,3})" + NOT_A_SIZE, re.I)
_BARE_CLASS = re.compile(rf"{START}C[ -]?\d\d{END}{NOT_A_SIZE}", re.I)
_IN_SERIES = re.compile(
    rf"(?<![A-Za-z0-9.×*=])(?<![x×*] )(?:C|S?RC|CONC|CONCRETE)?(\d{{3}})(?:kg(?!/))?{END}{NOT_A_SIZE}", re.I
)
_TAIWANESE = re.compile(rf"混凝土|砼|concrete|{START}(?:conc|S?RC|C(?=\d{{3}}))(?![A-Za-z])", re.I)
_THICKNESS = re.compile(r"厚|牆|墙|[樓楼][板版]|wall|slab|thick|floor", re.I)
_OTHER_STRESS = re.compile(rf"{START}(?:f[yutr]\w?|e[cs]?)[\s=:]*$", re.I)
_CUBE = re.compile(rf"{START}fcu|cube|立方[體体]", re.I)
_LIGHTWEIGHT = re.compile(rf"light[ -]?weight|leichtbeton|[輕轻軽][質质量]|{START}LC ?\d\d/\d\d", re.I)


def parse_concrete(name: str) -> Concrete:
    """The concrete of a grade such as "fc280", "C40/50" or "35 MPa"."""
    return parse_one(name, read_concrete, text("concrete"), "280 kgf/cm2", "35 MPa", "fc350", "C40/50")


@lru_cache(maxsize=4096)
def read_concrete(name: str, strict: bool = False) -> tuple[Concrete | UnclearGrade, ...]:
    """What a name says. `strict` is for the names of types and elements, which also hold marks and sizes."""
    words = plain(name)
    rest = without_stresses(words)
    labelled = [*_after_fc(rest, strict), *_pairs(rest, strict)]
    found = labelled + [
        concrete_with(stress.value, stress.label)
        for stress in stresses(words)
        if not _OTHER_STRESS.search(stress.before)
    ]
    if not strict and not found:
        found += _taiwanese(rest)
    if _LIGHTWEIGHT.search(words) and (found or not strict):
        return (UnclearGrade(text("is lightweight concrete, for which the formulas for normal weight do not hold")),)
    cylinder = labelled or re.search(rf"{START}f'?c(?![a-z])|cylinder", words, re.I)
    if not cylinder and ((found and _CUBE.search(words)) or (not strict and _BARE_CLASS.search(rest))):
        return (CUBE,)
    return tuple(reading for reading in found if not (strict and isinstance(reading, UnclearGrade)))


CUBE = UnclearGrade(text("may give the cube strength, and the code needs the cylinder strength"))


def concrete_with(fc: float, label: str) -> Concrete | UnclearGrade:
    if not PLAUSIBLE_FC[0] <= fc <= PLAUSIBLE_FC[1]:
        return UnclearGrade(text("gives {label}, which is not a plausible strength for concrete", label=label))
    # 20.59 MPa is 210 kgf/cm² to the digits given, and must not fall short of it.
    exact = next((size * KGF_PER_CM2 for size in TAIWAN_SERIES if abs(size * KGF_PER_CM2 - fc) < 0.005), fc)
    return Concrete(label, exact, "")


def _after_fc(words: str, strict: bool) -> Iterator[Concrete | UnclearGrade]:
    """With no unit the size of the number tells it, outside the range where MPa and kgf/cm² overlap."""
    for match in _FC.finditer(words):
        number = to_number(match[2])
        if strict and re.fullmatch("FC[ _-]?", match[1]) and number not in TAIWAN_SERIES and not has_size(words):
            continue  # as likely the mark of a footing or a column
        if 12 <= number < 100:
            yield concrete_with(number, f"{number:g} MPa")
        elif number == 140 or 160 <= number <= 1000:
            yield concrete_with(number * KGF_PER_CM2, f"{number:g} kgf/cm²")
        elif 2000 <= number <= 15000 and number % 250 == 0:
            yield concrete_with(number * PSI, f"{number:g} psi")
        else:
            yield UnclearGrade(text("gives fc as {number:g} with no unit", number=number))


def _pairs(text: str, strict: bool) -> Iterator[Concrete | UnclearGrade]:
    """EN 206: cylinder and cube strength."""
    for match in _PAIR.finditer(text):
        cylinder, cube = int(match[1]), int(match[2])
        could_be_a_size = cylinder % 5 == 0 and cube % 5 == 0 and not has_size(text)
        if strict and ("/" not in match[0] or (could_be_a_size and not re.search("concre|b[eé]ton", text, re.I))):
            continue
        # C30-40 is also a cube grade with its aggregate size, so without the slash only the standard's classes count.
        is_a_class = _EN_206.get(cylinder) == cube or ("/" in match[0] and 1.1 * cylinder <= cube <= 1.3 * cylinder)
        if is_a_class and cylinder <= 100:
            yield concrete_with(cylinder, f"C{cylinder}/{cube}")


def _taiwanese(text: str) -> Iterator[Concrete | UnclearGrade]:
    if _TAIWANESE.search(text) and not _THICKNESS.search(text):
        for match in _IN_SERIES.finditer(text):
            if int(match[1]) in TAIWAN_SERIES:
                yield concrete_with(int(match[1]) * KGF_PER_CM2, f"{match[1]} kgf/cm²")
