"""A Chinese calculation sheet has no symbol that is an English word."""

import re

import pytest

import panelzone
from panelzone.parametric import Beam, BeamCage, build_joint
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.symbols import with_symbols_said
from panelzone_bim.outputs.report import write_report
from support.reports import RC, column_report, first, unpacked

CHINESE = Voice("zh-TW")
NOTATION = {"min", "max", "rho", "phi", "beta", "lambda", "exp", "all", "reff", "hvr", "crc"}


@pytest.mark.parametrize("joint", [{}, {"column": RC}, {"beam": Beam(width=550, depth=850, cage=BeamCage())}])
def test_no_word_is_left(joint):
    symbols = {symbol for result in panelzone.check(build_joint(**joint)).results for symbol in result.terms}
    said = " ".join(with_symbols_said(symbol, symbols, CHINESE) for symbol in symbols)
    assert "保護層" in said
    assert set(re.findall(r"(?<![A-Za-z])[a-z]{3,}", said)) - NOTATION == set()


def test_only_the_calculations_own_symbols_change():
    symbols = {"Mc_below", "cover"}
    assert with_symbols_said("Mc_below + cover, long_term", symbols, CHINESE) == "Mc（下柱） + 保護層, long_term"
    assert with_symbols_said("tail_min", {"tail_min"}, CHINESE) == "彎鉤延伸長度（下限）"
    assert with_symbols_said("Mc_below + cover", symbols, ENGLISH) == "Mc_below + cover"


def test_the_sheet_shows_them_and_the_terms_keep_their_keys(tmp_path):
    write_report(column_report(), tmp_path / "report.html", voice=CHINESE)
    shown = {step[0] for step in unpacked(tmp_path / "report.html", "findings")["steps"]}
    assert "保護層" in shown and "cover" not in shown
    assert "cover" in first(column_report(), "bar-cover").terms
