"""panelzone.json at the top of an archive: the model that was last checked. Other tools may drop it."""

from __future__ import annotations

import json
from typing import NamedTuple

from panelzone.model.members import Member
from panelzone.model.results import Report
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.record import RECORD, numbers

_FORMAT = 1
_MOST_LANDMARKS = 200
_UNNAMED = {"", "building", "default building", "ifcbuilding", "undefined"}  # as exporters leave it


class Landmark(NamedTuple):
    """A member by which a building is known again. Lengths are in mm, in the model's world coordinates."""

    id: str
    kind: str  # with its role, as in "src column"
    centre: tuple[float, ...]
    size: tuple[float, ...]  # of the section, the smaller side first


class Building(NamedTuple):
    projects: tuple[str, ...] = ()  # GlobalIds of IfcProject
    files: tuple[str, ...] = ()
    members: int = 0
    landmarks: tuple[Landmark, ...] = ()  # all of its members, or an even sample
    names: tuple[str, ...] = ()  # of IfcBuilding
    origin: tuple[float, ...] = ()  # easting and northing of its coordinates, if it is on a map


def landmark(member: Member) -> Landmark:
    centre = member.frame.origin + member.frame.axes[2] * member.length / 2
    return Landmark(
        member.id,
        f"{member.kind} {member.role}",
        tuple(round(float(value)) for value in centre),
        tuple(sorted(round(float(side)) for side in member.size)),
    )


def building_of(report: Report) -> Building:
    sources = report.structure.scene.sources
    every = sorted(map(landmark, report.structure.members), key=lambda one: (one.kind, one.centre, one.id))
    count = min(len(every), _MOST_LANDMARKS)
    return Building(
        tuple(sorted({source.project_id for source in sources if source.project_id})),
        tuple(sorted({source.name for source in sources if source.name.strip()})),
        len(every),
        tuple(every[number * len(every) // count] for number in range(count)),
        tuple(sorted({name.strip().casefold() for source in sources for name in source.buildings} - _UNNAMED)),
        next((tuple(source.to_map[:2, 3].round().tolist()) for source in sources if source.to_map is not None), ()),
    )


def read_building(archive: Archive) -> Building:
    """Empty if the file is missing or cannot be used; the topics then have to serve."""
    try:
        stored = json.loads(archive.files[RECORD])
        landmarks = tuple(
            Landmark(str(one["id"]), str(one["kind"]), numbers(one["centre"], 3), numbers(one["size"], 2))
            for one in stored["landmarks"][:_MOST_LANDMARKS]
        )
        if stored["format"] == _FORMAT and len(landmarks) <= int(stored["members"]) < 1e9:
            projects, files = (tuple(map(str, stored[name])) for name in ("projects", "files"))
            names, origin = tuple(map(str, stored.get("names", ()))), stored.get("origin")
            return Building(
                projects, files, int(stored["members"]), landmarks, names, numbers(origin, 2) if origin else ()
            )
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError):
        pass
    return Building()


def write_building(archive: Archive, report: Report) -> None:
    building = building_of(report)
    stored = {"format": _FORMAT, **building._asdict(), "landmarks": [one._asdict() for one in building.landmarks]}
    if report.left_out:
        stored.update(partial=True, rules_left_out=report.left_out)
    archive.files[RECORD] = json.dumps(stored).encode()
