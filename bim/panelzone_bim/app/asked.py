"""What a request holds. Anything of the wrong kind is refused."""

from __future__ import annotations

import re
from typing import Any

from flask import abort, current_app, request

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.app.session import Session

Json = dict[str, Any]
_LONGEST_TEXT = 10_000
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def session() -> Session:
    return current_app.extensions["session"]


def name() -> str:
    if not (who := line("name")):
        raise InputError(text("Give your name."))
    return who


def body() -> Json:
    sent = request.get_json()
    return sent if isinstance(sent, dict) else abort(400)


def given(key: str, kind: type) -> Any:
    value = body().get(key, kind())
    return value if isinstance(value, kind) else abort(400)


def words(key: str) -> str:
    return clean(given(key, str))


def line(key: str) -> str:
    return " ".join(words(key).split())


def clean(typed: str) -> str:
    if len(typed) > _LONGEST_TEXT:
        raise InputError(text("Keep a text to {count:,} characters.", count=_LONGEST_TEXT))
    return _NOT_TEXT.sub("", typed).strip()


def texts(values: Any) -> list[str]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        abort(400)
    return values
