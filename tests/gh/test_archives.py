"""The codec, against files that GH_IO and Rhino wrote, and against damage."""

import random
import zlib

import pytest
from lxml import etree

from panelzone import InputError
from panelzone_gh.archive import binary, xml
from panelzone_gh.archive.tree import MOST_BYTES, chunk
from panelzone_gh.solvers import COMPONENTS
from support.outside import outside

USER_OBJECTS = ["Cf_DeconstructTrajectory", "Cf_DefaultCellState", "Cf_LoadRobotCellFromLibrary"]
DEFINITIONS = ["01_visualize_and_pose.ghx", "03_build_robot_cell.ghx"]
FIXED_GUIDS = ("BaseID", "InputId", "OutputId", "TypeHintID", "GUID")


def deflated(data):
    packer = zlib.compressobj(wbits=-15)
    return packer.compress(data) + packer.flush()


@pytest.mark.parametrize("name", USER_OBJECTS)
def test_user_objects_are_encoded_again_byte_for_byte(name):
    outer = outside(f"grasshopper/{name}.ghuser").read_bytes()
    for data in (outer, binary.decode(outer).value("Object")):
        assert zlib.decompress(binary.encode(binary.decode(data)), -15) == zlib.decompress(data, -15)


def elements(data):
    """Without comments, indentation and the line breaks in base64."""
    for element in etree.fromstring(data, etree.XMLParser(remove_comments=True)).iter():
        text = "" if len(element) else element.text or ""
        yield element.tag, element.items(), "".join(text.split()) if element.tag in ("bitmap", "stream") else text


@pytest.mark.parametrize("name", DEFINITIONS)
def test_definitions_are_encoded_again_element_for_element(name):
    data = outside(f"grasshopper/{name}").read_bytes()
    assert list(elements(xml.encode(xml.decode(data)))) == list(elements(data))


def shapes(root, path=""):
    """Each chunk's path with its items' names and codes, and each fixed GUID."""
    kind = root.value("GUID") if root.name == "Object" else ""
    here = f"{path}/{root.name}{kind}"
    # A wire is an item only where there is one, and so is list access. Rhino 8.33 adds a filter that 8.32 lacks.
    optional = ("Source", "Access", "PreviewFilter")
    yield here, tuple(dict.fromkeys((item.name, item.code) for item in root.items if item.name not in optional))
    yield from ((item.name, item.value) for item in root.items if item.name in FIXED_GUIDS)
    for child in root.children:
        yield from shapes(child, here)
    if root.values("BaseID"):
        yield from shapes(binary.decode(root.value("Object")), here)


def strangers(ours, theirs):
    """The curve hint is in none of the reference files; it comes from COMPAS's componentizer."""
    unknown = {shape for root in ours for shape in shapes(root)} - {shape for root in theirs for shape in shapes(root)}
    return {shape for shape in unknown if str(shape[1]) != "9ba89ec2-5315-435f-a621-b66c5fa2f301"}


def test_our_user_objects_have_the_items_codes_and_guids_of_the_references(built):
    definitions = [xml.decode(outside(f"grasshopper/{name}").read_bytes()) for name in DEFINITIONS]
    theirs = [binary.decode(outside(f"grasshopper/{name}.ghuser").read_bytes()) for name in USER_OBJECTS]
    ours = [binary.decode(path.read_bytes()) for path in built.glob("components/*.ghuser")]
    assert len(ours) == len(COMPONENTS)
    assert strangers(ours, theirs + definitions) == set()


def test_our_definitions_have_the_items_codes_and_guids_of_the_references(built):
    theirs = [xml.decode(outside(f"grasshopper/{name}").read_bytes()) for name in DEFINITIONS]
    ours = [xml.decode(path.read_bytes()) for path in built.glob("examples/*.ghx")]
    assert len(ours) == 2
    # Ours list no libraries and end without a thumbnail, which are chunks and not items.
    assert strangers(ours, theirs) == set()


def test_long_and_foreign_text_survives_both_forms():
    root = chunk("Root", [chunk("子", (), 3, Text="柱<&>\r\n" * 5000, Numbers=[1.5, 1e-7])], Flag=True, Data=b"\0\xff")
    assert binary.decode(binary.encode(root)) == xml.decode(xml.encode(root)) == root


def damaged(data, chance):
    start = chance.randrange(len(data))
    junk = chance.choice([b"", b"\xff\xff\xff\x7f", b"\xff" * 6, b"-", chance.randbytes(chance.randrange(1, 5))])
    return data[:start] + junk + chance.choice([b"", data[start + len(junk) :], data[start + 9 :]])


def test_damage_gives_an_input_error_or_an_archive(built):
    chance = random.Random(5)
    packed = binary.decode((built / "components" / "Pz_Explain.ghuser").read_bytes()).value("Object")
    definition = xml.decode((built / "examples" / "check_ifc.ghx").read_bytes()).child("Definition")
    text = xml.encode(definition._replace(children=(*definition.children[:2], definition.children[-1].children[0])))
    attempts = (
        lambda: binary.decode(damaged(packed, chance)),
        lambda: binary.decode(deflated(damaged(binary.inflate(packed), chance))),
        lambda: xml.decode(damaged(text, chance)),
    )
    for attempt in attempts:
        refused = 0
        for _ in range(500):
            try:
                attempt()
            except InputError:
                refused += 1
        assert refused > 250


def test_the_limits_on_size_and_depth_are_stated():
    with pytest.raises(InputError, match="limit of 64 MiB"):
        binary.decode(deflated(bytes(MOST_BYTES + 1)))
    with pytest.raises(InputError, match="nested too deeply"):
        binary.decode(deflated((b"\0" + bytes(8) + b"\1\0\0\0") * 5000))
    with pytest.raises(InputError, match="damaged"):
        xml.decode(b'<Archive name="a">' + b'<chunks><chunk name="a">' * 3000 + b"</chunk></chunks>" * 3000)
