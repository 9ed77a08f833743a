"""Readings that the rules of shear and bending share."""

BEAMS = "SRC and RC beams, and steel beams with a moment connection to a composite or RC column"
HOOPS = (
    "The pitch is the mean over a crack of length d, so one odd gap counts for its share. Studs add nothing to shear "
    "friction. Fyh counts up to 5600 kgf/cm², or 4200 in an RC member outside the moment frame. With less than the "
    "least hoops (RC 9.6.3), an RC member may carry only the shear that needs none. Its Vs is at most "
    "1.06 √fc b d where the pitch is over d/4 or 300 mm, or a beam's legs are over d/2 or 300 mm apart. An RC "
    "column's ties do not count at a pitch over d/2 (RC 9.7.6.2.2, 10.7.6.5.2)."
)
STATIONS = (
    "Forces are placed along the beam by the analysis model, or else by their stations, either way round. Forces "
    "without stations are taken as the beam's greatest: it passes if it holds them everywhere, and fails if it holds "
    "them nowhere. Bending about the weak axis and torsion are not checked."
)
DEEP = "An RC beam whose clear span is at most 4 times its depth is a deep beam (RC 9.9), and can fail but not pass."
RESTORED = ("SRC eq. 5.5-5 to -13", "RC table 22.5.5.1")
