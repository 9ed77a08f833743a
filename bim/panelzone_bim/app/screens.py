"""Turning the app's templates into pages."""

from __future__ import annotations

import json
from functools import cache, partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from panelzone.model.editions import IN_FORCE
from panelzone.model.text import text
from panelzone.settings.answers import as_text
from panelzone.version import __version__
from panelzone_bim.app.session import Run, Session
from panelzone_bim.language import Voice
from panelzone_bim.language.fields import in_plain_words
from panelzone_bim.outputs.report import document

_HERE = Path(__file__).parent
_FORMS = {"[details]": text("Typical details"), "[schedule]": text("How to read the schedule")}


def screen(now: Session, name: str, run: Run | None, topics: str = "", **values: Any) -> str:
    """The template app-NAME.html, with the script NAME.js if there is one."""
    own = (name,) if (_HERE / "static" / f"{name}.js").exists() else ()
    scripts = document.static(("page",), "js") + app_scripts(now, run, *own, still=name == "error", topics=topics)
    report = run and run.checked.report
    page = _templates(now.voice).get_template(f"app-{name}.html")
    return encodable(
        page.render(
            **{"tab": name, "home": "", "is_copy": False, **values},
            language=now.voice.language,
            units=now.voice.units,
            version=__version__,
            folder=now.project.folder,
            round=now.project.round,
            run=run,
            draft=report.code != IN_FORCE if report else None,
            styles=document.static(("base", "summary"), "css") + app_styles("app", "screens", "minutes"),
            scripts=scripts,
            messages=document.script_messages(scripts, now.voice),
        )
    )


def app_scripts(now: Session, run: Run | None, *names: str, **facts: Any) -> Markup:
    """They find the facts in `APP`."""
    facts.update(run=run and run.id, language=now.voice.language, units=now.voice.units, round=now.project.round)
    given = json.dumps(facts).replace("<", "\\u003c").replace("_(", "_\\u0028")  # neither markup nor a message
    scripts = document.static(("connection", "typing", *names), "js", _HERE)
    return Markup("\n{{\nconst APP = {};\n{}\n}}\n").format(Markup(given), scripts)  # a block keeps their names apart


def app_styles(*names: str) -> Markup:
    return document.static(names, "css", _HERE)


def encodable(page: str) -> str:
    """A name in a model may hold half of a character."""
    return page.encode("utf-8", "replace").decode()


@cache
def _templates(voice: Voice) -> Any:
    environment = document.templates(voice, _HERE / "templates")
    environment.filters.update(as_text=as_text, without_keys=partial(_without_keys, voice))
    return environment


def _without_keys(voice: Voice, words: str) -> str:
    said = in_plain_words(voice.say(words), voice)
    for table, form in _FORMS.items():
        said = said.replace(table, voice.say(text("“{name}”", name=form)))
    return said
