"""What `panelzone grasshopper` writes."""

import ast
import builtins
import io
import keyword
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from PIL import Image

from panelzone import __version__
from panelzone_bim.cli import main
from panelzone_gh.archive import binary
from panelzone_gh.delivery.sources import FOLDER
from panelzone_gh.solvers import COMPONENTS
from support.definitions import code_of, containers, user_object
from support.scripts import ROOT, load_script


def files(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def names(container, side):
    return [port.value("Name") for port in container.child("ParameterData").all(f"{side}Param")]


def test_the_component_folders_are_up_to_date():
    maker = load_script("gh_components/make_components.py")
    folders = {maker.folder_name(component): component for component in COMPONENTS.values()}
    assert {path.parent.name for path in FOLDER.glob("*/metadata.json")} == set(folders)
    for folder, component in folders.items():
        for name, text in maker.texts(component).items():
            assert (FOLDER / folder / name).read_text(encoding="utf-8") == text, "run make_components.py"


def test_each_signature_matches_its_ports(built):
    scripts = [user_object(path) for path in built.glob("components/*.ghuser")]
    scripts += [each for path in built.glob("examples/*.ghx") for each in containers(path) if each.all("Script")]
    for script in scripts:
        code = code_of(script)
        (method,) = (node for node in ast.walk(ast.parse(code, feature_version=(3, 9))) if hasattr(node, "returns"))
        (returned,) = method.body
        assert (method.name, returned.lineno) == ("RunScript", method.lineno + 1)
        assert [argument.arg for argument in method.args.args] == ["self", *names(script, "Input")]
        assert ast.literal_eval(returned.value.keywords[0].value) == names(script, "Output")
        assert not any(line.startswith(("# r:", "# requirements", "#r ")) for line in code.splitlines())


def test_ports_are_described_and_have_names_that_rhino_accepts(built):
    for path in built.glob("components/*.ghuser"):
        script = user_object(path)
        ports = names(script, "Input") + names(script, "Output")
        assert len(set(ports)) == len(ports)
        assert [name for name in ports if keyword.iskeyword(name) or hasattr(builtins, name)] == []
        assert all(port.value("Description") for port in script.child("ParameterData").children)


def test_each_component_has_its_own_icon_in_the_panelzone_tab(built):
    archives = [binary.decode(path.read_bytes()) for path in built.glob("components/*.ghuser")]
    assert {archive.value("Category") for archive in archives} == {"Panelzone"}
    assert {Image.open(io.BytesIO(archive.value("Icon"))).size for archive in archives} == {(24, 24)}
    for item in ("Icon", "InstanceGuid"):
        assert len({archive.value(item) for archive in archives}) == len(COMPONENTS)


def test_another_process_builds_the_same_bytes(built, tmp_path):
    subprocess.run([sys.executable, "-m", "panelzone_bim", "grasshopper", "build", tmp_path], check=True)
    assert files(tmp_path) == files(built)


def test_the_yak_holds_a_manifest_the_components_and_the_examples(built):
    with zipfile.ZipFile(built / f"panelzone-{__version__}-rh8-any.yak") as yak:
        manifest = yak.read("manifest.yml").decode().splitlines()
        assert {"name: panelzone", f"version: {__version__}", "authors:", "icon: icon.png"} <= set(manifest)
        assert Image.open(yak.open("icon.png")).size == (64, 64)
        for name, content in files(built / "components").items():
            assert yak.read(name) == content
        assert "misc/examples/rcs_joint_study.ghx" in yak.namelist()


@pytest.fixture
def user_on(monkeypatch, tmp_path):
    def pretend(platform):
        monkeypatch.setattr("panelzone_gh.delivery.package.sys", type("System", (), {"platform": platform}))
        monkeypatch.setattr(Path, "home", lambda: tmp_path)
        monkeypatch.setenv("APPDATA", str(tmp_path / "漫遊"))

    return pretend


@pytest.mark.parametrize(
    ("platform", "grasshopper"),
    [
        ("win32", "漫遊/Grasshopper"),
        (
            "darwin",
            "Library/Application Support/McNeel/Rhinoceros/8.0/Plug-ins/"
            "Grasshopper (b45a29b1-4343-4035-989e-044e8580d9cf)",
        ),
    ],
)
def test_install_finds_the_users_folder_and_leaves_their_files(built, tmp_path, user_on, capsys, platform, grasshopper):
    user_on(platform)
    assert main(["grasshopper", "install"]) == 2
    assert "Start Grasshopper" in capsys.readouterr().err

    folder = tmp_path / grasshopper / "UserObjects" / "Panelzone"
    folder.mkdir(parents=True)
    (folder / "Mine.ghuser").write_bytes(b"mine")
    (folder / "Pz_Check.ghuser").write_bytes(b"an older release")
    assert main(["grasshopper", "install"]) == 0
    assert files(folder) == {"Mine.ghuser": b"mine", **files(built / "components")}


def test_install_elsewhere_needs_a_folder(tmp_path, user_on, capsys):
    user_on("linux")
    assert main(["grasshopper", "install"]) == 2
    assert "--folder" in capsys.readouterr().err
    assert main(["grasshopper", "install", "--folder", str(tmp_path)]) == 0
    assert (tmp_path / "Panelzone" / "Pz_Check.ghuser").is_file()


def test_build_into_a_file_is_refused(tmp_path, capsys):
    (tmp_path / "file").write_text("")
    assert main(["grasshopper", "build", str(tmp_path / "file" / "within")]) == 2
    assert "Cannot write" in capsys.readouterr().err


def test_checking_a_joint_imports_no_ifcopenshell():
    code = """
import sys, panelzone, panelzone.parametric
from unittest.mock import Mock
from panelzone_gh.host import Memory
from panelzone_gh.running import solve
assert panelzone.check(panelzone.parametric.build_joint()).results
host = Mock(is_wired=lambda port: False)
assert solve("Check", host, solve("Joint", host, {}, Memory()), Memory())["ratio"] > 0
print(sorted({"ifcopenshell", "compas", "pint"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "[]"


def test_the_manual_names_every_component():
    manual = (ROOT / "docs" / "grasshopper.md").read_text(encoding="utf-8")
    rows = [line.split(" | ")[-1].rstrip(" |") for line in manual.splitlines() if line.startswith("| ")]
    assert {name for row in rows[1:] for name in row.split(", ")} == set(COMPONENTS)
