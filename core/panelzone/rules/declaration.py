"""How a rule is declared. Its docs, its `panelzone rule` page and its results all come from this."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Callable, Literal, Optional, Union

from panelzone.codes.editions import PROVISIONS, Edition, lineage
from panelzone.model.given.forces import Loading
from panelzone.model.parts.doubt import Aspect
from panelzone.model.results import Finding
from panelzone.model.text import phrase
from panelzone.reuse import CacheKeyed, Memo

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
    def edition(self) -> Edition:
        return PROVISIONS[self.code]

    @cached_property
    def without_forces(self) -> Context:
        """What to hand to a reused function."""
        return self if self.loading is _NO_FORCES else Context(self.code)

    @property
    def cache_key(self) -> Hashable:
        # Like members carry different forces, so work that can see forces is never reused.
        return self.code if self.loading is _NO_FORCES else object()


Check = Callable[[Any, Context], Optional[Finding]]

# The same in every edition, or by the edition from which each holds, or made from an edition's limits.
Words = Union[str, Mapping[str, str], Callable[[Edition], str]]


class ByEdition(Mapping[str, str]):
    """A rule's words in each edition that has the rule."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._found = Memo(self._in_edition)

    def __getitem__(self, code: str) -> str:
        return self._found[code]

    def _in_edition(self, code: str) -> str:
        words = self._words
        if not isinstance(words, Mapping):
            edition = PROVISIONS[code]
            return phrase(words if isinstance(words, str) else words(edition))
        for one in lineage(code):
            if one in words:
                return phrase(words[one])
        raise KeyError(code)

    def __iter__(self) -> Iterator[str]:
        return (code for code in PROVISIONS if code in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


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
    ignores_edition: bool  # so it is judged once for all of them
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
    clause: Words,
    limit: Words,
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
    """Declare a rule on its check. A check that reads `context.edition` must give `clause` or `limit` by edition.

    The check returns None where it finds that the rule does not apply, and raises `CannotCheck` for a missing input.
    `aspects` are those of a member or a joint in which a doubt withholds its verdict: by default, all.
    `rests_on` names the topics of the typical details that can change its verdict on laid-out bars: by default, all.
    It may also name the keys of `UNBOUNDED` there, for what could fail between the bounds.
    With "drawing" its warning is only about how bars are drawn, and is dropped for those that were laid out.
    `covers` has the keys, in `coverage/`, of the requirements that it checks alone or with other rules. `partly` has
    those of which something is left that no rule checks, each with that in words.
    """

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
            clauses=ByEdition(clause),
            limits=ByEdition(limit),
            needs=tuple(map(phrase, needs)),
            readings=tuple(map(phrase, readings)),
            restored=tuple(map(phrase, restored)),
            uses_forces=uses_forces,
            each_piece=each_piece,
            ignores_edition=isinstance(clause, str) and isinstance(limit, str),
            check=check,
            is_strength=is_strength or group == "strength",
            aspects=aspects,
            rests_on=rests_on,
            covers=covers,
            partly={key: phrase(left) for key, left in (partly or {}).items()},
        )

    return declare
