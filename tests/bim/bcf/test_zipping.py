import io
import zipfile
from functools import partial

from panelzone_bim.bcf.files.zipping import write_zip

SOME = [("bcf.version", b"<a/>" * 99), ("t/", b""), ("t/empty", b""), ("t/S.PNG", b"\x89PNG"), ("t/柱.pdf", b"%PDF")]


def test_entries_come_back_undated_and_pictures_are_not_packed_twice():
    stream = io.BytesIO()
    write_zip(stream, SOME)
    with zipfile.ZipFile(stream) as zipped:
        infos = zipped.infolist()
        assert [(info.filename, zipped.read(info)) for info in infos] == SOME
    assert {info.date_time for info in infos} == {(1980, 1, 1, 0, 0, 0)}
    assert [info.filename for info in infos if info.compress_type == zipfile.ZIP_STORED] == ["t/", "t/S.PNG"]


def test_content_that_is_made_late_is_asked_for_only_shortly_before_it_is_written():
    stream, written_by_then = io.BytesIO(), []

    def content(number):
        written_by_then.append(stream.tell())
        return b"%d" % number

    write_zip(stream, [(f"{number}.png", partial(content, number)) for number in range(10_000)])
    with zipfile.ZipFile(stream) as zipped:
        assert [zipped.read(f"{number}.png") for number in (0, 4321, 9999)] == [b"0", b"4321", b"9999"]
        assert written_by_then[-1] >= zipped.getinfo("5000.png").header_offset
