"""Write the parts of the docs that come from the rules' declarations: python docs/generate.py"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from panelzone.model.editions import IN_FORCE
from panelzone.rules.book import all_rules
from panelzone.rules.coverage.other_gaps import OTHER_GAPS
from panelzone.rules.coverage.table import coverage_of, gaps_in
from panelzone.rules.explanation import explanation

MARKER = "<!-- From here on, written by docs/generate.py from the rules' declarations. -->"


def rules_part() -> Iterator[str]:
    yield from ("## Rules", "", "| Rule | Group | Finds | Editions |", "|---|---|---|---|")
    for rule in all_rules():
        editions = "both" if IN_FORCE in rule.clauses else "draft"
        yield f"| [`{rule.id}`](#{rule.id}) | {rule.group} | {rule.title} | {editions} |"
    for rule in all_rules():
        yield from ("", f"### {rule.id}", "")
        yield from (f"- **{label}:** {words}" for label, words in explanation(rule)[1:])


def coverage_part() -> Iterator[str]:
    rows = coverage_of(all_rules())
    count = Counter(row.state for row in rows)
    yield (
        f"Of the {len(rows)} requirements, **{count['yes']} are covered**, {count['partly']} are partly covered and "
        f"{count['no']} are not."
    )
    yield from ("", "## Not covered")
    for heading, gaps in {"In the SRC code": gaps_in(rows), **OTHER_GAPS}.items():
        yield from ("", f"### {heading}", "", *(f"- {capitalised(gap)}." for gap in gaps))
    yield from ("", "## Clause by clause", "", "| SRC clause | Requirement | Covered | By | What is left |")
    yield "|---|---|---|---|---|"
    for row in rows:
        rules = ", ".join(f"[`{rule.id}`](rules.md#{rule.id})" for rule in row.rules)
        state = row.state if row.state == "yes" else f"**{row.state}**"
        cells = row.requirement.clauses, capitalised(row.requirement.words), state, rules, "; ".join(row.left)
        yield f"| {' | '.join(cells)} |"


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def assumptions_part() -> Iterator[str]:
    for heading, field in (("Restored formulas", "restored"), ("Readings, rule by rule", "readings")):
        rules = defaultdict(list)
        for rule in all_rules():
            for words in getattr(rule, field):
                rules[words].append(f"`{rule.id}`")
        yield from (f"## {heading}", "", *(f"- {', '.join(ids)}: {words}" for words, ids in rules.items()), "")


def pages() -> dict[Path, str]:
    """Each page as it should be: its own text down to the marker, then the generated part."""
    parts = {"rules.md": rules_part(), "coverage.md": coverage_part(), "assumptions.md": assumptions_part()}
    paths = {Path(__file__).with_name(name): "\n".join(lines).rstrip() for name, lines in parts.items()}
    return {path: f"{path.read_text('utf-8').partition(MARKER)[0]}{MARKER}\n\n{part}\n" for path, part in paths.items()}


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_bytes(content.encode())
