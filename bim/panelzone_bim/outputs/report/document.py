"""Putting the page together: the summary as HTML, and everything else compressed inside it until it is needed."""

from __future__ import annotations

import base64
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup
from zlib_ng import zlib_ng

from panelzone.model.editions import DISCLAIMER, EDITIONS, IN_FORCE
from panelzone.model.results import Report
from panelzone.model.text import phrase, text
from panelzone.rules.book import rule_name
from panelzone.rules.coverage.table import NOT_COVERED
from panelzone.version import __version__
from panelzone_bim.atomic import write_atomically
from panelzone_bim.json_text import to_json
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.fields import in_plain_words
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.outputs.drawing.snapshot.caption import STATUS_WORDS
from panelzone_bim.outputs.report.decisions import decisions_data
from panelzone_bim.outputs.report.findings import findings_data
from panelzone_bim.outputs.report.geometry import backdrop_data, geometry_data
from panelzone_bim.outputs.report.grouping import group_results
from panelzone_bim.outputs.report.summary import summarise
from panelzone_bim.outputs.report.words import IN_FORCE_WORDS, ROUND_WORDS, counted, plain_opening
from panelzone_bim.review_round import ReviewRound

_HERE = Path(__file__).parent
_STYLES = ("base", "summary", "site", "findings", "issues", "print")
_SCRIPTS = (
    *("page", "decisions", "summary", "filters", "charts", "sheet", "findings"),
    *("issues/rows", "issues/table", "colours", "site", "plan", "print"),
    *(f"space/{name}" for name in ("vectors", "stage", "inside", "detail", "members", "section", "building")),
)
_SCRIPT_MESSAGE = re.compile(r'\b_\("([^"]*)"')
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Extension(NamedTuple):
    """What the review app adds to the page. Its scripts run just before the page starts."""

    styles: Markup
    scripts: Markup
    project: str = ""
    round: int | None = None


def write_report(
    report: Report,
    path: str | os.PathLike[str],
    review_round: ReviewRound | None = None,
    *,
    drawings: Drawings | None = None,
    voice: Voice = ENGLISH,
) -> None:
    """Write the report. Pass the `drawings` that made the snapshots, so that they are not worked out again."""
    page = report_page(report, review_round, drawings=drawings, voice=voice)
    write_atomically(Path(path), page.encode("utf-8", "replace"))


def report_page(
    report: Report,
    review_round: ReviewRound | None = None,
    *,
    drawings: Drawings | None = None,
    voice: Voice = ENGLISH,
    extension: Extension | None = None,
) -> str:
    if drawings is None or drawings.voice != voice:
        drawings = Drawings(report, voice=voice)
    groups = group_results(report.results)
    rounds = review_round.entries if review_round and review_round.has_previous else None

    def labelled(words: str) -> str:
        """In the app, settings are answered in forms, and go by their labels. Elsewhere one needs their keys."""
        return in_plain_words(voice.say(words), voice) if extension else voice.say(words)

    findings = findings_data(report, groups, rounds or (), drawings, labelled)
    drawn = findings.pop("drawn")
    geometry, bar_packs = geometry_data(report.structure)
    packs = {
        "findings": _packed(findings),
        "decisions": _packed(decisions_data(review_round, report.structure, voice)),
        "geometry": _packed(geometry),
        "backdrop": _packed(backdrop_data(report.structure)),
        "bars": " ".join(map(_packed, bar_packs)),
        "drawings": _packed(list(map(drawings.svg, drawn))),  # last, since other cores may be at them
    }
    more = extension or Extension(Markup(), Markup())
    scripts = static(_SCRIPTS, "js") + more.scripts + static(("main",), "js")
    return (
        templates(voice)
        .get_template("report.html")
        .render(
            language=voice.language,
            model=", ".join(source.name for source in report.structure.scene.sources) or text("Parametric model"),
            version=__version__,
            code=report.code,
            edition=EDITIONS[report.code],
            draft=report.code != IN_FORCE,
            not_covered=NOT_COVERED,
            disclaimer=DISCLAIMER,
            summary=summarise(report),
            derived=report.structure.locations.notes,
            rounds=rounds,
            served=extension is not None,
            labelled=labelled,
            project=more.project,
            review=more.round,
            styles=static(_STYLES, "css") + more.styles,
            scripts=scripts,
            messages=script_messages(scripts, voice),
            words={name: voice.say(word) for name, word in {**IN_FORCE_WORDS, **ROUND_WORDS}.items()},
            packs={name: Markup(pack) for name, pack in packs.items()},
        )
    )


def script_messages(scripts: str, voice: Voice) -> dict[str, str]:
    return {message: voice.say(phrase(message)) for message in _SCRIPT_MESSAGE.findall(scripts)}


def templates(voice: Voice, *folders: Path) -> jinja2.Environment:
    """Whatever a template shows is said in the voice."""

    def message(template: str, /, **arguments: Any) -> str:
        return str(voice.say(phrase(template)).format(**{name: voice.say(one) for name, one in arguments.items()}))

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([*folders, _HERE / "templates"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: _without_controls(voice.say(value)),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        _=message, counted=counted, outcomes=STATUS_WORDS, in_force=IN_FORCE_WORDS, round_states=ROUND_WORDS
    )
    environment.filters.update(
        said=voice.say,
        rule_name=rule_name,
        with_code=lambda words: _with_code(voice.say(words)),
        plain=lambda words: plain_opening(voice.say(words)),
    )
    return environment


def _with_code(words: str) -> Markup:
    """Messages put the names of settings between backticks."""
    parts = re.split("`([^`]+)`", _without_controls(words))
    return Markup().join(Markup("<code>{}</code>").format(part) if n % 2 else part for n, part in enumerate(parts))


def _without_controls(value: Any) -> Any:
    return _CONTROLS.sub("\ufffd", value) if type(value) is str else value


def static(names: tuple[str, ...], suffix: str, folder: Path = _HERE) -> Markup:
    return Markup("\n".join((folder / "static" / f"{name}.{suffix}").read_text(encoding="utf-8") for name in names))


def _packed(data: Any) -> str:
    """As base64, which also keeps any name in the model from being read as markup."""
    return base64.b64encode(zlib_ng.compress(to_json(data, exact=True), 3)).decode()
