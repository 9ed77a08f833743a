"""The solids and bars that the specs describe."""
