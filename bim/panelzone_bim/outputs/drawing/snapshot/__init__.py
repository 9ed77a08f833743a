"""A sheet as a PNG, under its place and its caption."""
