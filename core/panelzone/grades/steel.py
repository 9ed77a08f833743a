"""Structural steel grades in names."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from panelzone.grades.names import (
    END,
    NOT_A_SIZE,
    START,
    UnclearGrade,
    close,
    has_size,
    parse_one,
    plain,
    unlisted,
    yield_stresses,
)
from panelzone.grades.steel_table import FORMER_NAMES, STEELS
from panelzone.model.parts.materials import Steel
from panelzone.model.text import text

PLAUSIBLE_FY = (180.0, 1000.0)  # MPa

_JIS = re.compile(
    rf"{START}(SS|SMA|SM|SN|STKN|STKR|STK|BCR|BCP)[ _-]?(\d{{3}})(Y?)((?:[ABCMTWP]|TMCP?|CHW){{0,3}}){END}{NOT_A_SIZE}",
    re.I,
)
_EN = re.compile(rf"{START}([SQ]) ?(\d{{3}})((?:J[R0O2]|K2|[NM]L?|[A-E])(?:G\d)?[HW]?)?{END}{NOT_A_SIZE}", re.I)
_DIN = re.compile(rf"{START}ST ?(37|44|52)(?:[-.][23])?{END}", re.I)
_ASTM = re.compile(
    rf"{START}(ASTM[ _-]?)?A[ -]?(36|992|572|709|913|500|53)M?(?:[ ,_-]*(?:Gr(?:ade)?\.?|Fy)?[ _-]*(\d\d|345|[BC]))?"
    rf"{END}{NOT_A_SIZE}",
    re.I,
)


def parse_steel(name: str) -> Steel:
    """The steel of a grade such as "SN490B" or "A572 Gr.50", or of a yield strength such as "345 MPa"."""
    return parse_one(name, read_steel, text("steel"), "SN490B", "A572 Gr.50", "S355", "fy 345 MPa")


@lru_cache(maxsize=4096)
def read_steel(name: str, strict: bool = False) -> tuple[Steel | UnclearGrade, ...]:
    """What a name says. `strict` is for the names of types and elements, which also hold marks and sizes."""
    words = plain(name)
    found = list(designations(words, marks=strict and not has_size(words)))
    tensile = [grade.fu for grade in found if isinstance(grade, Steel) and grade.fu]
    for stress in yield_stresses(words):
        said_to_be_yield = re.search(r"(?:fy\w?|yield|降伏)\D{0,12}$", stress.before, re.I)
        if said_to_be_yield or not any(close(stress.value, fu) for fu in tensile):
            is_a_class = not said_to_be_yield and stress.label in ("400 MPa", "490 MPa", "570 MPa")
            found.append(_TENSILE if is_a_class else steel_with(stress.value, stress.label))
    return tuple(reading for reading in found if not (strict and isinstance(reading, UnclearGrade)))


_TENSILE = UnclearGrade(text("may give the tensile strength, and the code needs the yield strength"))


def steel_with(fy: float, label: str) -> Steel | UnclearGrade:
    if not PLAUSIBLE_FY[0] <= fy <= PLAUSIBLE_FY[1]:
        return UnclearGrade(text("gives {label}, which is not a plausible yield strength for steel", label=label))
    return Steel(label, ((math.inf, fy),), "")


def designations(words: str, *, marks: bool = False) -> Iterator[Steel | UnclearGrade]:
    """With `marks`, codes such as A36 and S235 that could as well number a member are passed over."""
    for match in _JIS.finditer(words):
        family, number, high_yield, suffix = (part.upper() for part in match.groups())
        # In CNS 13812 the Y of SN490YB is a quality of the same strength; in SM490Y it is a higher yield.
        key = family + number + (high_yield if family == "SM" else "")
        yield _from_table(key, family + number + high_yield + suffix)
    for match in _EN.finditer(words):
        key = match[1].upper() + match[2]
        if key in STEELS and (match[3] or not marks):
            yield _from_table(key, key + (match[3] or "").upper())
    for match in _DIN.finditer(words) if not marks else ():
        yield STEELS[FORMER_NAMES[f"ST{match[1]}"]]
    for match in _ASTM.finditer(words):
        key = f"A{match[2]}"
        if not marks or match[1] or match[3] or key == "A992":
            key += f" Gr.{match[3].upper()}" if match[3] and key not in STEELS else ""
            key = FORMER_NAMES.get(key, key)
            yield _from_table(key, key)


def _from_table(key: str, grade: str) -> Steel | UnclearGrade:
    return replace(STEELS[key], grade=grade) if key in STEELS else unlisted(grade)
