"""The shear that the beams put into a joint when they yield (SRC eq. 9.7-1, RC 18.5.4.1)."""

from __future__ import annotations

import math
from typing import NamedTuple

from panelzone.codes.src_2011 import joint_shear as src
from panelzone.model.joints import BeamBar, BeamEnd, JointDirection, at_one_height
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.parts.sections import across
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules.strength.joints.parts import steel_beam
from panelzone.rules.strength.readings import BEAM_AT_COLUMN, SM570_DEMAND

_SQUARE = math.radians(3)  # a beam within this of the face's normal is square to it
_MID_DEPTH = 1.0

READINGS = (
    "VT = Σ Mb/H, with Mb the beams' moments at those bar and flange forces and H the mean of the two storey "
    "heights, each to what holds that direction. A supplied vt replaces it. With one column only it is zero, even if "
    "vt is supplied.",
    "Beams that do not overlap in height do not add their forces, though all of them add to VT.",
    "A bar force acts over the distance between the beam's top and bottom bars. Side bars under D16 do not count.",
    "Beams are moment-connected unless set as pinned. Mns takes Fys at the flange's thickness.",
    "fc of the joint is that of the column below. `floor-concrete` looks for a weaker floor.",
    SM570_DEMAND,
    BEAM_AT_COLUMN,
    "db and tf are taken over a beam's outer flanges, those of a haunch and cover plates included.",
    "A skew beam brings its whole force. Where skew beams also meet the other two faces, their components are added.",
)


class _Pull(NamedTuple):
    """What one beam end brings under one sway."""

    end: BeamEnd
    share: float  # of its force that acts along this direction
    hogging: bool
    bar_area: float
    bar_force: float  # at yield
    bar_lever: float
    flange_force: float
    mns: float
    overstrength: float  # of its bars

    @property
    def force(self) -> float:
        return self.share * (self.overstrength * self.bar_force + self.flange_force)

    @property
    def moment(self) -> float:
        return self.share * (self.overstrength * self.bar_force * self.bar_lever + self.mns)


def required_shear(direction: JointDirection, working: Working, column_moment: float = math.inf) -> float:
    """Vu under the worse sway. Ground beams take no more than the `column_moment` that hinges the column on them."""
    pulls = max(_sways(direction), key=lambda sway: _force(sway) - _column_shear(direction, sway))
    forces, moments = zip(*(_record(pull, n, working) for n, pull in enumerate(pulls, 1)))
    v_t = _record_column_shear(direction, pulls, " + ".join(moments), working)
    adding = _adding(pulls)
    forces, pulls = tuple(force for force, pull in zip(forces, pulls) if pull in adding), adding
    v_u = src.required_shear(
        bar_yield_force=sum(pull.share * pull.bar_force * pull.overstrength / src.BAR_OVERSTRENGTH for pull in pulls),
        flange_forces=sum(pull.share * pull.flange_force for pull in pulls),
        v_t=v_t,
    )
    if not v_u > 0:
        raise CannotCheck(
            text("The column shear VT is as large as all that the beams bring to the joint, which cannot be right."),
            text("Correct vt in the settings, or the storey heights in the model."),
        )
    source = {"rc": "RC 18.5.4.1", "steel": text("Steel {clause}", clause="13.6.2")}.get(direction.kind) or text(
        "SRC eq. 9.7-1"
    )
    source = "RC 15.4.1.1" if is_ordinary(direction) else source
    formula = " + ".join(forces) + " − VT"
    if column_moment < (total := beam_moments(direction)):
        working.step("Vu_beams", formula, v_u, "kN", source)
        working.given("Mb", total, "kN·m")
        working.given("Mpr", column_moment, "kN·m", text("1.25 × the column's greatest nominal moment"))
        return working.step("Vu", "Vu_beams × Mpr / Mb", v_u * column_moment / total, "kN")
    return working.step("Vu", formula, v_u, "kN", source)


def beam_moments(direction: JointDirection) -> float:
    """Σ Mb under the worse sway."""
    return max(sum(pull.moment for pull in sway) for sway in _sways(direction))


def unused_column_shear(direction: JointDirection) -> str:
    """A remark where a supplied vt is set aside."""
    if direction.joint.place == "head" and direction.joint.above is None and direction.joint.below.options.vt:
        return text("The supplied vt is not used, since there is no column above.")
    return ""


def _force(pulls: list[_Pull]) -> float:
    return sum(pull.force for pull in _adding(pulls))


def _adding(pulls: list[_Pull]) -> list[_Pull]:
    """Those that act across the most heavily sheared level."""
    levels = ([pull for pull in pulls if pull.end in level] for level in at_one_height([pull.end for pull in pulls]))
    return max(levels, key=lambda level: sum(pull.force for pull in level))


def _sways(direction: JointDirection) -> list[list[_Pull]]:
    own = direction.moment_ends
    sways = [[_pull(end, sense) for end in own] for sense in (1, -1)]
    others = direction.joint.ends_along(across(direction.direction))
    skew = [end for end in others if abs(end.skew) > _SQUARE and not end.is_pinned]
    if skew:
        sways += [
            [_pull(end, sense, math.cos(end.skew)) for end in own]
            + [
                max((_pull(end, way, abs(math.sin(end.skew))) for way in (1, -1)), key=lambda p: p.force)
                for end in skew
            ]
            for sense in (1, -1)
        ]
    if is_ordinary(direction):
        return [[pull._replace(overstrength=1.0) for pull in sway] for sway in sways]
    return sways


def is_ordinary(direction: JointDirection) -> bool:
    """An RC joint outside the seismic system, whose beams' bars act at fy (RC 15.4.1.1)."""
    return direction.kind == "rc" and not direction.joint.below.options.seismic


def _pull(end: BeamEnd, sway: int, share: float = 1.0) -> _Pull:
    hogging = end.sense == sway
    area = force = lever = flange = mns = 0.0
    if end.beam.kind != "steel":
        top, bottom = _main_bars(end)
        pulled = top if hogging else bottom
        area = sum(bar.area for bar in pulled)
        force = sum(bar.area * known(bar.grade).fy for bar in pulled)
        lever = _centroid(top) - _centroid(bottom)
    if end.beam.kind != "rc":
        beam = steel_beam(end)
        mns = beam.mns
        flange = src.flange_force(m_ns=mns, d_b=beam.overall, t_f=beam.outer_flange)
    return _Pull(end, share, hogging, area, force, lever, flange, mns, src.BAR_OVERSTRENGTH)


def _main_bars(end: BeamEnd) -> tuple[list[BeamBar], list[BeamBar]]:
    middle, depth = (end.top + end.bottom) / 2, end.top - end.bottom
    bars = [
        bar for bar in known(end.bars) if bar.diameter > BAR_DIAMETERS["D16"] - 0.5 or abs(bar.z - middle) > depth / 4
    ]
    if not (any(bar.z > middle + _MID_DEPTH for bar in bars) and any(bar.z < middle - _MID_DEPTH for bar in bars)):
        raise CannotCheck(
            text(
                "A concrete beam lacks top or bottom bars at the column face, so its force on the joint is not known."
            ),
            text("Model the beam's top and bottom bars into the joint, or set the beam as pinned."),
        )
    # A large bar at mid-depth is stretched whichever way the beam bends.
    return [bar for bar in bars if bar.z >= middle - _MID_DEPTH], [bar for bar in bars if bar.z <= middle + _MID_DEPTH]


def _centroid(bars: list[BeamBar]) -> float:
    return sum(bar.area * bar.z for bar in bars) / sum(bar.area for bar in bars)


def _mean_height(direction: JointDirection) -> float | None:
    below, above = direction.joint.heights(direction.direction)
    return (below + above) / 2 if above else None


def _supplied_shear(direction: JointDirection) -> float | None:
    """A vt under [defaults] reaches roof joints too, where no column could carry it."""
    return direction.joint.below.options.vt if direction.joint.above else None


def _column_shear(direction: JointDirection, pulls: list[_Pull]) -> float:
    supplied, height = _supplied_shear(direction), _mean_height(direction)
    if supplied is not None:
        return supplied
    return sum(pull.moment for pull in pulls) / height if height else 0.0


def _record_column_shear(direction: JointDirection, pulls: list[_Pull], moments: str, working: Working) -> float:
    v_t, height = _column_shear(direction, pulls), _mean_height(direction)
    if _supplied_shear(direction) is not None:
        return working.given("VT", v_t, "kN", text("supplied"))
    if height is None:
        is_foot = direction.joint.place == "foot"
        return working.given("VT", v_t, "kN", text("no column below") if is_foot else text("no column above"))
    working.given("H", height, "mm", text("mean of the storeys above and below"))
    return working.step("VT", f"({moments}) / H", v_t, "kN")


def _record(pull: _Pull, n: int, working: Working) -> tuple[str, str]:
    """Record beam n, and give the formulas of its force and its moment."""
    forces, moments = [], []
    if pull.bar_area:
        area, source = (
            (f"Art{n}", text("top bars of beam {n}", n=n))
            if pull.hogging
            else (f"Arb{n}", text("bottom bars of beam {n}", n=n))
        )
        working.given(area, pull.bar_area, "mm²", source)
        working.given(f"Fyr{n}", pull.bar_force / pull.bar_area, "MPa", text("their grade"))
        working.given(f"z{n}", pull.bar_lever, "mm", text("between its top and bottom bars"))
        forces.append(f"{pull.overstrength:g} × Fyr{n} × {area}")
        moments.append(f"{forces[0]} × z{n}")
    if pull.mns:
        beam = steel_beam(pull.end)
        working.given(f"db{n}", beam.overall, "mm", text("steel of beam {n}", n=n))
        working.given(f"tf{n}", beam.outer_flange, "mm")
        parts = pull.end.steel_parts
        working.given(f"Z{n}", beam.z, "mm³", text("with what is welded on") if len(parts) > 1 else FROM_MODEL)
        is_mixed = len({part.fy for part in parts}) > 1
        origin = text("the mean over its plates") if is_mixed else beam.steel.source
        working.given(f"Fys{n}", beam.mns / beam.z, "MPa", origin)
        working.step(f"Mns{n}", f"Z{n} × Fys{n}", pull.mns, "kN·m")
        forces.append(f"Mns{n} / (db{n} − tf{n})")
        moments.append(f"Mns{n}")
    force, moment = " + ".join(forces), " + ".join(moments)
    if pull.share == 1:
        return force, moment
    working.given(f"k{n}", pull.share, "", text("the skew beam's component along this direction"))
    return f"k{n} × ({force})", f"k{n} × ({moment})"
