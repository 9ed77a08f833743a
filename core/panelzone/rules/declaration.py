"""How a rule is declared. Its docs, its `panelzone rule` page and its results all come from this."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Callable, Literal, Optional

from panelzone.model.editions import DRAFT, EDITIONS
from panelzone.model.given.forces import Loading
from panelzone.model.parts.doubt import Aspect
from panelzone.model.results import Finding
from panelzone.model.text import phrase
from panelzone.reuse import CacheKeyed

GROUPS = ("materials", "bars", "hoops", "joints", "strength")

# A Segment, a Framed one, a Joint or a JointDirection.
Subject = Literal["segment", "framed", "joint", "joint-direction"]


_NO_FORCES = Loading()


@dataclass(frozen=True, eq=False)
class Context(CacheKeyed):
    """What a check may know besides its subject. It holds forces only for a rule that declares `uses_forces`."""

    code: str
    loading: Loading = _NO_FORCES

    @property
    def draft(self) -> bool:
        return self.code == DRAFT

    @cached_property
    def without_forces(self) -> Context:
        """What to hand to a reused function."""
        return self if self.loading is _NO_FORCES else Context(self.code)

    @property
    def cache_key(self) -> Hashable:
        # Like members carry different forces, so work that can see forces is never reused.
        return self.code if self.loading is _NO_FORCES else object()


Check = Callable[[Any, Context], Optional[Finding]]


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    name: str  # for a result with no fault: "Largest bar spacing"
    title: str  # names the fault as a coordinator would: "Bars too far apart"
    group: str
    subjects: tuple[Subject, ...]
    applies: Callable[[Any], bool]
    applies_to: str
    measures: str
    clauses: Mapping[str, str]  # by edition; the rule does not exist in an edition that is left out
    limits: Mapping[str, str]
    needs: tuple[str, ...]  # what the model and the settings must hold
    readings: tuple[str, ...]  # our choices where the text is silent
    restored: tuple[str, ...]  # formulas whose operators were put back from a damaged text
    uses_forces: bool
    each_piece: bool  # it is given each piece of a segment in turn, and not the whole
    same_in_both: bool  # the check does not look at the edition
    check: Check
    is_strength: bool  # its failures rank before those of detailing
    aspects: tuple[Aspect, ...] | None
    rests_on: tuple[str, ...] | None = None
    covers: tuple[str, ...] = ()
    partly: Mapping[str, str] = field(default_factory=dict)


def rule(
    id: str,
    *,
    name: str,
    title: str,
    group: str,
    subject: Subject | tuple[Subject, ...],
    applies: Callable[[Any], bool],
    applies_to: str,
    measures: str,
    clause: str | Mapping[str, str],
    limit: str | Mapping[str, str],
    needs: tuple[str, ...],
    readings: tuple[str, ...] = (),
    restored: tuple[str, ...] = (),
    uses_forces: bool = False,
    each_piece: bool = True,
    is_strength: bool = False,
    aspects: tuple[Aspect, ...] | None = None,
    rests_on: tuple[str, ...] | None = None,
    covers: tuple[str, ...] = (),
    partly: Mapping[str, str] | None = None,
) -> Callable[[Check], Rule]:
    """Declare a rule on its check. A check that looks at the edition must give `clause` or `limit` by edition.

    The check returns None where it finds that the rule does not apply, and raises `CannotCheck` for a missing input.
    `aspects` are those of a member or a joint in which a doubt withholds its verdict: by default, all.
    `rests_on` names the topics of the typical details that can change its verdict on laid-out bars: by default, all.
    It may also name the keys of `UNBOUNDED` there, for what could fail between the bounds.
    With "drawing" its warning is only about how bars are drawn, and is dropped for those that were laid out.
    `covers` has the keys, in `coverage/`, of the requirements that it checks alone or with other rules. `partly` has
    those of which something is left that no rule checks, each with that in words.
    """

    def by_edition(words: str | Mapping[str, str]) -> Mapping[str, str]:
        texts = dict.fromkeys(EDITIONS, words) if isinstance(words, str) else words
        return {code: phrase(one) for code, one in texts.items()}

    def declare(check: Check) -> Rule:
        return Rule(
            id=id,
            name=phrase(name),
            title=phrase(title),
            group=group,
            subjects=(subject,) if isinstance(subject, str) else subject,
            applies=applies,
            applies_to=phrase(applies_to),
            measures=phrase(measures),
            clauses=by_edition(clause),
            limits=by_edition(limit),
            needs=tuple(map(phrase, needs)),
            readings=tuple(map(phrase, readings)),
            restored=tuple(map(phrase, restored)),
            uses_forces=uses_forces,
            each_piece=each_piece,
            same_in_both=isinstance(clause, str) and isinstance(limit, str),
            check=check,
            is_strength=is_strength or group == "strength",
            aspects=aspects,
            rests_on=rests_on,
            covers=covers,
            partly={key: phrase(left) for key, left in (partly or {}).items()},
        )

    return declare
