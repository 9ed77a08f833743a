import io
import zipfile
from functools import partial

import pytest

from panelzone_bim.bcf.files.zipping import write_zip

SOME = [("bcf.version", b"<a/>" * 99), ("t/", b""), ("t/empty", b""), ("t/S.PNG", b"\x89PNG"), ("t/柱.pdf", b"%PDF")]


@pytest.mark.parametrize("entries", [[], SOME, [(f"{n}/", b"") for n in range(65_536)]], ids=["none", "some", "zip64"])
def test_the_bytes_are_those_that_the_standard_library_writes(entries):
    ours, theirs = io.BytesIO(), io.BytesIO()
    write_zip(ours, entries)
    with zipfile.ZipFile(theirs, "w") as zipped:
        for name, data in entries:
            info = zipfile.ZipInfo(name)
            info.create_system, info.external_attr = 0, 0x10 if name.endswith("/") else 0x20
            zipped.writestr(info, data, zipfile.ZIP_STORED if name.endswith(("/", ".PNG")) else zipfile.ZIP_DEFLATED)
    is_same = ours.getvalue() == theirs.getvalue()  # pytest would take minutes to show how they differ
    assert is_same


def test_content_that_is_made_late_is_asked_for_only_shortly_before_it_is_written():
    stream, written_by_then = io.BytesIO(), []

    def content(number):
        written_by_then.append(stream.tell())
        return b"%d" % number

    write_zip(stream, [(f"{number}.png", partial(content, number)) for number in range(10_000)])
    with zipfile.ZipFile(stream) as zipped:
        assert [zipped.read(f"{number}.png") for number in (0, 4321, 9999)] == [b"0", b"4321", b"9999"]
        assert written_by_then[-1] >= zipped.getinfo("5000.png").header_offset
