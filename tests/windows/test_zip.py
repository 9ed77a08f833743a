"""The unzipped Windows zip, started under Wine as a person would start it. `.ci/windows` builds it."""

import os
import shutil
import subprocess
import urllib.request
from pathlib import Path

import pytest

from support.command import results_in, run
from support.outside import REPOSITORY

FOLDER = Path(os.environ.get("PANELZONE_WINDOWS_FOLDER", ""))
SAMPLES = REPOSITORY / "samples_ifc"
pytestmark = pytest.mark.skipif(not FOLDER.name, reason="the Windows zip is tested by .ci/windows")


def on_windows(argument):
    return "Z:" + str(argument).replace("/", "\\") if isinstance(argument, Path) else argument


def start(*arguments, cwd):
    command = ["wine", "cmd", "/c", "panelzone.cmd", *map(on_windows, arguments)]
    environment = {**os.environ, "WINEPATH": on_windows(FOLDER), "BROWSER": "cmd /c rem %s"}  # to open no browser
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, cwd=cwd, env=environment, **pipes)


def finished(*arguments, **options):
    with start(*arguments, **options) as process:
        out, err = process.communicate(timeout=600)
    assert b"Traceback" not in err, err
    return process.returncode, out + err


@pytest.fixture(autouse=True)
def running_wine():
    """Wine's services would otherwise start with each command, and hold its pipes until they stop."""
    subprocess.run(["wineserver", "--persistent"])
    subprocess.run(["wine", "cmd", "/c", "exit"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


@pytest.fixture
def home():
    return next(path for path in Path(os.environ["WINEPREFIX"], "drive_c", "users").iterdir() if path.name != "Public")


def verdicts(folder):
    return {one["key"]: (one["status"], one["in_force"]) for one in results_in(folder)["results"]}


def test_the_first_sample_passes_with_every_output(tmp_path):
    model, config, forces = (FOLDER / "samples_ifc" / f"src_passing.{end}" for end in ("ifc", "toml", "forces.csv"))
    options = ["--config", config, "--forces", forces, "--strict", "--formats", "json,bcf,ifc,html,xlsx,3dm"]
    code, said = finished("check", model, *options, cwd=tmp_path)
    assert code == 0, said
    assert len(list((tmp_path / "panelzone-out").iterdir())) == 6


@pytest.mark.parametrize("sample", sorted(path.stem for path in SAMPLES.glob("*.ifc")))
def test_verdicts_are_those_of_this_system(sample, tmp_path):
    model = Path(shutil.copy(SAMPLES / f"{sample}.ifc", tmp_path / "大樓 A.ifc"))
    code, said = finished("check", model, "--formats", "json", "--lang", "zh-TW", cwd=tmp_path)
    assert code == run("check", model, "--formats", "json", "--out", tmp_path / "here").code
    assert verdicts(tmp_path / "panelzone-out") == verdicts(tmp_path / "here")
    assert "未檢核" in said.decode("utf-8")


@pytest.mark.parametrize(("dropped", "project"), [((), "Project"), (("大樓 A.ifc",), "大樓 A")])
def test_a_double_click_or_a_dropped_file_opens_the_app(dropped, project, home, tmp_path):
    documents = home / "Documents"
    if documents.is_symlink():  # to this machine's own
        documents.unlink()
        documents.mkdir()
    files = [Path(shutil.copy(SAMPLES / "filled_tube.ifc", tmp_path / name)) for name in dropped]
    with start(*files, cwd=tmp_path) as app:
        try:
            address = next(line.decode().strip() for line in app.stdout if line.startswith(b"http://127.0.0.1:"))
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=120) as page:
                assert "Panelzone" in page.read().decode()
            code, said = finished("review", "--port", address.split(":")[2].split("/")[0], cwd=tmp_path)
            assert code == 2 and b"Cannot listen" in said
        finally:
            subprocess.run(["wineserver", "--kill"])
            subprocess.run(["wineserver", "--wait"])
    assert {path.name for path in (documents / "Panelzone" / project).iterdir()} == {"panelzone-out", *dropped}


def test_the_components_and_their_packages_go_into_rhino(home, tmp_path):
    (home / "AppData" / "Roaming" / "Grasshopper").mkdir(parents=True)
    code, said = finished("grasshopper", "install", cwd=tmp_path)
    assert code == 2 and b"ScriptEditor" in said
    (home / ".rhinocode" / "panelzone-earlier" / "panelzone_gh").mkdir(parents=True)
    assert finished("grasshopper", "install", cwd=tmp_path)[0] == 0
    (copy,) = (home / ".rhinocode").glob("panelzone-*")
    assert (home / ".rhinocode" / "python-3_panelzone.pth").read_text().strip().endswith(f"\\.rhinocode\\{copy.name}")
    assert all((copy / name).is_dir() for name in ("panelzone_gh", "numpy", "ifcopenshell"))
    assert list(home.glob("AppData/Roaming/Grasshopper/UserObjects/Panelzone/Pz_Check.ghuser"))


def test_it_holds_the_cpp_runtime_and_every_licence():
    assert (FOLDER / "python" / "msvcp140.dll").is_file()  # Wine has its own, and would not miss it
    lines = (FOLDER / "LICENCES.txt").read_text("utf-8").splitlines()
    assert len([line for line in lines if line[0] != " "]) == len(list(FOLDER.glob("packages/*.dist-info"))) + 2
    assert all((FOLDER / line.strip()).is_file() for line in lines if line[0] == " ")
