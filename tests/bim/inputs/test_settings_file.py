import codecs
import re

import pytest

from panelzone import check
from panelzone.errors import InputError
from panelzone_bim import read_forces, read_schedule
from panelzone_bim.inputs.encodings import decode, read_text
from panelzone_bim.inputs.settings_file import find_settings, load_settings
from support.outside import REPOSITORY
from support.sketch import encased

TOML = '[defaults]\ncover = "50 mm"\n\n[materials."混凝土 柱"]\ngrade = "fc280"\n'


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *((b"", encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be", "cp950", "cp932", "gbk")),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_every_encoding_of_notepad_reads_the_same(tmp_path, mark, encoding, line_end):
    (tmp_path / "plain.toml").write_bytes(TOML.encode())
    (tmp_path / "設定.toml").write_bytes(mark + TOML.replace("\n", line_end).encode(encoding))
    assert load_settings(tmp_path / "設定.toml") == load_settings(tmp_path / "plain.toml")


@pytest.mark.parametrize(
    ("encoding", "texts"),
    [
        ("cp950", ["柱", "C1梁", "RC牆", "一樓", "屋頂層", "鋼筋混凝土", "許功蓋"]),
        ("cp932", ["柱", "1階", "コンクリート", "鉄骨", "壁材-下塗り"]),
        ("gbk", ["靜載重", "静载", "钢筋混凝土", "一楼 图纸 系统 柱", "工况组合"]),
        ("cp949", ["기둥", "고정하중", "설계 도면"]),
        ("cp1251", ["Колонна", "Постоянная нагрузка", "СНЕГ ПОЛНЫЙ"]),
        ("cp1252", ["Béton armé", "M3 [kN·m]", "kgf/cm²", "TÉRREO FUNDAÇÃO", "Träger, Größe", "1º PAVIMENTO"]),
        ("cp1252", ["Béton, 4×Ø25"]),
    ],
)
def test_a_few_characters_tell_the_code_page(encoding, texts):
    assert [decode(text.encode(encoding), "it").content for text in texts] == texts


@pytest.mark.parametrize(("name", "encoding", "is_doubted"), [("영졌렛", "cp949", True), ("小梁", "cp950", False)])
def test_a_doubtful_code_page_gives_a_notice(tmp_path, name, encoding, is_doubted):
    (tmp_path / "s.toml").write_text(f'[[members]]\nnames = "{name}"\npinned = true', encoding)
    (tmp_path / "f.csv").write_text(f"member,case,P [kN]\n{name},D,1\n", encoding)
    (tmp_path / "r.csv").write_text(f"Storey,Mark,Main bars,Hoops (mm)\n1F,{name},8-D25,D13@100\n", encoding)
    report = check(encased().scene, load_settings(tmp_path / "s.toml"), select="column-size")
    for read in (report, read_forces(tmp_path / "f.csv"), read_schedule(tmp_path / "r.csv")):
        assert any("taken to be Big5" in notice.message for notice in read.notices) == is_doubted


def test_one_stray_byte_neither_garbles_the_rest_nor_stops_the_run(tmp_path):
    (tmp_path / "s.toml").write_bytes("# Träger, Größe\n".encode() + "# Béton".encode("cp1252"))
    assert read_text(tmp_path / "s.toml") == "# Träger, Größe\n# Béton"
    assert "line 2" in load_settings(tmp_path / "s.toml").doubt


@pytest.mark.parametrize("data", [b"PK\x03\x04\x14\x00\x06\x00", codecs.BOM_UTF16_LE + b"a", codecs.BOM_UTF8 + b"\xff"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(InputError, match="table is not text"):
        decode(data, "table")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="Cannot read .*absent"):
        read_text(tmp_path / "absent")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cover = “40 mm”", "straight quotes"),
        ('cover ＝ "40 mm"', "full-width"),
        ("cover = 40 mm", "in quotes"),
        ("seismic = False", "lower case"),
        ("k2 = 1,5", "with a point"),
        ("k2 =", "Give a value"),
        ("[materials.混凝土]", "Quote the name"),
        ("[materials.C30/37]", "Quote the name"),
        ("[defaults]", "once"),
        ('covr = "40 mm"', 'Did you mean "cover"?'),
    ],
)
def test_slips_of_typing_are_explained(tmp_path, line, message):
    (tmp_path / "s.toml").write_text(f"[defaults]\n{line}\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"(?s)s.toml.*{re.escape(message)}"):
        load_settings(tmp_path / "s.toml")


def test_settings_are_found_beside_the_models_unless_they_conflict(tmp_path):
    models = [tmp_path / "steel" / "a.ifc", tmp_path / "bars" / "b.ifc"]
    for model in models:
        model.parent.mkdir()
    first, second = (model.with_name("panelzone.toml") for model in models)
    assert find_settings(models) is None
    second.with_suffix(".toml.txt").write_text("")
    with pytest.raises(InputError, match="Rename"):
        find_settings(models)
    second.write_text(TOML, encoding="utf-8")
    assert find_settings(models) == second
    first.write_text(TOML, encoding="utf-16")
    assert find_settings(models) == first
    first.write_text("")
    with pytest.raises(InputError, match="--config"):
        find_settings(models)


def test_the_examples_in_the_docs_are_valid(tmp_path):
    examples = re.findall(r"```toml\n(.*?)```", read_text(REPOSITORY / "docs" / "settings.md"), re.S)
    (tmp_path / "all.toml").write_text("\n".join(examples), encoding="utf-8")
    settings = load_settings(tmp_path / "all.toml")
    assert all((settings.materials, settings.members, settings.waivers))


@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ("{a = ", "}")])
def test_deep_nesting_is_refused(tmp_path, opening, closing):
    path = tmp_path / "panelzone.toml"
    path.write_text(f"code = {opening * 5000}1{closing * 5000}")
    with pytest.raises(InputError, match="too deeply"):
        load_settings(path)
