"""What was proposed, set against what a check of the written files gives. Only that check is believed."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from panelzone.fixing.result import Change, Fixes, Left
from panelzone.model.results import Report, Result
from panelzone.model.text import text
from panelzone_bim.outputs.fixes.words import totals

_UNFORESEEN = text("It was not expected, and showed only when the corrected model was read back and checked.")


@dataclass(frozen=True, eq=False)
class Proved:
    """What `fix_files` gives."""

    fixes: Fixes
    proof: Report  # of the files that were written
    files: tuple[Path, ...]  # the corrected models, then rebar.xlsx, fixes.json and fixes.html
    rebar: Path | None  # the revised schedule, if the proof was given it

    def __repr__(self) -> str:
        return f"<Proved: {len(self.fixes.changes)} changes, {len(self.left)} failures left>"

    @cached_property
    def before(self) -> Report:
        """The given model under the proof's rules. `fixes.before` has every rule, whichever were selected."""
        rules, before = set(self.proof.rules), self.fixes.before
        results = tuple(result for result in before.results if result.rule in rules)
        return replace(before, results=results, rules=self.proof.rules, left_out=self.proof.left_out)

    @property
    def totals(self) -> str:
        return totals(self.fixes, len(self.before.failures), len(self.left))

    def cleared_by(self, change: Change) -> list[Result]:
        return [result for result in change.cleared if self._is_cleared(result.key)]

    @cached_property
    def left(self) -> tuple[Left, ...]:
        """Every failure of the proof."""
        foreseen = {left.result.key: left for left in self.fixes.left}
        return tuple(
            foreseen.get(result.key, Left(result, _UNFORESEEN))._replace(result=result)
            for result in self.proof.failures
        )

    @cached_property
    def left_by_cause(self) -> list[list[Left]]:
        """The largest group first."""
        groups: dict[tuple[str, str, str], list[Left]] = defaultdict(list)
        for left in self.left:
            groups[left.result.rule, left.blocker, left.proposal].append(left)
        return sorted(groups.values(), key=len, reverse=True)

    @cached_property
    def unproved(self) -> tuple[Result, ...]:
        """What was judged in the given model, or did not arise there, and has no verdict in the proof."""
        excused = {result.key for result in self.fixes.before.results if result.status == "unchecked"}
        unchecked = [result for result in self.proof.results if result.outcome == "unchecked"]
        rules = set(self.proof.rules)
        vanished = [one for one in self.fixes.after.results if one.rule in rules and one.key not in self._outcomes]
        return tuple(result for result in (*unchecked, *vanished) if result.key not in excused)

    def _is_cleared(self, key: str) -> bool:
        """A rule may no longer apply, but a result that is lost in the file proves nothing."""
        if key in self._outcomes:
            return self._outcomes[key] not in ("fail", "unchecked")
        return key not in self._expected

    @cached_property
    def _outcomes(self) -> dict[str, str]:
        return {result.key: result.outcome for result in self.proof.results}

    @cached_property
    def _expected(self) -> set[str]:
        return {result.key for result in self.fixes.after.results}
