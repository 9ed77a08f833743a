"""What is not checked besides the listed requirements. Strike an item out when a rule takes it on."""

from panelzone.model.text import text

OTHER_GAPS = {
    text("Any member"): (
        text("torsion of columns and composite beams, and a beam's bending about its weak axis"),
        text("coated bars, and the strength of couplers, studs and battens"),
        text("slabs, footings, deflection, drift and fire resistance"),
    ),
    text("RC members and joints"): (
        text("in RC members: the moments that slenderness adds, and bars round openings"),
        text("in RCS joints: deep beams and band plates"),
    ),
    text("Bare steel"): (
        text(
            "the strength of bare steel members, with what slender plates take off it, except in beams with a "
            "moment connection to a composite or RC column"
        ),
        text("in bare steel frames: grades, the rotation capacity of connections, splices, bases and lateral bracing"),
    ),
}
