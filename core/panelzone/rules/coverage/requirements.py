"""What chapters 3 to 9 of the SRC code require that geometry, grades and forces could decide.

A rule's `covers` and `partly` name these by their keys. What no rule names is reported as not covered.
"""

from __future__ import annotations

from typing import NamedTuple

from panelzone.model.text import text


class Requirement(NamedTuple):
    key: str  # its chief clause, and a word where that holds several; "RC " comes first in the RC code's
    words: str
    all_clauses: str = ""

    @property
    def document(self) -> str:
        return "RC" if self.key.startswith("RC ") else "SRC"

    @property
    def clauses(self) -> str:
        return self.all_clauses or self.key.removeprefix("RC ").partition(" ")[0]


REQUIREMENTS = (
    Requirement("3.4(1)", text("plate slenderness of bare steel")),
    Requirement("3.4(2) columns", text("plate slenderness of encased columns and filled tubes")),
    Requirement("3.4(2) beams", text("plate slenderness of SRC beams"), "3.4(2), 5.3(3), 9.5.3(5)"),
    Requirement("3.6 columns", text("a column's effective length against its width")),
    Requirement("3.6 struts", text("the effective length of other members in compression")),
    Requirement("7.4", text("second-order moments"), "3.7, 7.4"),
    Requirement("3.8", text("the effective length factor in unbraced frames")),
    Requirement("4.2.3(2)", text("no bar through a steel flange")),
    Requirement("4.2.3(3)", text("the plastic modulus that bar holes leave in a column"), "4.2.3(3), 8.5.1(3)"),
    Requirement("4.2.3(4)", text("one bar to a hole, clear of welds and bolts"), "4.2.3(4), (5)"),
    Requirement("4.2.4", text("openings in beams")),
    Requirement("4.3.1(1) columns", text("a main bar in each corner of a column"), "4.3.1(1), 4.3.3(1)"),
    Requirement("4.3.1(2) columns", text("the least size of a column's main bars")),
    Requirement("4.3.1(3) columns", text("clear spacing of a column's bars"), "4.3.1(3), 4.6.1(2)"),
    Requirement("4.3.1 beams", text("corner bars, bar size and clear spacing in beams"), "4.3.1(1), (2), (3)"),
    Requirement("4.3.1(4)", text("bars that are not anchored add no strength"), "4.3.1(4), 6.4"),
    Requirement("4.3.2(2)", text("anchorage of beam bars that lie in the slab")),
    Requirement("4.3.3(2)", text("the greatest spacing of a column's bars")),
    Requirement("4.3.4", text("size, pitch and ratio of a beam's stirrups")),
    Requirement("4.3.5(1)", text("the least size of a column's hoops")),
    Requirement("4.3.5(2)", text("the pitch of a column's hoops"), "4.3.5(2), (3)"),
    Requirement("4.3.5(4)", text("a column's hoop ratio"), "4.3.5(4), (5)"),
    Requirement("4.4 columns", text("clearance between bars and steel in columns")),
    Requirement("4.4 beams", text("clearance between beam bars and steel")),
    Requirement("4.5(1)", text("cover to a column's steel")),
    Requirement("4.5(2)", text("cover to a column's bars")),
    Requirement("4.5 beams", text("cover to a beam's steel and bars"), "4.5, 5.3(2)"),
    Requirement("5.3(4)", text("the strengths of a beam's materials"), "5.3(4), (5)"),
    Requirement("5.3(6)", text("the steel beam under wet concrete")),
    Requirement("5.4", text("bending strength of beams"), "5.4, 9.5.1"),
    Requirement("5.5", text("shear strength of beams")),
    Requirement("6.2(3)", text("battens between a column's separate steel sections")),
    Requirement("6.3(1)", text("the least area of steel in a column")),
    Requirement("6.3(4)", text("the strengths of a column's materials"), "6.3(4), (5)"),
    Requirement("6.4", text("axial strength of columns")),
    Requirement("6.5.1", text("strength of column bases")),
    Requirement("6.5.2(1)", text("a base plate and anchor bolts at each base")),
    Requirement("7.3", text("compression with bending")),
    Requirement("7.5", text("tension with bending")),
    Requirement("8.3", text("welds, bolts and the strength of steel connections"), "8.3, 8.4.1(1), 9.7.2(1)"),
    Requirement("8.4(1)", text("the kinds of beam that each column may take"), "8.4(1), (2), 9.4"),
    Requirement("8.4(3)", text("a beam's steel joins the column's")),
    Requirement("8.4.1(2)(1)", text("continuity plates that pass on the flange force")),
    Requirement("8.4.1(2)(2)", text("beam bars pass through the joint or are anchored in it"), "8.4.1(2)(2), 9.7.2(2)"),
    Requirement("8.4.2", text("moments of the steel and RC parts, columns against beams"), "8.4.2, 9.6.1(1)"),
    Requirement("8.5.1(1)", text("a stiffener behind welded couplers")),
    Requirement("8.5.1(2)", text("room for the bars that cross in a joint")),
    Requirement("8.5.2(1)", text("hoops in the joint")),
    Requirement("8.5.2(2)", text("joint hoops made of lapped and welded pieces")),
    Requirement("8.5.2(3)", text("hoop holes in a beam's web")),
    Requirement("8.5.3", text("the pour hole in a diaphragm")),
    Requirement("8.6.1(2)", text("steel and bars are not spliced at one section")),
    Requirement("8.6.1(3)", text("the place of a splice in a column's steel")),
    Requirement("8.6.1(4)", text("lap and development lengths")),
    Requirement("8.6.2(1)", text("splices of beam bars"), "8.6.2(1), 9.5.3(2)(3), (4)"),
    Requirement("8.6.2(2)", text("splices of column bars"), "8.6.2(2), (4), 9.6.3(2)(2), (3)"),
    Requirement("8.6.2(3)", text("couplers clear of splice plates")),
    Requirement("8.6.2(5)", text("hooks of beam bars in the column")),
    Requirement("8.6.2(6)", text("hooks of a column's corner bars at the roof")),
    Requirement("8.7(1)", text("the change from SRC to RC")),
    Requirement("8.7(2)", text("a steel stub where an RC beam meets a composite column")),
    Requirement("9.2", text("materials of seismic members")),
    Requirement("9.3", text("a column's axial force under the amplified earthquake")),
    Requirement("9.5.2", text("beam shear once its ends have hinged")),
    Requirement("9.5.3(1)(1)", text("a frame beam's proportions")),
    Requirement("9.5.3(1)(2)", text("the column's depth against the beam bars through it")),
    Requirement("9.5.3(2)(1)", text("the amounts of a frame beam's bars"), "9.5.3(2)(1), (2)"),
    Requirement("9.5.3(3)", text("hoops in a beam's hinge zones")),
    Requirement("9.5.3(4)", text("lateral bracing of steel beams")),
    Requirement("9.6.1(2)", text("strong column and weak beam")),
    Requirement("9.6.2", text("column shear once the beams have hinged")),
    Requirement("9.6.3(1)", text("the size and proportions of a seismic column")),
    Requirement("9.6.3(2)(1)", text("the greatest bar ratio of a seismic column")),
    Requirement("9.6.3(3)(1)", text("the area of confining hoops")),
    Requirement("9.6.3(3)(2)", text("the height that must be confined")),
    Requirement("9.6.3(3)(3)", text("the pitch of a seismic column's hoops")),
    Requirement("9.6.3(3)(4)", text("crossties hook the bars, with their ends alternating")),
    Requirement("9.7.1", text("shear strength of the joint")),
    Requirement("9.7.2(3)", text("confinement of the joint")),
    Requirement("9.8", text("braced frames"), "9.8, 9.9"),
    Requirement("9.10", text("walls")),
)
