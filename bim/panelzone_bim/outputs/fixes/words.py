"""The sentences that the terminal, the page, the app and Grasshopper share."""

from __future__ import annotations

from panelzone.fixing.result import PROPOSAL, Change, Fixes, Item
from panelzone.model.text import joined, text
from panelzone_bim.language import LANGUAGES, Voice
from panelzone_bim.language.counting import counted

KINDS = {
    "ties": text("Ties and details"),
    "plates": text("Plates"),
    "main-bars": text("Main bars and their ties"),
    "redrawn": text("Drawn again, since it shares bars with a changed member"),
}


def proposal_in_each_language(first: Voice) -> list[str]:
    return list(dict.fromkeys(Voice(language).say(PROPOSAL) for language in (first.language, *LANGUAGES)))


def weight(kilograms: float) -> str:
    shown = round(kilograms, 1 if abs(kilograms) < 10 else None) + 0.0
    return text("{kilograms:+,.10g} kg", kilograms=shown)


def whose(change: Change) -> str:
    named = joined(", ", (change.mark, change.level))
    return text("{named} ({members})", named=named, members=counted(len(change.segments), "member"))


def step(item: Item) -> str:
    change = text("{before} → {after}", before=item.before, after=item.after or "–") if item.before else item.after
    return joined(": ", (item.what, change))


def in_a_line(change: Change) -> str:
    steps = joined("; ", map(step, change.items)) or KINDS[change.kind]
    return text("{whose}. {steps}. {weight}.", whose=whose(change), steps=steps, weight=weight(change.kilograms))


def totals(fixes: Fixes, before: int, after: int) -> str:
    return text(
        "Changes: {changes:,}. Steel: {weight}. Failures: {before:,} before, and {after:,} after.",
        changes=len(fixes.changes),
        weight=weight(fixes.kilograms),
        before=before,
        after=after,
    )
