"""Time the review app on a model: the first check, and what a person waits for after that.

python benchmarks/app.py FOLDER/per-bar.ifc

The model is one of those that tower.py writes. It is copied to a scratch folder.
"""

from __future__ import annotations

import argparse
import json
import shutil
import tempfile
import time
from pathlib import Path

from panelzone_bim.app.project import Project
from panelzone_bim.app.server import create_app
from panelzone_bim.app.session import Session


def measure(model: Path, folder: Path) -> None:
    shutil.copy(model, folder)
    session = Session(Project(folder))
    app = create_app(session)
    client, root, first = app.test_client(), f"/{app.config['TOKEN']}/", []

    def timed(name: str, action: str | None, body: dict | None, page: str | None) -> None:
        start, processor = time.perf_counter(), time.process_time()
        answer = client.post(root + action, json=body).json if action else {}
        assert not answer, answer
        session.finished()
        assert page is None or client.get(root + page).status_code == 200
        taken, processor = time.perf_counter() - start, time.process_time() - processor
        first.append(taken)
        print(f"{name:32}{taken:6.2f} s ({processor:.2f} s of processor){taken / first[0]:6.2f} × the first check")

    timed("first check", "use", {"add": [model.name]}, "gaps")
    grade = {json.dumps(["materials", "fc350", "grade"]): ["420 kgf/cm2", ""]}
    timed("one grade changed", "answers", {"answers": grade}, "gaps")
    timed("the meeting's page", None, None, "meeting")
    timed("the topics written", None, None, "download/issues.bcf")
    run = session.finished()
    keys = [run.report.failures[0].key]
    timed("one finding assigned", "decide", {"keys": keys, "name": "A", "assignee": "B"}, "decisions")
    timed(
        "one accepted, and the page",
        "accept",
        {"keys": keys, "name": "A", "reason": "C", "basis": run.basis},
        "meeting",
    )
    session.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model", type=Path)
    with tempfile.TemporaryDirectory() as folder:
        measure(parser.parse_args().model, Path(folder))


if __name__ == "__main__":
    main()
