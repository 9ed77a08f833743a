"""Bounds on what is read, set well above real projects. docs/exporting.md lists them."""

FILE_BYTES = 2_000_000_000  # on disk, and again once unzipped
PLACEMENT_DEPTH = 200
MAPPING_DEPTH = 32
BARS = 3_000_000  # in one file, after mapping
BODY_ITEMS = 2_000_000  # of everything else
VERTICES = 100_000_000  # of all solids in one file, and again of all distinct bar shapes
CURVE_POINTS = 1_000_000
NESTING = 32  # of curves, profiles, units and material sets
COORDINATE = 1e12  # mm
KERNEL_SECONDS = 30.0  # for one body item
