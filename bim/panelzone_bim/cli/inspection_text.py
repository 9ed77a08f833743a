"""An inspection for the terminal: like things counted together, and what is missing last."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from panelzone_bim.inspection import counted

_MOST_LINES = 12  # in one list
_MOST_NAMES = 3
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def inspection_text(found: Mapping[str, Any]) -> str:
    sections = [
        ("", list(_overview(found))),
        *_storeys(found),
        ("Materials", _capped(_material(material) for material in found["materials"])),
        ("Not columns or beams", _capped(_grouped(found["other_parts"], _taken_as))),
        ("Could not be read", _capped(_grouped(found["unread"], lambda e: f"{e['class']}: {e['why']}"))),
        ("Missing", _capped(_gap(gap) for gap in found["gaps"])),
        ("Notices", _capped(_notice(notice) for notice in found["notices"])),
    ]
    blocks = ([title, *(f"  {line}" for line in lines)] if title else lines for title, lines in sections if lines)
    text = "\n\n".join("\n".join(_CONTROL.sub(" ", line) for line in block) for block in blocks)
    if any(material["grade"] is None or "guessed" in material for material in found["materials"]) and not found.get(
        "settings"
    ):
        text += "\n\n`panelzone init` writes a settings file with the unknown materials ready to fill in."
    return text


def _overview(found: Mapping[str, Any]) -> Iterator[str]:
    for file in found["files"]:
        yield f"{file['name']} ({file['schema']})"
    if found.get("settings"):
        yield f"Settings: {found['settings']}"
    counts, roles = found["counts"], Counter(member["role"] for member in found["members"])
    bars = counted(counts["bars"], "bar") + (f" ({counts['bars_in_members']} in members)" if counts["bars"] else "")
    yield f"Read {counted(counts['solids'], 'solid')} and {bars}. Sizes are in mm."
    if found["members"]:
        joints = counted(len(found["joints"]), "joint")
        yield f"Found {counted(roles['column'], 'column')}, {counted(roles['beam'], 'beam')} and {joints}."
    else:
        yield "Found no column or beam, so there is nothing to check. If they are in another file, name it too."


def _storeys(found: Mapping[str, Any]) -> Iterator[tuple[str, list[str]]]:
    members: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for member in found["members"]:
        for segment in member["spans"]:
            members[segment["level"]].append({**member, **segment})
    joints: dict[str, Counter[str]] = defaultdict(Counter)
    for joint in found["joints"]:
        joints[joint["level"]]["/".join(sorted({along["kind"] for along in joint["directions"]}))] += 1
    elevations = {storey["name"]: f" at {storey['elevation']:.0f}" for storey in found["storeys"]}
    for level in dict.fromkeys((*elevations, *members, *joints)):
        lines = []
        for role in ("column", "beam"):
            lines += _capped(_grouped((segment for segment in members[level] if segment["role"] == role), _member))
        lines += [counted(count, f"{kind} joint") for kind, count in joints[level].most_common()]
        yield (f"Storey {level}{elevations.get(level, '')}" if level else "In no storey"), lines


def _member(segment: Mapping[str, Any]) -> str:
    sections = [
        f"{segment[f'{substance}_section']} {_grade(segment[substance])}"
        for substance in ("concrete", "steel")
        if segment[substance]
    ]
    text = f"{segment['kind']} {segment['role']} {' with '.join(sections)}"
    if segment["kind"] in ("steel", "filled-tube"):
        return text
    bars = " + ".join(f"{count} {size}" for size, count in segment["main_bars"].items()) or "no main bars"
    bars += "".join(f" + {count} auxiliary {size}" for size, count in segment["auxiliary_bars"].items())
    grades = "".join(f" {_grade(grade)}" for grade in segment["bar_grades"])
    return f"{text}; {bars}, {'hoops' if segment['hoops'] else 'no hoops'}{grades}"


def _grade(grade: str) -> str:
    return "(grade unknown)" if grade == "unknown" else f"({grade})"


def _taken_as(part: Mapping[str, Any]) -> str:
    taken = "" if part["taken_as"] in ("other", part["class"]) else f", taken as a {part['taken_as']}"
    return part["class"] + taken + (f": {part['why']}" if part["why"] else "")


def _grouped(things: Iterable[Mapping[str, Any]], describe: Any) -> Iterator[str]:
    groups: dict[str, list[str]] = defaultdict(list)
    for thing in things:
        groups[describe(thing)].append(thing["name"] or thing["id"])
    for text, names in sorted(groups.items(), key=lambda group: (-len(group[1]), group[0])):
        yield f"{len(names)} × {text}  [{_some(names)}]"


def _some(names: Sequence[str]) -> str:
    distinct = sorted(set(names))
    shown = 1 if len(distinct[0]) > 24 else _MOST_NAMES
    return ", ".join(distinct[:shown]) + (", …" if len(distinct) > shown else "")


def _material(material: Mapping[str, Any]) -> str:
    name = f'"{material["name"]}"' if material["name"] else "No material"
    use = f"{name}, on {counted(material['elements'], material['substance'] + ' element')}"
    if "guessed" in material:
        use += f" ({material['guessed']} by shape alone)"
    if material["grade"] is None:
        return f"{use}: grade unknown"
    symbol = "fc" if material["substance"] == "concrete" else "Fy"
    source = "" if material["source"].startswith("material name") else f" ({material['source']})"
    return f"{use}: {material['grade']}, {symbol} = {material['strength']:g} MPa{source}"


def _gap(gap: Mapping[str, Any]) -> str:
    return f"{counted(len(gap['members']), 'member')}: {gap['reason']} {gap['remedy']}"


def _notice(notice: Mapping[str, Any]) -> str:
    message, elements = notice["message"], notice["elements"]
    return f"{message}  [{_some(elements)}]" if elements and elements[0] not in message else message


def _capped(lines: Iterable[str]) -> list[str]:
    every = list(lines)
    if len(every) <= _MOST_LINES + 1:
        return every
    return [*every[:_MOST_LINES], f"… and {len(every) - _MOST_LINES} more; --json lists everything"]
