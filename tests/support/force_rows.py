"""A table of forces from rows in kN and kN·m."""

from panelzone.loads import ForceTable

_SCALES = {"P": 1e3, "V2": 1e3, "V3": 1e3, "M2": 1e6, "M3": 1e6, "T": 1e6}


def force_table(rows):
    return ForceTable.from_rows(
        {key: value * _SCALES[key] if key in _SCALES and value else value for key, value in row.items()} for row in rows
    )
