"""A Checker that has seen other scenes gives what a fresh check gives."""

import random

import panelzone
from panelzone.checking import Checker
from panelzone.loads import ForceTable
from panelzone.parametric import Beam, Column, ColumnCage, JointDetails, build_joint

CHOICES = {
    "width": (800, 900),
    "steel": (None, "H500x300x16x28"),
    "concrete": ("fc280", "fc350"),
    "hoop": ("D13", "D16"),
    "grade": ("SD420W", "SD280W"),
    "beam": ("H600x200x11x17", "H700x300x13x24"),
    "doubler": (0, 9),
    "above": (True, False),
    "seismic": (True, False),
    "code": ("tw-src-2021-draft", "tw-src-2011"),
    "load": (None, 3e6, 12e6),
}


def inputs(chosen):
    cage = ColumnCage(hoop=chosen["hoop"], hoop_grade=chosen["grade"], auxiliary_bars=1)
    column = Column(width=chosen["width"], steel=chosen["steel"], concrete=chosen["concrete"], cage=cage)
    scene = build_joint(
        column=column,
        beam=Beam(steel=chosen["beam"]),
        details=JointDetails(doubler=chosen["doubler"]),
        above=chosen["above"],
    )
    options = {"seismic": chosen["seismic"], "k2": 1.0, "k3": 1.0, "second_order": True, "axis2": "x"}
    settings = panelzone.parse_settings({"defaults": options, "forces": {"cases": {"U": "factored"}}})
    storeys = ("1F", "2F")[: 1 + chosen["above"]]
    rows = [
        {"member": "C1", "storey": storey, "case": "U", "P": chosen["load"], "M2": 1e8, "M3": 9e8} for storey in storeys
    ]
    return (scene, settings), {"code": chosen["code"], "forces": ForceTable.from_rows(rows) if chosen["load"] else None}


def digest(report):
    return [(r.key, r.status, r.in_force, r.value, r.limit, r.message, r.fix, r.elements) for r in report.results]


def test_changing_one_input_at_a_time():
    shuffle, checker = random.Random(7), Checker()
    chosen = {name: values[0] for name, values in CHOICES.items()}
    for _ in range(45):
        name = shuffle.choice(list(CHOICES))
        chosen[name] = shuffle.choice([value for value in CHOICES[name] if value != chosen[name]])
        arguments, options = inputs(chosen)
        assert digest(checker.check(*arguments, **options)) == digest(panelzone.check(*arguments, **options)), chosen
