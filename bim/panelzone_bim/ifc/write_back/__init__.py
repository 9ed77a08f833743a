"""Results and corrections, in a copy of the model."""
