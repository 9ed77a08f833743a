"""`panelzone rule`."""

from __future__ import annotations

from pathlib import Path

import click

from panelzone.model.editions import DISCLAIMER, IN_FORCE
from panelzone.model.text import sentences, text
from panelzone_bim.cli.arguments import rules_option
from panelzone_bim.cli.voice_options import language_option, speak_in
from panelzone_bim.language import Voice
from panelzone_bim.language.terminal import padded, wrapped


@click.command("rule")
@click.argument("name", required=False, metavar="[ID]")
@rules_option
@language_option
def command(name: str | None, rules: tuple[Path, ...], lang: str) -> int:
    """List the rules, or explain one rule or group."""
    from panelzone.rules.book import all_rules, find_rules
    from panelzone.rules.coverage.table import NOT_COVERED
    from panelzone.rules.explanation import explanation
    from panelzone_bim.inputs.rule_files import load_rules

    say = speak_in(Voice(lang)).say
    own = load_rules(rules)
    if name is None:
        for rule in (*all_rules(), *own):
            title = rule.title if IN_FORCE in rule.clauses else text("{title} (draft only)", title=rule.title)
            click.echo(f"{rule.id:<24} {rule.group:<11}{say(title)}")
        listed = (line for subject in NOT_COVERED for line in wrapped(say(subject), 110, "  - "))
        click.echo("\n".join(["", say(text("Not covered")), *listed, ""]))
    for rule in find_rules(name, own) if name else ():
        click.echo(f"{rule.id}: {say(rule.title)}")
        for label, words in explanation(rule):
            click.echo("\n".join(wrapped(say(words), 110, f"  {padded(say(label), 27)}")))
        click.echo()
    click.echo(say(sentences(text("The 2021 draft is a proposal, not law."), DISCLAIMER)))
    return 0
