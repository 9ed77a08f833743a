"""What the reader says reaches the user in Chinese and kgf."""

import re

import pytest

from panelzone.errors import InputError
from panelzone_bim.ifc import read_ifc
from panelzone_bim.language import Voice
from support.step_files import Model

CHINESE = Voice("zh-TW", "kgf")


def english_in(words):
    return re.findall(r"\b(?:[a-z]{2,}|[A-Z][a-z]{3,}|MPa)\b", re.sub(r"\S*\.ifc|fc|kgf|cm", "", CHINESE.say(words)))


def troubled_model():
    model = Model(pressure=".MEGA.")
    for _ in range(5):
        model.column()
    model.column(model.clipped(model.box(), -10))  # the kernel's child process makes nothing of it
    model.column("#99999")
    model.column(model.box(), placement=model.point(0, 0, 0))
    model.column(model.add("IFCEXTRUDEDAREASOLID(1)"))
    model.bar(model.box())
    model.bar(model.rod(radius=16), diameter=13)
    model.element("IFCSLAB")
    model.element("IFCBUILDINGELEMENTPROXY", model.rod(), guid="'0000000000000000000002'")
    model.properties(model.column(model.box()), CompressiveStrength="IFCPRESSUREMEASURE(2800.)")
    model.add("IFCWALL((")
    model.storey("1F", 0)
    return model


def test_notices_reasons_and_stages(tmp_path):
    far = Model()
    far.column(far.box(origin=(1e6, 0, 0)))
    far.storey("1F", 300)
    paths, stages = [troubled_model().write(tmp_path / "a.ifc"), far.write(tmp_path / "b.ifc")], []
    scene = read_ifc([*paths, paths[0]], lambda stage, done, total: stages.append(stage))
    messages = [notice.message for notice in scene.notices]
    everything = [*messages, *(unread.reason for unread in scene.unread), *stages]
    assert len(messages) >= 14 and len(set(stages)) == 5
    assert [(words, english_in(words)) for words in everything if english_in(words)] == []
    assert any("3.2 cm" in CHINESE.say(message) for message in messages)


@pytest.mark.parametrize(
    "content",
    ["", "ISO-", "<?xml", "PK..", Model().text()[:-9], Model("IFC9").text(), Model().text().replace("'P'", "'P")],
    ids=range(7),
)
def test_refusals(tmp_path, content):
    (tmp_path / "a.ifc").write_text(content)
    with pytest.raises(InputError) as refusal:
        read_ifc(tmp_path / "a.ifc")
    # The zip library's own words for the cause stay as they are.
    assert english_in(refusal.value.args[0]) in ([], ["File", "is", "not", "zip", "file"])
