"""How far each longitudinal bar is developed, and the rules on where bars end, bend and bunch."""
