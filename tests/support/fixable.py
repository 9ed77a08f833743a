"""A small joint with one fault, which ties alone can mend."""

from panelzone.parametric import Beam, Column, ColumnCage, build_joint


def wide_hoops(above=False):
    """D16 hoops at 200 mm between the end zones, where 150 is the most that is allowed."""
    cage = ColumnCage(bar="D32", corner_spacing=210, auxiliary_bars=2, hoop="D16", first_hoop=30, middle_pitch=200)
    column = Column(width=900, depth=900, steel=None, cage=cage)
    return build_joint(column=column, beam=Beam(steel="H600x200x11x17"), faces=("+x",), above=above)
