"""What every kind of grade name has in common: spelling, stresses with units, and what a name was read as."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Callable, NamedTuple, TypeVar, Union

from panelzone.errors import InputError
from panelzone.model.given.settings import MaterialSetting, Settings
from panelzone.model.parts.materials import KGF_PER_CM2, Concrete, Rebar, Steel
from panelzone.model.text import joined, text

Grade = TypeVar("Grade", Concrete, Steel, Rebar)
Material = Union[Concrete, Steel, Rebar]

PSI = 0.45359237 * 9.80665 / 25.4**2  # MPa, exact
AGREEMENT = 0.03  # 280 kgf/cm², 28 MPa and 4000 psi are one grade

# \b is no use beside Chinese characters or underscores, which count as letters.
START, END = r"(?<![A-Za-z0-9])", r"(?![A-Za-z0-9])"
NUMBER = r"(?<![\d.])(?<!\d,)(\d{1,2},\d{3}(?!\d)|\d{1,6}(?:[.,]\d{1,8})?)"
NOT_A_SIZE = r"(?![.,]?\d|\s*[x×*]\s*\d|\s*(?:mm|cm|m|kg/m\^?3)(?![A-Za-z]))"

_STRESS_UNITS = (
    (r"kgf?\s*[/_ -]?\s*cm\^?2|ksc|kgf|公斤/平方公分", "kgf/cm²", KGF_PER_CM2),
    (r"tf?\s*/\s*cm\^?2", "tf/cm²", 1000 * KGF_PER_CM2),
    (r"MPa|N\s*/\s*mm\^?2", "MPa", 1.0),
    (r"psi", "psi", PSI),
    (r"ksi", "ksi", 1000 * PSI),
)
_UNIT = "|".join(f"({pattern})" for pattern, _, _ in _STRESS_UNITS)
_STRESS = re.compile(rf"{NUMBER}[\s_-]*(?:{_UNIT})(?![A-Za-z/])", re.I)
_SIZE = re.compile(r"\d\s*[x×*]\s*\d", re.I)
_LOOKALIKES = str.maketrans({**dict.fromkeys("‐‑‒–—−", "-"), **dict.fromkeys("’‘′`´ʹ", "'")})


class UnclearGrade(NamedTuple):
    """A name that points at a grade without settling it."""

    why: str  # follows the quoted name, as in "may be a cube strength"


class Stress(NamedTuple):
    value: float  # MPa
    label: str
    before: str  # the text in front of it


def plain(text: str) -> str:
    """Full-width characters, primes and dashes as a keyboard gives them."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).split())


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """For comparing names as people do: whatever their case, width or spacing."""
    return plain(text).casefold()


def quoted(name: str) -> str:
    """The name as a TOML string."""
    whole = name.encode("utf-8", "replace").decode()
    return json.dumps(whole, ensure_ascii=False).replace("\x7f", "\\u007f")


def setting_for(name: str, settings: Settings) -> MaterialSetting | None:
    if name in settings.materials:
        return settings.materials[name]
    return next((entry for key, entry in settings.materials.items() if folded(key) == folded(name)), None)


def to_number(digits: str) -> float:
    thousands = re.fullmatch(r"\d+,\d{3}", digits)
    return float(digits.replace(",", "" if thousands else "."))


def stresses(text: str) -> Iterator[Stress]:
    """Each number that carries a unit of stress."""
    for match in _STRESS.finditer(text):
        _, unit, factor = next(unit for unit, found in zip(_STRESS_UNITS, match.groups()[1:]) if found)
        number = to_number(match[1])
        yield Stress(number * factor, f"{number:g} {unit}", text[: match.start()])


def without_stresses(text: str) -> str:
    return _STRESS.sub(" ; ", text)


def has_size(text: str) -> bool:
    """A name that gives a section's size is a description, so a code in it is a grade rather than a mark."""
    return bool(_SIZE.search(text))


def close(first: float, second: float) -> bool:
    return abs(first - second) <= AGREEMENT * max(first, second)


def yield_stresses(text: str) -> Iterator[Stress]:
    """Stresses with units that are not said to be something else, then "fy" with a bare number."""
    for stress in stresses(text):
        if not re.search(rf"{START}(?:fu|ts|rm|es?|f'?c'?|tensile)[\s=:]*$", stress.before, re.I):
            yield stress
    for match in re.finditer(rf"{START}fy[shrk]?[\s=:_-]*{NUMBER}{NOT_A_SIZE}", without_stresses(text), re.I):
        number = to_number(match[1])
        unit, factor = ("kgf/cm²", KGF_PER_CM2) if number >= 2000 else ("MPa", 1.0)
        yield Stress(number * factor, f"{number:g} {unit}", "fy")


def agree(first: Material, second: Material) -> bool:
    if isinstance(first, Steel) and isinstance(second, Steel):
        if first.fu and second.fu and not is_bare(first) and not is_bare(second):
            return first.grade.startswith(second.grade) or second.grade.startswith(first.grade)
        return any(close(a, b) for _, a in first.yields for _, b in second.yields)
    return close(strength(first), strength(second))


def strength(material: Material) -> float:
    if isinstance(material, Steel):
        return material.yields[0][1]
    return material.fc if isinstance(material, Concrete) else material.fy


def is_bare(material: Material) -> bool:
    """Known only by its strength, with no designation."""
    return material.grade[:1].isdigit()


def most_telling(grades: Sequence[Grade]) -> Grade:
    """Of grades that agree: a designation before a bare strength, then the weaker, then the fuller name."""
    return min(grades, key=lambda grade: (is_bare(grade), strength(grade), -len(grade.grade), grade.grade))


def parse_one(name: str, read: Callable[[str], Sequence[Grade | UnclearGrade]], what: str, *examples: str) -> Grade:
    """The one grade that a person typed."""
    readings = read(name) if isinstance(name, str) else ()
    grades = [reading for reading in readings if not isinstance(reading, UnclearGrade)]
    why = next((reading.why for reading in readings if isinstance(reading, UnclearGrade)), "")
    if not why and not grades:
        why = unknown_grade(what)
    elif not why and not all(agree(first, second) for first in grades for second in grades):
        why = text("names more than one grade")
    if why:
        *first, last = map(quoted, examples)
        like = joined(" or ", (joined(", ", first), last))
        raise InputError(
            text("{name} {why}. Write it like {examples}.", name=quoted(str(name)), why=why, examples=like)
        )
    return replace(most_telling(grades), source=text("given as {name}", name=quoted(name)))


def unknown_grade(what: str) -> str:
    return text("is not a {what} grade that Panelzone knows", what=what)


def unlisted(grade: str) -> UnclearGrade:
    return UnclearGrade(text("names {grade}, whose strength is not known", grade=grade))
