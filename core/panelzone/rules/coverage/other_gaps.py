"""What is not checked besides the SRC code's own requirements. Strike an item out when a rule takes it on."""

from panelzone.model.text import text

OTHER_GAPS = {
    text("Any member"): (
        text("torsion, and a beam's bending about its weak axis"),
        text("headed and coated bars, and the strength of couplers, studs and battens"),
        text("slab bars in beam strength"),
        text("where a beam's bars may be cut off (RC 9.7.3)"),
        text("slabs, footings, deflection, drift and fire resistance"),
    ),
    text("RC members and joints"): (
        text("in RC members: the bar grades that are allowed, and the moments that slenderness adds"),
        text(
            "in RC beams: bars round openings, skin bars, crack control, integrity bars, alternating caps and "
            "hoops for axial load (RC 9.7, 18.3.4)"
        ),
        text(
            "in RC columns: the bar ratio and drift detailing of those that are not seismic (RC 10.6, 18.11), "
            "confinement under discontinued walls, and the further rules for round ones"
        ),
        text(
            "in RC and RCS joints: deep beams, band plates, column bars through a beam's flange, and the shear of"
            " RC joints that are not seismic (RC 15.4)"
        ),
    ),
    text("Bare steel"): (
        text(
            "the strength of bare steel members, with what slender plates take off it, except in beams with a "
            "moment connection to a composite or RC column"
        ),
        text("in bare steel frames: grades, the rotation capacity of connections, splices, bases and lateral bracing"),
    ),
}
