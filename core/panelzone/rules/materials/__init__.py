"""The grades of concrete, steel and bars."""
