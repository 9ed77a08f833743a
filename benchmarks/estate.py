"""Write an estate of copies of one Revit export, each moved, turned, and stretched by a few parts in a million.

    python benchmarks/estate.py EXPORT.ifc OUT.ifc [--copies 40] [--stretch 5e-6]

Revit gives every bar its own world coordinates, and so does this: no two copies share a number or a GlobalId. They
share the project, its units and its storeys. The export must be IFC4 in metres, with one record on each line.
"""

from __future__ import annotations

import argparse
import math
import re
import uuid
from collections.abc import Iterator
from pathlib import Path

from ifcopenshell import guid

SPACING = 20.0  # m
IN_A_ROW = 8
TURN = math.radians(7)  # from one copy to the next
STRETCH = 5e-6  # at most

_RECORD = re.compile(r"^#(\d+)= ?(\w+)(\(.*\));\s*$", re.MULTILINE)
_REFERENCE = re.compile(r"'[^']*'|#(\d+)")
_GLOBAL_ID = re.compile(r"^\('([\w$]{22})',(?=[#$])")
_POINT = re.compile(r"\(([-+.\dE]+(?:,[-+.\dE]+){1,2})\)")
_SPATIAL = ("IFCPROJECT", "IFCSITE", "IFCBUILDING", "IFCBUILDINGSTOREY", "IFCGEOMETRICREPRESENTATIONSUBCONTEXT")
_LISTS_OF_POINTS = ("IFCCARTESIANPOINT", "IFCCARTESIANPOINTLIST2D", "IFCCARTESIANPOINTLIST3D")


class Export:
    def __init__(self, path: Path) -> None:
        source = path.read_text(encoding="latin-1")
        self.header = source[: source.index("DATA;")] + "DATA;\n"
        self.records = {int(number): (kind, body) for number, kind, body in _RECORD.findall(source)}
        self.shared = self._closure(*_SPATIAL)
        self.of_bars = self._closure("IFCREINFORCINGBAR") - self.shared
        # What only relates shared entities to each other is written once too.
        self.shared |= {
            number
            for number, (kind, body) in self.records.items()
            if kind.startswith("IFCREL") and self.shared.issuperset(_references(body))
        }

    def _closure(self, *kinds: str) -> set[int]:
        found = {number for number, (kind, _) in self.records.items() if kind in kinds}
        waiting = list(found)
        while waiting:
            new = set(_references(self.records[waiting.pop()][1])) - found
            found |= new
            waiting += new
        return found


class Copy:
    """Members hang from its own copies of the storeys' placements. Bars are moved point by point, as Revit has them."""

    def __init__(self, export: Export, number: int, stretch: float) -> None:
        self.export, self.number = export, number
        self.spare = max(export.records) + 1  # three numbers for its own placement start here
        self.offset = (number + 1) * (self.spare + 3)
        self.x, self.y = SPACING * (number % IN_A_ROW), SPACING * (number // IN_A_ROW)
        self.cos, self.sin = math.cos(TURN * number), math.sin(TURN * number)
        self.scale = 1 + stretch * (number * 0.618034 % 1)

    def lines(self) -> Iterator[str]:
        export, first = self.export, self.offset + self.spare
        placements = {number for number in export.shared if export.records[number][0] == "IFCLOCALPLACEMENT"}
        yield f"#{first}=IFCCARTESIANPOINT({_point(self.x, self.y, 0.0)});\n"
        yield f"#{first + 1}=IFCDIRECTION({_point(self.cos, self.sin, 0.0)});\n"
        yield f"#{first + 2}=IFCAXIS2PLACEMENT3D(#{first},$,#{first + 1});\n"
        for_members = export.shared - placements
        for number, (kind, body) in export.records.items():
            if number in for_members:
                continue
            is_bar = number in export.of_bars
            body = self._renumbered(body, export.shared if is_bar else for_members)
            if number in placements and body.startswith("($"):
                body = f"($,#{first + 2})"
            elif kind in _LISTS_OF_POINTS:
                body = _POINT.sub(self._moved if is_bar and kind.endswith("3D") else self._stretched, body)
            elif kind == "IFCEXTRUDEDAREASOLID":
                start, _, depth = body[:-1].rpartition(",")
                body = f"{start},{_real(float(depth) * self.scale)})"
            yield f"#{number + self.offset}={kind}{_GLOBAL_ID.sub(self._new_id, body)};\n"

    def _renumbered(self, body: str, kept: set[int]) -> str:
        return _REFERENCE.sub(
            lambda found: f"#{int(found[1]) + self.offset}" if found[1] and int(found[1]) not in kept else found[0],
            body,
        )

    def _stretched(self, found: re.Match[str]) -> str:
        return _point(*(float(value) * self.scale for value in found[1].split(",")))

    def _moved(self, found: re.Match[str]) -> str:
        x, y, z = (float(value) * self.scale for value in found[1].split(","))
        return _point(self.x + x * self.cos - y * self.sin, self.y + x * self.sin + y * self.cos, z)

    def _new_id(self, found: re.Match[str]) -> str:
        return f"('{guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f'{found[1]} {self.number}').hex)}',"


def _references(body: str) -> list[int]:
    return [int(number) for number in _REFERENCE.findall(body) if number]


def _point(*values: float) -> str:
    return f"({','.join(map(_real, values))})"


def _real(value: float) -> str:
    digits, mark, power = repr(value).upper().partition("E")
    return digits + "." * ("." not in digits) + mark + power


def write_estate(source: Path, path: Path, copies: int, stretch: float = STRETCH) -> None:
    export = Export(source)
    with open(path, "w", encoding="latin-1", newline="\n") as stream:
        stream.write(export.header)
        stream.writelines(f"#{number}={''.join(export.records[number])};\n" for number in sorted(export.shared))
        for number in range(copies):
            stream.writelines(Copy(export, number, stretch).lines())
        stream.write("ENDSEC;\nEND-ISO-10303-21;\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("export", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--copies", type=int, default=40)
    parser.add_argument("--stretch", type=float, default=STRETCH, help="the most that a copy is stretched by")
    arguments = parser.parse_args()
    write_estate(arguments.export, arguments.out, arguments.copies, arguments.stretch)
    print(f"{arguments.out}: {arguments.out.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
