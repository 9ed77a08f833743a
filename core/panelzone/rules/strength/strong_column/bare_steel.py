"""Strong column, weak beam at a bare steel column (Steel 13.6.5)."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from panelzone.codes.steel_2010.moment_frames import STRONG_COLUMN_RATIO, TOP_STOREY_LOAD, column_moment
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import yield_force
from panelzone.model.results import Finding
from panelzone.model.text import in_unit, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context
from panelzone.rules.strength.columns.column_section import pieces_at_joint, steel_part
from panelzone.rules.strength.strong_column.joint_moments import (
    Column,
    beam_steel_moment,
    beams_at,
    columns_at,
    face_marks,
)
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import at_most, exceeds


class Compression(NamedTuple):
    """The greatest that is known on a column."""

    force: float
    combination: str
    missing: Unknown | None  # why there may be more


def greatest_compression(segment: Segment, context: Context) -> Compression:
    demands = context.loading.of(segment)
    if isinstance(demands, Unknown):
        return Compression(0.0, "", demands)
    given = np.isfinite(demands.p)
    row = int(np.where(given, demands.p, -np.inf).argmax())
    missing = Unknown(
        text("P is missing in {combination}.", combination=demands.combinations[given.argmin()]),
        text("Give P in every load case."),
    )
    force = max(float(demands.p[row]), 0.0) if given.any() else 0.0
    return Compression(force, demands.combinations[row], None if given.all() else missing)


def steel_strong_column(along: JointDirection, context: Context) -> Finding:
    working, columns = Working(), columns_at(along)
    loads = [greatest_compression(column.segment, context) for column in columns]
    moments, squash = zip(*(_moment(column, load, working) for column, load in zip(columns, loads)))
    beams = [beam_steel_moment(beam) for beam in beams_at(along)]
    if not all(beams):
        raise CannotCheck(text("A concrete beam frames into the bare steel column."), text("Check this joint by hand."))
    for number, moment in enumerate(beams, 1):
        working.given(f"Mb_{number}", moment, "kN·m", "Zb Fyb")
    clause = text("Steel eq. 13.6-3")
    strength = working.step("Mc", " + ".join(f"Mc_{column.name}" for column in columns), sum(moments), "kN·m")
    total = working.step("Mb", " + ".join(f"Mb_{n + 1}" for n in range(len(beams))), sum(beams), "kN·m")
    ratio = working.step("Mc_over_Mb", "Mc / Mb", strength / total, "", clause)
    demand = STRONG_COLUMN_RATIO * total
    is_light = along.joint.above is None and loads[0].force < TOP_STOREY_LOAD * squash[0]
    assured = sum(moment for moment, load in zip(moments, loads) if not load.missing)
    gap = next(((column, load.missing) for column, load in zip(columns, loads) if load.missing), None)
    if gap and exceeds(demand, assured) and (is_light or not exceeds(demand, strength)):
        reason = text("The result depends on the axial load in the {column}.", column=gap[0].title)
        raise CannotCheck(sentences(reason, gap[1].reason), gap[1].remedy)
    fields: dict[str, Any] = {"working": working, "clause": clause, "combination": loads[0].combination}
    if is_light and exceeds(demand, strength):
        load, limit = loads[0].force, working.given("Pu_limit", TOP_STOREY_LOAD * squash[0], "kN", "0.3 Fyc Ag")
        message = text(
            "A top column is exempt, since Pu is {load}, under 0.3 Fyc Ag = {limit}.",
            load=shown(load, "kN"),
            limit=shown(limit, "kN"),
        )
        finding = at_most(load, limit, "kN", message, **fields)
        if along.joint.below.foot != "base":
            return finding
        only = text("The exemption is for buildings of several storeys, and the model shows none below.")
        fix = text("Use columns with Σ Zc (Fyc − Puc/Ag) of at least {needed}, or lighter beams.", needed=shown(demand))
        return replace(finding, status="warn", message=sentences(message, only), fix=fix)
    stated = text(
        "The columns' moments are {ratio} the beams' ({columns} against {beams})",
        ratio=times(ratio),
        columns=shown(strength),
        beams=shown(total),
    )
    return at_most(
        demand,
        strength,
        "kN·m",
        text("{stated}; at least 1.25 is required.", stated=stated),
        fix=sentences(
            text("Use columns with Σ Zc (Fyc − Puc/Ag) of at least {needed}, or lighter beams.", needed=shown(demand)),
            text("The full axial loads may call for more.") if gap else "",
        ),
        fix_values={"column_moment": in_unit(demand, "kN·m")},
        view=views.joint_elevation(along.joint, along.direction),
        marks=face_marks(along, [text("Mc {moment}", moment=shown(moment)) for moment in moments]),
        **fields,
    )


def _moment(column: Column, load: Compression, working: Working) -> tuple[float, float]:
    """Zc (Fyc − Puc/Ag) and Fyc Ag of its weakest piece."""
    found = []
    for piece in pieces_at_joint(column.segment, column.face):
        steel = steel_part(piece.steel_section, piece.steel, "column")._replace(parts=piece.steel_parts)
        m_p, p_y = steel.moment(column.axis), yield_force(steel.section, steel.grade, steel.parts)
        found.append((column_moment(m_p=m_p, p_y=p_y, p_uc=load.force), m_p, p_y))
    (moment, m_p, p_y), name = min(found), column.name
    working.given(f"Mp_{name}", m_p, "kN·m", "Zc Fyc")
    working.given(f"Py_{name}", p_y, "kN", "Fyc Ag")
    working.given(f"Pu_{name}", load.force, "kN", load.combination or text("not given, so the least"))
    return working.step(f"Mc_{name}", f"Mp_{name} × (1 − Pu_{name} / Py_{name})", moment, "kN·m"), p_y
