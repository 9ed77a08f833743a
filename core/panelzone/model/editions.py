"""The two editions that a model can be checked against."""

from panelzone.model.text import text

DRAFT = "tw-src-2021-draft"
IN_FORCE = "tw-src-2011"

EDITIONS = {
    DRAFT: text("Taiwan SRC code (2011) with the 2021 draft revision, which is a proposal and not law"),
    IN_FORCE: text("Taiwan SRC code (2011), in force"),
}

NOT_COVERED = (
    text("the strength of bare steel members, and the wall slenderness of encased unfilled tubes (Steel code)"),
    text("torsion, and the construction stage (SRC 5.3(6))"),
    text("in beams: the strength at openings, where bars may be cut off, and RC's skin bars and crack control"),
    text("the development of cut-off bars and starter bars"),
    text("the moment, shear and anchor bolts of column bases (SRC 6.5.1)"),
    text("slab bars in beam strength"),
    text("in RC and RCS joints: headed bars, deep beams, and column bars through a beam's flange"),
    text("RC chapters 10, 15.4 and 18.11 for non-seismic members, and RC's further rules for round columns"),
    text("welds and bolts"),
    text("walls and braces"),
)

DISCLAIMER = text("These results support an engineer's judgement and do not replace it.")
