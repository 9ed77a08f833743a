"""An inspection for the terminal: like things counted together, and what is missing last."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from panelzone.model.text import joined, sentences, text
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.counting import beams_found, columns_found, counted, elements_of
from panelzone_bim.language.terms import KINDS, ROLES

_MOST_LINES = 12  # in one list
_MOST_NAMES = 3
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_SHAPES = {"tube": text("tube"), "box": text("box"), "cross-H": text("cross-H"), "other shape": text("other shape")}
_CLASSES = {
    **ROLES,
    "member": text("member"),
    "plate": text("plate"),
    "slab": text("slab"),
    "wall": text("wall element"),
    "footing": text("footing"),
    "accessory": text("accessory"),
    "duct": text("duct"),
    "proxy": text("proxy"),
    "bar": text("bar"),
}


def inspection_text(found: Mapping[str, Any], voice: Voice = ENGLISH) -> str:
    unknown = any(material["grade"] is None or "guessed" in material for material in found["materials"])
    hint = text("`panelzone init` writes a settings file with the unknown materials ready to fill in.")
    sections: list[tuple[str, Sequence[str]]] = [
        ("", list(_overview(found))),
        *_storeys(found),
        (text("Materials"), _capped(_material(material) for material in found["materials"])),
        (text("Not columns or beams"), _capped(_grouped(found["other_parts"], _taken_as))),
        (text("Could not be read"), _capped(_grouped(found["unread"], lambda e: joined(": ", (_class(e), e["why"]))))),
        (text("Missing"), _capped(_gap(gap) for gap in found["gaps"])),
        (text("Notices"), _capped([*found["derived"], *map(_notice, found["notices"])])),
        ("", [hint] * (unknown and not found.get("settings"))),
    ]
    said = ((voice.say(title), voice.say_all(lines)) for title, lines in sections if lines)
    blocks = ([title, *(f"  {line}" for line in lines)] if title else lines for title, lines in said)
    return "\n\n".join("\n".join(_CONTROL.sub(" ", line) for line in block) for block in blocks)


def _overview(found: Mapping[str, Any]) -> Iterator[str]:
    for file in found["files"]:
        yield f"{file['name']} ({file['schema']})"
    if found.get("settings"):
        yield joined(": ", (text("Settings"), found["settings"]))
    counts, roles = found["counts"], Counter(member["role"] for member in found["members"])
    bars = counted(counts["bars"], "bar")
    if counts["bars"]:
        bars = text("{bars} ({count:,} in members)", bars=bars, count=counts["bars_in_members"])
    yield text("Read {solids} and {bars}. Sizes are in mm.", solids=counted(counts["solids"], "solid"), bars=bars)
    if members := found["members"]:
        yield text(
            "Found {columns}, {beams} and {joints}.",
            columns=columns_found(
                roles["column"], sum(len(one["spans"]) for one in members if one["role"] == "column")
            ),
            beams=beams_found(roles["beam"], sum(one["bracket"] for one in members)),
            joints=counted(len(found["joints"]), "joint"),
        )
    else:
        yield text("Found no column or beam, so there is nothing to check. If they are in another file, name it too.")


def _storeys(found: Mapping[str, Any]) -> Iterator[tuple[str, list[str]]]:
    members: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for member in found["members"]:
        for segment in member["spans"]:
            members[segment["storey"]].append({**member, **segment, "name": member["mark"]})
    joints: dict[str, Counter[str]] = defaultdict(Counter)
    for joint in found["joints"]:
        kinds = sorted({along["kind"] for along in joint["directions"]})
        joints[joint["storey"]][joined("/", (KINDS[kind] for kind in kinds))] += 1
    elevations = {storey["name"]: storey["elevation"] for storey in found["storeys_shown"]}
    for level in dict.fromkeys((*elevations, *members, *joints)):
        lines = []
        for role in ("column", "beam"):
            lines += _capped(_grouped((segment for segment in members[level] if segment["role"] == role), _member))
        for kind, count in joints[level].most_common():
            several = text("{count} {kind} joints", count=count, kind=kind)
            lines.append(text("1 {kind} joint", kind=kind) if count == 1 else several)
        if level in elevations:
            yield text("Storey {name} at {elevation:.0f}", name=level, elevation=elevations[level]), lines
        else:
            yield text("Storey {name}", name=level) if level else text("In no storey"), lines


def _member(segment: Mapping[str, Any]) -> str:
    sections = [
        sentences(_section(segment[f"{substance}_section"]), _grade(segment[substance]))
        for substance in ("concrete", "steel")
        if segment[substance]
    ]
    section = (
        text("{outer} with {inner}", outer=sections[0], inner=sections[1]) if sections[1:] else sentences(*sections)
    )
    role = text("bracket") if segment["bracket"] else ROLES[segment["role"]]
    what = text("{kind} {role} {section}", kind=KINDS[segment["kind"]], role=role, section=section)
    if segment["kind"] in ("steel", "filled-tube"):
        return what
    bars = [f"{count} {size}" for size, count in segment["main_bars"].items()] or [text("no main bars")]
    bars += [
        text("{count} auxiliary {size}", count=count, size=size) for size, count in segment["auxiliary_bars"].items()
    ]
    hoops = sentences(text("hoops") if segment["hoops"] else text("no hoops"), *map(_grade, segment["bar_grades"]))
    return joined("; ", (what, joined(", ", (joined(" + ", bars), hoops))))


def _section(name: str) -> str:
    shape, _, sizes = name.rpartition(" ")
    return sentences(_SHAPES[shape], sizes) if shape in _SHAPES else name


def _grade(grade: str) -> str:
    return _aside(text("grade unknown") if grade == "unknown" else grade)


def _aside(words: str) -> str:
    return text("({words})", words=words)


def _class(element: Mapping[str, Any]) -> str:
    return _CLASSES.get(element["class"], element["class"])


def _taken_as(part: Mapping[str, Any]) -> str:
    what = _class(part)
    if part["taken_as"] not in ("other", part["class"]):
        what = text("{what}, taken as a {role}", what=what, role=_CLASSES[part["taken_as"]])
    return joined(": ", (what, part["why"]))


def _grouped(things: Iterable[Mapping[str, Any]], describe: Any) -> Iterator[str]:
    groups: dict[str, list[str]] = defaultdict(list)
    for thing in things:
        groups[describe(thing)].append(thing["name"] or thing["id"])
    for words, names in sorted(groups.items(), key=lambda group: (-len(group[1]), group[0])):
        yield joined("  ", (joined(" × ", (str(len(names)), words)), _some(names)))


def _some(names: Sequence[str]) -> str:
    distinct = sorted(set(names))
    shown = 1 if len(distinct[0]) > 24 else _MOST_NAMES
    return f"[{', '.join(distinct[:shown])}{', …' if len(distinct) > shown else ''}]"


def _material(material: Mapping[str, Any]) -> str:
    name = f'"{material["name"]}"' if material["name"] else text("No material")
    use: str = text(
        "{name}, on {elements}", name=name, elements=elements_of(material["elements"], material["substance"])
    )
    if "guessed" in material:
        use = sentences(use, _aside(text("{count} by shape alone", count=material["guessed"])))
    if material["grade"] is None:
        return joined(": ", (use, text("grade unknown")))
    strength = f"{'fc' if material['substance'] == 'concrete' else 'Fy'} = {material['strength']:g} MPa"
    source = "" if material["source"].startswith("material name") else _aside(material["source"])
    return joined(": ", (use, sentences(joined(", ", (material["grade"], strength)), source)))


def _gap(gap: Mapping[str, Any]) -> str:
    return joined(": ", (counted(len(gap["members"]), "member"), sentences(gap["reason"], gap["remedy"])))


def _notice(notice: Mapping[str, Any]) -> str:
    message, elements = notice["message"], notice["elements"]
    return joined("  ", (message, _some(elements))) if elements and elements[0] not in message else message


def _capped(lines: Iterable[str]) -> list[str]:
    every = list(lines)
    if len(every) <= _MOST_LINES + 1:
        return every
    return [*every[:_MOST_LINES], text("… and {count} more; --json lists everything", count=len(every) - _MOST_LINES)]
