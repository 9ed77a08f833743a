import json

import numpy as np

from panelzone.model.text import text
from panelzone.model.working import Step
from panelzone_bim.json_text import to_json


def test_texts_named_tuples_and_numpy_floats_are_plain_values():
    value = {"words": text("Column {name}", name="柱"), "step": Step("s", np.float64(1.5), "", "", "")}
    assert to_json(value).decode() == '{"words":"Column 柱","step":["s",1.5,"","",""]}'


def test_a_broken_name_and_a_huge_number_are_still_written():
    assert json.loads(to_json(["柱\ud800", 2**70])) == ["柱?", 2**70]
    assert json.loads(to_json(["柱\ud800"], exact=True)) == ["柱\ud800"]
