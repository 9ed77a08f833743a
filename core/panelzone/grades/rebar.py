"""Reinforcing bar grades in names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from panelzone.grades.names import END, NOT_A_SIZE, PSI, START, UnclearGrade, parse_one, plain, unlisted, yield_stresses
from panelzone.model.parts.materials import KGF_PER_CM2, Rebar
from panelzone.model.text import text

PLAUSIBLE_FY = (200.0, 1300.0)  # MPa

_CNS_KGF = {280: 2800, 420: 4200, 490: 5000, 550: 5600, 690: 7000}
_FORMER_CNS = {28: 280, 42: 420}
_IN_MPA = (235, 240, 295, 300, 345, 390, 400, 500, 590, 600, 685, 785)  # JIS G 3112 and others named by Fy
_ASTM_KSI = {40: 40, 60: 60, 75: 75, 80: 80, 100: 100, 280: 40, 420: 60, 520: 75, 550: 80, 690: 100}

_SD = re.compile(rf"{START}(SD|SR)[ _-]?(\d{{2,3}})(?:[ _-]?(W)|([AB]))?(?:{END}|(?=D\d))", re.I)
_EN = re.compile(rf"{START}(B|FeB|BSt) ?(400|420|450|500|550|600)(SD|SP|NC|HWL|HKN|[ABCSM])?{END}{NOT_A_SIZE}", re.I)
_GB = re.compile(rf"{START}(HRBF?|HPB|RRB) ?(235|300|335|400|500|600)(E?){END}", re.I)
_ASTM = re.compile(rf"{START}A[ -]?(615|706)M?(?:[ ,_-]*(?:Gr(?:ade)?\.?)?[ _-]*(\d{{2,3}}))?{END}", re.I)
_GRADE = re.compile(rf"{START}Gr(?:ade)?\.?[ _-]*(\d{{2,3}}){END}", re.I)


def parse_rebar(name: str) -> Rebar:
    """The bar steel of a grade such as "SD420W" or "B500B", or of a yield strength such as "4200 kgf/cm2"."""
    return parse_one(name, read_rebar, text("bar"), "SD420W", "B500B", "A615 Gr.60", "4200 kgf/cm2")


@lru_cache(maxsize=4096)
def read_rebar(name: str, strict: bool = False) -> tuple[Rebar | UnclearGrade, ...]:
    """What a name says. `strict` is for the names of types and elements, which also hold marks and sizes."""
    words = plain(name)
    found = list(designations(words, marks=strict))
    if not found and not strict and not re.search(rf"{START}A[ -]?\d", words, re.I):
        found += (_astm("", int(match[1])) for match in _GRADE.finditer(words))
    found += (rebar_with(stress.value, stress.label) for stress in yield_stresses(words))
    return tuple(reading for reading in found if not (strict and isinstance(reading, UnclearGrade)))


def rebar_with(fy: float, label: str) -> Rebar | UnclearGrade:
    if not PLAUSIBLE_FY[0] <= fy <= PLAUSIBLE_FY[1]:
        return UnclearGrade(text("gives {label}, which is not a plausible yield strength for a bar", label=label))
    return Rebar(label, fy, "")


def designations(words: str, *, marks: bool = False) -> Iterator[Rebar | UnclearGrade]:
    """With `marks`, codes such as B500 and SD42 that could as well number a bar are passed over."""
    for match in _SD.finditer(words):
        number = int(match[2]) if marks else _FORMER_CNS.get(int(match[2]), int(match[2]))
        grade = f"{match[1]}{number}{match[3] or match[4] or ''}".upper()
        if number in _CNS_KGF:
            yield Rebar(grade, _CNS_KGF[number] * KGF_PER_CM2, "")
        else:
            yield Rebar(grade, float(number), "") if number in _IN_MPA else unlisted(grade)
    for match in _EN.finditer(words):
        if match[3] or len(match[1]) > 1 or not marks:
            yield Rebar(f"B{match[2]}{(match[3] or '').upper()}", float(match[2]), "")
    for match in _GB.finditer(words):
        yield Rebar("".join(match.groups()).upper(), float(match[2]), "")
    for match in _ASTM.finditer(words):
        yield (
            _astm(f"A{match[1]} ", int(match[2]))
            if match[2]
            else unlisted(text("A{standard} with no grade", standard=match[1]))
        )


def _astm(standard: str, number: int) -> Rebar | UnclearGrade:
    if number not in _ASTM_KSI:
        return unlisted(f"{standard}Gr.{number}")
    return Rebar(f"{standard}Gr.{_ASTM_KSI[number]}", _ASTM_KSI[number] * 1000 * PSI, "")
