"""Snapshots are small, and what looks alike is drawn once."""

import io
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from PIL import Image

import panelzone
from panelzone.model.results import Mark, View
from panelzone.model.scene import Bars
from panelzone.parametric import build_joint
from panelzone_bim import write_outputs
from panelzone_bim.bcf import api
from panelzone_bim.outputs.drawing import Drawings
from panelzone_bim.outputs.drawing.figures import PENS, Area, rectangle
from panelzone_bim.outputs.drawing.likeness import Lookalikes
from panelzone_bim.outputs.drawing.snapshot import raster
from panelzone_bim.outputs.drawing.snapshot.png import to_band, to_png
from support.cores import on_a_worker
from support.reports import SPARSE, column_report, first, frame_report


def stretched(scene, scale):
    solids = [replace(s, meshes=tuple(replace(m, vertices=m.vertices * scale) for m in s.meshes)) for s in scene.solids]
    bars = replace(scene.bars, origin=scene.bars.origin * scale, shapes=[each * scale for each in scene.bars.shapes])
    return replace(scene, solids=tuple(solids), bars=bars)


def beside(scene, other):
    """One scene of both, 10 m apart."""
    shift, bars, theirs = np.array([10_000.0, 0, 0]), scene.bars, other.bars
    solids = [
        replace(
            solid,
            element=solid.element._replace(id=f"other {solid.element.id}"),
            meshes=tuple(replace(mesh, vertices=mesh.vertices + shift) for mesh in solid.meshes),
        )
        for solid in other.solids
    ]
    both = Bars(
        [*bars.shapes, *theirs.shapes],
        np.concatenate([bars.shape, theirs.shape + len(bars.shapes)]),
        np.concatenate([bars.origin, theirs.origin + shift]),
        np.concatenate([bars.diameter, theirs.diameter]),
        np.concatenate([bars.element, theirs.element + len(bars.elements)]),
        [*bars.elements, *(element._replace(id=f"other {element.id}") for element in theirs.elements)],
    )
    return replace(scene, solids=(*scene.solids, *solids), bars=both)


def sections_of_both(change):
    """The drawings of two lowest columns, the second of them changed."""
    scene = build_joint(column=SPARSE)
    report = panelzone.check(beside(scene, change(scene)), select=["column-size"])
    own, other = sorted(report.results, key=lambda result: (round(result.frame.origin[2]), result.frame.origin[0]))[:2]
    assert other.frame.origin[0] - own.frame.origin[0] == pytest.approx(10_000, abs=1)
    drawings = Drawings(report)
    return [(drawings.identity(result), drawings.svg(result)) for result in (own, other)]


def with_upright_bar(scene, **changes):
    """Adds to the fields of one main bar of the lowest column."""
    bars = scene.bars
    low, high = bars.bounds[:, 0, 2], bars.bounds[:, 1, 2]
    bar = np.flatnonzero((high - low > 1000) & (low < low.min() + 500))[0]
    fields = {name: getattr(bars, name).copy() for name in changes}
    for name, change in changes.items():
        fields[name][bar] += change
    return replace(scene, bars=replace(bars, **fields))


def test_a_member_stretched_by_parts_in_a_million_shares_its_drawing():
    own, other = sections_of_both(lambda scene: stretched(scene, 1 + 8e-6))
    assert own == other


@pytest.mark.parametrize(
    "change",
    [
        lambda scene: with_upright_bar(scene, origin=(1.0, 0, 0)),
        lambda scene: with_upright_bar(scene, diameter=3.0),
        lambda scene: stretched(scene, 1.002),
        lambda scene: build_joint(column=replace(SPARSE, steel="BOX350x350x19")),
    ],
)
def test_a_member_that_differs_by_a_millimetre_has_its_own_drawing(change):
    (own, own_svg), (other, other_svg) = sections_of_both(change)
    assert own != other and own_svg != other_svg


def test_figures_and_marked_bars_that_differ_are_never_shared():
    report = column_report()
    result, drawings = first(report, "bar-cover"), Drawings(report)

    def svg(**changes):
        return drawings.svg(replace(result, finding=replace(result.finding, **changes)))

    for length, figures in ((100.04, ">100<"), (100.06, ">100.1<")):
        assert figures in svg(marks=(Mark("dimension", ((0, 0, 0), (length, 0, 0))),))
    assert svg(bars=()) != svg(bars=tuple(range(len(result.segment.bars))))


def test_likeness_does_not_creep_from_one_thing_to_the_next():
    lookalikes = Lookalikes()
    assert [lookalikes.number("", np.array([x])) for x in (0.0, 0.08, 0.16, 0.2, -0.05)] == [0, 0, 1, 1, 0]


def test_bands_make_a_png_of_exactly_their_pixels():
    pixels = np.random.default_rng(1).integers(0, 16, (30, 400), dtype=np.uint8).repeat(3, axis=0)
    bands = [to_band(Image.frombytes("P", (400, len(part)), part.tobytes())) for part in np.split(pixels, [1, 50])]
    with Image.open(io.BytesIO(to_png(bands, bytes(range(48))))) as image:
        assert (np.array(image) == pixels).all() and image.getpalette() == list(range(48))


def test_snapshots_drawn_ahead_are_the_same_bytes_as_those_drawn_one_by_one():
    report = frame_report()
    results = report.results[:30]
    one_by_one, ahead = Drawings(report), Drawings(report)
    ahead.prepare(results)
    assert list(map(ahead.png, results)) == list(map(one_by_one.png, results))
    assert list(map(ahead.svg, results)) == list(map(one_by_one.svg, results))


@pytest.mark.parametrize("lang", ["en", "zh-TW"])
def test_the_archive_and_the_report_are_the_same_bytes_with_and_without_a_worker(lang, tmp_path, monkeypatch):
    class Stopped(datetime):
        @classmethod
        def now(cls, zone):
            return cls(2026, 1, 1, tzinfo=zone)

    def written(folder):
        return [
            file.read_bytes() for file in write_outputs(frame_report(), folder, formats="bcf,html", lang=lang).files
        ]

    monkeypatch.setattr(api, "datetime", Stopped)
    monkeypatch.setenv("PANELZONE_CORES", "1")
    alone = written(tmp_path / "alone")
    with on_a_worker() as answered:
        is_same = written(tmp_path / "helped") == alone
    assert is_same and {task.func.__name__ for task in answered} == {"_draw", "_letter"}


def test_what_lies_behind_a_hole_shows_through_it():
    behind = Area([rectangle(0, 0, 500, 500)], "concrete")
    holed = Area([rectangle(-50, 100, 400, 400), rectangle(150, 150, 200, 350), rectangle(300, 150, 350, 350)], "steel")
    image, pens = raster.painted([behind, holed], None), list(PENS)
    row = [pens[image.getpixel((round(x * raster.SCALE), round(250 * raster.SCALE)))] for x in range(125, 450, 50)]
    assert row == ["steel", "concrete", "steel", "steel", "concrete", "steel", "concrete"]


def test_a_snapshot_of_a_whole_cage_is_small():
    report = column_report()
    assert len(Drawings(report).png(first(report, "bar-spacing-max"))) < 10_000


def test_the_smallest_lettering_of_a_snapshot_is_14_pixels_high(monkeypatch):
    sizes = []
    monkeypatch.setattr(raster, "write", lambda image, x, y, words, size, tones, face: sizes.append(size))
    report = column_report()
    Drawings(report).png(first(report, "bar-spacing-max"))
    assert min(sizes) >= 14


def test_a_fault_is_drawn_among_its_own_neighbours_though_a_like_member_has_it_too():
    report = frame_report()
    whole_height = View("elevation", 0.0, (-1500, -500, -1500), (1500, 500, 5000))
    faults = [replace(result, view=whole_height) for result in report.failures if result.rule == "bar-spacing-max"]
    together = Drawings(report)
    assert len({result.segment.cache_key for result in faults}) < len(faults)
    is_same = list(map(together.svg, faults)) == [Drawings(report).svg(result) for result in faults]
    assert is_same
