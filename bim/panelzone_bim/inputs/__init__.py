"""The files that a check reads, besides the model."""
