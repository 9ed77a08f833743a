"""Readings that several strength rules share."""

BAR_CAP = "A column's bars count at no more than 5600 kgf/cm² (RC table 20.2.2.4(a)). A beam's bars are not capped."
NET_CONCRETE = (
    "The stress block of a composite column's RC part leaves out the steel's plates and the bore of an unfilled tube. "
    "A beam's concrete is gross, which can only raise its demand."
)
HIGH_STRENGTH_MODULUS = "SRC 3.5 gives Ec for fc of 210 to 420 kgf/cm²; the same formula is used outside that range."
SM570_DEMAND = (
    "SM570 has one yield strength, 4200 kgf/cm², at every thickness, and it also sets a beam's demand. "
    "If the steel is specified higher, give its fy in the settings."
)
BEAM_AT_COLUMN = (
    "A beam's steel is taken where it meets the column's, with its side plates, cover plates, ribs and haunch, each at "
    "its own Fy. Plates that start outside the column's concrete do not count, and a flange cut lowers nothing."
)
COLUMN_AT_JOINT = (
    "A column is the weakest of its pieces within one column depth of the joint. Steel whose plates differ in grade "
    "is taken as all of the weakest."
)
