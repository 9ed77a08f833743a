"""The review app on a scratch folder: in this process, or as a person starts it."""

import contextlib
import html
import json
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from panelzone.parametric import Column, ColumnCage, build_frame, grid_lines
from panelzone_bim.app.project import Project
from panelzone_bim.app.server import create_app
from panelzone_bim.app.session import Session
from panelzone_bim.ifc.export import export_ifc

RULE = "hoop-pitch-seismic"
GRADELESS = "Cast in place"


@cache
def model(*pitches, graded=True):
    """One storey of four columns. Those given a hoop pitch, in the order of `names`, fail above 150 mm."""
    columns, beams = grid_lines(x_bays=[8000], y_bays=[7000], storey_heights=[4000])
    names = ("C1-A", "C2-A", "C1-B", "C2-B")
    overrides = {(name, "1F"): Column(cage=ColumnCage(middle_pitch=pitch)) for name, pitch in zip(names, pitches)}
    with TemporaryDirectory() as folder:
        data = export_ifc(build_frame(columns, beams, overrides=overrides), Path(folder, "frame.ifc")).read_bytes()
    return data if graded else data.replace(b"fc350", GRADELESS.encode())


def key_of(report, name):
    (key,) = (result.key for result in report.results if (result.rule, result.member.name) == (RULE, name))
    return key


class App:
    def __init__(self, folder):
        self.folder = folder
        self.session = Session(Project(folder))
        flask = create_app(self.session)
        self.client, self.root = flask.test_client(), f"/{flask.config['TOKEN']}/"
        self.issues, self.settings = folder / "panelzone-out" / "issues.bcf", folder / "panelzone.toml"

    @property
    def report(self):
        return self.session.finished().report

    def page(self, name):
        self.session.finished()
        with self.client.get(self.root + name) as response:
            assert response.status_code == 200, response.text
            return response.data if name.startswith("download/") else response.text

    def words(self, name):
        """What a page says, without its markup and drawings."""
        said = re.sub(r"(?s)<(style|script).*?</\1>|<svg.*?</svg>|<[^>]+>", " ", self.page(name))
        return " ".join(html.unescape(said).split())

    def post(self, action, **body):
        """The refusal, or None."""
        response = self.client.post(self.root + action, json=body)
        assert response.status_code in (200, 400), response.text
        return response.json.get("error")

    def upload(self, name, data):
        return self.client.put(self.root + "upload", query_string={"name": name}, data=data).json

    def add(self, name, data, instead=None):
        kept = self.upload(name, data)["name"]
        assert not self.post("use", add=[kept], instead={instead: kept} if instead else {})
        return self.session.finished()

    def keys(self, *names):
        return [key_of(self.report, name) for name in names]

    def entry(self, name):
        return self.session.standing(self.session.finished()).by_key()[key_of(self.report, name)]

    def outcome(self, name):
        return self.session.finished().results[key_of(self.report, name)].outcome

    def accept(self, *names, reason="Shown adequate"):
        basis = self.session.finished().basis
        return self.post("accept", keys=self.keys(*names), name="Chen", reason=reason, basis=basis)

    def answer(self, path, typed, seen=""):
        return self.post("answers", answers={json.dumps(path): [typed, seen]}, name="Amy")


@contextlib.contextmanager
def serving(folder, *arguments):
    """The process, and the address that it printed."""
    command = [sys.executable, "-m", "panelzone_bim", "review", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8", errors="replace") as server:
        try:
            yield server, next(line.strip() for line in server.stdout if line.startswith("http://"))
        finally:
            server.kill()
