"""Results as property sets, in a copy of the model."""
