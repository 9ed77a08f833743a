"""Pairing concrete with the steel inside it or round it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, covered_length, overlap
from panelzone.reuse import like_length

_PARALLEL = 0.99
_SLEEVE_END = 200.0
_JOINT_DEPTH = 1600.0  # concrete may leave a gap this long round continuous steel


@dataclass(eq=False)
class Body:
    """What will be one member: its concrete with the steel that goes with it, or bare steel."""

    prism: Prism
    steel: list[Prism] = field(default_factory=list)
    cores: list[Prism] = field(default_factory=list)  # concrete modelled apart, inside an encased tube

    @property
    def has_concrete(self) -> bool:
        return self.prism.substance == "concrete"

    @cached_property
    def outer_size(self) -> tuple[float, float]:
        """A filled tube's concrete is smaller than the column. Ask once it is paired and turned."""
        tubes = (steel.section.size for steel in self.steel if steel.section.is_hollow)
        return max((self.prism.section.size, *tubes), key=min)


def pair(concrete: Sequence[Prism], steel: Sequence[Prism], cast_round: BoxIndex) -> list[Body]:
    """`cast_round` holds the concrete that is no member, in which small steel parts are only cast in."""
    bodies = _without_inner_concrete([Body(prism) for prism in concrete])
    index = BoxIndex([body.prism.bounds for body in bodies])
    bare = []
    for prism in steel:
        near = [bodies[number] for number in index.touching(prism.bounds, 1.0).tolist()]
        hosts = [body for body in near if _runs_inside(prism, body.prism)]
        if _could_be_structural(prism):
            for host in hosts:
                host.steel.append(prism)
            if hosts or not _is_cast_in(prism, near, cast_round):
                bare += [Body(part, [prism]) for part in _bare_parts(prism, hosts)]
        elif prism.role == "column":
            # Angles or flats that run up a column may add up to a steel section.
            for host in hosts:
                if overlap(host.prism.range_of(prism), (0, host.prism.length)) >= min(2000, 0.8 * host.prism.length):
                    host.steel.append(prism)
    return bodies + bare


def _runs_inside(inner: Prism, outer: Prism) -> bool:
    if inner.role != outer.role or inner.cosine_to(outer.frame) < _PARALLEL:
        return False
    low, high = inner.range_of(outer)
    low, high = max(low, 0.0), min(high, inner.length)
    middle = [start + (end - start) * (low + high) / 2 / inner.length for start, end in zip(*inner.ends)]
    # Steel that only stands against the concrete has its centre at or beyond the face.
    margin = -0.25 * min(*inner.section.size, *outer.section.size)
    return high - low > 50 and outer.holds(middle, margin)


def _without_inner_concrete(bodies: list[Body]) -> list[Body]:
    """Concrete inside other concrete is a tube's fill, or if of the same size, the same member again."""
    index = BoxIndex([body.prism.bounds for body in bodies])
    inside: set[Body] = set()
    for body in sorted(bodies, key=lambda body: (round(body.prism.section.area, -3), body.prism.length)):
        prism = body.prism
        for number in index.touching(prism.bounds, -60.0).tolist():
            other = bodies[number]
            if other is body or other in inside or not _runs_inside(prism, other.prism):
                continue
            shared = overlap(prism.range_of(other.prism), (0.0, prism.length))
            spare = [b - a for a, b in zip(sorted(prism.section.size), sorted(other.prism.section.size))]
            if max(map(abs, spare)) <= 10 and shared >= prism.length - 10:
                other.prism.twins += prism.elements
                inside.add(body)
            elif prism.role == "column" and min(spare) > 10 and shared >= 0.5 * min(prism.length, other.prism.length):
                other.cores.append(prism)
                inside.add(body)
    return [body for body in bodies if body not in inside]


def _could_be_structural(prism: Prism) -> bool:
    """Not an angle, a rod or a flat. A channel, being symmetric one way, may be a beam."""
    section = prism.section
    is_drawn_solid = min(section.size) >= 200 and prism.elements[0].category == prism.role and prism.length >= 1000
    if section.shape != "other" or (is_drawn_solid and section.area > 0.75 * section.size[0] * section.size[1]):
        return True
    centroid = section.outline.centroid
    symmetric = min(abs(centroid.x) / section.size[0], abs(centroid.y) / section.size[1]) < 0.03
    thin_walled = section.area < 0.6 * section.size[0] * section.size[1]
    big = 100 <= max(section.size) <= 6 * min(section.size) and prism.length >= 1000
    return big and thin_walled and (symmetric or min(section.size) > 250)


def _is_cast_in(prism: Prism, near: Sequence[Body], cast_round: BoxIndex) -> bool:
    """A duct, sleeve or insert: small, and with both ends in one piece of concrete."""
    if prism.section.shape == "tube" and any(_is_sleeve(prism, body.prism) for body in near):
        return True
    if max(prism.section.size) > 160 or prism.section.shape == "H":
        return False
    around = [set(cast_round.touching(np.array([end, end]), 5.0).tolist()) for end in prism.ends]
    return bool(around[0] & around[1]) or any(all(body.prism.holds(end, 5.0) for end in prism.ends) for body in near)


def _is_sleeve(tube: Prism, concrete: Prism) -> bool:
    """It crosses a member, and hardly stands out of it."""
    return tube.role != concrete.role and all(concrete.holds(end, _SLEEVE_END) for end in tube.ends)


def _bare_parts(prism: Prism, hosts: Sequence[Body]) -> list[Prism]:
    """The stretches of the steel that no concrete goes with, and that are long enough to be members."""
    if not hosts:
        shortest = max(500, 2 * max(prism.section.size)) if prism.role == "column" else 200
        return [prism] if prism.length >= shortest else []
    ranges = sorted(prism.range_of(host.prism) for host in hosts)
    if prism.role == "beam":
        outside = prism.length - covered_length(ranges, (0.0, prism.length), _JOINT_DEPTH)
        return [prism] if outside > max(_JOINT_DEPTH, 0.25 * prism.length) else []
    parts, reached = [], 0.0
    for start, end in [*ranges, (prism.length, prism.length)]:
        if start - reached > _JOINT_DEPTH:
            parts.append(replace(prism, frame=prism.frame.raised(reached), length=like_length(start - reached)))
        reached = max(reached, end)
    return parts
