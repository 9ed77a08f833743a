"""fixes.html: one file with no scripts, to read, print or mail."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from markupsafe import Markup

from panelzone.fixing.result import PROPOSAL
from panelzone.model.editions import DISCLAIMER, EDITIONS
from panelzone.model.results import SEVERITY, Result
from panelzone.version import __version__
from panelzone_bim.language import Voice
from panelzone_bim.language.caveats import on_preset, partial_run
from panelzone_bim.outputs.fixes import words
from panelzone_bim.outputs.fixes.pictures import Pictures
from panelzone_bim.outputs.fixes.proof import Proved
from panelzone_bim.outputs.report.document import static, templates

_HERE = Path(__file__).parent


def fixes_page(proved: Proved, voice: Voice) -> bytes:
    fixes, proof = proved.fixes, proved.proof
    pictures = Pictures(fixes.before, proof, voice)
    page = (
        templates(voice, _HERE / "templates")
        .get_template("fixes.html")
        .render(
            language=voice.language,
            styles=static(("base",), "css") + static(("fixes",), "css", _HERE),
            proposals=words.proposal_in_each_language(voice),
            proved=proved,
            words=words,
            by_rule=_by_rule,
            drawn=lambda change: [list(map(Markup, pair)) for pair in pictures.of(change)],
            tallies=[
                (
                    ", ".join(one.name for one in report.structure.scene.sources),
                    Counter(r.outcome for r in report.results),
                )
                for report in (proved.before, proof)
            ],
            outcome_order=sorted(SEVERITY, key=SEVERITY.__getitem__, reverse=True),
            caveats=list(filter(None, (partial_run(proof), on_preset(proof.details_preset)))),
            notices=[notice.message for notice in fixes.notices if notice.message != PROPOSAL],
            edition=EDITIONS[proof.code],
            disclaimer=DISCLAIMER,
            version=__version__,
        )
    )
    return page.encode("utf-8", "replace")


def _by_rule(results: Iterable[Result]) -> list[list[Result]]:
    groups: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        groups[result.rule].append(result)
    return list(groups.values())
