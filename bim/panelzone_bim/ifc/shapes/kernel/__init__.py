"""ifcopenshell's geometry kernel, kept in a process of its own."""
