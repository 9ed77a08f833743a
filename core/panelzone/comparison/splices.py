"""The forces for which AIJ-SRC would design the splices of the steel next to a composite joint."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Callable

from panelzone.codes.comparison import aij_splices_2014 as aij
from panelzone.comparison.inputs import Given, checked
from panelzone.comparison.results import SpliceForces
from panelzone.model.joints import BeamEnd, Joint, JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.sections import axis
from panelzone.model.text import amount, in_unit, joined, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.rules.strength.columns.column_section import SteelPart, steel_part

_BEAM = text("AIJ-SRC 2014 beam splice")
_COLUMN = text("AIJ-SRC 2014 column splice")
_RESTORED = text("Restored: the report has lost this equation's operators.")
_BY_ANALYSIS = (
    (text("AIJ-SRC 2014 splice, by share"), "3-9", aij.shared_force),
    (text("AIJ-SRC 2014 splice, earthquake doubled"), "3-12", aij.doubled_force),
)
_ANALYSIS_INPUTS = ("aij_mlj", "aij_mej", "aij_qlj", "aij_qej")
_AT_THE_FACE = 1.0  # mm


def splice_forces(direction: JointDirection, inputs: Mapping[str, float] | None = None) -> tuple[SpliceForces, ...]:
    """For each different beam of a composite joint, and for the column above it. `inputs` is as for `compare`.

    Equations 3-9 and 3-12 need forces at the splice, and are added only where some of those are given.
    """
    values = checked(inputs or {})
    if direction.kind != "src" or not direction.moment_ends:
        return ()
    joint, ends = direction.joint, [end for end in direction.moment_ends if end.steel_section]
    found = [_worked_out(_BEAM, "3-10", _beam_splice, (joint, end), values) for end in ends]
    if joint.above and joint.above.steel_area:
        found.append(_worked_out(_COLUMN, "3-11", _column_splice, (joint.above, axis(direction.direction)), values))
    return (*dict.fromkeys(found), *_from_analysis(values))


def said_forces(splice: SpliceForces) -> str:
    """As "sMj = 1110 kN·m, sQj = 364 kN", for the ones that are known."""
    forces = (("sMj", splice.moment, "kN·m"), ("sQj", splice.shear, "kN"))
    known_ones = [(symbol, amount(value, unit)) for symbol, value, unit in forces if value is not None]
    return joined(", ", (text("{symbol} = {force}", symbol=symbol, force=force) for symbol, force in known_ones))


def _worked_out(
    name: str,
    equation: str,
    forces: Callable[..., tuple[float, float, str]],
    subject: tuple[object, ...],
    values: Mapping[str, float],
) -> SpliceForces:
    given = Given(values)
    try:
        moment, shear, note = forces(*subject, given)
    except CannotCheck as unread:
        return SpliceForces(name, equation, None, None, unread.reason, tuple(given.missing))
    return SpliceForces(name, equation, in_unit(moment, "kN·m"), in_unit(shear, "kN"), sentences(_RESTORED, note))


def _beam_splice(joint: Joint, end: BeamEnd, given: Given) -> tuple[float, float, str]:
    beam = end.beam
    column = float(beam.frame.to_local(joint.frame.origin)[2])
    faces = [(face, sense) for bay in beam.bays for face, sense in ((bay.start, 1), (bay.end, -1))]
    face, sense = min(faces, key=lambda each: abs(each[0] - column), default=(0.0, 0))
    span = known(end.clear_span)
    l_j = _distance([sense * (z - face) for z in beam.splices], span, "aij_lj", given)
    share = given.values.get("aij_share", 1.0)
    gravity = share * given.values.get("aij_mj0", 0.0) * 1e6, share * given.values.get("aij_qj0", 0.0) * 1e3
    steel = steel_part(end.steel_section, end.steel, "beam")._replace(parts=end.steel_parts)
    moment, shear, note = _hinged(steel, 1, l_j, span, gravity, given)
    if end.cantilever:
        note = sentences(note, text("The beam's far end meets no column in the model, but is taken to hinge too."))
    counted = "aij_mj0" in given.values or "aij_qj0" in given.values
    return moment, shear, sentences(note, _share_note(share) if counted else text("No gravity load is counted."))


def _column_splice(column: Segment, along: int, given: Given) -> tuple[float, float, str]:
    h_j = _distance(list(column.splices), column.clear, "aij_hj", given)
    foot = column.at(0.0)
    return _hinged(steel_part(foot.steel_section, foot.steel, "column"), along, h_j, column.clear, (0.0, 0.0), given)


def _distance(splices: list[float], span: float, name: str, given: Given) -> float:
    """From the joint's face to the nearest splice, unless the input says otherwise."""
    modelled = [distance for distance in splices if _AT_THE_FACE < distance < span - _AT_THE_FACE]
    if modelled and name not in given.values:
        return min(modelled)
    if not given.has(name):
        raise CannotCheck(text("No splice of its steel is modelled."), "")
    if given[name] > span:
        raise CannotCheck(text("{name} is beyond the clear length of {span}.", name=name, span=amount(span, "mm")), "")
    return given[name]


def _hinged(
    steel: SteelPart, along: int, distance: float, span: float, gravity: tuple[float, float], given: Given
) -> tuple[float, float, str]:
    tabled = aij.yield_ratio_and_hardening(steel.grade.grade)
    if not tabled and not given.has("aij_y", "aij_nu"):
        raise CannotCheck(text("The report's table 3.3 has no Y or νj for {grade}.", grade=steel.grade.grade), "")
    y, nu = (given.values.get(name, value) for name, value in zip(("aij_y", "aij_nu"), tabled or (0.0, 0.0)))
    # The report's sM is the short-term allowable moment: first yield, and not the plastic moment.
    section = steel.section
    reach = section.size[along] / 2 + abs(section.outline.centroid.coords[0][along] - section.centre[along])
    m_s = steel.moment(along) * section.inertias[along] / reach / section.plastic_moduli[along]
    shared = {"y": y, "nu": nu, "m_1": m_s, "m_2": m_s, "span": span}
    note = text(
        "The splice is {distance} into {span}, with sM = {moment} at both ends, Y = {y:g} and νj = {nu:g}. "
        "The equation ends in Y νj sMA = {bound}, which may be a cap or a floor and is not applied.",
        distance=amount(distance, "mm"),
        span=amount(span, "mm"),
        moment=amount(in_unit(m_s, "kN·m"), "kN·m"),
        y=y,
        nu=nu,
        bound=amount(in_unit(y * nu * m_s, "kN·m"), "kN·m"),
    )
    moment = aij.hinged_moment(l_j=distance, gravity=gravity[0], **shared)
    return moment, aij.hinged_shear(gravity=gravity[1], **shared), note


def _from_analysis(values: Mapping[str, float]) -> Iterator[SpliceForces]:
    if not any(name in values for name in _ANALYSIS_INPUTS):
        return
    share = values.get("aij_share", 1.0)
    for name, equation, force in _BY_ANALYSIS:
        given = Given(values)
        moment, shear = (
            force(share=share, long_term=given[long], earthquake=given[short]) if given.has(long, short) else None
            for long, short in (_ANALYSIS_INPUTS[:2], _ANALYSIS_INPUTS[2:])
        )
        note = sentences(_RESTORED, _share_note(share))
        yield SpliceForces(name, equation, moment, shear, note, tuple(given.missing))


def _share_note(share: float) -> str:
    return text("The steel's share of the given forces is taken as {share:g}.", share=share)
