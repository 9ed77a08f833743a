"""Reading IFC, and picking members and joints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Callable, TypeVar

from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.model.given.settings import Selector
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone_bim.inputs.files import settings_for
from panelzone_gh.declaration import Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import PATH, TEXT, choice
from panelzone_gh.wires import MODEL, OPTIONS, Model, Options, Pick, Scheduled

PANEL = "2 Read"
T = TypeVar("T")
_MOST_NOTICES = 10


def read_once(call: Call, paths: Sequence[Path], read: Callable[[Sequence[Path]], T], *options: object) -> T:
    """Read the files again only if the time or size of one has changed, or an option."""
    stamps = []
    for path in paths:
        try:
            status = path.stat()
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from None
        stamps.append((status.st_mtime_ns, status.st_size))

    def work() -> T:
        call.host.caption("read")
        return read(paths)

    call.host.caption("unchanged")
    return call.memory.cache(paths, work, (stamps, options))


def remark_on(call: Call, notices: Sequence[Notice]) -> list[str]:
    messages = [notice.message for notice in notices]
    for message in messages[:_MOST_NOTICES]:
        call.remark(message)
    if len(messages) > _MOST_NOTICES:
        call.remark(f"There are {len(messages) - _MOST_NOTICES} more notices.")
    return messages


@component(
    "Read IFC",
    PANEL,
    [Port("paths", PATH, "The IFC files of one model, or an ETABS model as .e2k or .$et.", many=True, required=True)],
    {"model": "For Check or a Pick.", "storeys": "Their names, from the bottom up.", "notices": "What to know of it."},
    about="Reads IFC files as one model, with the panelzone.toml beside them. An unchanged file is not read again.",
)
def read_ifc(call: Call, given: Inputs) -> Outputs:
    from panelzone_bim.inputs import models

    settings, settings_path = settings_for(given.paths, None)
    scene = read_once(call, given.paths, models.read_model)
    if settings_path:
        call.remark(f"Using the settings in {settings_path}.")
    if scene.unread:
        call.warn(f"Elements that could not be read: {len(scene.unread)}. See notices.")
    return {
        "model": Model(", ".join(path.name for path in given.paths), scene, settings),
        "storeys": [storey.name for storey in scene.storeys],
        "notices": remark_on(call, scene.notices),
    }


@component(
    "Read Schedule",
    PANEL,
    [Port("paths", PATH, "CSV, XLSX or XLSM files of columns, beams and grades.", many=True, required=True)],
    {
        "rebar": "For Check.",
        "marks": "Of each row, or its grid position or GlobalId.",
        "storeys": "Of each row, as it is written.",
        "notices": "Units that were worked out, and rows that could not be read.",
    },
    about="Reads reinforcement schedules. An unchanged file is not read again.",
)
def read_schedule(call: Call, given: Inputs) -> Outputs:
    from panelzone_bim.inputs import schedules

    schedule = read_once(call, given.paths, schedules.read_schedule)
    if schedule.bad_rows:
        call.warn(f"Rows that could not be read: {len(schedule.bad_rows)}. See notices.")
    addresses = [row.address for row in schedule.rows]
    return {
        "rebar": Scheduled(schedule),
        "marks": [address.mark or address.grid or address.id for address in addresses],
        "storeys": [address.storey for address in addresses],
        "notices": remark_on(call, schedule.notices),
    }


def _pick_ports(what: str, storey: str) -> list[Port]:
    return [
        Port("model", MODEL, "To pick from.", required=True),
        Port("names", TEXT, f"Of {what}, with * and ?. Default: any.", many=True),
        Port("ids", TEXT, f"GlobalIds of {what}. Default: any.", many=True),
        Port("storeys", TEXT, f"The storey {storey}, with * and ?. Default: any.", many=True),
    ]


_SETTINGS = Port("settings", OPTIONS, "Needed only where they say what a material is.")
_PICKED = {
    "picked": "The same model, of which Check and Preview show only what is picked.",
    "name": "Of each one picked.",
    "global_id": "Of each one.",
    "storey": "Of each one.",
    "kind": "Of each one, such as src or rc.",
}


def _picked(call: Call, given: Inputs, *, joints_only: bool) -> tuple[Model, AssembledStructure]:
    selector = Selector(given.ids, given.names, storeys=given.storeys, roles=getattr(given, "roles", ()))
    model = replace(given.model, picks=(*given.model.picks, Pick(selector, joints_only)))
    settings = (given.settings or Options()).over(model.settings)
    return model, call.memory.cache((model.scene, settings), lambda: assemble(model.scene, settings))


def _listed(call: Call, model: Model, rows: Sequence[tuple[Segment, str, str]]) -> Outputs:
    if not rows:
        call.warn("Nothing matches. Unwire the filters to list all that there is.")
    call.host.caption(f"{len(rows)} picked")
    return {
        "picked": model,
        "name": [segment.member.name for segment, _, _ in rows],
        "global_id": [segment.member.id for segment, _, _ in rows],
        "storey": [storey for _, storey, _ in rows],
        "kind": [kind for _, _, kind in rows],
    }


@component(
    "Pick Members",
    PANEL,
    [
        *_pick_ports("the members", "that a column stands in or a beam carries"),
        Port("roles", choice("column", "beam"), "Default: both.", many=True),
        _SETTINGS,
    ],
    _PICKED,
    about="Narrows a model to some columns and beams, storey by storey. A column keeps the joint on top of it.",
)
def pick_members(call: Call, given: Inputs) -> Outputs:
    model, structure = _picked(call, given, joints_only=False)
    under_joints = {joint.below for joint in structure.joints if model.holds(joint.below, joint)}
    segments = [segment for segment in structure.segments if model.holds(segment) or segment in under_joints]
    return _listed(call, model, [(segment, segment.level, segment.kind) for segment in segments])


@component(
    "Pick Joints",
    PANEL,
    [*_pick_ports("the columns below the joints", "whose floor the beams carry"), _SETTINGS],
    _PICKED,
    about="Narrows a model to some joints, leaving out the members' own results.",
)
def pick_joints(call: Call, given: Inputs) -> Outputs:
    model, structure = _picked(call, given, joints_only=True)
    kinds: dict = {joint: {} for joint in structure.joints if model.holds(joint.below, joint)}
    for along in structure.joint_directions:
        kinds.get(along.joint, {})[along.kind] = None
    return _listed(call, model, [(joint.below, joint.level, ", ".join(kind)) for joint, kind in kinds.items()])
