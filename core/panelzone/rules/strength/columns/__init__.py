"""A column under its own forces: axial force with bending, its effective length and the amplified earthquake."""
