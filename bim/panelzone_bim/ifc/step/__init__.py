"""The text of an IFC file, as an index of records."""
