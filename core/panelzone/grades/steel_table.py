"""Structural steels. Fy and Fu are the specified minimums in MPa; Ry and the class are from the Draft's tables."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2, Steel

_ANY = (math.inf,)
_JIS = (16.0, 40.0, 100.0)
_JIS_FINE = (16.0, 40.0, 75.0, 100.0)
_EN = (16.0, 40.0, 63.0, 80.0, 100.0)

# Name: greatest thicknesses, Fy at each, Fu, Ry, class.
_ROWS: dict[str, tuple[tuple[float, ...], tuple[float, ...], float, float | None, int | None]] = {
    "SS400": (_JIS, (245, 235, 215), 400, 1.3, 400),
    "SS490": (_JIS, (285, 275, 255), 490, None, 490),
    "SM400": (_JIS, (245, 235, 215), 400, 1.3, 400),
    "SM490": (_JIS, (325, 315, 295), 490, 1.1, 490),
    "SM490Y": (_JIS_FINE, (365, 355, 335, 325), 490, None, None),
    "SM520": (_JIS_FINE, (365, 355, 335, 325), 520, None, None),
    "SM570": ((100.0,), (4200 * KGF_PER_CM2,), 570, 1.15, 570),  # the Draft's design value
    "SMA400": (_JIS, (245, 235, 215), 400, None, None),
    "SMA490": (_JIS_FINE, (365, 355, 335, 325), 490, None, None),
    "SMA570": (_JIS_FINE, (460, 450, 430, 420), 570, None, None),
    "SN400": (_JIS, (235, 235, 215), 400, 1.3, 400),
    "SN490": (_JIS, (325, 325, 295), 490, 1.1, 490),
    "STK400": (_ANY, (235,), 400, None, None),
    "STK490": (_ANY, (315,), 490, None, None),
    "STKN400": (_JIS, (235, 235, 215), 400, None, None),
    "STKN490": (_JIS, (325, 325, 295), 490, None, None),
    "STKR400": (_ANY, (245,), 400, None, None),
    "STKR490": (_ANY, (325,), 490, None, None),
    "BCR295": ((25.0,), (295,), 400, None, None),
    "BCP235": ((40.0,), (235,), 400, None, None),
    "BCP325": ((40.0,), (325,), 490, None, None),
    "S235": (_EN, (235, 225, 215, 215, 215), 360, None, None),
    "S275": (_EN, (275, 265, 255, 245, 235), 410, None, None),
    "S355": (_EN, (355, 345, 335, 325, 315), 470, None, None),
    "S420": (_EN, (420, 400, 390, 370, 360), 520, None, None),
    "S450": (_EN, (450, 430, 410, 390, 380), 550, None, None),
    "S460": (_EN, (460, 440, 430, 410, 400), 540, None, None),
    "Q235": (_JIS, (235, 225, 215), 370, None, None),
    "Q345": (_EN, (345, 335, 325, 315, 305), 470, None, None),
    "Q355": (_EN, (355, 345, 335, 325, 315), 470, None, None),
    "A36": ((200.0,), (250,), 400, 1.3, 400),
    "A992": (_ANY, (345,), 450, 1.1, 490),
    "A572 Gr.42": ((150.0,), (290,), 415, None, None),
    "A572 Gr.50": ((100.0,), (345,), 450, 1.1, 490),
    "A572 Gr.55": ((50.0,), (380,), 485, None, None),
    "A572 Gr.60": ((50.0,), (415,), 520, None, 570),
    "A572 Gr.65": ((50.0,), (450,), 550, None, None),
    "A709 Gr.36": ((100.0,), (250,), 400, None, None),
    "A709 Gr.50": ((100.0,), (345,), 450, None, None),
    "A913 Gr.50": (_ANY, (345,), 450, None, None),
    "A913 Gr.65": (_ANY, (450,), 550, None, None),
    "A500 Gr.B": (_ANY, (315,), 400, None, None),
    "A500 Gr.C": (_ANY, (345,), 425, None, None),
    "A53 Gr.B": (_ANY, (240,), 415, None, None),
}

STEELS = {
    name: Steel(name, tuple(zip(thicknesses, map(float, yields))), "", float(fu), ry, strength_class)
    for name, (thicknesses, yields, fu, ry, strength_class) in _ROWS.items()
}

# DIN 17100, and the metric names of ASTM grades.
FORMER_NAMES = {"ST37": "S235", "ST44": "S275", "ST52": "S355", "A572 Gr.345": "A572 Gr.50"}
