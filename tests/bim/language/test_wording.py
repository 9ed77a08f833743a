"""The Chinese catalogue has one word for each thing, in Taiwanese usage."""

import re

import pytest

from panelzone_bim.language.catalogue import tomllib
from support.outside import REPOSITORY

# What is refused, and what to write.
WORDS = {
    "每一層": "每層箍筋, since the other reads as every storey",
    "尚無法規效力": "尚不具法規效力, since 無法 reads as cannot",
    "草案若獲採行": "草案與現行規範之差異",
    "寫出": "輸出",
    "構件|桿件": "構材",
    "柱網": "軸線",
    "樓版|翼版|腹版|鋼版": "樓板, 翼板, 腹板, 鋼板",
    "骨材": "粒料",
    "不通過": "不合格",
    "未檢查|校核": "未檢核, 檢核",
    "根數": "支數",
    "支(主筋|鋼筋)": "根主筋, 根鋼筋",
    "根[柱梁](?!主筋|筋)": "支柱, 支梁",
    "推得": "推定",
    "疊接": "搭接",
    "錨碇": "錨定",
    "樑|彎勾": "梁, 彎鉤",
    "荷載|荷重|截面|屈服|信息|數據|默認": "載重, 斷面, 降伏, 訊息, 資料, 預設",
    "[一-鿿]_|_[一-鿿]": "words, not a variable's name",
}


def translations():
    for file in sorted((REPOSITORY / "bim/panelzone_bim/language/zh-TW").rglob("*.toml")):
        yield from ((file.name, words) for words in tomllib.loads(file.read_text("utf-8")).values())


def test_no_refused_word_is_used():
    found = [
        (file, words, better)
        for file, words in translations()
        for word, better in WORDS.items()
        if re.search(word, words)
    ]
    assert found == []


@pytest.mark.parametrize("word", ["每層箍筋", "尚不具法規效力", "草案與現行規範之差異", "已輸出"])
def test_the_agreed_words_are_used(word):
    assert any(word in words for _, words in translations())
