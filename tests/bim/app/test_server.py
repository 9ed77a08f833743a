"""Who may talk to the server, and what it takes in."""

import json
import socket
import urllib.request

import pytest

from panelzone_bim.app import checker, server
from support.app import GRADELESS, model, serving
from support.command import complaint, contents, run
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("{root}status", {}, 200),
        ("{root}status", {"Origin": "http://localhost"}, 200),
        ("/status", {}, 403),
        ("/", {}, 403),
        ("/0123456789abcdef0123456789abcdef/status", {}, 403),
        ("/密/status", {}, 403),
        ("{root}status", {"Host": "example.invalid"}, 403),
        ("{root}status", {"Host": "localhost:81"}, 403),
        ("{root}status", {"Origin": "http://example.invalid"}, 403),
        ("{root}status", {"Origin": "http://localhost:81"}, 403),
        ("{root}status", {"Origin": "null"}, 403),
        ("{root}nothing", {}, 404),
    ],
)
def test_a_request_needs_the_token_and_our_own_host_and_origin(start, path, headers, status):
    app = start()
    response = app.client.get(path.format(root=app.root), headers=headers)
    assert response.status_code == status
    assert app.root.strip("/") not in response.text


def test_a_refused_upload_writes_nothing(start, monkeypatch):
    app = start()
    monkeypatch.setattr(server, "MOST_UPLOAD_BYTES", 1000)
    before = contents(app.folder.parent)
    foreign = app.client.put(app.root + "upload?name=a.ifc", data=b"x", headers={"Origin": "http://example.invalid"})
    assert foreign.status_code == 403
    assert "larger than the limit" in app.upload("a.ifc", b"x" * 1001)["error"]
    for name in ("../a.ifc", "..\\a.ifc", "sub/a.ifc", "C:a.ifc", ".ifc", "", "NUL.ifc", "a\0.ifc", "柱" * 99 + ".ifc"):
        assert "cannot be used as a file name" in app.upload(name, b"x")["error"]
    assert "not a kind of file" in app.upload("a.exe", b"x")["error"]
    assert "is empty" in app.upload("a.ifc", b"")["error"]
    assert "holds neither" in app.upload("lunch.csv", b"dish,price\nrice,60\n")["error"]
    assert "not a file that can be checked" in app.post("use", add=["../a.ifc"])
    assert contents(app.folder.parent) == before


def test_a_link_out_of_the_folder_is_not_followed(app):
    outside = app.folder.parent / "outside.toml"
    outside.write_text("format = 1\n")
    (app.folder.parent / "other.ifc").write_bytes(model())
    try:
        (app.folder / "link.ifc").symlink_to(app.folder.parent / "other.ifc")
        app.settings.symlink_to(outside)
    except OSError:
        pytest.skip("links are not allowed here")
    if not app.settings.is_symlink():
        pytest.skip("Wine says that it has made a symbolic link, and makes none")
    assert "leads out of the project folder" in app.post("use", add=["link.ifc"])
    assert "leads out of the project folder" in app.page("files")
    assert "link.ifc" not in app.page("files")
    assert app.answer(["defaults", "cover"], "50 mm")
    assert outside.read_text() == "format = 1\n"


def test_no_file_is_replaced_by_an_upload(app):
    assert app.upload("frame.ifc", model(200, 200))["name"] == "frame.ifc"
    assert app.upload("frame.ifc", model())["name"] == "frame (2).ifc"
    assert (app.folder / "frame.ifc").read_bytes() == model(200, 200)
    app.settings.write_text("# ours\n")
    assert "left as they are" in app.upload("office.toml", b"format = 1\n")["error"]
    assert app.settings.read_text() == "# ours\n"


def test_tables_are_told_apart_by_what_they_hold(start):
    app = start()
    assert app.upload("a.csv", (SAMPLES / "src_passing.forces.csv").read_bytes())["kind"] == "forces"
    assert app.upload("配筋.csv", b"Storey,Mark,Main bars,End hoops\n1F,C1,12-D25,D13@100\n")["kind"] == "schedule"


@pytest.mark.parametrize("body", [[], {"keys": "x", "name": "A"}, {"keys": [1], "name": "A"}, {"name": 3}])
def test_a_request_of_the_wrong_shape_is_refused(app, body):
    assert app.client.post(app.root + "decide", json=body).status_code == 400


def test_a_broken_revision_shows_no_old_results_and_loses_nothing(app):
    assert not app.post("decide", keys=app.keys("C1-A"), name="Amy", assignee="Lin")
    app.add("cut.ifc", b"not a model", instead="frame.ifc")
    assert "The check could not run" in app.page("files")
    assert [app.client.get(app.root + name).status_code for name in ("minutes", "download/issues.bcf")] == [302, 400]
    assert not app.post("use", add=["frame.ifc"], remove=["cut.ifc"])
    assert app.entry("C1-A").decision.assignee == "Lin"
    assert "Round 1" in app.page("files")


def test_checking_again_reads_only_what_changed(start, monkeypatch):
    reads, read_model = [], checker.read_model
    monkeypatch.setattr(checker, "read_model", lambda *given: reads.append(given) or read_model(*given))
    app = start()
    before = app.add("frame.ifc", model(graded=False)).report
    assert not app.answer(["materials", GRADELESS, "grade"], "350 kgf/cm2")
    assert app.report is not before
    assert len(reads) == 1
    (app.folder / "frame.ifc").write_bytes(model(200))
    assert (app.outcome("C1-A"), len(reads)) == ("fail", 2)


def test_the_command_prints_a_loopback_address_and_a_kill_loses_no_decision(start, tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    (folder / "frame.ifc").write_bytes(model(200, 200))
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with serving(folder) as (process, address):
        assert address.startswith("http://127.0.0.1:")
        keys = [key for topic in json.load(direct.open(address + "decisions"))["topics"] for key in topic["keys"]]
        body = json.dumps({"keys": keys, "name": "Amy", "assignee": "Lin"}).encode()
        direct.open(urllib.request.Request(address + "decide", body, {"Content-Type": "application/json"})).close()
        process.kill()
    assert start().entry("C2-A").decision.assignee == "Lin"


def test_a_port_in_use_and_a_missing_file_are_named(start, tmp_path, monkeypatch):
    start()
    monkeypatch.setattr("tempfile.tempdir", None)  # the command moves it
    with socket.create_server(("127.0.0.1", 0)) as ours:
        port = ours.getsockname()[1]
        assert f"Cannot listen on port {port}" in complaint(run("review", tmp_path, "--no-browser", "--port", port))
    assert "There is no file" in complaint(run("review", tmp_path / "absent.ifc"))
