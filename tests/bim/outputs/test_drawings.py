import io
import itertools
import math
import zlib
from dataclasses import replace

import numpy as np
import pytest
from lxml import etree
from PIL import Image, ImageColor

import panelzone
from panelzone.model.results import Mark
from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.outputs.drawing.figures import HEIGHT, MARK_COLOURS, PENS, WIDTH, text_width
from panelzone_bim.outputs.drawing.page import Page
from panelzone_bim.outputs.drawing.snapshot import system_fonts
from panelzone_bim.outputs.drawing.snapshot.lettering import spelled
from panelzone_bim.outputs.drawing.wrapping import wrapped
from support.reports import HOSTILE, SPARSE, column_report, first, frame_report, rcs_report

CHINESE = Voice("zh-TW", "kgf")


def drawn(report, result, voice=ENGLISH):
    return etree.fromstring(Drawings(report, voice=voice).svg(result))


def elements(svg, tag, **attributes):
    return [e for e in svg.iter(f"{{*}}{tag}") if all(e.get(name) == value for name, value in attributes.items())]


def texts(svg):
    return [text.text for text in elements(svg, "text")]


def points(path):
    return np.array(path.get("d").replace("M", " ").split(), dtype=float).reshape(-1, 2)


def units_per_mm(svg, column_width):
    return np.ptp(points(elements(svg, "path", fill=PENS["concrete"])[0])[:, 0]) / column_width


def colour_at(report, result, point):
    image = Image.open(io.BytesIO(Drawings(report).png(result))).convert("RGB")
    x, y = Page(result.view).project(point)
    scale = image.width / WIDTH
    return image.getpixel((int(x * scale), image.height - round((HEIGHT - y) * scale)))


def with_marks(result, marks):
    return replace(result, finding=replace(result.finding, marks=tuple(marks)))


def test_a_section_is_to_scale():
    report = column_report()
    svg = drawn(report, first(report, "width-thickness"))
    scale = units_per_mm(svg, 800)
    steel = points(elements(svg, "path", fill=PENS["steel"])[0])
    assert np.ptp(steel, axis=0) / scale == pytest.approx((500, 300), abs=0.5)
    *bars, _in_the_key = elements(svg, "circle", fill=PENS["ink"])
    assert [2 * float(bar.get("r")) / scale for bar in bars] == pytest.approx([25.4] * 12, abs=0.3)
    assert texts(svg).count("800") == 2
    assert {"12 D25", "Ties D13", "x", "y"} <= set(texts(svg))


def test_a_section_shows_one_hoop_layer_at_its_thickness():
    report = column_report(Column(cage=ColumnCage(crossties_x=0, crossties_y=0)))
    svg = drawn(report, first(report, "width-thickness"))
    scale = units_per_mm(svg, 800)
    ties = [
        p for p in elements(svg, "path", stroke=PENS["tie"]) if abs(float(p.get("stroke-width")) / scale - 12.7) < 0.3
    ]
    assert len(ties) == 1 + 4  # the hoop and its corner crossties
    assert max(np.ptp(points(tie)[:, 0]) for tie in ties) / scale == pytest.approx(800 - 2 * 40 - 12.7, abs=0.5)


def test_the_scale_bar_is_as_long_as_it_says():
    report = column_report()
    svg = drawn(report, first(report, "bar-cover"))
    half_bar = points(elements(svg, "path", fill=PENS["tie"])[-1])
    assert f"{2 * np.ptp(half_bar[:, 0]) / units_per_mm(svg, 800):.0f} mm" in texts(svg)


def test_a_spiral_is_drawn_all_the_way_round():
    report = column_report(Column(shape="circle", steel=None, cage=ColumnCage(spiral=True, auxiliary_bars=0)))
    result = first(report, "bar-cover")
    result = replace(result, view=replace(result.view, at=1500.0), finding=replace(result.finding, bars=(), marks=()))
    radius = 400 - 40 - 12.7 / 2
    for angle in np.linspace(0.1, 2 * math.pi, 5):
        point = (radius * math.cos(angle), radius * math.sin(angle), 0)
        assert colour_at(report, result, point) == ImageColor.getrgb(PENS["tie"])


def test_a_filled_tube_shows_its_wall_and_its_fill():
    report = column_report(Column(steel="BOX600x600x28", encased=False))
    result = with_marks(first(report, "width-thickness"), ())
    assert colour_at(report, result, (286, 100, 0)) == ImageColor.getrgb(PENS["steel"])
    assert colour_at(report, result, (100, 100, 0)) == ImageColor.getrgb(PENS["concrete"])
    assert colour_at(report, result, (330, 100, 0)) == (255, 255, 255)


def test_an_elevation_shows_the_plate_that_is_there_and_not_the_missing_one():
    report = rcs_report()
    result = with_marks(first(report, "joint-shear"), ())
    assert colour_at(report, result, (441, 0, 350)) == ImageColor.getrgb(PENS["plate"])
    assert colour_at(report, result, (-441, 0, 350)) == ImageColor.getrgb(PENS["steel-beyond"])
    assert colour_at(report, result, (700, 0, 12)) == ImageColor.getrgb(PENS["steel"])
    assert {"900", "700", "z"} <= set(texts(drawn(report, result)))


@pytest.mark.parametrize("at", [0.0, 45.0, -45.0])
def test_an_elevation_is_never_cut_along_a_web(at):
    report = rcs_report()
    result = first(report, "joint-shear")
    result = replace(result, view=replace(result.view, at=at))
    assert colour_at(report, result, (-700, 0, 350)) == ImageColor.getrgb(PENS["steel-beyond"])
    assert colour_at(report, result, (-700, 0, 12)) == ImageColor.getrgb(PENS["steel"])


def test_the_bars_at_fault_are_red():
    report = column_report()
    result = with_marks(first(report, "bar-spacing-max"), ())
    at_fault = report.structure.scene.bars.centreline(result.segment.bars[result.finding.bars[0]])
    point = result.frame.to_local(at_fault[0])
    assert colour_at(report, result, point) == ImageColor.getrgb(MARK_COLOURS["fail"])


def test_a_dimension_without_a_label_gives_its_length():
    report = column_report()
    result = with_marks(first(report, "bar-cover"), [Mark("dimension", ((0, 0, 0), (120, 160, 0)))])
    assert "200" in texts(drawn(report, result))


def test_crowded_labels_neither_overlap_nor_leave_the_sheet():
    report = column_report()
    labels = [f"label {n}" for n in range(6)] + ["label that is far too long to stand beside its mark"]
    marks = [
        Mark("spot", ((x + 9 * n, 20 * n, 0),), f"{text} {x}") for x in (-100, 300) for n, text in enumerate(labels)
    ]
    svg = drawn(report, with_marks(first(report, "bar-cover"), marks[3:11]))
    boxes = []
    for text in elements(svg, "text"):
        x, y, size = (float(text.get(name)) / 10 for name in ("x", "y", "font-size"))
        width = text_width(text.text, size)
        left = x - width / 2 * (text.get("text-anchor") == "middle")
        boxes.append((left, y - size / 2, left + width, y + size / 2))
    assert sum(text.startswith("label") for text in texts(svg)) == 8
    assert all(box[0] >= 0 and box[1] >= 0 and box[2] <= WIDTH and box[3] <= HEIGHT for box in boxes)
    for a, b in itertools.combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_a_label_stays_text():
    report = column_report()
    result = with_marks(first(report, "bar-cover"), [Mark("spot", ((0, 0, 0),), "<b>&\x07")])
    assert "<b>&" in texts(drawn(report, result))
    assert Drawings(report).png(replace(result, title=HOSTILE)).startswith(b"\x89PNG")


def test_identical_findings_share_a_picture_under_their_own_places_and_it_is_the_same_on_every_run():
    report = frame_report()
    one, *others = [result for result in report.failures if result.rule == "bar-spacing-max"]
    drawings = Drawings(report)
    own, *theirs = (np.array(Image.open(io.BytesIO(drawings.png(each)))) for each in (one, *others))
    assert any((own[38:] == other[38:]).all() and (own[:38] != other[:38]).any() for other in theirs)
    data = drawings.png(one).partition(b"IDAT")[2]
    assert len(zlib.decompress(data[:-16])) == own.size // 2 + len(own)  # which checks the checksum
    assert drawings.png(one) == Drawings(report).png(one)
    assert max(Image.open(io.BytesIO(drawings.png(one))).size) <= 1500


def test_lettering_is_legible_at_820_pixels_wide():
    report = frame_report()
    for result in report.failures[:5]:
        svg = drawn(report, result)
        scale = 820 / float(svg.get("viewBox").split()[2])
        assert min(float(each.get("font-size")) for each in elements(svg, "text")) * scale >= 14


def test_a_model_far_from_the_origin_is_drawn_alike():
    scene, shift = build_joint(column=SPARSE), np.array([3e8, 2.7e9, 5e4])
    solids = [replace(s, meshes=tuple(replace(m, vertices=m.vertices + shift) for m in s.meshes)) for s in scene.solids]
    moved = replace(scene, solids=tuple(solids), bars=replace(scene.bars, origin=scene.bars.origin + shift))
    reports = column_report(), panelzone.check(moved, select=["width-thickness"])
    here, there = (np.array(Image.open(io.BytesIO(Drawings(r).png(first(r, "width-thickness"))))) for r in reports)
    assert (here != there).mean() < 0.002


def test_a_column_without_bars_is_still_drawn():
    report = column_report(Column(steel=None, cage=None))
    result = first(report, "bar-cover")
    assert result.status == "unchecked"
    assert colour_at(report, result, (0, 0, 0)) == ImageColor.getrgb(PENS["concrete"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [("φVn ≥ 2 × Ø10 mm² ≤ λhd", "φVn ≥ 2 × Ø10 mm² ≤ λhd"), ("ρs − é", "rho_s - e"), ("柱 C1", "? C1")],
)
def test_letters_that_the_font_lacks_are_drawn_or_spelled_out(text, expected):
    assert spelled(text) == expected


def test_a_drawing_in_chinese_and_centimetres():
    report = column_report()
    result = with_marks(first(report, "bar-cover"), [Mark("dimension", ((0, 0, 0), (75, 100, 0)))])
    svg = drawn(report, result, CHINESE)
    half_bar = points(elements(svg, "path", fill=PENS["tie"])[-1])
    scale_bar = f"{2 * np.ptp(half_bar[:, 0]) / units_per_mm(svg, 80):.0f} cm"
    assert {"80", "12.5", scale_bar, "混凝土", "箍筋 D13", "12 D25"} <= set(texts(svg))
    assert texts(svg)[-1].endswith("尺寸單位：cm")


def test_a_snapshot_draws_each_chinese_character():
    if not system_fonts.chinese_face():
        pytest.skip("No Chinese font is installed")
    report = column_report()
    drawings, result = Drawings(report, voice=CHINESE), first(report, "bar-cover")
    # A font without them would draw the same box for both.
    assert drawings.png(replace(result, title="柱")) != drawings.png(replace(result, title="梁"))


def test_without_a_chinese_font_a_snapshot_is_english_in_the_same_units(monkeypatch):
    monkeypatch.setattr(system_fonts, "FONT_FILES", ("no-such-font.ttc",))
    report = column_report()
    drawings, result = Drawings(report, voice=CHINESE), first(report, "bar-spacing-max")
    assert drawings.png(result) == Drawings(report, voice=Voice(units="kgf")).png(result)
    assert "混凝土" in drawings.svg(result)


def test_chinese_breaks_between_characters_but_not_before_punctuation_or_inside_a_number():
    assert wrapped("箍筋間距，為 12.5 cm（上限）。", 4, len, 1) == ["箍筋間", "距，為", "12.5", "cm（上", "限）。"]
