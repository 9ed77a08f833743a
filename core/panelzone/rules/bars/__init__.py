"""A column's longitudinal bars: their size, number and spacing."""
