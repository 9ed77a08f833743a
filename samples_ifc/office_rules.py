"""An office's own rules. Run them with `panelzone check MODEL --rules office_rules.py`."""

import panelzone


@panelzone.rule("acme/column-bars", title="Column bars thinner than D36", clause="Standard 3.2", subject="column")
def column_bars(column):
    sizes = [bar.diameter for bar in column.bars if bar.role == "main"]
    if not sizes:
        return None  # a steel column or a filled tube
    return panelzone.at_least(min(sizes), 35.8, "mm", message="The thinnest main bar:", fix="Use D36 or larger.")


@panelzone.rule("acme/plate-grade", title="Joint plates not of SN steel", clause="Standard 5.1", subject="joint")
def plate_grade(joint):
    grades = [plate.grade for plate in joint.plates]
    if None in grades:
        raise panelzone.CannotCheck("A plate has no grade.", "Give it one in the model or the settings.")
    return all(grade.startswith("SN") for grade in grades) if grades else None
