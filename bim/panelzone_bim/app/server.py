"""The web application, and who may talk to it."""

from __future__ import annotations

import hmac
import secrets
from typing import Any

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.app.actions import actions
from panelzone_bim.app.meeting import meeting
from panelzone_bim.app.pages import error_page, pages
from panelzone_bim.app.rounds.recording import Recorder
from panelzone_bim.app.session import Session, fault
from panelzone_bim.ifc.limits import FILE_BYTES

HOST = "127.0.0.1"
MOST_UPLOAD_BYTES = FILE_BYTES
MOST_FORM_BYTES = 8_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src "
    "'unsafe-inline'; img-src data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def create_app(session: Session) -> Flask:
    """Every address starts with `config["TOKEN"]`. A cookie would also go to other servers on this machine."""
    app = Flask(__name__, static_folder=None)
    token = app.config["TOKEN"] = secrets.token_hex(16)
    app.extensions["session"] = session
    session.recorder = Recorder(session).write
    for blueprint in (pages, actions, meeting):
        app.register_blueprint(blueprint, url_prefix=f"/{token}")

    @app.before_request
    def admit() -> None:
        port = request.environ["SERVER_PORT"]
        host = request.headers.get("Host", "").lower()
        is_ours = (host if ":" in host else f"{host}:80") in (f"{HOST}:{port}", f"localhost:{port}")
        is_same_origin = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        has_token = hmac.compare_digest(request.path.split("/")[1].encode(), token.encode())
        if not (is_ours and is_same_origin and has_token):
            refusal = session.voice.say(text("Open the whole address that `panelzone review` printed."))
            abort(Response(refusal, 403, content_type="text/plain; charset=utf-8"))
        request.max_content_length = MOST_UPLOAD_BYTES if request.endpoint == "actions.upload" else MOST_FORM_BYTES

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(Exception)
    def explain(error: Exception) -> Any:
        status = (error.code or 500) if isinstance(error, HTTPException) else 400
        words: str
        if isinstance(error, RequestEntityTooLarge):
            words = text(
                "That is larger than the limit of {size:,} MB.", size=(request.max_content_length or 0) // 10**6
            )
        elif isinstance(error, HTTPException):
            words = text("There is no such page, or the request was not understood.")
        else:
            words, status = fault(error), status if isinstance(error, InputError) else 500
        if request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
            return error_page(words, f"/{token}/"), status
        return jsonify(error=session.voice.say(words)), status

    return app
