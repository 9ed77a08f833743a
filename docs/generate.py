"""Write the part of rules.md that comes from the rules' declarations: python docs/generate.py

Limits, readings and restored formulas are left to `panelzone rule ID` and the report, so that each stands once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from panelzone.model.editions import IN_FORCE
from panelzone.rules.book import all_rules
from panelzone.rules.coverage.other_gaps import OTHER_GAPS
from panelzone.rules.coverage.table import DOCUMENTS, Row, coverage_of, gaps_in

MARKER = "<!-- From here on, written by docs/generate.py from the rules' declarations. -->"


def rules_part() -> Iterator[str]:
    yield "## The rules, by group"
    for group, rules in groupby(all_rules(), key=lambda rule: rule.group):
        yield from ("", f"| `{group}` | Finds |", "|---|---|")
        for rule in rules:
            yield f"| `{rule.id}` | {rule.title}{'' if IN_FORCE in rule.clauses else ' (draft only)'} |"


def coverage_part() -> Iterator[str]:
    tables = {document: coverage_of(all_rules(), document) for document in DOCUMENTS}
    listed = {f"In the {document} code": gaps_in(rows) for document, rows in tables.items()}
    yield "## Not covered"
    for heading, gaps in {**listed, **OTHER_GAPS}.items():
        yield from ("", f"### {heading}", "", *(f"- {capitalised(gap)}." for gap in gaps))
    yield from ("", "## Clause by clause")
    for document, rows in tables.items():
        count = Counter(row.state for row in rows)
        yield ""
        yield (
            f"Of the {document} code's {len(rows)} requirements, **{count['yes']} are covered**, "
            f"{count['partly']} are partly covered and {count['no']} are not."
        )
        yield from ("", f"| {document} clause and requirement | Covered by |", "|---|---|")
        for covered_by, alike in groupby(rows, key=rules_of):
            named = (f"{row.requirement.clauses}: {capitalised(row.requirement.words)}" for row in alike)
            yield f"| {'<br>'.join(named)} | {covered_by} |"


def rules_of(row: Row) -> str:
    state = {"yes": "", "partly": "**partly:** ", "no": "**none**"}[row.state]
    return state + ", ".join(f"`{rule.id}`" for rule in row.rules)


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def pages() -> dict[Path, str]:
    """The page as it should be: its own text down to the marker, then the generated part."""
    path = Path(__file__).with_name("rules.md")
    generated = "\n".join([*rules_part(), "", *coverage_part()])
    return {path: f"{path.read_text('utf-8').partition(MARKER)[0]}{MARKER}\n\n{generated}\n"}


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_bytes(content.encode())
